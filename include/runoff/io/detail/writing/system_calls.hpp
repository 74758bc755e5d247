#pragma once

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

/// What the writer of files needs beyond the standard library.
namespace runoff::detail {

/// Why a call failed. A stream may fail without a reason.
inline std::error_code last_system_error() {
  return {errno != 0 ? errno : EIO, std::generic_category()};
}

#ifdef _WIN32

inline std::error_code flush_to_disk(const std::filesystem::path& path) {
  std::FILE* file = _wfopen(path.c_str(), L"r+b");
  if (file == nullptr) return last_system_error();
  const std::error_code error =
      _commit(_fileno(file)) == 0 ? std::error_code() : last_system_error();
  std::fclose(file);
  return error;
}

inline void remove_in_handler(const std::filesystem::path& path) { _wremove(path.c_str()); }

inline void take_over_signals(void (*on_ending)(int)) {
  for (const int number : {SIGINT, SIGTERM}) {
    const auto before = std::signal(number, on_ending);
    if (before != SIG_DFL) std::signal(number, before);
  }
}

#else

/// Of a file or a folder. A file system that has no such step is no failure.
inline std::error_code flush_to_disk(const std::filesystem::path& path) {
  std::FILE* file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) return last_system_error();
  const bool flushed = ::fsync(::fileno(file)) == 0 || errno == EINVAL || errno == ENOTSUP;
  const std::error_code error = flushed ? std::error_code() : last_system_error();
  (void)std::fclose(file);
  return error;
}

inline void remove_in_handler(const std::filesystem::path& path) { ::unlink(path.c_str()); }

inline void handle_if_default(int number, void (*handler)(int)) {
  struct sigaction action = {};
  if (::sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) return;
  action.sa_handler = handler;
  sigemptyset(&action.sa_mask);
  action.sa_flags = SA_NODEFER | SA_RESTART;  // The handler raises its own signal again.
  ::sigaction(number, &action, nullptr);
}

inline void take_over_signals(void (*on_ending)(int)) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU})
    handle_if_default(number, on_ending);
  for (const int number : {SIGPIPE, SIGXFSZ}) handle_if_default(number, SIG_IGN);
}

#endif

}  // namespace runoff::detail

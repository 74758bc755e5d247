#include "system.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <system_error>

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
// These need windows.h first.
#include <bcrypt.h>
#include <shellapi.h>
#else
#include <fcntl.h>
#include <spawn.h>
#include <sys/random.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __APPLE__
extern char** environ;
#endif
#endif

namespace workbench {
namespace {

using Secret = std::array<unsigned char, 16>;

std::atomic<Stop> latest_stop = Stop::none;

template <Stop stop>
void note_stop(int number) {
  latest_stop = stop;
  (void)std::signal(number, note_stop<stop>);  // Windows forgets a handler that it has called.
}

#ifdef _WIN32

Secret system_secret() {
  Secret secret{};
  if (BCryptGenRandom(nullptr, secret.data(), sizeof secret, BCRYPT_USE_SYSTEM_PREFERRED_RNG) != 0)
    throw std::system_error(std::make_error_code(std::errc::io_error), "no random key");
  return secret;
}

void catch_other_stops() {}

/// The folder for temporary files is the user's own. Empty on failure.
std::filesystem::path private_folder(const std::filesystem::path& parent) {
  const std::filesystem::path folder = parent / ("runoff-" + random_key());
  std::error_code error;
  return std::filesystem::create_directory(folder, error) ? folder : std::filesystem::path();
}

/// There is no process to wait for.
std::optional<int> open_in_browser(const std::filesystem::path& file) {
  const HINSTANCE result =
      ShellExecuteW(nullptr, L"open", file.c_str(), nullptr, nullptr, SW_SHOWNORMAL);
  return reinterpret_cast<INT_PTR>(result) > 32 ? std::optional(0) : std::nullopt;
}

std::optional<int> status_if_ended(int /*process*/) { return 0; }

#else

Secret system_secret() {
  Secret secret{};
  if (::getentropy(secret.data(), secret.size()) != 0)
    throw std::system_error(errno, std::generic_category(), "no random key");
  return secret;
}

void catch_other_stops() {
  (void)std::signal(SIGPIPE, SIG_IGN);
  // Under nohup it stays ignored.
  if (std::signal(SIGHUP, note_stop<Stop::hang_up>) == SIG_IGN) (void)std::signal(SIGHUP, SIG_IGN);
}

/// A new one, that only its owner can enter. Empty on failure.
std::filesystem::path private_folder(const std::filesystem::path& parent) {
  std::string name = (parent / "runoff-XXXXXX").string();
  return ::mkdtemp(name.data()) != nullptr ? name : std::string();
}

std::string browser_program() {
  const char* chosen = std::getenv("BROWSER");  // NOLINT(concurrency-mt-unsafe)
  if (chosen != nullptr && *chosen != '\0') return chosen;
#ifdef __APPLE__
  return "open";
#else
  return "xdg-open";
#endif
}

/// The process is silent, and in a group of its own so that Ctrl-C does not reach it.
std::optional<int> open_in_browser(const std::filesystem::path& file) {
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&streams, stream, "/dev/null", O_RDWR, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  std::string program = browser_program();
  std::string name = file.string();
  const std::array<char*, 3> arguments{program.data(), name.data(), nullptr};
  pid_t process = 0;
  const int error =
      ::posix_spawnp(&process, program.c_str(), &streams, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&streams);
  return error == 0 ? std::optional(process) : std::nullopt;
}

std::optional<int> status_if_ended(int process) {
  int status = 0;
  return ::waitpid(process, &status, WNOHANG) != 0 ? std::optional(status) : std::nullopt;
}

#endif

bool write_redirection(const std::filesystem::path& file, const std::string& address) {
  using std::filesystem::perms;
  std::ofstream out(file);
  std::error_code ignored;
  std::filesystem::permissions(file, perms::owner_read | perms::owner_write, ignored);
  out << "<!doctype html>\n<title>runoff</title>\n"
      << "<meta name='referrer' content='no-referrer'>\n"
      << "<meta http-equiv='refresh' content='0; url=" << address << "'>\n"
      << "<a href='" << address << "'>Open the workbench</a>\n";
  out.close();
  return !out.fail();
}

}  // namespace

std::string random_key() {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string key;
  for (const unsigned char byte : system_secret()) {
    key += digits[byte / 16];
    key += digits[byte % 16];
  }
  return key;
}

void catch_stops() {
  (void)std::signal(SIGINT, note_stop<Stop::interrupt>);
  (void)std::signal(SIGTERM, note_stop<Stop::terminate>);
  catch_other_stops();
}

void release_stops() {
  for (const int number : {SIGINT, SIGTERM}) (void)std::signal(number, SIG_DFL);
}

Stop take_stop() { return latest_stop.exchange(Stop::none); }

BrowserLaunch::BrowserLaunch(const std::string& address) {
  std::error_code error;
  const std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  if (!error) folder_ = private_folder(std::filesystem::absolute(parent, error));
  const std::filesystem::path file = folder_ / "workbench.html";
  const bool is_written = !folder_.empty() && write_redirection(file, address);
  const std::optional<int> process = is_written ? open_in_browser(file) : std::nullopt;
  process_ = process.value_or(0);
  has_failed_ = !process;
}

BrowserLaunch::~BrowserLaunch() {
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

bool BrowserLaunch::has_failed() {
  if (process_ == 0) return has_failed_;
  if (const std::optional<int> status = status_if_ended(process_)) {
    process_ = 0;
    has_failed_ = *status != 0;
  }
  return has_failed_;
}

}  // namespace workbench

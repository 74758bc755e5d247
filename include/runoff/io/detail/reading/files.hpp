#pragma once

#include <concepts>
#include <filesystem>
#include <fstream>
#include <runoff/core/error.hpp>
#include <string_view>
#include <system_error>

namespace runoff::detail {

inline std::ifstream open_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    fail<InputError>(Code::cannot_open, path.string(), " is a folder, not a file.");
  std::ifstream in(path, std::ios::binary);
  if (!in) fail<InputError>(Code::cannot_open, "cannot open ", path.string(), ".");
  return in;
}

/// What `work()` returns. A file's name, if it has one, goes before any complaint about its
/// contents.
template <std::invocable Work>
auto naming_file(std::string_view name, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (name.empty()) throw;
    InputError named(Remark(error.code(), message_of(name, ": ", error.refusal())));
    named.set_remarks(error.remarks());
    throw InputError(named);
  }
}

template <std::invocable<std::istream&> Read>
auto read_file(const std::filesystem::path& path, const Read& read) {
  std::ifstream in = open_file(path);
  return naming_file(path.string(), [&] { return read(in); });
}

}  // namespace runoff::detail

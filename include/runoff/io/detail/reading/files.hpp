#pragma once

#include <filesystem>
#include <fstream>
#include <runoff/core/error.hpp>
#include <system_error>

namespace runoff::detail {

inline std::ifstream open_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    fail<InputError>(path.string(), " is a folder, not a file.");
  std::ifstream in(path, std::ios::binary);
  if (!in) fail<InputError>("cannot open ", path.string(), ".");
  return in;
}

/// Calls `read(stream)` on a file, and puts the file's name before any complaint about its
/// contents.
template <class Read>
auto read_file(const std::filesystem::path& path, const Read& read) {
  std::ifstream in = open_file(path);
  try {
    return read(in);
  } catch (const InputError& error) {
    InputError named(text(path.string(), ": ", error.what()));
    named.set_notes(error.notes());
    throw InputError(named);
  }
}

}  // namespace runoff::detail

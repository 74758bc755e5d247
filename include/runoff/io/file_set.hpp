#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <ostream>
#include <runoff/core/error.hpp>
#include <string_view>
#include <system_error>
#include <vector>

/// The one writer of files.
namespace runoff {

/// A file could not be written. Its code is `cannot_write`.
class WriteError : public Error {
 public:
  WriteError(const std::filesystem::path& path, std::error_code cause);

  /// The system's reason, such as `std::errc::no_space_on_device`.
  [[nodiscard]] std::error_code cause() const { return cause_; }

 private:
  std::error_code cause_;
};

/// Files that are written all or none:
///
///     FileSet files;
///     files.add("review.html", to_html(quarter));
///     files.add("review.json", [&](std::ostream& out) { out << to_json(quarter); });
///     files.commit();
///
/// Each is drafted beside its place and flushed to the disk. Drafts that are not committed are
/// removed. A file keeps its permissions, a symbolic link to it survives, and one that is read-only
/// is refused. A pipe or a device cannot be taken back, and is written as soon as it is added.
class FileSet {
 public:
  FileSet();
  FileSet(const FileSet&) = delete;
  FileSet& operator=(const FileSet&) = delete;
  ~FileSet();

  /// Calls `write` with a binary stream. If this throws, the set is as it was.
  void add(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
  void add(const std::filesystem::path& path, std::string_view contents);

  /// Puts every file in its place. If one cannot be, the earlier ones are put back as they were.
  /// The set is then empty.
  void commit();

 private:
  class Replacement;
  std::vector<std::unique_ptr<Replacement>> files_;
};

/// From now on, a signal that ends the program, such as Ctrl-C, first removes any drafts, or waits
/// for a commit that has begun. A closed pipe or a limit on a file's size makes a write fail, and
/// does not end the program. Signals that the program handles or ignores are left alone.
void guard_files_against_signals();

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/file_set.ipp>
#endif

#pragma once

#include <fstream>
#include <optional>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/writing/draft.hpp>
#include <runoff/io/file_set.hpp>
#include <utility>

namespace runoff {
namespace detail {

inline std::error_code write_stream(const std::filesystem::path& path,
                                    const std::function<void(std::ostream&)>& write) {
  std::ofstream out(path, std::ios::binary);
  if (!out) return last_system_error();
  errno = 0;
  write(out);
  out.close();
  return out.fail() ? last_system_error() : std::error_code();
}

/// Creates the file if it is absent, and changes nothing in it.
inline std::error_code try_to_open(const std::filesystem::path& path) {
  return std::ofstream(path, std::ios::app) ? std::error_code() : last_system_error();
}

/// In full, and through any link, so that the link survives.
inline std::filesystem::path target_of(const std::filesystem::path& path) {
  std::error_code error;
  const bool exists = std::filesystem::exists(path, error);
  const auto target =
      exists ? std::filesystem::canonical(path, error) : std::filesystem::absolute(path, error);
  return error ? path : target;
}

}  // namespace detail

/// One file of a set: its draft, and while the set is committed, a second name for the old file.
class FileSet::Replacement {
 public:
  explicit Replacement(const std::filesystem::path& path)
      : name_(path), target_(detail::target_of(path)), draft_(target_) {}

  void write_draft(const std::function<void(std::ostream&)>& write) const {
    std::error_code ignored;
    const auto old = std::filesystem::status(target_, ignored);
    const bool replaces = std::filesystem::exists(old);
    if (replaces) require_writable(old.permissions());
    check(detail::try_to_open(draft_.path()));
    // The draft of a private file is private too. Some file systems have no permissions to set.
    if (replaces) permit(old.permissions() | Perms::owner_read | Perms::owner_write);
    check(detail::write_stream(draft_.path(), write));
    check(detail::flush_to_disk(draft_.path()));
    if (replaces) permit(old.permissions());
  }

  void keep_old() {
    std::error_code error;
    if (!std::filesystem::exists(target_, error)) return;
    const std::filesystem::path& kept = old_.emplace(target_).path();
    std::filesystem::create_hard_link(target_, kept, error);
    if (error) std::filesystem::copy_file(target_, kept, error);
    check(error);
  }

  void put_in_place() const {
    std::error_code error;
    std::filesystem::rename(draft_.path(), target_, error);
    check(error);
  }

  /// Undoes `put_in_place`, after `keep_old`.
  void put_back() const {
    std::error_code ignored;
    if (old_) {
      std::filesystem::rename(old_->path(), target_, ignored);
    } else {
      std::filesystem::remove(target_, ignored);
    }
  }

  /// So that the new name outlasts a power cut, where the system allows it.
  void flush_folder() const {
    [[maybe_unused]] const std::error_code refused = detail::flush_to_disk(target_.parent_path());
  }

 private:
  using Perms = std::filesystem::perms;

  void check(std::error_code error) const {
    if (error) throw WriteError(name_, error);
  }

  /// Renaming would not ask. A file that nobody may write is refused to an administrator too.
  void require_writable(Perms granted) const {
    if ((granted & (Perms::owner_write | Perms::group_write | Perms::others_write)) == Perms::none)
      check(std::make_error_code(std::errc::permission_denied));
    check(detail::try_to_open(target_));
  }

  void permit(Perms granted) const {
    std::error_code ignored;
    std::filesystem::permissions(draft_.path(), granted, ignored);
  }

  std::filesystem::path name_;
  std::filesystem::path target_;
  detail::Draft draft_;
  std::optional<detail::Draft> old_;
};

RUNOFF_INLINE WriteError::WriteError(const std::filesystem::path& path, std::error_code cause)
    : Error(Remark(Code::cannot_write,
                   message_of("cannot write ", path.string(), ". ", cause.message(), "."))),
      cause_(cause) {}

RUNOFF_INLINE FileSet::FileSet() = default;
RUNOFF_INLINE FileSet::~FileSet() = default;

RUNOFF_INLINE void FileSet::add(const std::filesystem::path& path,
                                const std::function<void(std::ostream&)>& write) {
  std::error_code ignored;
  const auto status = std::filesystem::status(path, ignored);
  const bool special = std::filesystem::exists(status) && !std::filesystem::is_regular_file(status);
  if (special || !path.has_filename()) {
    if (const auto error = detail::write_stream(path, write)) throw WriteError(path, error);
    return;
  }
  auto file = std::make_unique<Replacement>(path);
  file->write_draft(write);
  files_.push_back(std::move(file));
}

RUNOFF_INLINE void FileSet::add(const std::filesystem::path& path, std::string_view contents) {
  add(path, [&](std::ostream& out) { out << contents; });
}

RUNOFF_INLINE void FileSet::commit() {
  const auto files = std::exchange(files_, {});
  // Nothing can fail after the last is in place.
  for (std::size_t k = 0; k + 1 < files.size(); ++k) files[k]->keep_old();
  std::size_t placed = 0;
  std::unique_lock no_signals(detail::DraftList::instance());
  try {
    for (; placed < files.size(); ++placed) files[placed]->put_in_place();
  } catch (...) {
    while (placed > 0) files[--placed]->put_back();
    throw;
  }
  no_signals.unlock();
  for (const auto& file : files) file->flush_folder();
}

RUNOFF_INLINE void guard_files_against_signals() {
  (void)detail::DraftList::instance();  // A handler must not be the one to construct it.
  detail::take_over_signals(detail::DraftList::on_signal);
}

}  // namespace runoff

#pragma once

#include <filesystem>
#include <runoff/analysis/detail/review_file/kept_files.ipp>
#include <runoff/io/workbook.hpp>
#include <utility>

/// The one place where a name in a review file becomes a path.
namespace runoff::detail::review_file {

inline std::optional<WorkbookReader> linked_workbooks() {
#ifdef RUNOFF_HAS_WORKBOOKS
  return workbook_reader();
#else
  return std::nullopt;
#endif
}

inline bool is_on_disk(const std::filesystem::path& path) {
  std::error_code absent;
  return std::filesystem::exists(path, absent);
}

/// Finds the files that a review file names, and keeps a list of them and what is read from them.
class Folder {
 public:
  explicit Folder(const std::filesystem::path& review_file)
      : Folder(review_file, sha1_of_file(review_file), {}) {}

  /// For a text with this checksum, after others that left `kept`.
  Folder(const std::filesystem::path& review_file, std::string sha1, KeptFiles kept)
      : path_(review_file.parent_path()),
        inputs_{review_file.string()},
        own_{std::string(review_file_role), review_file.filename().string(), std::move(sha1)},
        kept_(std::move(kept)) {}

  /// A sheet of the main workbook, such as "#Premiums", is no path.
  std::string locate(const Entry& entry) {
    std::string name = entry.words();
    if (name.empty() || name == "-")
      entry.refuse(Code::malformed_option, "'", entry.key(), "' must name a file.");
    const bool is_sheet = name.starts_with('#');
    const std::string path = is_sheet ? name : path_of(name);
    if (kept_.is_confined && !kept_.named.contains(path) && !is_of_named_workbook(name)) {
      entry.refuse(Code::file_not_named, "an edit cannot name ", in_quotes(name),
                   ", as the review file did not. Write it there yourself, and reload.");
    }
    kept_.named.insert(path);
    if (is_sheet) return name;
    add_file(entry.key_in_table(), file_in(entry, name));
    return inputs_.emplace_back(path);
  }

  /// As `KeptFiles::get`. Every reading of a file goes through it.
  template <std::invocable Read>
  auto once(const Words& key, const Read& read) {
    return kept_.get(key, read);
  }

  [[nodiscard]] const Words& inputs() const { return inputs_; }
  [[nodiscard]] const KeptFiles& kept() const { return kept_; }

  /// Under the names that the review file gives them, without any sheet.
  [[nodiscard]] std::vector<InputChecksum> checksums() const {
    std::vector<InputChecksum> all{own_};
    for (const InputChecksum& file : files_)
      all.push_back({file.role, file.name, kept_.sha1(path_of(file.name))});
    return all;
  }

 private:
  [[nodiscard]] std::string path_of(const std::string& name) const {
    return (path_ / name).string();
  }

  /// Whether it can only be a sheet of such a workbook, and is not also a file of its own.
  [[nodiscard]] bool is_of_named_workbook(const std::string& name) const {
    const std::size_t mark = name.rfind('#');
    const auto workbooks = linked_workbooks();
    if (mark == std::string::npos || !workbooks) return false;
    const std::string sheet = name.substr(mark);
    if (sheet.find_first_of("/\\") != std::string::npos) return false;
    Words files(kept_.named.begin(), kept_.named.end());
    std::erase_if(files, [&](const std::string& file) {
      const bool is_meant = mark == 0 || file == path_of(name.substr(0, mark));
      return !is_meant || !kept_.has(file) || !workbooks->recognises(file);
    });
    if (files.empty() || (mark == 0 && is_on_disk(name))) return false;
    return std::none_of(files.begin(), files.end(),
                        [&](const std::string& file) { return is_on_disk(file + sheet); });
  }

  /// The name without any sheet.
  [[nodiscard]] std::string file_in(const Entry& entry, const std::string& name) const {
    for (const std::string& file : {name, name.substr(0, name.rfind('#'))}) {
      if (kept_.has(path_of(file)) || is_on_disk(path_of(file))) return file;
    }
    const bool has_escapes = printable(name) != name;
    entry.refuse(Code::cannot_open, "there is no file ", path_of(name), ". ",
                 has_escapes ? backslash_advice : "Paths are relative to the review file.");
  }

  /// A file keeps its first role and name.
  void add_file(const std::string& role, const std::string& name) {
    kept_.named.insert(path_of(name));
    kept_.add(path_of(name));
    const auto is_same = [&](const InputChecksum& one) { return path_ / one.name == path_ / name; };
    if (std::none_of(files_.begin(), files_.end(), is_same)) files_.push_back({role, name});
  }

  std::filesystem::path path_;
  Words inputs_;
  InputChecksum own_;
  std::vector<InputChecksum> files_;  ///< Their checksums are in `kept_`.
  KeptFiles kept_;
};

}  // namespace runoff::detail::review_file

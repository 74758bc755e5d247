#pragma once

#include <any>
#include <filesystem>
#include <map>
#include <memory>
#include <runoff/analysis/detail/review_file/entry.ipp>
#include <runoff/io/checksums.hpp>
#include <set>

/// What has been read from the files of a review, for its scenarios and for a draft's next text.
namespace runoff::detail::review_file {

/// What tells that a file has changed, without reading it.
struct FileStamp {
  std::uintmax_t size = 0;
  std::filesystem::file_time_type time = {};

  bool operator==(const FileStamp&) const = default;
};

inline FileStamp stamp_of(const std::filesystem::path& path) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return {};
  return {std::filesystem::file_size(path, absent), std::filesystem::last_write_time(path, absent)};
}

/// Copies are cheap, and do not affect each other.
class KeptFiles {
 public:
  /// Before the file is first read.
  void add(const std::string& path) {
    if (has(path)) return;
    File& file = files_[path];
    file.stamp = stamp_of(path);
    file.checksum.add({}, {}, path);
  }

  [[nodiscard]] bool has(const std::string& path) const { return files_.contains(path); }

  /// Empty if it has not been.
  [[nodiscard]] FileStamp stamp_when_added(const std::string& path) const {
    return has(path) ? files_.at(path).stamp : FileStamp{};
  }

  [[nodiscard]] std::string sha1(const std::string& path) const {
    return files_.at(path).checksum.all().at(0).sha1;
  }

  /// Those that are no longer as they were when they were added.
  [[nodiscard]] Words changed() const {
    Words paths;
    for (const auto& [path, file] : files_) {
      if (stamp_of(path) != file.stamp) paths.push_back(path);
    }
    return paths;
  }

  /// `consequence` goes before the advice.
  void require_unchanged(std::string_view consequence) const {
    const Words paths = changed();
    if (paths.empty()) return;
    fail<InputError>(Code::changed_on_disk, listed(paths), paths.size() == 1 ? " has" : " have",
                     " changed on disk, ", consequence,
                     ". Reload, and then undo to get back any changes that are not saved.");
  }

  /// What `read()` gave for this key, which must tell apart all that it depends on. In a draft,
  /// nothing is read from files that have changed, as their checksums would no longer be true.
  template <std::invocable Read>
  auto get(const Words& key, const Read& read) {
    using Value = decltype(read());
    if (!values_.contains(key)) {
      constexpr std::string_view consequence = "and this change would read the files again";
      if (is_confined) require_unchanged(consequence);
      const auto value = std::make_shared<const Value>(read());
      if (is_confined) require_unchanged(consequence);
      values_[key].value = value;
      ++readings;
    }
    Kept& kept = values_.at(key);
    kept.idle = 0;
    return *std::any_cast<std::shared_ptr<const Value>>(kept.value);
  }

  /// Drops what the last few texts have not used. An undo is likely to want the rest.
  void sweep() {
    for (auto& one : values_) ++one.second.idle;
    std::erase_if(values_, [](const auto& one) { return one.second.idle > most_idle; });
  }

  /// All but `named`.
  void forget() {
    files_.clear();
    values_.clear();
  }

  std::set<std::string> named;  ///< The path of each file and sheet that a text has named.
  bool is_confined = false;     ///< Whether a text may name no other file.
  int readings = 0;

 private:
  static constexpr int most_idle = 8;

  struct File {
    FileStamp stamp;
    FileChecksums checksum;
  };

  struct Kept {
    std::any value;
    int idle = 0;
  };

  std::map<std::string, File> files_;
  std::map<Words, Kept> values_;
};

}  // namespace runoff::detail::review_file

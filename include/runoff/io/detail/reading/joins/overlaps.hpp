#pragma once

#include <map>
#include <runoff/core/remarks.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff::detail {

/// Notices a file that repeats the first or the last rows of an earlier one, as extracts do whose
/// dates overlap.
class Overlaps {
 public:
  void add_file(std::string name) {
    for (const std::size_t hash : ends_) earlier_.emplace(hash, names_.size() - 1);
    ends_.clear();
    rows_ = 0;
    names_.push_back(std::move(name));
  }

  void add_row(std::string_view row) {
    const std::size_t hash = std::hash<std::string_view>{}(row);
    if (const auto found = earlier_.find(hash); found != earlier_.end()) {
      ++repeats_[{found->second, names_.size() - 1}];
      earlier_.erase(found);
    }
    if (ends_.size() < 2 * sample) {
      ends_.push_back(hash);
    } else {
      ends_[sample + (rows_ % sample)] = hash;
    }
    ++rows_;
  }

  /// One or two equal rows may well be chance.
  void remark(Remarks& remarks) const {
    for (const auto& [files, count] : repeats_) {
      if (count < 3) continue;
      remarks.add(Code::overlapping_files, names_[files.second], " repeats at least ", count,
                  " rows of ", names_[files.first],
                  ", and both were read. If the files overlap, give each row once.");
      return;
    }
  }

 private:
  static constexpr std::size_t sample = 50;

  std::vector<std::string> names_;
  std::vector<std::size_t> ends_;  ///< The hashes of the latest file's first and last rows.
  std::size_t rows_ = 0;
  std::map<std::size_t, std::size_t> earlier_;  ///< The file of each such hash.
  std::map<std::pair<std::size_t, std::size_t>, int> repeats_;
};

}  // namespace runoff::detail

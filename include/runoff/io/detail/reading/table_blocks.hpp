#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/cell_range.hpp>
#include <runoff/io/detail/reading/row.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Gathers the filled cells of a sheet into the rectangles that empty rows and columns part.
class TableBlocks {
 public:
  /// Rows come in order.
  void add(const Row& row) {
    for (std::size_t from = 0; from < row.size() && blocks_.size() < most_blocks; ++from) {
      if (row[from].empty()) continue;
      std::size_t end = from;
      while (!row[end].empty()) ++end;
      join({row.line(), row.line(), from + 1, end});
      from = end;
    }
  }

  /// From the top, and then from the left.
  [[nodiscard]] std::vector<CellRange> blocks() const {
    std::vector<CellRange> all = blocks_;
    std::sort(all.begin(), all.end(), [](const CellRange& a, const CellRange& b) {
      return std::pair(a.first_line, a.first_column) < std::pair(b.first_line, b.first_column);
    });
    return all;
  }

 private:
  static constexpr std::size_t most_blocks = 500;

  void join(CellRange run) {
    const auto touches = [&](const CellRange& block) {
      return block.last_line + 1 >= run.first_line && block.shares_columns(run);
    };
    for (auto at = std::find_if(blocks_.begin(), blocks_.end(), touches); at != blocks_.end();
         at = std::find_if(blocks_.begin(), blocks_.end(), touches)) {
      run = {std::min(run.first_line, at->first_line), run.last_line,
             std::min(run.first_column, at->first_column),
             std::max(run.last_column, at->last_column)};
      blocks_.erase(at);
    }
    blocks_.push_back(run);
  }

  std::vector<CellRange> blocks_;
};

}  // namespace runoff::detail

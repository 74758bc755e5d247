#pragma once

#include <cstddef>
#include <vector>

namespace runoff::detail {

/// Columns of a table that are shown together, by their numbers.
using ColumnBlock = std::vector<std::size_t>;

/// Folds columns of these widths into blocks that fit in `room`. Each block starts with the labels,
/// which are column 0, and has at least one more.
inline std::vector<ColumnBlock> column_blocks(const std::vector<std::size_t>& widths,
                                              std::size_t room) {
  std::vector<ColumnBlock> blocks{{0}};
  std::size_t used = widths[0];
  for (std::size_t c = 1; c < widths.size(); ++c) {
    if (blocks.back().size() > 1 && used + widths[c] > room) {
      blocks.push_back({0});
      used = widths[0];
    }
    blocks.back().push_back(c);
    used += widths[c];
  }
  return blocks;
}

}  // namespace runoff::detail

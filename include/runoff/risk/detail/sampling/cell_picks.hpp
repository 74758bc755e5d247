#pragma once

#include <runoff/core/types.hpp>
#include <runoff/numerics/detail/picks.hpp>
#include <vector>

namespace runoff::detail {

/// How segments of different shapes resample in step. For each cell of their common grid one source
/// cell is picked, among those that have a residual in any segment. This is one segment's view.
struct CellPicks {
  std::vector<Index> rows;    ///< The common row of each of its origins.
  std::vector<Cell> sources;  ///< In its own rows, with the origin -1 where it lacks the row.
  Index lags = 0;
  const LanePicks* picks = nullptr;  ///< Positions in `sources`, by common row and lag.

  [[nodiscard]] const LanePicks& for_cell(Cell cell) const {
    return picks[(rows[cell.origin] * lags) + cell.lag];
  }
};

}  // namespace runoff::detail

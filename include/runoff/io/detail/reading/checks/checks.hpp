#pragma once

#include <runoff/io/detail/reading/checks/cell_checks.hpp>
#include <runoff/io/detail/reading/checks/shape_checks.hpp>

namespace runoff::detail {

/// Every check of a grid whose valuation is known, in the order of their remarks. A `check_` only
/// remarks or refuses. A `settle_` also decides what some cells mean.
inline void check_grid(FileGrid& grid, const ReadOptions& options) {
  check_lags(grid);
  settle_marks(grid, options);
  check_origins(grid);
  check_absent_rows(grid, options);
  check_unreached_lags(grid);
  settle_case_column(grid, options);
  check_early_ends(grid, options);
  check_size(grid, options);
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/axes/period_codes.hpp>
#include <runoff/io/detail/reading/axes/placed_cells.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// A file's cells on the axes that all its segments share. The later stages fill in the rest.
struct FileGrid {
  CellStore* store = nullptr;  ///< For all but the cells: the segments, premiums and remarks.
  RowKind rows = {};
  OriginAxis origins = {};
  LagAxis lags = {};
  PlacedCells cells = {};
  Labels labels = {};
  std::vector<Index> ages = {};  ///< For each origin, the lags up to the valuation.
  bool case_balances = false;    ///< Whether case reserves are balances, among increments.

  [[nodiscard]] Remarks& remarks() const { return store->remarks; }
  [[nodiscard]] int segments() const { return static_cast<int>(store->segments.size()); }
  /// Whether the file has no column of segments.
  [[nodiscard]] bool alone() const { return segments() == 1 && store->segments[0].empty(); }
  [[nodiscard]] bool is_past(const StoredCell& cell) const {
    return cell.development < ages[cell.origin];
  }

  /// "origin 2019, lag 24", with its place.
  [[nodiscard]] Message name(const StoredCell& cell) const {
    return at_labels(origins.labels[cell.origin], lags.labels[cell.development]);
  }

  /// A segment's first row, and the one after its last.
  [[nodiscard]] std::pair<Index, Index> rows_of(int segment) const {
    Index first = origins.size();
    Index last = 0;
    for (const Measure measure : store->measures) {
      const auto own = cells.of(segment, measure);
      if (own.empty()) continue;
      first = std::min<Index>(first, own.front().origin);
      last = std::max<Index>(last, own.back().origin + 1);
    }
    if (alone() || last == 0) first = 0;
    Index end = alone() || rows.sparse || last == 0 ? origins.size() : last;
    while (end > first && ages[end - 1] == 0) --end;
    return {end == first ? 0 : first, end};
  }
};

/// Settles what the labels mean, and moves the store's cells to their rows and columns.
inline FileGrid place_on_axes(CellStore& store, const ReadOptions& options, CellBasis basis) {
  FileGrid grid{&store, row_kind(store, basis)};
  settle_period_codes(store, options, grid.rows.sparse);
  settle_years_back(store.origins);
  settle_transactions(grid.rows, store, options);
  store.origins.settle_split_years(options.fiscal_start);
  store.developments.settle_split_years(options.fiscal_start);
  grid.origins = origin_axis(store, options, grid.rows);
  grid.lags = lag_axis(cell_ages(store, grid.origins, options, grid.rows), grid.rows.sparse);
  grid.cells = PlacedCells(store, grid.origins, grid.lags);
  return grid;
}

}  // namespace runoff::detail

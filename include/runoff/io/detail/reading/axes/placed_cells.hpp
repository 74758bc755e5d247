#pragma once

#include <algorithm>
#include <numeric>
#include <runoff/io/detail/reading/axes/lag_axis.hpp>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace runoff::detail {

/// A file's cells on its axes: each one's `origin` is now a row, and its `development` a column.
/// They are in order of series, row and column, and those that share all three are added.
class PlacedCells {
 public:
  PlacedCells() = default;

  /// Takes the cells out of `store`.
  PlacedCells(CellStore& store, const OriginAxis& origins, const LagAxis& lags)
      : cells_(std::exchange(store.cells, {})),
        starts_((store.segments.size() * all_measures.size()) + 1, 0) {
    store.slots = {};
    bool in_order = true;
    std::size_t kept = 0;
    for (std::size_t k = 0; k < cells_.size(); ++k) {
      if (lags.column_of[k] < 0) continue;
      if (kept < k) cells_[kept] = cells_[k];
      StoredCell& cell = cells_[kept++];
      cell.origin = static_cast<int>(origins.row_of[cell.origin]);
      cell.development = lags.column_of[k];
      in_order = in_order && (kept == 1 || position(cells_[kept - 2]) < position(cell));
    }
    cells_.resize(kept);
    find_starts();
    if (in_order) return;
    sort();
    add_repeats(store);
    find_starts();
  }

  [[nodiscard]] std::span<StoredCell> all() { return cells_; }
  [[nodiscard]] std::span<const StoredCell> all() const { return cells_; }
  [[nodiscard]] std::span<const StoredCell> of(int segment, Measure measure) const {
    const int series = series_of(segment, measure);
    return all().subspan(starts_[series], starts_[series + 1] - starts_[series]);
  }

 private:
  static std::tuple<int, int, int> position(const StoredCell& cell) {
    return {cell.series, cell.origin, cell.development};
  }

  void find_starts() {
    std::fill(starts_.begin(), starts_.end(), 0);
    for (const StoredCell& cell : cells_) ++starts_[cell.series + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  /// Into series first, as many short sorts are quicker than a long one.
  void sort() {
    std::vector<StoredCell> sorted(cells_.size());
    std::vector<std::size_t> next = starts_;
    for (const StoredCell& cell : cells_) sorted[next[cell.series]++] = cell;
    const auto before = [](const StoredCell& a, const StoredCell& b) {
      return std::tie(a.origin, a.development, a.place.line) <
             std::tie(b.origin, b.development, b.place.line);
    };
    for (std::size_t k = 0; k + 1 < starts_.size(); ++k)
      std::sort(sorted.data() + starts_[k], sorted.data() + starts_[k + 1], before);
    cells_ = std::move(sorted);
  }

  void add_repeats(const CellStore& store) {
    std::size_t kept = 0;
    for (const StoredCell& cell : cells_) {
      if (kept > 0 && position(cells_[kept - 1]) == position(cell)) {
        store.merge(cells_[kept - 1], cell);
      } else {
        cells_[kept++] = cell;
      }
    }
    cells_.resize(kept);
  }

  std::vector<StoredCell> cells_;
  std::vector<std::size_t> starts_;  ///< Of each series, and the end of the last.
};

}  // namespace runoff::detail

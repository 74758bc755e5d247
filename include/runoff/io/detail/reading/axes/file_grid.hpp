#pragma once

#include <runoff/io/detail/reading/axes/lag_axis.hpp>
#include <runoff/io/detail/reading/axes/period_codes.hpp>
#include <span>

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
  /// By the store's labels of origin and development. Only where large claims are wanted.
  std::map<std::pair<int, int>, Cell> cell_of_labels = {};
  bool by_currency = false;  ///< Whether a line's currencies are segments, to be added.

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

/// While the cells are still in the store.
inline void note_cells_of_labels(FileGrid& grid) {
  const std::vector<StoredCell>& cells = grid.store->cells;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (grid.lags.column_of[k] < 0) continue;
    const Cell placed{grid.origins.row_of[cells[k].origin], grid.lags.column_of[k]};
    grid.cell_of_labels.try_emplace({cells[k].origin, cells[k].development}, placed);
  }
}

/// Without its column of years, nothing in S.19.01 says that its first row is no origin.
inline void check_form_rows(const std::vector<std::string>& origins) {
  const auto has = [&](const char* code) {
    return std::find(origins.begin(), origins.end(), code) != origins.end();
  };
  if (std::ssize(origins) > 17 || !has("R0100") || !has("R0250")) return;
  fail<InputError>(Code::mismatched_data,
                   "the origins are row codes of S.19.01, in which 'R0100' is all earlier years "
                   "and no origin. Give each row its year, or delete that row.");
}

/// Settles what the labels mean, and moves the store's cells to their rows and columns.
inline FileGrid place_on_axes(CellStore& store, const ReadOptions& options, CellBasis basis) {
  FileGrid grid{&store, row_kind(store, basis)};
  grid.by_currency = options.currency && !options.claim && basis != CellBasis::average;
  settle_period_codes(store, options, grid.rows.sparse);
  settle_years_back(store.origins);
  settle_transactions(grid.rows, store, options);
  store.origins.settle_split_years(options.fiscal_start);
  store.developments.settle_split_years(options.fiscal_start);
  grid.origins = origin_axis(store, options, grid.rows);
  check_form_rows(grid.origins.labels);
  grid.lags = lag_axis(cell_ages(store, grid.origins, options, grid.rows), grid.rows.sparse);
  if (!store.reaches.empty()) note_cells_of_labels(grid);
  grid.cells = PlacedCells(store, grid.origins, grid.lags);
  return grid;
}

}  // namespace runoff::detail

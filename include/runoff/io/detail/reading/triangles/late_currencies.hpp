#pragma once

#include <runoff/core/triangle.hpp>
#include <runoff/io/detail/reading/axes/file_grid.hpp>

/// A currency that first appears at a later lag of an origin had nothing before.
namespace runoff::detail {

/// The rows and columns where any of the currencies of a segment's line has a number.
inline std::set<std::pair<Index, Index>> cells_of_line(const FileGrid& grid, int segment,
                                                       Measure measure) {
  std::set<std::pair<Index, Index>> known;
  for (int k = 0; k < grid.segments(); ++k) {
    if (grid.store->segments[k] != grid.store->segments[segment]) continue;
    for (const StoredCell& cell : grid.cells.of(k, measure)) {
      if (cell.entry.kind == Entry::Kind::number) known.emplace(cell.origin, cell.development);
    }
  }
  return known;
}

/// Whether several origins start late at the currency's very first date, as when its earlier
/// history was not kept. `starts` has each origin's first known lag, or else its age.
inline bool lacks_history(const Axes& axes, const std::vector<Index>& starts) {
  std::map<Index, int> late_by_date;
  for (Index i = 0; i < axes.origins(); ++i) {
    if (starts[i] < axes.age(i)) late_by_date[starts[i] - axes.age(i)] += starts[i] > 0 ? 1 : 0;
  }
  return !late_by_date.empty() && late_by_date.begin()->second > 1;
}

/// With zeros before each origin's first number, where another currency shows that the file has
/// that cell.
template <AdditiveBasis Basis>
Triangle<Basis> with_late_starts(const FileGrid& grid, int segment, Measure measure,
                                 const Triangle<Basis>& own) {
  if (!grid.by_currency) return own;
  const Axes& axes = own.axes();
  std::vector<Index> starts(axes.origins());
  for (Index i = 0; i < axes.origins(); ++i) {
    while (starts[i] < axes.age(i) && !own(i, starts[i])) ++starts[i];
  }
  if (lacks_history(axes, starts)) return own;
  const auto known = cells_of_line(grid, segment, measure);
  const Index first = grid.rows_of(segment).first;
  return {axes, [&](Index i, Index j) -> std::optional<double> {
            if (j < starts[i] && known.contains({first + i, j})) return 0.0;
            return own(i, j);
          }};
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <runoff/core/remarks.hpp>
#include <runoff/core/triangle.hpp>
#include <string>
#include <vector>

/// What the reader points out in a triangle that it has accepted.
namespace runoff::detail {

template <AdditiveBasis Basis>
void check_unknown_cells(const Triangle<Basis>& triangle, Remarks& remarks) {
  const Axes& axes = triangle.axes();
  std::vector<std::string> gaps;
  RemarkPlace first;
  for (Index i = 0; i < triangle.origins(); ++i) {
    for (Index j = 0; j < triangle.latest_lag(i); ++j) {
      if (triangle.observed(i, j)) continue;
      if (gaps.empty()) first = at_cell(axes, i, j).where;
      gaps.push_back(axes.cell_name(i, j));
    }
  }
  if (gaps.empty()) return;
  remarks.add(Code::unknown_cells, first,
              "Past cells without a value are unknown, not zero: ", listed(gaps, "; ", 4), ".");
}

/// How a triangle's amounts move from lag to lag.
struct Movements {
  Index steps = 0;  ///< From a positive cell to a known one.
  Index rises = 0;
  Index falls = 0;
  Index sharp_falls = 0;  ///< By over a tenth.
  Index mature = 0;       ///< The origins that are over half way through the lags,
  Index collapsed = 0;    ///< and those of them that end well below their peak.

  void add_step(double from, double to) {
    if (!(from > 0) || std::isnan(to)) return;  // An unknown cell is NaN.
    ++steps;
    if (to > from) ++rises;
    if (to < from) ++falls;
    if (10 * to < 9 * from) ++sharp_falls;
  }

  /// Increments that peak after the first lag rise too often to be told by their falls alone.
  [[nodiscard]] bool like_increments() const {
    const bool most_collapse = collapsed >= 2 && 3 * collapsed >= 2 * mature;
    return 2 * sharp_falls > steps || (most_collapse && 4 * sharp_falls > steps);
  }
  [[nodiscard]] bool like_totals() const {
    const bool level = mature >= 2 && collapsed == 0 && 4 * sharp_falls <= steps;
    return level || (10 * falls < steps && 2 * rises > steps);
  }
};

template <AdditiveBasis Basis>
Movements movements_of(const Triangle<Basis>& triangle) {
  Movements found;
  for (Index i = 0; i < triangle.origins(); ++i) {
    const Index last = triangle.latest_lag(i);
    const auto row = raw_row(triangle, i);
    double peak = 0;
    for (Index j = 0; j <= last; ++j) {
      if (j > 0) found.add_step(row[j - 1], row[j]);
      if (row[j] > peak) peak = row[j];
    }
    if (peak == 0 || 2 * (last + 1) <= std::max<Index>(6, triangle.lags())) continue;
    ++found.mature;
    if (10 * triangle.at(i, last) < 6 * peak) ++found.collapsed;
  }
  return found;
}

/// Warns of totals that mostly fall, or increments that do not, as the basis is then probably
/// wrong. Fewer than six pairs of neighbouring cells are too few to tell.
template <AdditiveBasis Basis>
void check_basis(const Triangle<Basis>& triangle, Measure measure, Remarks& remarks) {
  if (measure == Measure::case_reserves || measure == Measure::open) return;
  const Movements movements = movements_of(triangle);
  if (movements.steps < 6) return;
  const std::string in = measure == Measure::paid ? "" : text("In ", name_of(measure), ": ");
  if (std::same_as<Basis, Cumulative> && movements.like_increments())
    remarks.add(Code::looks_incremental, in,
                "Many amounts fall sharply from lag to lag. If they are increments, give ",
                mention("incremental"), ".");
  if (std::same_as<Basis, Incremental> && movements.like_totals())
    remarks.add(Code::looks_cumulative, in,
                "The increments keep rising, or do not run off. If they are totals to date, give ",
                mention("cumulative"), ", with ", mention("claim"), " if each row is one claim's.");
}

}  // namespace runoff::detail

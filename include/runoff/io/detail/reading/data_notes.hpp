#pragma once

#include <cmath>
#include <concepts>
#include <runoff/core/notes.hpp>
#include <runoff/core/triangle.hpp>
#include <string>
#include <vector>

/// What the reader points out in a triangle that it has accepted.
namespace runoff::detail {

template <AnyBasis Basis, std::floating_point Real>
void note_unknown_cells(const Triangle<Basis, Real>& triangle, Notes& notes) {
  std::vector<std::string> gaps;
  for (Index i = 0; i < triangle.origins(); ++i) {
    for (Index j = 0; j < triangle.latest_lag(i); ++j) {
      if (!triangle.observed(i, j)) gaps.push_back(triangle.axes().cell_name(i, j));
    }
  }
  if (!gaps.empty())
    notes.push_back(
        text("Past cells without a value are unknown, not zero: ", listed(gaps, "; ", 4), "."));
}

/// Notes totals that mostly fall, or increments that do not, as the basis is then probably
/// wrong. Fewer than six pairs of neighbouring cells are too few to tell.
template <AnyBasis Basis, std::floating_point Real>
void note_doubtful_basis(const Triangle<Basis, Real>& triangle, Notes& notes) {
  Index rises = 0;
  Index falls = 0;
  Index sharp_falls = 0;
  Index steps = 0;
  for (Index i = 0; i < triangle.origins(); ++i) {
    for (Index j = 1, last = triangle.latest_lag(i); j <= last; ++j) {
      const Real from = raw_row(triangle, i)[j - 1];
      const Real to = raw_row(triangle, i)[j];
      if (!(from > 0) || std::isnan(to)) continue;  // An unknown cell is NaN.
      ++steps;
      rises += to > from ? 1 : 0;
      falls += to < from ? 1 : 0;
      sharp_falls += 10 * to < 9 * from ? 1 : 0;
    }
  }
  if (steps < 6) return;
  // Increments that peak after the first lag rise too often to be told by their falls alone.
  Index mature = 0;
  Index collapsed = 0;
  for (Index i = 0; i < triangle.origins(); ++i) {
    Real peak = 0;
    for (Index j = 0; j <= triangle.latest_lag(i); ++j)
      peak = std::max(peak, triangle(i, j).value_or(0));
    if (peak == 0 || 2 * (triangle.latest_lag(i) + 1) <= std::max<Index>(6, triangle.lags()))
      continue;
    ++mature;
    collapsed += 10 * triangle.at(i, triangle.latest_lag(i)) < 6 * peak ? 1 : 0;
  }
  const bool fall = 2 * sharp_falls > steps ||
                    (collapsed >= 2 && 3 * collapsed >= 2 * mature && 4 * sharp_falls > steps);
  if (std::same_as<Basis, Cumulative> && fall)
    notes.push_back(warning(
        "Many amounts fall sharply from lag to lag. If they are increments, give --incremental."));
  const bool level = mature >= 2 && collapsed == 0 && 4 * sharp_falls <= steps;
  if (std::same_as<Basis, Incremental> && (level || (10 * falls < steps && 2 * rises > steps)))
    notes.push_back(
        warning("The increments keep rising, or do not run off. If they are totals to date, give "
                "--cumulative, with --claim if each row is one claim's."));
}

}  // namespace runoff::detail

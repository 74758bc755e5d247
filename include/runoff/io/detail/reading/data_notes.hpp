#pragma once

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

/// Notes totals that mostly fall, or increments that mostly rise, as the basis is then probably
/// wrong. Fewer than six pairs of neighbouring cells are too few to tell.
template <AnyBasis Basis, std::floating_point Real>
void note_doubtful_basis(const Triangle<Basis, Real>& triangle, Notes& notes) {
  Index rises = 0;
  Index falls = 0;
  Index sharp_falls = 0;
  Index steps = 0;
  for (const auto [i, j] : triangle.cells()) {
    const Real from = triangle(i, j - 1).value_or(0);
    if (!(from > 0)) continue;
    const Real to = triangle.at(i, j);
    ++steps;
    rises += to > from ? 1 : 0;
    falls += to < from ? 1 : 0;
    sharp_falls += 10 * to < 9 * from ? 1 : 0;
  }
  if (steps < 6) return;
  if (std::same_as<Basis, Cumulative> && 2 * sharp_falls > steps)
    notes.push_back(
        warning("Most amounts fall from lag to lag. If they are increments, give --incremental."));
  if (std::same_as<Basis, Incremental> && 10 * falls < steps && 2 * rises > steps)
    notes.push_back(
        warning("The increments keep rising from lag to lag. If they are totals to date, give "
                "--cumulative."));
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <runoff/core/book.hpp>
#include <runoff/core/reshape.hpp>
#include <utility>

/// The segments of a Portfolio or a Book at an earlier valuation.
namespace runoff::detail {

template <AdditiveBasis Basis, std::floating_point Real>
const Axes& axes_of(const Segment<Basis, Real>& segment) {
  return segment.triangle.axes();
}
inline const Axes& axes_of(const BookSegment& segment) { return segment.experience.axes(); }

template <AdditiveBasis Basis, std::floating_point Real>
Segment<Basis, Real> earlier_part(const Segment<Basis, Real>& segment, Index diagonals) {
  OriginValues premiums = segment.premiums;
  if (!premiums.empty() && premiums.origins.empty())
    premiums.origins = segment.triangle.axes().labels().origins;
  return {segment.name, earlier_part(segment.triangle, diagonals), std::move(premiums)};
}
inline BookSegment earlier_part(const BookSegment& segment, Index diagonals) {
  return {segment.name, earlier_part(segment.experience, diagonals)};
}

template <AdditiveBasis Basis, std::floating_point Real>
const Triangle<Basis, Real>& outcomes_of(const Segment<Basis, Real>& segment,
                                         Measure /*forecast*/) {
  return segment.triangle;
}
inline Triangle<Cumulative> outcomes_of(const BookSegment& segment, Measure forecast) {
  return segment.experience.triangle(forecast);
}

/// As `BacktestOptions::diagonals` says. `Data` is a Portfolio or a Book.
template <class Data>
Index diagonals_to_cut(const Data& portfolio, std::optional<Index> given) {
  Index youngest = limits::periods;
  for (const auto& segment : portfolio)
    youngest = std::min(youngest, axes_of(segment).ages().back());
  if (given && *given < 1)
    fail<OptionError>(Code::out_of_range, "a backtest must cut back at least 1 diagonal, not ",
                      *given, ".");
  return given.value_or(std::max<Index>(1, youngest - 1));
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <runoff/core/triangle.hpp>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The origins from `first` to before `end`, `back` diagonals earlier, without the lags that none
/// has reached.
inline Axes sub_axes(const Axes& axes, Index first, Index end, Index back = 0) {
  const auto part = [&](const auto& all) {
    return std::vector(all.begin() + first, all.begin() + end);
  };
  Labels labels = axes.labels();
  labels.origins = part(labels.origins);
  if (labels.timeline) labels.timeline->origin_starts = part(labels.timeline->origin_starts);
  std::vector<Index> ages = part(axes.ages());
  Index reached = 0;
  for (Index& age : ages) {
    age = std::max<Index>(0, age - back);
    reached = std::max(reached, age);
  }
  labels.lags.resize(std::min(reached, axes.lags()));
  return Axes(std::move(labels), std::move(ages)).with_measure(axes.measure());
}

inline const Timeline& timeline_for(const Axes& axes, std::string_view purpose) {
  const auto& time = axes.timeline();
  if (!time)
    fail<OptionError>(Code::missing_data, purpose,
                      " needs origins that are periods or dates, and evenly spaced lags.");
  return *time;
}

/// What an origin adds to the cell of a coarser triangle that closes at the end of `to` and spans
/// `months`. Nothing develops after the last lag.
template <AdditiveBasis Basis, std::floating_point Real>
std::optional<Real> contribution(const Triangle<Basis, Real>& triangle, const Timeline& time,
                                 Index origin, Month to, int months) {
  const auto lags_by = [&](Month month) {
    const int age = month - time.origin_starts[origin] + 1;
    return std::clamp<Index>(floor_div(age - time.first_age, time.lag_months) + 1, 0,
                             triangle.lags());
  };
  const Index end = lags_by(to);
  if (to < time.origin_starts[origin]) return Real{0};
  if (end == 0) return std::nullopt;
  if (std::same_as<Basis, Cumulative>) return triangle(origin, end - 1);
  Real sum = 0;
  for (Index j = lags_by(to - months); j < end; ++j) {
    if (!triangle.observed(origin, j)) return std::nullopt;
    sum += triangle.at(origin, j);
  }
  return sum;
}

}  // namespace runoff::detail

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
Axes sub_axes(const Axes& axes, Index first, Index end, Index back = 0);

const Timeline& timeline_for(const Axes& axes, std::string_view purpose);

/// How origins and lags are merged into longer ones.
struct Merging {
  Timeline fine;
  Timeline coarse;
  Axes axes;                                ///< The coarse ones.
  std::vector<std::vector<Index>> members;  ///< The fine origins in each coarse one.
  Remarks remarks;
};

/// The arguments are those of Grains.
Merging merging_of(const Axes& axes, std::optional<Grain> origin, std::optional<Grain> lag,
                   int fiscal_start);

/// What an origin adds to a cell of the coarser triangle. Nothing develops after the last lag.
template <AdditiveBasis Basis, std::floating_point Real>
std::optional<Real> contribution(const Triangle<Basis, Real>& triangle, Index origin,
                                 const Merging& merging, Cell cell) {
  const Timeline& time = merging.fine;
  const int months = merging.coarse.lag_months;
  const int coarse_age = merging.coarse.first_age + (static_cast<int>(cell.lag) * months);
  const Month to = merging.coarse.origin_starts[cell.origin] + (coarse_age - 1);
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

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/reshaping.ipp>
#endif

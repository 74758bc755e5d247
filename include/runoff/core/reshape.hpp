#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <runoff/core/detail/reshaping.hpp>
#include <runoff/core/triangle.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// The triangle as it stood so many diagonals earlier, without the origins and lags that it did not
/// yet have. A segment's triangle keeps its context, but not its case reserves.
template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> cut_back(const Triangle<Basis, Real>& triangle, Index diagonals) {
  const Axes& axes = triangle.axes();
  if (diagonals < 0 || diagonals >= axes.diagonals()) {
    detail::fail<OptionError>(Code::out_of_range, "the triangle can be cut back by 0 to ",
                              axes.diagonals() - 1, " diagonals, not ", diagonals, ".");
  }
  Index end = axes.origins();
  while (axes.age(end - 1) <= diagonals) --end;
  const Triangle<Basis, Real> earlier(detail::sub_axes(axes, 0, end, diagonals), triangle,
                                      triangle.remarks());
  Context context = triangle.context();
  context.case_reserves.clear();
  return earlier.with_context(std::move(context));
}

/// The triangle as it stood at the end of a month, which must be one of its valuations.
template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> as_at(const Triangle<Basis, Real>& triangle, Month valuation) {
  const int step = detail::timeline_for(triangle.axes(), "a valuation date").lag_months;
  const Month latest = triangle.axes().valuation().value_or(valuation);
  const int months = latest - valuation;
  if (months < 0 || months % step != 0 || months / step >= triangle.axes().diagonals()) {
    detail::fail<OptionError>(Code::out_of_range, "the triangle has no diagonal at ",
                              to_string(valuation), ". It is valued every ",
                              detail::counted(step, "month"), " up to ", to_string(latest), ".");
  }
  return cut_back(triangle, months / step);
}

struct Grains {
  std::optional<Grain> origin = std::nullopt;  ///< Empty: unchanged.
  std::optional<Grain> lag = std::nullopt;     ///< Empty: the same as the origin's.
  int fiscal_start = 1;
};

/// The triangle in longer periods. The valuation is kept, so a mid-year one gives ages 6, 18, 30.
template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Basis, Real> regrain(const Triangle<Basis, Real>& triangle, const Grains& grains) {
  const detail::Merging merging =
      detail::merging_of(triangle.axes(), grains.origin, grains.lag, grains.fiscal_start);
  const auto cell = [&](Index row, Index column) -> std::optional<Real> {
    if (merging.members[row].empty()) return std::nullopt;
    Real sum = 0;
    for (const Index i : merging.members[row]) {
      const auto part = detail::contribution(triangle, i, merging, {row, column});
      if (!part) return std::nullopt;
      sum += *part;
    }
    return sum;
  };
  Remarks remarks = triangle.remarks();
  remarks.merge(merging.remarks);
  return {merging.axes, cell, std::move(remarks)};
}

}  // namespace runoff

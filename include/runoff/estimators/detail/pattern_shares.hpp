#pragma once

#include <algorithm>
#include <runoff/core/triangle.hpp>
#include <runoff/estimators/given_pattern.hpp>
#include <vector>

namespace runoff::detail {

/// A lag's label, with its place.
inline Message at_lag_label(const Axes& axes, Index lag) {
  return {axes.lag_label(lag), {.lag = axes.lag_label(lag)}};
}

/// The earliest lag at which any origin stands, and so the first whose share is needed.
template <AdditiveBasis Basis, std::floating_point Real>
Index youngest_lag(const Triangle<Basis, Real>& triangle) {
  Index lag = triangle.lags() - 1;
  for (Index i = 0; i < triangle.origins(); ++i) lag = std::min(lag, triangle.latest_lag(i));
  return std::max<Index>(0, lag);
}

/// A pattern on a triangle's lags from `first` on, then on its own later lags, and ending at 1.
std::vector<double> shares_for(const Pattern& pattern, const Axes& axes, Index first);

/// Warns of shares that may be factors, or each lag's own.
void warn_of_shape(Remarks& remarks, const Pattern& pattern);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/pattern_shares.ipp>
#endif

#pragma once

#include <runoff/core/axes.hpp>
#include <runoff/core/context.hpp>
#include <runoff/estimators/tail.hpp>
#include <vector>

namespace runoff::detail {

/// The position of a lag that a tail names. One that only other segments have is beyond the last.
inline Index lag_of_tail(LabelScope scope, const std::optional<std::string>& label,
                         Index otherwise) {
  if (!label) return otherwise;
  return find_or_pass_over(scope, [&](const Axes& in) { return in.lag_index(*label); })
      .value_or(scope.axes.lags());
}

/// A tail's curve, through its range of these factors.
template <std::floating_point Real>
[[gnu::cold]] TailFit curve_of(const Tail& tail, const std::vector<Real>& factors,
                               LabelScope scope) {
  return {{factors.begin(), factors.end()},
          tail.curve.value_or(TailCurve::exponential),
          lag_of_tail(scope, tail.fit_from, 0),
          lag_of_tail(scope, tail.fit_to, limits::periods) + 1};
}

template <std::floating_point Real>
[[gnu::cold]] Real tail_factor(const Tail& tail, const std::vector<Real>& factors,
                               LabelScope scope) {
  return static_cast<Real>(tail.curve ? curve_of(tail, factors, scope).tail(tail.periods)
                                      : tail.factor.value_or(1));
}

}  // namespace runoff::detail

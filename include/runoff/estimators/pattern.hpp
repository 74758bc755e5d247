#pragma once

#include <concepts>
#include <runoff/estimators/chain_ladder.hpp>

namespace runoff {

/// Chain ladder's pattern. If a factor has no estimate, the lags up to that step are left out.
template <std::floating_point Real>
Pattern pattern_of(const ChainLadderFit<Real>& fit) {
  const auto& lags = fit.triangle().axes().labels().lags;
  const Index last = std::ssize(lags) - 1;
  Index first = last;
  while (first > 0 && fit.steps()[first - 1].source != FactorSource::undefined) --first;
  const auto& factors = fit.factors();
  return Pattern::from_factors({factors.begin() + first, factors.begin() + last},
                               fit.tail().present() ? static_cast<double>(factors.back()) : 1,
                               {lags.begin() + first, lags.end()});
}

/// The pattern of a fit that has an expected increment for every cell, such as a GLM: that of all
/// its origins together.
template <Fit F>
  requires requires(const F& fit) { fit.expected(0, 0); }
Pattern pattern_of(const F& fit) {
  const auto& forecast = fit.forecast();
  Pattern pattern;
  double total = 0;
  for (Index j = 0; j < forecast.lags(); ++j) {
    for (Index i = 0; i < forecast.origins(); ++i) total += fit.expected(i, j);
    pattern.developed.push_back(total);
    pattern.lags.push_back(forecast.axes().lag_label(j));
  }
  for (double& share : pattern.developed) share /= total;
  return pattern;
}

}  // namespace runoff

#pragma once

#include <algorithm>
#include <concepts>
#include <runoff/core/forecast.hpp>
#include <vector>

namespace runoff::detail {

/// Which cells of an origin are still to come, and when.
struct FutureOf {
  Index first_lag = 0;
  Index age = 0;
  Index lags = 0;

  /// As `Forecast::period`.
  [[nodiscard]] Index period(Index lag) const { return std::max<Index>(1, lag - age + 1); }
  friend bool operator==(const FutureOf&, const FutureOf&) = default;
};

template <std::floating_point Real>
std::vector<FutureOf> future_of(const Forecast<Real>& forecast) {
  std::vector<FutureOf> all;
  for (Index i = 0; i < forecast.origins(); ++i)
    all.push_back({forecast.first_lag(i), forecast.axes().age(i), forecast.lags()});
  return all;
}

}  // namespace runoff::detail

#pragma once

#include <limits>
#include <runoff/analysis/detail/review/common.ipp>

/// The past of an origin as a plain list by lag, in which an unknown amount is not a number.
namespace runoff::detail {

inline constexpr double unknown_past = std::numeric_limits<double>::quiet_NaN();

/// Nothing changes after the triangle's last lag.
inline std::vector<double> known_past(const Triangle<Cumulative>& triangle, Index origin) {
  std::vector<double> amounts;
  for (Index j = 0; j < triangle.axes().age(origin); ++j)
    amounts.push_back(triangle(origin, std::min(j, triangle.lags() - 1)).value_or(unknown_past));
  return amounts;
}

/// The same at the ages of the first `lags` lags of other axes.
inline std::vector<double> past_at_ages(const Triangle<Cumulative>& triangle, Index origin,
                                        const Axes& other, Index lags) {
  const std::vector<double> own = known_past(triangle, origin);
  const int step = triangle.axes().lag_months();
  std::vector<double> amounts;
  for (Index j = 0; j < lags; ++j) {
    const int months = months_at_lag(other, j) - months_at_lag(triangle.axes(), 0);
    const bool is_a_lag = months >= 0 && months % step == 0 && months / step < std::ssize(own);
    amounts.push_back(is_a_lag ? own[months / step] : unknown_past);
  }
  return amounts;
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/axes.hpp>
#include <runoff/estimators/given_pattern.hpp>

namespace runoff {

/// With z = (x / theta)^omega at the age x.
enum class Curve {
  loglogistic,  ///< G = z / (1 + z), which has a long tail.
  weibull       ///< G = 1 - exp(-z).
};

namespace detail {

/// The length of an origin, and the age of each lag, in months. Without dates they follow from the
/// shape.
struct LagAges {
  double origin;
  double first;
  double step;
  Exposure exposure;

  explicit LagAges(const Axes& axes)
      : origin(axes.lag_months()),
        first(axes.lag_months()),
        step(axes.lag_months()),
        exposure(axes.exposure()) {
    if (const auto& time = axes.timeline()) {
      origin = time->origin_months;
      first = time->first_age;
    } else if (axes.origins() > 1) {
      origin *= static_cast<double>(std::max<Index>(1, axes.age(0) - axes.age(1)));
    }
  }

  [[nodiscard]] double operator()(Index lag) const {
    return first + (step * static_cast<double>(lag));
  }
};

}  // namespace detail

/// The share of an origin's ultimate that has emerged, at any age (Clark 2003).
struct GrowthCurve {
  Curve curve = Curve::loglogistic;
  double omega = 1;
  double theta = 12;  ///< In months.
  /// The age in months at which development stops. Empty: never.
  std::optional<double> truncate = std::nullopt;

  /// G at so many months from the start of an origin of this length. Claims are aged from the mean
  /// date of the accidents so far, and an origin that has not ended has only part of its exposure.
  [[nodiscard]] double emerged(double months, double origin_months = 12,
                               const Exposure& exposure = {}) const {
    const double age = std::min(months, truncate.value_or(months));
    const double z = std::pow(exposure.average_age(age, origin_months) / theta, omega);
    return exposure.share(age, origin_months) *
           (curve == Curve::weibull ? -std::expm1(-z) : 1 / (1 + (1 / z)));
  }

  /// The pattern at a triangle's own ages, such as 6, 18 and 30 months.
  [[nodiscard]] Pattern pattern(const Axes& axes) const {
    const detail::LagAges ages(axes);
    Pattern found{.lags = axes.labels().lags};
    for (Index j = 0; j < axes.lags(); ++j)
      found.developed.push_back(emerged(ages(j), ages.origin, ages.exposure) /
                                emerged(HUGE_VAL, ages.origin, ages.exposure));
    return found;
  }
};

}  // namespace runoff

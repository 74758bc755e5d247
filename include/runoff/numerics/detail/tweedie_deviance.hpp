#pragma once

#include <algorithm>
#include <cmath>

namespace runoff::detail {

/// The unit deviance for a variance of mean^p, p being 1 or more. Holds as p nears 1 or 2, and y
/// the mean.
inline double tweedie_deviance(double y, double mean, double p) {
  const double scale = 2 * std::pow(mean, 2 - p);
  if (y == 0) return scale / (2 - p);
  const double ratio = y / mean;
  if (const double u = (y - mean) / mean; std::abs(u) < 1e-3) {
    return scale * u * u / 2 *
           (1 - (p * u / 3 * (1 - ((p + 1) * u / 4 * (1 - ((p + 2) * u / 5))))));
  }
  const double log_ratio = std::log(ratio);
  const auto box_cox = [&](double exponent) {
    return exponent == 0 ? log_ratio : std::expm1(exponent * log_ratio) / exponent;
  };
  return std::max(0.0, scale * ((ratio * box_cox(1 - p)) - box_cox(2 - p)));
}

}  // namespace runoff::detail

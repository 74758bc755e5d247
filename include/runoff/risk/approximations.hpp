#pragma once

#include <boost/math/distributions/lognormal.hpp>
#include <cmath>
#include <runoff/core/error.hpp>

namespace runoff {

struct Interval {
  double lower = 0;
  double upper = 0;
};

/// The log-normal with this mean and standard deviation.
inline boost::math::lognormal log_normal_with(double mean, double deviation) {
  if (!(mean > 0 && deviation > 0) || !std::isfinite(mean + deviation)) {
    detail::fail<OptionError>("a log-normal needs a positive mean and deviation, not ", mean,
                              " and ", deviation, ".");
  }
  const double variance = std::log1p((deviation / mean) * (deviation / mean));
  return {std::log(mean) - (variance / 2), std::sqrt(variance)};
}

/// The central interval of the log-normal that has a reserve's mean and error (Mack 1994).
inline Interval log_normal_interval(double reserve, double se, double coverage) {
  if (!(coverage > 0 && coverage < 1))
    detail::fail<OptionError>("a coverage must be between 0 and 1, not ", coverage, ".");
  if (se == 0) return {reserve, reserve};
  const auto law = log_normal_with(reserve, se);
  return {quantile(law, (1 - coverage) / 2), quantile(complement(law, (1 - coverage) / 2))};
}

}  // namespace runoff

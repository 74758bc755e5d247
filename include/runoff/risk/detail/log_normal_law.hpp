#pragma once

#include <cmath>
#include <runoff/core/error.hpp>

namespace runoff::detail {

/// The log-normal with a given mean and standard deviation.
struct LogNormalLaw {
  double location;
  double scale;

  LogNormalLaw(double mean, double deviation) {
    if (!(mean > 0 && deviation > 0) || !std::isfinite(mean + deviation)) {
      fail<OptionError>(Code::out_of_range,
                        "a log-normal needs a positive mean and deviation, not ", mean, " and ",
                        deviation, ".");
    }
    const double variance = std::log1p((deviation / mean) * (deviation / mean));
    location = std::log(mean) - (variance / 2);
    scale = std::sqrt(variance);
  }

  /// The amount whose logarithm is z standard deviations above its mean, and the reverse.
  [[nodiscard]] double amount(double z) const { return std::exp(location + (scale * z)); }
  [[nodiscard]] double z(double amount) const { return (std::log(amount) - location) / scale; }
};

}  // namespace runoff::detail

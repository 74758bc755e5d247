#pragma once

#include <boost/random/poisson_distribution.hpp>
#include <cstdint>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/samplers.hpp>

namespace runoff {

RUNOFF_INLINE double draw_beta(Stream& stream, double a, double b) {
  const auto log_gamma = [&](double shape) {
    const double boosted = std::log(draw_gamma(stream, shape + 1));
    return boosted + (std::log(draw_uniform(stream)) / shape);
  };
  const double first = log_gamma(a);
  return 1 / (1 + std::exp(log_gamma(b) - first));
}

RUNOFF_INLINE double draw_poisson(Stream& stream, double mean) {
  if (!(mean > 0)) return 0;
  if (mean > 1e12) return std::round(mean + (std::sqrt(mean) * draw_normal(stream)));
  return static_cast<double>(
      boost::random::poisson_distribution<std::int64_t, double>(mean)(stream));
}

}  // namespace runoff

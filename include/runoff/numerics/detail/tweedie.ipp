#pragma once

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/numerics/detail/tweedie_deviance.hpp>
#include <runoff/numerics/detail/tweedie_series.hpp>
#include <runoff/numerics/tweedie.hpp>

namespace runoff {

namespace detail {

inline void check_support(double x) {
  if (!(x >= 0 && std::isfinite(x)))
    fail<OptionError>(Code::out_of_range, "a Tweedie variable is finite and zero or more, not ", x,
                      ".");
}

RUNOFF_INLINE double tweedie_tail(const TweedieDistribution& law, double x, bool upper) {
  check_support(x);
  const auto sum = law.compound();
  const double m = sum.claims;
  if (x == 0) return upper ? -std::expm1(-m) : std::exp(-m);
  // Here the incomplete gamma function gives out, but the skewness is under 1e-4.
  if (m * (1 + sum.shape) > 1e10) {
    const double z = (x - law.mean()) / standard_deviation(law);
    const double scaled_deviance = tweedie_deviance(x, law.mean(), law.power()) / law.dispersion();
    const double deviate = std::copysign(std::sqrt(scaled_deviance), z) + (skewness(law) / 6);
    return std::erfc((upper ? deviate : -deviate) / std::numbers::sqrt2) / 2;
  }
  // The terms peak at the expected number of claims, or in a tail at the number that makes x
  // likeliest.
  const bool in_tail = upper == (x > law.mean());
  const double peak = std::min(1e15, in_tail ? m * std::pow(x / law.mean(), 2 - law.power()) : m);
  const double width = std::sqrt(std::min(m, peak) / (1 + sum.shape));
  const double step = width < 12 ? 1 : std::floor(width / 2);
  const double centre = std::max(1.0, std::round(peak));
  const auto gamma_tail = [&](double shape, double at) -> double {
    if (at == HUGE_VAL) return upper ? 0 : 1;
    if (below_vanishes(shape, at)) return upper ? 1 : 0;
    return upper ? boost::math::gamma_q(shape, at) : boost::math::gamma_p(shape, at);
  };
  double total = 0;
  for (const double direction : {step, -step}) {
    for (int k = direction > 0 ? 0 : 1; centre + (k * direction) >= 1; ++k) {
      const double j = centre + (k * direction);
      const double chance = boost::math::gamma_p_derivative(j + 1, sum.claims);
      if (chance == 0 && (j - m) * direction > 0) break;
      const double term = chance * gamma_tail(j * sum.shape, x / sum.scale);
      total += term * step;
      if (k > 1 && term <= 1e-18 * total) break;
    }
  }
  return std::min(1.0, total + (upper ? 0 : std::exp(-m)));
}

RUNOFF_INLINE double tweedie_quantile(const TweedieDistribution& law, double chance, bool upper) {
  if (!(chance >= 0 && chance <= 1) || chance == (upper ? 0 : 1))
    fail<OptionError>(Code::out_of_range, "a Tweedie variable has no quantile at a probability of ",
                      chance, ".");
  const auto gap = [&](double x) {
    return upper ? tweedie_tail(law, x, true) - chance : chance - tweedie_tail(law, x, false);
  };
  if (gap(0) <= 0) return 0;
  const double step = std::min(1.0, standard_deviation(law) / law.mean());
  return std::exp(falling_root([&](double log_x) { return gap(std::exp(log_x)); },
                               std::log(law.mean()), step, -700, 700, 2e-13));
}

}  // namespace detail

RUNOFF_INLINE double logpdf(const TweedieDistribution& law, double x) {
  detail::check_support(x);
  const double kernel =
      -detail::tweedie_deviance(x, law.mean(), law.power()) / (2 * law.dispersion());
  if (x == 0) return kernel;
  const detail::TweedieSeries series(law.power());
  return kernel + series.log_density_at_mean(std::log(x), std::log(law.dispersion()));
}

}  // namespace runoff

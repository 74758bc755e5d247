#pragma once

#include <boost/math/distributions/complement.hpp>
#include <cmath>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/numerics/detail/tweedie_deviance.hpp>
#include <runoff/numerics/detail/tweedie_series.hpp>
#include <runoff/numerics/samplers.hpp>

namespace runoff {

/// A Poisson number of gamma claims.
struct CompoundPoissonGamma {
  double claims = 1;  ///< Their expected number.
  double shape = 1;
  double scale = 1;
};

/// The Tweedie distribution with variance dispersion * mean^power, for a power between 1 and 2. It
/// is used like a Boost.Math distribution: `pdf(law, x)`, `cdf(complement(law, x))`, `quantile(law,
/// p)`.
class TweedieDistribution {
 public:
  using value_type = double;

  TweedieDistribution(double mean, double dispersion, double power)
      : mean_(mean), dispersion_(dispersion), power_(power) {
    if (!(mean > 0 && dispersion > 0 && power > 1 && power < 2) ||
        !std::isfinite(mean + dispersion)) {
      detail::fail<OptionError>(
          "a Tweedie distribution needs a positive mean and dispersion, and a power between 1 and "
          "2, not ",
          mean, ", ", dispersion, " and ", power, ".");
    }
  }

  explicit TweedieDistribution(const CompoundPoissonGamma& sum)
      : TweedieDistribution(sum.claims * sum.shape * sum.scale,
                            (sum.shape + 1) * sum.scale *
                                std::pow(sum.claims * sum.shape * sum.scale, -1 / (sum.shape + 1)),
                            (sum.shape + 2) / (sum.shape + 1)) {}

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double dispersion() const { return dispersion_; }
  [[nodiscard]] double power() const { return power_; }

  [[nodiscard]] CompoundPoissonGamma compound() const {
    return {std::pow(mean_, 2 - power_) / (dispersion_ * (2 - power_)), (2 - power_) / (power_ - 1),
            dispersion_ * (power_ - 1) * std::pow(mean_, power_ - 1)};
  }

 private:
  double mean_;
  double dispersion_;
  double power_;
};

inline double mean(const TweedieDistribution& law) { return law.mean(); }
inline double variance(const TweedieDistribution& law) {
  return law.dispersion() * std::pow(law.mean(), law.power());
}
inline double standard_deviation(const TweedieDistribution& law) {
  return std::sqrt(variance(law));
}
inline double skewness(const TweedieDistribution& law) {
  return law.power() * standard_deviation(law) / law.mean();
}

namespace detail {

inline void check_support(double x) {
  if (!(x >= 0 && std::isfinite(x)))
    fail<OptionError>("a Tweedie variable is finite and zero or more, not ", x, ".");
}

/// The chance of at most x, or of more, as a sum over the number of claims.
inline double tweedie_tail(const TweedieDistribution& law, double x, bool upper) {
  check_support(x);
  const CompoundPoissonGamma sum = law.compound();
  const double m = sum.claims;
  if (x == 0) return upper ? -std::expm1(-m) : std::exp(-m);
  if (m * (1 + sum.shape) >
      1e10) {  // The incomplete gamma function gives out, and the skewness is under 1e-4.
    const double z = (x - law.mean()) / standard_deviation(law);
    const double deviate =
        std::copysign(std::sqrt(tweedie_deviance(x, law.mean(), law.power()) / law.dispersion()),
                      z) +
        (skewness(law) / 6);
    return std::erfc((upper ? deviate : -deviate) / std::numbers::sqrt2) / 2;
  }
  // The terms peak at the expected number of claims, or in a tail at the number that makes x
  // likeliest.
  const bool in_tail = upper == (x > law.mean());
  const double peak = std::min(1e15, in_tail ? m * std::pow(x / law.mean(), 2 - law.power()) : m);
  const double width = std::sqrt(std::min(m, peak) / (1 + sum.shape));
  const double step = width < 12 ? 1 : std::floor(width / 2);
  const double centre = std::max(1.0, std::round(peak));
  double total = 0;
  for (const double direction : {step, -step}) {
    for (int k = direction > 0 ? 0 : 1; centre + (k * direction) >= 1; ++k) {
      const double j = centre + (k * direction);
      const double chance = boost::math::gamma_p_derivative(j + 1, m);
      if (chance == 0 && (j - m) * direction > 0) break;
      const double term = chance * (upper ? boost::math::gamma_q(j * sum.shape, x / sum.scale)
                                          : boost::math::gamma_p(j * sum.shape, x / sum.scale));
      total += term * step;
      if (k > 1 && term <= 1e-18 * total) break;
    }
  }
  return std::min(1.0, total + (upper ? 0 : std::exp(-m)));
}

inline double tweedie_quantile(const TweedieDistribution& law, double chance, bool upper) {
  if (!(chance >= 0 && chance <= 1) || chance == (upper ? 0 : 1))
    fail<OptionError>("a Tweedie variable has no quantile at a probability of ", chance, ".");
  const auto gap = [&](double x) {
    return upper ? tweedie_tail(law, x, true) - chance : chance - tweedie_tail(law, x, false);
  };
  if (gap(0) <= 0) return 0;
  const double step = std::min(1.0, standard_deviation(law) / law.mean());
  return std::exp(falling_root([&](double log_x) { return gap(std::exp(log_x)); },
                               std::log(law.mean()), step, -700, 700, 2e-13));
}

}  // namespace detail

/// The log density, and at zero the log of the mass there.
inline double logpdf(const TweedieDistribution& law, double x) {
  detail::check_support(x);
  const double kernel =
      -detail::tweedie_deviance(x, law.mean(), law.power()) / (2 * law.dispersion());
  return x == 0 ? kernel
                : kernel + detail::TweedieSeries(law.power())
                               .log_density_at_mean(std::log(x), std::log(law.dispersion()));
}

inline double pdf(const TweedieDistribution& law, double x) { return std::exp(logpdf(law, x)); }
inline double cdf(const TweedieDistribution& law, double x) {
  return detail::tweedie_tail(law, x, false);
}
inline double quantile(const TweedieDistribution& law, double probability) {
  return detail::tweedie_quantile(law, probability, false);
}

using boost::math::complement;

template <class Number>
double cdf(const boost::math::complemented2_type<TweedieDistribution, Number>& upper) {
  return detail::tweedie_tail(upper.dist, static_cast<double>(upper.param), true);
}

template <class Number>
double quantile(const boost::math::complemented2_type<TweedieDistribution, Number>& upper) {
  return detail::tweedie_quantile(upper.dist, static_cast<double>(upper.param), true);
}

inline double draw_tweedie(Stream& stream, const TweedieDistribution& law) {
  const CompoundPoissonGamma sum = law.compound();
  return sum.scale * draw_gamma(stream, sum.shape * draw_poisson(stream, sum.claims));
}

}  // namespace runoff

#pragma once

#include <boost/math/distributions/complement.hpp>
#include <cmath>
#include <runoff/core/error.hpp>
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
          Code::out_of_range,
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

/// The log density, and at zero the log of the mass there.
double logpdf(const TweedieDistribution& law, double x);

inline double pdf(const TweedieDistribution& law, double x) { return std::exp(logpdf(law, x)); }

namespace detail {

/// The chance of at most x, or of more, as a sum over the number of claims.
double tweedie_tail(const TweedieDistribution& law, double x, bool upper);
double tweedie_quantile(const TweedieDistribution& law, double chance, bool upper);

}  // namespace detail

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

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/tweedie.ipp>
#endif

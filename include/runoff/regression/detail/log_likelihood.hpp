#pragma once

#include <cmath>
#include <numbers>
#include <optional>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/numerics/detail/tweedie_series.hpp>
#include <runoff/regression/regression.hpp>

namespace runoff::detail {

/// The log density, or mass, of one observation. A weight counts as that many observations of mean
/// `y`.
inline double log_density(const Family& family, double y, double mean, double dispersion,
                          double weight) {
  const double precision = weight / dispersion;
  if (family.unit_dispersion()) {
    const double count = weight * y;
    const double rate = weight * mean;
    const double poisson = (count > 0 ? count * std::log(rate) : 0) - log_gamma(count + 1);
    if (family.is(Family::Kind::poisson)) return poisson - rate;
    const double size = weight * family.theta();
    return poisson + log_gamma(count + size) - log_gamma(size) - (count * std::log(size)) -
           ((count + size) * std::log1p(rate / size));
  }
  const double kernel = -precision * family.deviance(y, mean) / 2;
  if (family.power() == 0) return kernel + (std::log(precision / (2 * std::numbers::pi)) / 2);
  if (family.power() < 2) {
    if (!(y > 0)) return kernel;
    return kernel +
           TweedieSeries(family.power()).log_density_at_mean(std::log(y), -std::log(precision));
  }
  return kernel + (precision * (std::log(precision) - 1)) - log_gamma(precision) - std::log(y);
}

inline bool has_likelihood(const Regression& fit) {
  const Family& family = fit.family;
  if (!family.unit_dispersion())
    return family.power() == 0 || (family.power() > 1 && family.power() <= 2);
  for (Index k = 0; k < fit.fitted.size(); ++k) {
    const double count = fit.data.weights[k] * fit.data.response[k];
    if (std::abs(count - std::round(count)) > 1e-9 * (1 + count)) return false;
  }
  return true;
}

/// At the dispersion that makes it greatest. Empty for a quasi-likelihood, and for a perfect fit.
inline std::optional<double> log_likelihood(const Regression& fit) {
  if (!has_likelihood(fit)) return std::nullopt;
  const auto at = [&](double log_dispersion) {
    double sum = 0;
    for (Index k = 0; k < fit.fitted.size(); ++k) {
      sum += log_density(fit.family, fit.data.response[k], fit.fitted[k], std::exp(log_dispersion),
                         fit.data.weights[k]);
    }
    return sum;
  };
  if (fit.family.unit_dispersion()) return at(0);
  const double guess = fit.deviance().value_or(0) / static_cast<double>(fit.fitted.size());
  if (fit.degrees_of_freedom == 0 || !(guess > 1e-24)) return std::nullopt;
  return maximum(at, std::log(guess) - 6, std::log(guess) + 6).second;
}

}  // namespace runoff::detail

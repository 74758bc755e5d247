#pragma once

#include <boost/math/distributions/lognormal.hpp>
#include <cmath>
#include <concepts>
#include <numbers>
#include <optional>
#include <runoff/core/distribution.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/risk/detail/log_normal_law.hpp>
#include <runoff/risk/sample.hpp>
#include <type_traits>

namespace runoff {

struct Interval {
  double lower = 0;
  double upper = 0;
};

/// The log-normal with this mean and standard deviation.
inline boost::math::lognormal_distribution<> log_normal_with(double mean, double deviation);

/// The central interval of the log-normal that has a reserve's mean and error (Mack 1994).
inline Interval log_normal_interval(double reserve, double se, double coverage);

inline boost::math::lognormal_distribution<double> log_normal_with(double mean, double deviation) {
  const detail::LogNormalLaw law(mean, deviation);
  return {law.location, law.scale};
}

inline Interval log_normal_interval(double reserve, double se, double coverage) {
  detail::check_probability(coverage, false);
  if (se == 0) return {reserve, reserve};
  const detail::LogNormalLaw law(reserve, se);
  const double z = detail::normal_quantile((1 - coverage) / 2);
  return {law.amount(z), law.amount(-z)};
}

enum class ApproximationLaw { log_normal, gamma, normal };

/// A distribution with a reserve's analytic mean and error. It has the risk measures of a Sample.
/// Only the normal can have a mean of zero or less, so it stands in for the others there.
class Approximation {
 public:
  Approximation(double mean, double deviation, ApproximationLaw law = ApproximationLaw::log_normal)
      : mean_(mean), deviation_(deviation), law_(law) {
    if (!(deviation >= 0) || !std::isfinite(mean + deviation))
      detail::fail<OptionError>("a distribution cannot have the mean ", mean, " and the deviation ",
                                deviation, ".");
    if (deviation > 0 && !normal()) log_normal_.emplace(mean, deviation);
  }

  template <std::floating_point Real>
  explicit Approximation(const Reserve<Real>& line,
                         ApproximationLaw law = ApproximationLaw::log_normal)
      : Approximation(static_cast<double>(line.reserve), usable_se(line), law) {}

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double deviation() const { return deviation_; }

  [[nodiscard]] Remarks remarks() const { return notes(); }  // TRANSITIONAL
  [[nodiscard]] Notes notes() const {
    if (certain() || law_ == ApproximationLaw::normal) return {};
    if (normal()) return {"The reserve is not positive, so its distribution is taken as normal."};
    if (deviation_ <= 2 * mean_) return {};
    return {detail::warning("The error is ", detail::roughly(deviation_ / mean_),
                            " times the reserve. A law that cannot go below zero "
                            "then piles up just above it, and its lower quantiles mean little. Use "
                            "--approximate normal, or simulate.")};
  }

  [[nodiscard]] double quantile(double probability) const {
    detail::check_probability(probability, false);
    if (certain()) return mean_;
    if (normal()) return mean_ + (deviation_ * detail::normal_quantile(probability));
    if (!gamma()) return log_normal_->amount(detail::normal_quantile(probability));
    return detail::gamma_quantile(alpha(), probability) * mean_ / alpha();
  }

  [[nodiscard]] double exceedance(double amount) const {
    detail::check_amount(amount);
    if (certain()) return amount < mean_ ? 1 : 0;
    return normal() ? detail::normal_above((amount - mean_) / deviation_) : above(amount, 0);
  }

  [[nodiscard]] double tail_value_at_risk(double probability) const {
    const double edge = quantile(probability);
    if (certain()) return mean_;
    if (!normal()) return mean_ * above(edge, 1) / (1 - probability);
    const double z = detail::normal_quantile(probability);
    const double density = std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
    return mean_ + (deviation_ * density / (1 - probability));
  }

 private:
  template <std::floating_point Real>
  static double usable_se(const Reserve<Real>& line) {
    if (!line.se)
      detail::fail<FitError>("a distribution for ", line.label, " needs a prediction error.");
    return static_cast<double>(*line.se);
  }

  [[nodiscard]] bool certain() const { return deviation_ <= 1e-13 * std::abs(mean_); }
  [[nodiscard]] bool normal() const { return law_ == ApproximationLaw::normal || mean_ <= 0; }
  [[nodiscard]] double alpha() const { return std::pow(mean_ / deviation_, 2); }
  /// With an error under 0.01%, the two shapes differ by less than 1e-8 of the mean.
  [[nodiscard]] bool gamma() const { return law_ == ApproximationLaw::gamma && alpha() < 1e8; }

  /// The share of the chance (moment 0) or of the mean (moment 1) that lies above an amount.

  [[nodiscard]] double above(double amount, double moment) const {
    if (amount <= 0) return 1;
    if (gamma()) return detail::gamma_above(alpha() + moment, amount * alpha() / mean_);
    return detail::normal_above(log_normal_->z(amount) - (moment * log_normal_->scale));
  }

  double mean_;
  double deviation_;
  ApproximationLaw law_;
  std::optional<detail::LogNormalLaw> log_normal_;
};

/// An earlier spelling of Approximation.
template <std::same_as<double> = double>
using BasicApproximation = Approximation;

/// The margin that brings the mean up to a confidence level: one way to set an IFRS 17 risk
/// adjustment.
template <LossDistribution D>
double risk_adjustment(const D& distribution, double confidence) {
  return distribution.quantile(confidence) - distribution.mean();
}

}  // namespace runoff

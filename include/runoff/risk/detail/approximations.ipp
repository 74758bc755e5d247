#pragma once

#include <cmath>
#include <numbers>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/risk/approximations.hpp>

namespace runoff {

RUNOFF_INLINE boost::math::lognormal_distribution<> log_normal_with(double mean, double deviation) {
  const detail::LogNormalLaw law(mean, deviation);
  return {law.location, law.scale};
}

RUNOFF_INLINE Interval log_normal_interval(double reserve, double se, double coverage) {
  detail::check_probability(coverage, false);
  if (se == 0) return {reserve, reserve};
  const detail::LogNormalLaw law(reserve, se);
  const double z = detail::normal_quantile((1 - coverage) / 2);
  return {law.amount(z), law.amount(-z)};
}

RUNOFF_INLINE Approximation::Approximation(double mean, double deviation, ApproximationLaw law)
    : mean_(mean), deviation_(deviation), law_(law) {
  if (!(deviation >= 0) || !std::isfinite(mean + deviation)) {
    detail::fail<OptionError>(Code::out_of_range, "a distribution cannot have the mean ", mean,
                              " and the deviation ", deviation, ".");
  }
  if (deviation > 0 && !normal()) log_normal_.emplace(mean, deviation);
}

RUNOFF_INLINE Remarks Approximation::remarks() const {
  Remarks remarks;
  if (certain() || law_ == ApproximationLaw::normal) return remarks;
  if (normal()) {
    remarks.add(Code::normal_approximation,
                "The reserve is not positive, so its distribution is taken as normal.");
  } else if (deviation_ > 2 * mean_) {
    remarks.add(Code::skewed_approximation, "The error is ", detail::roughly(deviation_ / mean_),
                " times the reserve. A law that cannot go below zero then piles up just above it, "
                "and its lower quantiles mean little. Use ",
                mention("approximate", "normal"), ", or simulate.");
  }
  return remarks;
}

RUNOFF_INLINE double Approximation::quantile(double probability) const {
  detail::check_probability(probability, false);
  if (certain()) return mean_;
  if (normal()) return mean_ + (deviation_ * detail::normal_quantile(probability));
  if (gamma()) return detail::gamma_quantile(gamma_shape(), probability) * mean_ / gamma_shape();
  return log_normal_->amount(detail::normal_quantile(probability));
}

RUNOFF_INLINE double Approximation::exceedance(double amount) const {
  detail::check_amount(amount);
  if (certain()) return amount < mean_ ? 1 : 0;
  return normal() ? detail::normal_above((amount - mean_) / deviation_) : above(amount, 0);
}

RUNOFF_INLINE double Approximation::tail_value_at_risk(double probability) const {
  const double edge = quantile(probability);
  if (certain()) return mean_;
  if (!normal()) return mean_ * above(edge, 1) / (1 - probability);
  const double z = detail::normal_quantile(probability);
  const double density = std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  return mean_ + (deviation_ * density / (1 - probability));
}

RUNOFF_INLINE bool Approximation::certain() const { return deviation_ <= 1e-13 * std::abs(mean_); }

RUNOFF_INLINE bool Approximation::normal() const {
  return law_ == ApproximationLaw::normal || mean_ <= 0;
}

/// With an error under 0.01%, the gamma and the log-normal differ by less than 1e-8 of the mean.
RUNOFF_INLINE bool Approximation::gamma() const {
  return law_ == ApproximationLaw::gamma && gamma_shape() < 1e8;
}

RUNOFF_INLINE double Approximation::gamma_shape() const { return std::pow(mean_ / deviation_, 2); }

RUNOFF_INLINE double Approximation::above(double amount, double moment) const {
  if (amount <= 0) return 1;
  if (gamma()) return detail::gamma_above(gamma_shape() + moment, amount * gamma_shape() / mean_);
  return detail::normal_above(log_normal_->z(amount) - (moment * log_normal_->scale));
}

}  // namespace runoff

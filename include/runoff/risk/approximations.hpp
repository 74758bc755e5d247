#pragma once

#include <boost/math/distributions/lognormal.hpp>
#include <concepts>
#include <optional>
#include <runoff/core/distribution.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/risk/detail/log_normal_law.hpp>
#include <runoff/risk/sample.hpp>

namespace runoff {

struct Interval {
  double lower = 0;
  double upper = 0;
};

/// The log-normal with this mean and standard deviation.
boost::math::lognormal_distribution<> log_normal_with(double mean, double deviation);

/// The central interval of the log-normal that has a reserve's mean and error (Mack 1994).
Interval log_normal_interval(double reserve, double se, double coverage);

enum class ApproximationLaw { log_normal, gamma, normal };

/// A distribution with a reserve's analytic mean and error. It has the risk measures of a Sample.
/// Only the normal can have a mean of zero or less, so it stands in for the others there.
class Approximation {
 public:
  Approximation(double mean, double deviation, ApproximationLaw law = ApproximationLaw::log_normal);

  template <std::floating_point Real>
  explicit Approximation(const Reserve<Real>& line,
                         ApproximationLaw law = ApproximationLaw::log_normal)
      : Approximation(static_cast<double>(line.reserve), usable_se(line), law) {}

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double deviation() const { return deviation_; }

  [[nodiscard]] Remarks remarks() const;
  [[nodiscard]] Notes notes() const { return remarks().notes(); }

  [[nodiscard]] double quantile(double probability) const;
  [[nodiscard]] double exceedance(double amount) const;
  [[nodiscard]] double tail_value_at_risk(double probability) const;

 private:
  template <std::floating_point Real>
  static double usable_se(const Reserve<Real>& line) {
    if (!line.se)
      detail::fail<FitError>(Code::missing_data, "a distribution for ", line.label,
                             " needs a prediction error.");
    return static_cast<double>(*line.se);
  }

  [[nodiscard]] bool certain() const;
  [[nodiscard]] bool normal() const;
  [[nodiscard]] bool gamma() const;
  [[nodiscard]] double gamma_shape() const;
  /// The share of the chance (moment 0) or of the mean (moment 1) that lies above an amount.
  [[nodiscard]] double above(double amount, double moment) const;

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

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/approximations.ipp>
#endif

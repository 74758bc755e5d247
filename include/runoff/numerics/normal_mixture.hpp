#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <runoff/core/distribution.hpp>

namespace runoff {

/// The law of
///
///     mean + steady Z + scale sqrt(W) Z' + skew (W - 1)
///
/// Z and Z' are standard normals, and W is log-normal with the mean 1; `spread` is the deviation of
/// its logarithm. So the size of the error is itself uncertain, which makes the tails heavy, and a
/// large error is more often adverse.
struct MixtureTerms {
  double mean = 0;
  double steady = 0;
  double scale = 0;
  double skew = 0;
  double spread = 0;
};

/// Given W the law is normal, so each figure is an integral over log W. The trapezoid rule takes it
/// to about eight digits.
class NormalMixture {
 public:
  explicit NormalMixture(const MixtureTerms& terms);

  [[nodiscard]] double mean() const { return terms_.mean; }
  [[nodiscard]] double deviation() const;

  [[nodiscard]] double exceedance(double amount) const;

  /// Zero if the amount is certain.
  [[nodiscard]] double density(double amount) const;

  [[nodiscard]] double quantile(double probability) const;

  [[nodiscard]] double tail_value_at_risk(double probability) const;

 private:
  struct Node {
    double mean = 0;
    double deviation = 0;
    [[nodiscard]] double z(double amount) const { return (amount - mean) / deviation; }
  };
  static constexpr int count = 45;
  static constexpr double first = -6;
  static constexpr double step = 0.3;

  static double bell(double z) {
    return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  }
  [[nodiscard]] bool certain() const { return nodes_[0].deviation <= 1e-14 * std::abs(mean()); }

  template <std::invocable<Node> Term>
  [[nodiscard]] double integral(const Term& term) const {
    static const auto chances = [] {
      std::array<double, count> all{};
      double sum = 0;
      for (int k = 0; k < count; ++k) all[k] = bell(first + (step * k));
      for (const double chance : all) sum += chance;
      for (double& chance : all) chance /= sum;
      return all;
    }();
    double sum = 0;
    for (int k = 0; k < count; ++k) sum += chances[k] * term(nodes_[k]);
    return sum;
  }

  MixtureTerms terms_;
  std::array<Node, count> nodes_;
};

/// An earlier spelling of NormalMixture.
template <std::same_as<double> = double>
using BasicNormalMixture = NormalMixture;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/normal_mixture.ipp>
#endif

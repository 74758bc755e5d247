#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <runoff/core/distribution.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/numerics/detail/special.hpp>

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
  explicit NormalMixture(const MixtureTerms& terms) : terms_(terms) {
    if (!(terms.spread >= 0 && terms.spread <= 1.5) ||
        !std::isfinite(terms.mean + terms.steady + terms.scale + terms.skew))
      detail::fail<OptionError>("a mixture needs finite terms, and a spread from 0 to 1.5.");
    const double ratio = std::exp(terms.spread * step);
    double size = std::exp(terms.spread * (first - (terms.spread / 2)));
    // A sum that has skew but no other error is smoothed a little, so that it has a density.
    const double least = 1e-3 * terms.skew;
    for (Node& node : nodes_) {
      node = {terms.mean + (terms.skew * (size - 1)),
              std::sqrt((terms.steady * terms.steady) + (least * least) +
                        (terms.scale * terms.scale * size))};
      size *= ratio;
    }
  }

  [[nodiscard]] double mean() const { return terms_.mean; }
  [[nodiscard]] double deviation() const {
    return std::hypot(terms_.steady, terms_.scale,
                      terms_.skew * std::sqrt(std::expm1(terms_.spread * terms_.spread)));
  }

  [[nodiscard]] double exceedance(double amount) const {
    detail::check_amount(amount);
    if (certain()) return amount < mean() ? 1 : 0;
    return integral([&](const Node& node) { return detail::normal_above(node.z(amount)); });
  }

  /// Zero if the amount is certain.
  [[nodiscard]] double density(double amount) const {
    if (certain()) return 0;
    return integral([&](const Node& node) { return bell(node.z(amount)) / node.deviation; });
  }

  [[nodiscard]] double quantile(double probability) const {
    detail::check_probability(probability, false);
    if (certain()) return mean();
    const double unit = deviation();
    const auto excess = [&](double z) {
      return exceedance(mean() + (unit * z)) - (1 - probability);
    };
    return mean() + (unit * detail::falling_root(excess, 0, 1, -1e6, 1e6, 1e-12));
  }

  [[nodiscard]] double tail_value_at_risk(double probability) const {
    const double edge = quantile(probability);
    if (certain()) return edge;
    const auto beyond = [&](const Node& node) {
      const double z = node.z(edge);
      return node.deviation * (bell(z) - (z * detail::normal_above(z)));
    };
    return edge + (integral(beyond) / (1 - probability));
  }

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
      for (int k = 0; k < count; ++k) sum += all[k] = bell(first + (step * k));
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

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <map>
#include <numbers>
#include <optional>
#include <runoff/estimators/link_ratios.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/validation/detail/ranks.hpp>
#include <vector>

/// Mack's (1994) rank tests of chain ladder's assumptions. They use the link ratios that count.
namespace runoff {

/// A statistic that is about normal if the assumption holds.
struct RankTest {
  double statistic = 0;
  double expected = 0;
  double variance = 0;

  [[nodiscard]] double z() const { return (statistic - expected) / std::sqrt(variance); }
  /// Two-sided.
  [[nodiscard]] double p_value() const { return std::erfc(std::abs(z()) / std::numbers::sqrt2); }
};

/// Do large or small link ratios gather on some diagonals? The statistic sums, over diagonals, the
/// lesser of their numbers above and below each step's median. Empty if no diagonal has two such.
template <std::floating_point Real>
std::optional<RankTest> calendar_year_test(const LinkRatios<Real>& ratios) {
  std::map<Index, std::array<double, 2>> sides;
  for (Index j = 0; j < ratios.steps(); ++j) {
    std::vector<double> sorted;
    for (Index i = 0; i < ratios.origins(); ++i) {
      if (const auto ratio = detail::used_ratio(ratios, i, j)) sorted.push_back(*ratio);
    }
    if (sorted.empty()) continue;
    std::sort(sorted.begin(), sorted.end());
    const double median = (sorted[sorted.size() / 2] + sorted[(sorted.size() - 1) / 2]) / 2;
    for (Index i = 0; i < ratios.origins(); ++i) {
      const double ratio = detail::used_ratio(ratios, i, j).value_or(median);
      if (ratio == median) continue;
      const Index diagonal = ratios.triangle().axes().calendar(i, j);
      sides[diagonal][ratio > median ? 1 : 0] += 1;
    }
  }
  // With m = floor((n - 1) / 2) and c = (n - 1 choose m) / 2^n, the lesser number Z has
  // E Z = n (1/2 - c), and Var Z = n (n - 1) (1/4 - c) + E Z - (E Z)² (Mack 1994, appendix H).
  RankTest test;
  for (const auto& [period, counts] : sides) {
    const double n = counts[0] + counts[1];
    const double m = std::floor((n - 1) / 2);
    const double middle = std::exp(detail::log_gamma(n) - detail::log_gamma(m + 1) -
                                   detail::log_gamma(n - m) - (n * std::numbers::ln2));
    const double mean = n * (0.5 - middle);
    test.statistic += std::min(counts[0], counts[1]);
    test.expected += mean;
    test.variance += (n * (n - 1) * (0.25 - middle)) + mean - (mean * mean);
  }
  return test.variance > 1e-9 ? std::optional(test) : std::nullopt;
}

/// Are an origin's neighbouring link ratios correlated? The statistic is the mean of Spearman's
/// coefficient over pairs of steps, weighted by the inverse of its variance. Empty if no pair has
/// two origins.
template <std::floating_point Real>
std::optional<RankTest> factor_correlation_test(const LinkRatios<Real>& ratios) {
  double sum = 0;
  double weight = 0;
  for (Index j = 1; j < ratios.steps(); ++j) {
    std::vector<double> earlier;
    std::vector<double> later;
    for (Index i = 0; i < ratios.origins(); ++i) {
      const auto before = detail::used_ratio(ratios, i, j - 1);
      const auto after = detail::used_ratio(ratios, i, j);
      if (!before || !after) continue;
      earlier.push_back(*before);
      later.push_back(*after);
    }
    const auto a = detail::centred_ranks(earlier);
    const auto b = detail::centred_ranks(later);
    const double spread = std::sqrt(detail::dot(a, a) * detail::dot(b, b));
    if (spread == 0) continue;
    sum += static_cast<double>(a.size() - 1) * detail::dot(a, b) / spread;
    weight += static_cast<double>(a.size() - 1);
  }
  if (weight == 0) return std::nullopt;
  return RankTest{sum / weight, 0, 1 / weight};
}

}  // namespace runoff

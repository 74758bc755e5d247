#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <span>

/// The Bühlmann-Straub model for one step of development (Gisler and Wüthrich 2008).
namespace runoff::detail {

/// One segment's link ratios at one step.
struct SegmentStep {
  double volume = 0;  ///< 0 if it has none.
  double factor = 0;
  double within = 0;  ///< The variance of a link ratio on a volume of 1.

  [[nodiscard]] double noise() const { return within / volume; }
};

/// What the segments have in common at one step.
struct StepPrior {
  double between = 0;  ///< The variance of their true factors.
  double collective = 1;
  double collective_variance = 0;

  [[nodiscard]] double weight(const SegmentStep& one) const {
    return one.volume > 0 && between > 0 ? between / (between + one.noise()) : 0;
  }

  [[nodiscard]] double factor(const SegmentStep& one) const {
    return collective + (weight(one) * (one.factor - collective));
  }

  /// The mean squared error of that factor: (1 - z) between + (1 - z)² collective_variance.
  [[nodiscard]] double error(const SegmentStep& one) const {
    const double rest = one.volume > 0 && between > 0 ? one.noise() / (between + one.noise()) : 1;
    return rest * (between + (rest * collective_variance));
  }
};

template <class Term>
double sum_over(std::span<const SegmentStep> all, const Term& term) {
  double sum = 0;
  for (const SegmentStep& one : all) sum += one.volume > 0 ? term(one) : 0;
  return sum;
}

inline double count_of(std::span<const SegmentStep> all) {
  return sum_over(all, [](const SegmentStep& /*one*/) { return 1.0; });
}

/// The unbiased estimate, cut at zero. Without a known mean it needs two segments.
inline double unbiased_between(std::span<const SegmentStep> all, std::optional<double> known_mean) {
  const double volume = sum_over(all, [](const SegmentStep& one) { return one.volume; });
  const double mean = known_mean.value_or(
      sum_over(all, [](const SegmentStep& one) { return one.volume * one.factor; }) / volume);
  // Estimating the mean takes up each segment's share of the volume.
  const auto free = [&](const SegmentStep& one) {
    return known_mean ? 1 : 1 - (one.volume / volume);
  };
  const double excess = sum_over(all, [&](const SegmentStep& one) {
    return (one.volume * std::pow(one.factor - mean, 2)) - (free(one) * one.within);
  });
  return std::max(
      0.0, excess / sum_over(all, [&](const SegmentStep& one) { return free(one) * one.volume; }));
}

/// The mean of the factors with the weights `weight(segment)`, and no between-variance.
template <class Weight>
StepPrior weighted_mean(std::span<const SegmentStep> all, const Weight& weight) {
  const double total = sum_over(all, weight);
  const auto share = [&](const SegmentStep& one) { return weight(one) / total; };
  return {
      0, sum_over(all, [&](const SegmentStep& one) { return share(one) * one.factor; }),
      sum_over(all, [&](const SegmentStep& one) { return share(one) * share(one) * one.noise(); })};
}

/// The credibility-weighted mean of the factors. A segment without noise would take all the weight
/// at a between-variance of zero, so volumes are used then.
inline StepPrior with_collective(std::span<const SegmentStep> all, double between,
                                 CollectiveMean at_zero) {
  if (between == 0 && at_zero == CollectiveMean::plain)
    return weighted_mean(all, [](const SegmentStep& /*one*/) { return 1.0; });
  if (between == 0 &&
      sum_over(all, [](const SegmentStep& one) { return one.noise() > 0 ? 0 : 1; }) > 0)
    return weighted_mean(all, [](const SegmentStep& one) { return one.volume; });
  const double precision =
      sum_over(all, [&](const SegmentStep& one) { return 1 / (between + one.noise()); });
  return {
      between,
      sum_over(all, [&](const SegmentStep& one) { return one.factor / (between + one.noise()); }) /
          precision,
      1 / precision};
}

/// The fixed point of t = sum of z (f - collective)² / (K - 1) (Bichsel and Straub), found as a
/// root. Unlike the unbiased estimate, it is not swamped by one noisy segment.
inline double fixed_point_between(std::span<const SegmentStep> all) {
  const double freedom = count_of(all) - 1;
  const double plain = with_collective(all, 0, CollectiveMean::plain).collective;
  const double most =
      sum_over(all, [&](const SegmentStep& one) { return std::pow(one.factor - plain, 2); }) /
      freedom;
  const auto excess = [&](double log_between) {
    const double between = std::exp(log_between);
    const double mean = with_collective(all, between, CollectiveMean::plain).collective;
    return sum_over(all,
                    [&](const SegmentStep& one) {
                      return std::pow(one.factor - mean, 2) / (between + one.noise());
                    }) -
           freedom;
  };
  if (!(most > 1e-28)) return 0;
  const double high = std::log(2 * most);
  const double low = high - 40;
  const Bound least{low, excess(low)};
  return least.value <= 0 ? 0 : std::exp(root(excess, least, {high, excess(high)}, 1e-12));
}

}  // namespace runoff::detail

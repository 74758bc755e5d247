#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/buhlmann_straub.hpp>
#include <runoff/numerics/detail/solvers.hpp>

namespace runoff::detail {

template <class Term>
double sum_over(std::span<const SegmentStep> all, const Term& term) {
  double sum = 0;
  for (const SegmentStep& one : all) sum += one.volume > 0 ? term(one) : 0;
  return sum;
}

RUNOFF_INLINE double count_of(std::span<const SegmentStep> all) {
  return sum_over(all, [](const SegmentStep& /*one*/) { return 1.0; });
}

RUNOFF_INLINE double unbiased_between(std::span<const SegmentStep> all,
                                      std::optional<double> known_mean) {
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
  const auto factor = [&](const SegmentStep& one) { return share(one) * one.factor; };
  const auto noise = [&](const SegmentStep& one) { return share(one) * share(one) * one.noise(); };
  return {0, sum_over(all, factor), sum_over(all, noise)};
}

RUNOFF_INLINE StepPrior with_collective(std::span<const SegmentStep> all, double between,
                                        CollectiveMean at_zero) {
  if (between == 0 && at_zero == CollectiveMean::plain)
    return weighted_mean(all, [](const SegmentStep& /*one*/) { return 1.0; });
  const auto is_exact = [](const SegmentStep& one) { return one.volume > 0 && !(one.noise() > 0); };
  if (between == 0 && std::any_of(all.begin(), all.end(), is_exact))
    return weighted_mean(all, [](const SegmentStep& one) { return one.volume; });
  const double precision =
      sum_over(all, [&](const SegmentStep& one) { return 1 / (between + one.noise()); });
  const double weighted =
      sum_over(all, [&](const SegmentStep& one) { return one.factor / (between + one.noise()); });
  return {between, weighted / precision, 1 / precision};
}

RUNOFF_INLINE double fixed_point_between(std::span<const SegmentStep> all) {
  const double freedom = count_of(all) - 1;
  const double plain = with_collective(all, 0, CollectiveMean::plain).collective;
  const double most =
      sum_over(all, [&](const SegmentStep& one) { return std::pow(one.factor - plain, 2); }) /
      freedom;
  const auto excess = [&](double log_between) {
    const double between = std::exp(log_between);
    const double mean = with_collective(all, between, CollectiveMean::plain).collective;
    const auto square = [&](const SegmentStep& one) {
      return std::pow(one.factor - mean, 2) / (between + one.noise());
    };
    return sum_over(all, square) - freedom;
  };
  if (!(most > 1e-28)) return 0;
  const double high = std::log(2 * most);
  const double low = high - 40;
  const Bound least{low, excess(low)};
  return least.value <= 0 ? 0 : std::exp(root(excess, least, {high, excess(high)}, 1e-12));
}

}  // namespace runoff::detail

#pragma once

#include <optional>
#include <runoff/estimators/credibility_model.hpp>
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

/// The number of segments that have link ratios. Only those count below.
double count_of(std::span<const SegmentStep> all);

/// The unbiased estimate, cut at zero. Without a known mean it needs two segments.
double unbiased_between(std::span<const SegmentStep> all, std::optional<double> known_mean);

/// The credibility-weighted mean of the factors. A segment without noise would take all the weight
/// at a between-variance of zero, so volumes are used then.
StepPrior with_collective(std::span<const SegmentStep> all, double between, CollectiveMean at_zero);

/// The fixed point of t = sum of z (f - collective)² / (K - 1) (Bichsel and Straub), found as a
/// root. Unlike the unbiased estimate, it is not swamped by one noisy segment.
double fixed_point_between(std::span<const SegmentStep> all);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/buhlmann_straub.ipp>
#endif

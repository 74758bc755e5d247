#pragma once

#include <cmath>
#include <optional>
#include <runoff/numerics/detail/special.hpp>

namespace runoff {

/// The law of a cluster's effect v, which multiplies its means by exp(v).
enum class EffectLaw {
  normal,  ///< v is normal with mean 0.
  gamma    ///< exp(v) is gamma with mean 1.
};

/// What the response's dispersion and the effects' variance are estimated from.
enum class DispersionFrom {
  deviance,  ///< Extended quasi-likelihood. It needs responses that are seldom zero.
  pearson,   ///< The same with Pearson's statistic. It needs many claims in each cluster.
  moments    ///< Squares within and between clusters, for clusters with few claims.
};

struct RandomEffects {
  EffectLaw law = EffectLaw::normal;
  /// Of v, or of exp(v) for the gamma. Empty: estimated.
  std::optional<double> variance = std::nullopt;
  std::optional<double> dispersion = std::nullopt;  ///< Of the response. Empty: estimated.
  /// Empty: the deviance, unless a response is negative or over a tenth are zero. Then moments if
  /// the clusters have few claims, or else Pearson's statistic.
  std::optional<DispersionFrom> dispersion_from = std::nullopt;
};

namespace detail {

/// A law's variance, given that of U, the multiplier exp(v) over its mean.
inline double effect_variance(EffectLaw law, double of_multiplier) {
  return law == EffectLaw::normal ? std::log1p(of_multiplier) : of_multiplier;
}

/// The mean of a power of U, given its variance.
inline double multiplier_moment(EffectLaw law, double variance, double power) {
  if (law == EffectLaw::normal || variance < 1e-6)
    return std::pow(1 + variance, power * (power - 1) / 2);
  const double shape = 1 / variance;
  return std::exp(log_gamma(shape + power) - log_gamma(shape) - (power * std::log(shape)));
}

}  // namespace detail
}  // namespace runoff

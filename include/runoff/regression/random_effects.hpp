#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <string_view>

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

  /// `needed` is the option that asks for random effects, without which these are refused.
  void describe(Describer auto& list, std::string_view needed = {}) {
    list.heading("Random effects");
    list.choice("random-law", law, {{"normal", EffectLaw::normal}, {"gamma", EffectLaw::gamma}},
                "");
    list.option("random-variance", variance, "Of the effects, if known").form("X");
    list.option("dispersion", dispersion, "Of the response, if known").form("X");
    list.choice("dispersion-from", dispersion_from,
                {{"deviance", DispersionFrom::deviance},
                 {"pearson", DispersionFrom::pearson},
                 {"moments", DispersionFrom::moments}},
                "Unless given: the deviance, if few responses are zero");
    if (needed.empty()) return;
    for (const char* name : {"random-law", "random-variance", "dispersion", "dispersion-from"})
      list[name].needs(needed);
  }
};

}  // namespace runoff

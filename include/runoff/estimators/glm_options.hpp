#pragma once

#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/estimators/structure.hpp>
#include <runoff/regression/irls.hpp>
#include <runoff/regression/link.hpp>
#include <runoff/regression/random_effects.hpp>

namespace runoff {

struct GlmOptions {
  Link link = Link::log();
  Structure structure = {};
  Exclusions exclude = {};
  /// Origins by lags, future cells included. A cell's variance is divided by its weight.
  std::optional<Matrix<>> weights = std::nullopt;
  /// Origins by lags, future cells included. Added to the linear predictor.
  std::optional<Matrix<>> offsets = std::nullopt;
  /// Makes the origins' levels random, in place of a factor, which draws thin origins towards the
  /// rest.
  std::optional<RandomEffects> random_origins = std::nullopt;
  IrlsOptions irls = {};

  void describe(Describer auto& list) {
    list.part(link);
    list.part(exclude);
    list.part(structure);
    list.heading("Random effects");
    bool random = random_origins.has_value();
    list.option("random-origins", random, "Random effects in place of the origin's factor");
    RandomEffects effects = random_origins.value_or(RandomEffects{});
    effects.describe(list, "random-origins");
    if (random) random_origins = effects;
  }
};

}  // namespace runoff

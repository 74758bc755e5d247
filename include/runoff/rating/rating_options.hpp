#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/numerics/parallel.hpp>
#include <runoff/rating/terms.hpp>
#include <runoff/regression/coded_design.hpp>
#include <runoff/regression/random_effects.hpp>
#include <runoff/regression/regression.hpp>
#include <string>
#include <vector>

namespace runoff {

/// The two agree only for a variance power of 1.
enum class ExposureAs {
  offset,  ///< The response's mean is exposure times a rate.
  weight  ///< The response over the exposure is modelled, and its variance falls with the exposure.
};

enum class Balance {
  none,
  /// Scales the premiums of the fitted policies to add up to their responses. The clusters' effects
  /// take the change if there are any, and otherwise the base rate does.
  total
};

/// A model of one column of a policy table, with a log link.
struct RatingOptions {
  std::string response = {};
  std::vector<Term> terms = {};
  std::optional<std::string> exposure = std::nullopt;
  ExposureAs exposure_as = ExposureAs::offset;
  Family family = Tweedie{};
  /// A column of categories whose levels each get a random effect.
  std::optional<std::string> cluster = std::nullopt;
  RandomEffects random = {};
  IrlsOptions irls = {};
  Progress progress = {};
  Balance balance = Balance::none;
  /// Bytes for the model's equations, which grow with the square of its fixed parameters.
  std::size_t memory_budget = limits::memory;

  /// The options that it shares with the GLMs of triangles. A power makes the family Tweedie.
  void describe(Describer auto& list) {
    Tweedie law;
    list.part(law);
    list["power"].help("Of the Tweedie variance. Unless given, it is estimated");
    if (law.power) family = law;
    list.heading("Random effects");
    list.option("random", cluster, "Clusters, each with an effect").form("COLUMN");
    random.describe(list, "random");
  }
};

}  // namespace runoff

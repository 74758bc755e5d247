#pragma once

#include <optional>
#include <runoff/numerics/parallel.hpp>
#include <runoff/rating/terms.hpp>
#include <runoff/regression/detail/hglm.hpp>
#include <string>
#include <vector>

namespace runoff {

/// The two agree only for a variance power of 1.
enum class ExposureAs {
  offset,  ///< The response's mean is exposure times a rate.
  weight  ///< The response over the exposure is modelled, and its variance falls with the exposure.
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
};

namespace detail {

/// The exposure is the last of the numbers.
inline PolicyColumns pricing_columns(const RatingOptions& options) {
  PolicyColumns needed;
  add_columns(needed, options.terms);
  if (options.exposure) needed.numbers.push_back(*options.exposure);
  if (options.cluster) needed.categories.push_back(*options.cluster);
  return needed;
}

}  // namespace detail
}  // namespace runoff

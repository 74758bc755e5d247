#pragma once

#include <concepts>
#include <optional>
#include <runoff/core/types.hpp>

namespace runoff {

enum class FactorSource {
  estimated,
  selected,
  tail,
  assumed,   ///< Only zeros were seen at both ends, so the factor is taken as 1.
  undefined  ///< There is no estimate. The factor is 1, and multiplies nothing but zeros.
};

/// One step of development.
template <std::floating_point Real = double>
struct DevelopmentStep {
  Real factor = 1;
  FactorSource source = FactorSource::undefined;
  std::optional<Real> average = std::nullopt;  ///< Of the link ratios, even if another is selected.
  Real weight = 0;                             ///< The sum of their weights.
  Real gross_weight = 0;                       ///< The sum of their weights' sizes.
  Index ratios = 0;                            ///< Their number, without those that start at zero.
};

/// How to find sigma for a step with fewer than two link ratios.
enum class LastSigma {
  mack,       ///< From the two steps before it (Mack 1993).
  log_linear  ///< From a line through the logs of the positive sigmas.
};

}  // namespace runoff

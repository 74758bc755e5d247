#pragma once

#include <runoff/core/error.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/family.hpp>
#include <runoff/regression/link.hpp>

namespace runoff {

/// The data of a regression, one entry a row.
struct Observations {
  Values response = {};
  Values weights = {};  ///< Positive; the variance is divided by them. Empty: all 1.
  Values offsets = {};  ///< Added to the linear predictor. Empty: all 0.

  [[nodiscard]] double weight(Index row) const { return weights.size() > 0 ? weights[row] : 1; }
  [[nodiscard]] double offset(Index row) const { return offsets.size() > 0 ? offsets[row] : 0; }
};

}  // namespace runoff

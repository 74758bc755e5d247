#pragma once

#include <concepts>
#include <runoff/core/axes.hpp>
#include <vector>

namespace runoff {

struct CellResidual {
  Cell cell = {};
  double fitted = 0;
  double residual = 0;
};

/// Residuals of variance 1 under the model. Cells that fit exactly by construction have none.
struct Residuals {
  Axes axes;
  std::vector<CellResidual> cells = {};
};

template <class F>
concept ResidualFit = requires(const F& fit) {
  { fit.standardised_residuals() } -> std::convertible_to<Residuals>;
};

}  // namespace runoff

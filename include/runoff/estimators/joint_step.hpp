#pragma once

#include <optional>
#include <runoff/core/dense.hpp>

namespace runoff {

/// One step of all the lines together. The covariances are empty if a sigma could not be estimated.
struct JointStep {
  Vector<> factors = {};
  Matrix<> correlation = {};  ///< Between the lines' link ratios in one origin.
  std::optional<Matrix<>> covariance = std::nullopt;  ///< The same with the sigmas multiplied in.
  std::optional<Matrix<>> factor_covariance = std::nullopt;
  bool joint = false;  ///< Whether the factors were estimated together.
};

}  // namespace runoff

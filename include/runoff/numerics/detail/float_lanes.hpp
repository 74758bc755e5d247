#pragma once

#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/numerics/lanes.hpp>
#include <type_traits>

namespace runoff::detail {

/// Lanes in single precision, for what is needed to five digits only.
template <Deferred Real>
using FloatLanes = Eigen::Array<std::conditional_t<std::is_same_v<Real, double>, float, Real>,
                                lane_count, 1, Eigen::DontAlign>;

/// For positive bases.
template <Deferred Real>
FloatLanes<Real> raised(const FloatLanes<Real>& base, float exponent) {
  // Apart, the two loops each have short chains of dependent steps, which overlap better.
  const FloatLanes<Real> logs = exponent * base.log();
  return logs.exp();
}

}  // namespace runoff::detail

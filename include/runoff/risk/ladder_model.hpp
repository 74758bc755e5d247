#pragma once

#include <concepts>
#include <optional>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/numerics/samplers.hpp>

namespace runoff {

/// A fit that follows Mack's model, however it finds its factors. For each step j it gives sigma
/// and the factor's standard error, each an optional number. The variance of the next amount is
/// sigma² times the size of the present one, unless the fit has `link_ratios()` with another
/// averaging.
template <class F>
concept LadderFit = StochasticFit<F> && requires(const F& fit, Index j) {
  { fit.projection() } -> std::convertible_to<const Projection<RealOf<F>>&>;
  { fit.sigma(j) } -> std::convertible_to<std::optional<RealOf<F>>>;
  { fit.factor_se(j) } -> std::convertible_to<std::optional<RealOf<F>>>;
};

}  // namespace runoff

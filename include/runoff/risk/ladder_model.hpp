#pragma once

#include <concepts>
#include <optional>
#include <runoff/core/detail/near_miss.hpp>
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

namespace detail {

/// It has all three members, but one is not const or returns another type.
template <class F>
concept NearlyLadder = StochasticFit<F> && !LadderFit<F> && RUNOFF_ANSWERS(F, projection()) &&
                       RUNOFF_ANSWERS(F, sigma(Index{})) && RUNOFF_ANSWERS(F, factor_se(Index{}));

template <class F>
void refuse_nearly_ladder() {
  static_assert(
      !NearlyLadder<F>,
      "runoff: a fit's sigma(step) and factor_se(step) must be const and return a number, "
      "and its projection() must be const and return a Projection");
}

}  // namespace detail
}  // namespace runoff

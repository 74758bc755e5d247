#pragma once

#include <concepts>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/io/table.hpp>
#include <runoff/regression/detail/coefficient_table.hpp>
#include <runoff/regression/regression.hpp>
#include <utility>
#include <vector>

/// The estimates behind a reserve, as tables.
namespace runoff {

inline Table to_table(const std::vector<Coefficient>& coefficients) {
  return detail::coefficient_table(coefficients);
}

/// The factors of a chain-ladder, credibility or multivariate fit: the first of its details.
template <class F>
  requires std::derived_from<F, ChainLadderFit<RealOf<F>>> ||
           std::derived_from<F, FactorFit<RealOf<F>>>
Table factor_table(const F& fit) {
  return fit.details().front().table;
}

}  // namespace runoff

#pragma once

#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/io/table.hpp>
#include <runoff/regression/regression.hpp>
#include <string>
#include <vector>

/// The estimates behind a reserve, as tables.
namespace runoff {

inline Table to_table(const std::vector<Coefficient>& coefficients) {
  Table table = Table::of("term", coefficients, [](const Coefficient& one) { return one.term; });
  table.add(
      "estimate", [&](std::size_t k) { return coefficients[k].estimate; }, NumberStyle::general);
  table.add("se", [&](std::size_t k) { return coefficients[k].se; }, NumberStyle::general);
  return table;
}

/// The factors of a chain-ladder fit or of a multivariate line, with their errors and sigmas if it
/// has them.
template <class F>
  requires std::derived_from<F, ChainLadderFit<RealOf<F>>> || std::same_as<F, FactorFit<RealOf<F>>>
Table factor_table(const F& fit) {
  std::vector<std::string> labels;
  for (Index j = 0; j < std::ssize(fit.factors()); ++j)
    labels.push_back(fit.forecast().axes().step_label(j));
  Table table("step", std::move(labels));
  table.add("factor", [&](std::size_t j) { return fit.factors()[j]; }, NumberStyle::factor);
  if constexpr (requires { fit.link_ratios(); }) {
    table.add(
        "link_ratios", [&](std::size_t j) { return fit.steps()[j].ratios; }, NumberStyle::count);
  }
  if constexpr (requires { fit.sigma(0); }) {
    table.add(
        "se", [&](std::size_t j) { return fit.factor_se(static_cast<Index>(j)); },
        NumberStyle::factor);
    table.add(
        "sigma", [&](std::size_t j) { return fit.sigma(static_cast<Index>(j)); },
        NumberStyle::general);
  }
  return table;
}

}  // namespace runoff

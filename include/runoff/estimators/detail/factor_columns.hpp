#pragma once

#include <runoff/core/concepts.hpp>
#include <string>
#include <utility>
#include <vector>

/// The table of a ladder's details.
namespace runoff::detail {

/// A row for each step, with its factor.
template <Fit F>
Table factor_column(const F& fit) {
  std::vector<std::string> labels;
  for (Index j = 0; j < std::ssize(fit.factors()); ++j)
    labels.push_back(fit.forecast().axes().step_label(j));
  Table table("step", std::move(labels));
  table.add("factor", [&](std::size_t j) { return fit.factors()[j]; }, NumberStyle::factor);
  return table;
}

template <Fit F>
Table with_error_columns(Table table, const F& fit) {
  table.add(
      "se", [&](std::size_t j) { return fit.factor_se(static_cast<Index>(j)); },
      NumberStyle::factor);
  table.add(
      "sigma", [&](std::size_t j) { return fit.sigma(static_cast<Index>(j)); },
      NumberStyle::general);
  return table;
}

}  // namespace runoff::detail

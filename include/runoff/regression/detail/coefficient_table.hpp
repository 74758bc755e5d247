#pragma once

#include <runoff/core/table.hpp>
#include <runoff/regression/regression.hpp>
#include <vector>

namespace runoff::detail {

inline Table coefficient_table(const std::vector<Coefficient>& coefficients) {
  Table table = Table::of("term", coefficients, [](const Coefficient& one) { return one.term; });
  table.add(
      "estimate", [&](std::size_t k) { return coefficients[k].estimate; }, NumberStyle::general);
  table.add("se", [&](std::size_t k) { return coefficients[k].se; }, NumberStyle::general);
  return table;
}

}  // namespace runoff::detail

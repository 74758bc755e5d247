#pragma once

#include <algorithm>
#include <runoff/io/detail/reserve_table.hpp>
#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/io/plots.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/risk_tables.hpp>
#include <runoff/validation/backtest_result.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A `<table>` element, rounded for people.
std::string to_html(const Table& table);

/// The total of each method that could be fitted, and if any has a tail, the part that is in it.
inline Table methods_table(const BasicReview<double>& review) {
  std::vector<std::string> names;
  std::vector<const Reserve<>*> lines;
  std::vector<double> tails;
  for (std::size_t k = 0; k < review.methods().size(); ++k) {
    const auto& method = review.methods()[k];
    if (!method.result) continue;
    names.push_back(method.name);
    lines.push_back(&method.result->total);
    tails.push_back(review.tails()[k]);
  }
  Table table = detail::reserve_table("method", std::move(names), lines, true);
  if (std::any_of(tails.begin(), tails.end(), [](double tail) { return tail != 0; }))
    table.add("reserve_in_tail", [&](std::size_t k) { return tails[k]; });
  return table;
}

/// One HTML page with inline SVG. It has no script and asks for nothing from the network.
std::string to_html(const Review& review, const std::string& title = "Reserve report");

/// The same for the backtests of some methods, with their probability plots.
std::string to_html(const std::vector<Backtest>& tests, const std::string& title = "Backtest");

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/drawing/report.ipp>
#endif

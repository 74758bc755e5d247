#pragma once

#include <optional>
#include <runoff/io/table.hpp>
#include <runoff/risk/aggregation.hpp>
#include <runoff/risk/expenses.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A column for each future year.
Table to_table(const OneYearView& view);

/// Adds `one_year_se` to a summary's table.
Table& add_one_year(Table& table, const OneYearView& view);

Table to_table(const RiskMargin& margin);

Table to_table(const Allocation& allocation);

/// What `expense_periods` returns, with each period's ratio.
Table to_table(const std::vector<ExpensePeriod>& periods, ExpenseBasis basis);

/// A row for each confidence level. A sample's quantiles have their Monte Carlo errors.
template <LossDistribution D>
Table risk_table(const D& distribution, const std::vector<double>& levels) {
  TableOf table("level", levels, detail::exact<double>);
  table.column("quantile", [&](double level) { return distribution.quantile(level); });
  if constexpr (requires { distribution.quantile_error(0.5); })
    table.column("monte_carlo_error",
                 [&](double level) { return distribution.quantile_error(level); });
  table.column("risk_adjustment",
               [&](double level) { return risk_adjustment(distribution, level); });
  table.column("tail_value_at_risk",
               [&](double level) { return distribution.tail_value_at_risk(level); });
  return table;
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/risk_tables.ipp>
#endif

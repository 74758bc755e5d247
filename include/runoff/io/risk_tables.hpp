#pragma once

#include <optional>
#include <runoff/io/table.hpp>
#include <runoff/risk/aggregation.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A column for each future year.
inline Table to_table(const OneYearView& view) {
  auto lines = view.origins;
  lines.push_back(view.total);
  Table table = Table::of("origin", lines, [](const auto& line) { return line.label; });
  std::size_t years = 0;
  for (const auto& line : lines) years = std::max(years, line.se.size());
  for (std::size_t year = 0; year < years; ++year) {
    table.add(detail::text("year_", year + 1), [&](std::size_t k) {
      return lines[k].se.empty() ? std::nullopt : std::optional(lines[k].se[year]);
    });
  }
  return table.with_total();
}

/// Adds `one_year_se` to a summary's table.
inline Table& add_one_year(Table& table, const OneYearView& view) {
  return table.add("one_year_se", [&](std::size_t k) {
    return (k < view.origins.size() ? view.origins[k] : view.total).next_year();
  });
}

inline Table to_table(const RiskMargin& margin) {
  std::vector<std::string> years;
  for (std::size_t k = 0; k < margin.capitals.size(); ++k) years.push_back(detail::text(k + 1));
  return Table("year", years)
      .add("opening_reserve", [&](std::size_t k) { return margin.reserves[k]; })
      .add("capital", [&](std::size_t k) { return margin.capitals[k]; });
}

inline Table to_table(const Allocation& allocation) {
  auto lines = allocation.lines;
  lines.push_back(allocation.total);
  return Table::of("segment", lines, [](const auto& line) { return line.name; })
      .add("capital_alone", [&](std::size_t k) { return lines[k].alone; })
      .add("capital_allocated", [&](std::size_t k) { return lines[k].allocated; })
      .add("diversification", [&](std::size_t k) { return lines[k].alone - lines[k].allocated; })
      .with_total();
}

/// A row for each confidence level. A sample's quantiles have their Monte Carlo errors.
template <LossDistribution D>
Table risk_table(const D& distribution, const std::vector<double>& levels) {
  Table table = Table::of("level", levels, [](double level) { return detail::exact(level); });
  table.add("quantile", [&](std::size_t k) { return distribution.quantile(levels[k]); });
  if constexpr (requires { distribution.quantile_error(0.5); }) {
    table.add("monte_carlo_error",
              [&](std::size_t k) { return distribution.quantile_error(levels[k]); });
  }
  table.add("risk_adjustment",
            [&](std::size_t k) { return risk_adjustment(distribution, levels[k]); });
  return table.add("tail_value_at_risk",
                   [&](std::size_t k) { return distribution.tail_value_at_risk(levels[k]); });
}

}  // namespace runoff

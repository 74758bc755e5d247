#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/risk_tables.hpp>

namespace runoff {

RUNOFF_INLINE Table to_table(const OneYearView& view) {
  using Line = OneYearView::Line;
  std::size_t years = view.total.se.size();
  for (const Line& line : view.origins) years = std::max(years, line.se.size());
  TableOf table("origin", view.origins, view.total, &Line::label);
  for (std::size_t year = 0; year < years; ++year) {
    table.column(detail::text("year_", year + 1), [&](const Line& line) {
      return year < line.se.size() ? std::optional(line.se[year]) : std::nullopt;
    });
  }
  return table;
}

RUNOFF_INLINE Table& add_one_year(Table& table, const OneYearView& view) {
  using Line = OneYearView::Line;
  return table.add_columns(TableOf("origin", view.origins, view.total, &Line::label)
                               .column("one_year_se", &Line::next_year));
}

RUNOFF_INLINE Table to_table(const RiskMargin& margin) {
  std::vector<std::string> years;
  for (std::size_t k = 0; k < margin.capitals.size(); ++k) years.push_back(detail::text(k + 1));
  return Table("year", years)
      .add("opening_reserve", [&](std::size_t k) { return margin.reserves[k]; })
      .add("capital", [&](std::size_t k) { return margin.capitals[k]; });
}

RUNOFF_INLINE Table to_table(const Allocation& allocation) {
  using Line = Allocation::Line;
  return TableOf("segment", allocation.lines, allocation.total, &Line::name)
      .column("capital_alone", &Line::alone)
      .column("capital_allocated", &Line::allocated)
      .column("diversification", [](const Line& line) { return line.alone - line.allocated; });
}

RUNOFF_INLINE Table to_table(const std::vector<ExpensePeriod>& periods, ExpenseBasis basis) {
  TableOf table("period", periods, &ExpensePeriod::label);
  table.column("expenses", &ExpensePeriod::expenses);
  table.column("paid", &ExpensePeriod::paid);
  if (basis == ExpenseBasis::kittel) table.column("incurred", &ExpensePeriod::incurred);
  const auto ratio = [&](const ExpensePeriod& period) { return period.ratio(basis); };
  table.column("ratio", ratio, NumberStyle::percent);
  return Table(table).with_total();
}

}  // namespace runoff

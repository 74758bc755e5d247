#pragma once

#include <runoff/analysis/detail/review/common_periods.ipp>
#include <runoff/analysis/detail/review/output/columns.ipp>
#include <runoff/analysis/detail/review/steps/expenses.ipp>

/// The provision for claims handling, as rows and columns and as JSON.
namespace runoff::detail {

inline std::vector<ReviewColumn<ExpenseProvision>> expense_columns() {
  return {{"expense_reserve", "expense_reserve", &ExpenseProvision::reserve},
          {"present_value", "expense_present_value", &ExpenseProvision::present_value}};
}

/// A line that has no provision has zero.
inline RowsAndTotal<ExpenseProvision> expense_rows(const BookReview& review) {
  RowsAndTotal<ExpenseProvision> rows{"line", {}, review.expenses.value()};
  for (const LineReview& line : review.lines) {
    rows.parts.push_back(line.expenses ? line.expenses->total : ExpenseProvision{});
    rows.parts.back().label = line.name;
  }
  return rows;
}

/// Of all the lines, by future period.
inline Table expense_cash_flow(const BookReview& review, NumberStyle amounts) {
  std::vector<Reserve<>> periods;
  const CommonPeriods common(review);
  for (const LineReview& line : review.lines) {
    if (line.expenses) common.add(periods, &Reserve<>::reserve, line.expenses->payments);
  }
  const Reserve<> total{.label = "total", .reserve = review.expenses.value().reserve};
  return TableOf("period", periods, total, &Reserve<>::label)
      .column("expenses", &Reserve<>::reserve, amounts);
}

inline void add_expense_tables(NamedTables& tables, const BookReview& review, NumberStyle amounts) {
  if (!review.expenses) return;
  Table table = review_table(expense_rows(review), expense_columns(), amounts);
  const auto ratio = [&](std::size_t k) -> std::optional<double> {
    if (k == review.lines.size()) return std::nullopt;
    const std::optional<LineExpenses>& own = review.lines[k].expenses;
    return own ? std::optional(own->ratio) : std::nullopt;
  };
  table.add("ratio", ratio, NumberStyle::percent);
  tables.push_back({"expenses", std::move(table)});
  tables.push_back({"expense_cash_flow", expense_cash_flow(review, amounts)});
}

inline void add_expense_tables(NamedTables& tables, const LineReview& line, NumberStyle amounts) {
  if (!line.expenses) return;
  const RowsAndTotal<ExpenseProvision> rows{"origin", line.expenses->origins, line.expenses->total};
  tables.push_back({"expenses", review_table(rows, expense_columns(), amounts)});
}

/// `json` is the rest of the review's.
inline void set_expenses(Json& json, const BookReview& review) {
  if (!review.expenses) return;
  const auto rows = expense_rows(review);
  set_figures(json["total"], rows.total, expense_columns());
  for (std::size_t k = 0; k < review.lines.size(); ++k) {
    Json& segment = json["segments"].at(k);
    set_figures(segment["total"], rows.parts[k], expense_columns());
    const std::optional<LineExpenses>& own = review.lines[k].expenses;
    if (!own) continue;
    segment["expense_ratio"] = own->ratio;
    for (std::size_t i = 0; i < own->origins.size(); ++i) {
      Json& origin = segment["origins"].at(i);
      set_figures(origin, own->origins[i], expense_columns());
      origin["expense_payments"] = review.saved.lines[k].origins[i].expense_payments;
    }
  }
  json["expense_cash_flow"] = to_json(expense_cash_flow(review, NumberStyle::amount));
}

}  // namespace runoff::detail

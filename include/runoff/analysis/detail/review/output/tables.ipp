#pragma once

#include <runoff/analysis/detail/review/output/accounts.ipp>
#include <runoff/analysis/detail/review/output/allocation.ipp>
#include <runoff/analysis/detail/review/output/attention.ipp>
#include <runoff/analysis/detail/review/output/cessions.ipp>
#include <runoff/analysis/detail/review/output/changes.ipp>
#include <runoff/analysis/detail/review/output/columns.ipp>
#include <runoff/analysis/detail/review/output/early_close.ipp>
#include <runoff/analysis/detail/review/output/groups.ipp>
#include <runoff/analysis/detail/review/output/parts.ipp>
#include <runoff/analysis/detail/review/output/what_if.ipp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/io/experience_tables.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/risk_tables.hpp>
#include <runoff/validation/review.hpp>
#include <utility>

namespace runoff {
namespace detail {

/// Beside a large reserve, amounts are shown without decimals.
inline NumberStyle amount_style(const Reserve<>& total) {
  return std::abs(total.reserve) >= 1e4 ? NumberStyle::count : NumberStyle::amount;
}

inline void add_movement_tables(NamedTables& tables, const std::string& key,
                                const std::vector<Movement>& movement, NumberStyle amounts) {
  if (movement.empty()) return;
  const RowsAndTotal<Movement> rows{key, {movement.begin(), movement.end() - 1}, movement.back()};
  tables.push_back(
      {"movement", review_table(rows, with_exchange(movement_columns(), movement), amounts)});
  if (has_early_close(rows.total))
    tables.push_back({"true_up", review_table(rows, true_up_columns(), amounts)});
  tables.push_back({"payments_against_expected", review_table(rows, payment_columns(), amounts)});
  if (!rows.total.expected_incurred) return;
  tables.push_back({"incurred_against_expected", review_table(rows, incurred_columns(), amounts)});
}

/// The selected payments of all the lines, by future period.
inline Table total_cash_flow(const BookReview& review) {
  std::vector<Reserve<>> periods;
  const CommonPeriods common(review);
  for (const LineReview& line : review.lines)
    common.add(periods, &Reserve<>::reserve, line.payments);
  return TableOf("period", periods, review.total, &Reserve<>::label)
      .column("reserve", &Reserve<>::reserve, amount_style(review.total));
}

inline Table judgement_table(const std::vector<Judgement>& rows) {
  const auto line = [](const Judgement& one) { return one.line.empty() ? "all lines" : one.line; };
  return TableOf("line", rows, line)
      .column("subject", &Judgement::subject)
      .column("choice", &Judgement::choice)
      .column("reason", &Judgement::reason);
}

/// Of those that were fitted.
inline Table method_table(const LineReview& line) {
  std::vector<MethodResult> fitted = line.methods;
  std::erase_if(fitted, [](const MethodResult& one) { return !one.summary; });
  const auto premium = total_row(line).premium;
  const auto model = [](const MethodResult& one) {
    return text(one.summary.value().method, " on ", name_of(one.measure));
  };
  const auto reserve = [](const MethodResult& one) { return one.summary.value().total.reserve; };
  const auto error = [](const MethodResult& one) { return one.summary.value().total.se; };
  const auto ratio = [&](const MethodResult& one) {
    return loss_ratio(one.summary.value().total, premium);
  };
  const auto tail = [](const MethodResult& one) {
    return tail_reserve(one.fit.value().forecast());
  };
  const NumberStyle amounts = amount_style(line.selected.total);
  return TableOf("method", fitted, &MethodResult::name)
      .column("model", model)
      .column("reserve", reserve, amounts)
      .column("se", error, amounts)
      .column("loss_ratio", ratio, NumberStyle::percent)
      .column("reserve_in_tail", tail, amounts);
}

inline void add_factor_table(NamedTables& tables, const LineReview& line, Measure measure) {
  std::vector<std::pair<std::string, NamedTables>> details;
  for (const MethodResult& one : line.methods) {
    if (one.fit && one.measure == measure) details.emplace_back(one.name, one.fit->details());
  }
  if (details.empty()) return;
  tables.push_back({text(name_of(measure), "_factors"),
                    factor_selection_table(
                        fitted_data(line.parts, line.experience).triangle(measure), details)});
}

}  // namespace detail

RUNOFF_INLINE NamedTables tables_of(const BookReview& review) {
  using namespace detail;
  const auto rows = rows_of(review);
  const NumberStyle amounts = amount_style(review.total);
  const auto table = [&](const ReviewColumns& columns) {
    return review_table(rows, columns, amounts);
  };
  NamedTables tables{{"reserves", table(reserve_columns(review.total))},
                     {"ultimates", table(ultimate_columns(method_names(review)))}};
  add_part_tables(tables, review, amounts);
  if (review.saved.projected_to)
    tables.push_back(
        {"early_close", review_table(closes_of(review), early_close_columns(), amounts)});
  add_movement_tables(tables, rows.key, review.movement, amounts);
  add_change_tables(tables, review.changes, amounts);
  tables.push_back(
      {"range", table(range_columns(review.quantiles)).column("from", &ReviewRow::basis)});
  tables.push_back({"capital", table(capital_columns())});
  tables.push_back({"margins", table(margin_columns())});
  tables.push_back({"cash_flow", total_cash_flow(review)});
  add_expense_tables(tables, review, amounts);
  add_cession_tables(tables, review, amounts);
  add_group_tables(tables, review, amounts);
  add_allocation_tables(tables, review);
  add_accounts_tables(tables, review, amounts);
  if (!review.judgements.empty())
    tables.push_back({"judgements", judgement_table(review.judgements)});
  add_what_if_tables(tables, review, amounts);
  tables.push_back({"provenance", provenance_table(review.provenance)});
  if (!review.attention.empty())
    tables.push_back({"attention", attention_table(review.attention, amounts)});
  return tables;
}

RUNOFF_INLINE std::string plot_sensitivities(const BookReview& review) {
  return detail::plot_sensitivities(review.sensitivities);
}

RUNOFF_INLINE NamedTables tables_of(const LineReview& line) {
  using namespace detail;
  const auto rows = rows_of(line);
  const NumberStyle amounts = amount_style(line.selected.total);
  auto ultimates = review_table(rows, ultimate_columns(names_in(line.methods)), amounts);
  NamedTables tables{
      {"reserves", review_table(rows, reserve_columns(line.selected.total), amounts)},
      {"ultimates", ultimates.column("basis", &ReviewRow::basis)}};
  add_part_tables(tables, line, amounts);
  if (line.early_close)
    tables.push_back(
        {"early_close", review_table(closes_of(line), early_close_columns(), amounts)});
  add_movement_tables(tables, rows.key, line.movement, amounts);
  std::vector<std::string> origins;
  for (const Movement& row : line.movement) origins.push_back(row.label);
  add_origin_changes(tables, line.changes, origins, amounts);
  tables.push_back({"methods", method_table(line)});
  for (const Measure measure : {Measure::paid, Measure::incurred})
    add_factor_table(tables, line, measure);
  add_expense_tables(tables, line, amounts);
  add_cession_tables(tables, line, amounts);
  add_allocation_tables(tables, line);
  add_accounts_tables(tables, line, amounts);
  return tables;
}

}  // namespace runoff

#pragma once

#include <runoff/analysis/detail/audit/expenses.hpp>
#include <runoff/analysis/detail/audit/payments.hpp>

/// A line's sheet: its result, and below that the steps of the review in their order.
namespace runoff::detail::audit {

/// What the summary and the contents need of a line's sheet. The formulas name that sheet.
struct LineTotals {
  std::string prefix;
  std::vector<Section> sections;
  Formula paid;
  std::optional<Formula> case_reserves;
  Formula reserve;
  Formula present_value;
  std::optional<Formula> expenses = std::nullopt;
  std::optional<Formula> present_expenses = std::nullopt;
};

/// The size of a line's amounts.
inline double largest_amount(const LineReview& line) {
  double largest = 0;
  for (const Reserve<>& origin : line.selected.origins)
    largest = std::max({largest, std::abs(origin.latest.value_or(0)), std::abs(origin.reserve)});
  return largest;
}

/// The same columns at the valuation.
inline SelectionBlocks add_early_close(const LineSheet& sheet, SelectionBlocks at_data,
                                       const ProjectedPayments& projected) {
  sheet.page->section("From the end of the data to the valuation",
                      "values, from runoff's early close");
  sheet.page->note(
      "What is paid and what is exposed in that time are values, from runoff's early close.");
  Columns table(*sheet.page, "origin", sheet.labels(), Columns::Total::with);
  const auto& closes = projected.origins;
  const Block before = table.add_summed("reserve at the end of the data",
                                        [&](Index i) { return at_data.reserves[i]; });
  const Block paid = table.add_summed("projected paid",
                                      [&](Index i) { return carried(closes[i].projected_paid); });
  const Block exposed = table.add_summed(
      "projected exposure", [&](Index i) { return carried(closes[i].projected_exposure); });
  SelectionBlocks later;
  later.reserves =
      table.add_summed("reserve", [&](Index i) { return before[i] - paid[i] + exposed[i]; });
  later.paid = table.add_summed("paid", [&](Index i) { return at_data.paid[i] + paid[i]; });
  if (!sheet.line->selected.total.case_reserves) return later;
  later.case_reserves = table.add_summed("projected case reserves", [&](Index i) {
    return carried(sheet.line->selected.origins[i].case_reserves);
  });
  return later;
}

inline Block add_payments(const LineSheet& sheet, const std::vector<MethodBlocks>& methods,
                          const SelectionBlocks& selected) {
  sheet.page->section("Cash flows");
  const auto in_formulas = [&] { return PaymentBlocks(sheet, methods, selected).add(); };
  const auto live = sheet.line->early_close ? std::nullopt : sheet.page->tried(in_formulas);
  return live ? *live : add_payments_by_shares(sheet, selected.reserves);
}

/// A column's total, as other sheets refer to it.
inline Formula total_elsewhere(const Block& column) {
  const Formula cell = Columns::total_of(column)();
  return {column.page->prefix() + cell.words, cell.value};
}

inline LineTotals fill_result(const LineSheet& sheet, Columns& table,
                              const SelectionBlocks& selected, const CashFlowBlocks& flows) {
  const Page& page = *sheet.page;
  const LineReview& line = *sheet.line;
  const Block paid = table.add_summed("paid", [&](Index i) { return selected.paid[i]; });
  std::optional<Formula> case_total;
  if (line.selected.total.case_reserves && selected.case_reserves.rows > 0) {
    const Block open =
        table.add_summed("case reserves", [&](Index i) { return selected.case_reserves[i]; });
    table.add_summed("IBNR", [&](Index i) { return selected.reserves[i] - open[i]; });
    case_total = total_elsewhere(open);
  }
  const Block reserves = table.add_summed("reserve", [&](Index i) {
    return page.checked(selected.reserves[i], line.selected.origins[i].reserve);
  });
  table.add_summed("ultimate", [&](Index i) { return paid[i] + reserves[i]; });
  const Block present = table.add_summed("present value", [&](Index i) {
    return sum_of_products({flows.payments.row(i), flows.factors});
  });
  Columns::set_total(present, page.checked(sum(present), line.risk.present_value));
  const Block booked = table.add_summed(
      "reserve in the review", [&](Index i) { return carried(line.selected.origins[i].reserve); });
  table.add_summed("difference", [&](Index i) { return rounded(reserves[i] - booked[i], 4); });
  return {page.prefix(),           {}, total_elsewhere(paid), case_total, total_elsewhere(reserves),
          total_elsewhere(present)};
}

inline LineTotals add_line(LineSheet sheet) {
  Page& page = *sheet.page;
  page.section("Result");
  note_judgements(sheet, "the line");
  Columns result(page, "origin", sheet.labels(), Columns::Total::with);
  add_data(sheet);
  const std::vector<MethodBlocks> methods = add_methods(sheet);
  SelectionBlocks selected = SelectionSection(sheet, methods).add();
  if (const auto& close = sheet.line->early_close)
    selected = add_early_close(sheet, selected, *close);
  const Block payments = add_payments(sheet, methods, selected);
  const CashFlowBlocks flows = add_discounting(sheet, payments);
  LineTotals totals = fill_result(sheet, result, selected, flows);
  if (const auto& expenses = sheet.line->expenses) {
    const Block open = totals.case_reserves ? selected.case_reserves : Block();
    const ExpenseBlocks blocks = add_expenses(sheet, *expenses, selected.reserves, open, flows);
    totals.expenses = total_elsewhere(blocks.provisions);
    totals.present_expenses = total_elsewhere(blocks.present_values);
  }
  totals.sections = page.sections();
  return totals;
}

}  // namespace runoff::detail::audit

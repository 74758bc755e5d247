#pragma once

#include <runoff/analysis/detail/audit/discounting.hpp>

/// A line's provision for claims handling: `expenses_of_line`, in formulas.
namespace runoff::detail::audit {

struct ExpenseBlocks {
  Block provisions = {};  ///< By origin, with their total.
  Block present_values = {};
};

/// For a line without case reserves, the share of a reserve that was taken as unreported. The
/// largest provision shows it.
inline double unreported_share(const LineExpenses& expenses, const Block& reserves) {
  const auto& origins = expenses.origins;
  const auto smaller_than = [](const auto& a, const auto& b) { return a.reserve < b.reserve; };
  const auto largest = std::max_element(origins.begin(), origins.end(), smaller_than);
  const double in_full = expenses.ratio * reserves[largest - origins.begin()].value;
  return in_full > 0 ? (2 * largest->reserve / in_full) - 1 : 0;
}

/// `open` are the case reserves, and may have no rows.
inline ExpenseBlocks add_expenses(const LineSheet& sheet, const LineExpenses& expenses,
                                  const Block& reserves, const Block& open,
                                  const CashFlowBlocks& flows) {
  Page& page = *sheet.page;
  page.section("Claims handling expenses");
  note_judgements(sheet, "expenses");
  page.note("The ratio of what is unreported and of half the rest, spent as the claims are paid.");
  const Formula ratio = page.single("ratio", Shown::percent, judged(expenses.ratio));
  Formula share = 0;
  if (open.rows == 0)
    share = page.single("unreported", Shown::percent, judged(unreported_share(expenses, reserves)));

  Columns table(page, "origin", sheet.labels(), Columns::Total::with);
  const auto checked = [&](const Formula& formula, double wanted) {
    Entry entry = page.checked(formula, wanted);
    if (entry.role == Role::carried) page.qualify("partly values, from runoff's provision");
    return entry;
  };
  const Block unreported = table.add_summed("unreported", [&](Index i) {
    return larger(0, open.rows > 0 ? reserves[i] - open[i] : share * reserves[i]);
  });
  const Block provisions = table.add_summed("provision", [&](Index i) {
    const Formula base = unreported[i] + ((reserves[i] - unreported[i]) / 2);
    return checked(larger(0, ratio * base), expenses.origins.at(i).reserve);
  });
  const Block factors = table.add("discount factor", Shown::factor, [&](Index i) {
    const Array payments = sizes(flows.payments.row(i));
    return ratio_or(sum_of_products({payments, flows.factors}), sum_of_products({payments}),
                    flows.factors[0]);
  });
  const Block present = table.add_summed("present value", [&](Index i) {
    return checked(provisions[i] * factors[i], expenses.origins.at(i).present_value);
  });
  return {provisions, present};
}

}  // namespace runoff::detail::audit

#pragma once

#include <runoff/analysis/detail/review/output/page/review_page.ipp>

/// The report's sections on groups of lines, and on claims handling expenses.
namespace runoff::detail {

inline void add_group_section(ReviewPage& page) {
  if (page.review().groups.empty()) return;
  page.section("Groups of lines",
               "A group's range is from the same simulated outcomes as the total's, so it allows "
               "for the dependence between its lines. Groups may overlap, and need not add up.");
  page.show("groups", "reserve");
  page.show("group_range", "reserve");
  page.show_folded("Movement", "group_movement", "closing");
  page.show_folded("Present value and margins", "group_margins", "present value");
  page.show_folded("Claims handling expenses", "group_expenses", "expense reserve");
  page.show_folded("Ceded reserves", "group_ceded_reserves", "reserve");
  page.show_folded("Net reserves", "group_net_reserves", "reserve");
  page.show_folded("Net movement", "group_net_movement", "closing");
  page.show_folded("Net range", "group_net_range", "reserve");
  page.show_folded("Net present value and margins", "group_net_margins", "present value");
}

inline void add_expense_section(ReviewPage& page) {
  if (!page.has("expenses")) return;
  page.section("Claims handling expenses",
               "This provision is in addition to the reserve, and is not ceded. A line's ratio "
               "applies to its IBNR and to half of its case reserves.");
  page.show("expenses", "expense reserve");
}

}  // namespace runoff::detail

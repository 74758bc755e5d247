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
  const auto show = [&](const std::string& name, const std::string& title, std::string_view key) {
    if (!page.has(name)) return;
    page.element("p", title + ":");
    page.show(name, key);
  };
  show("group_movement", "Movement", "closing");
  show("group_range", "Range", "reserve");
  show("group_margins", "Present value and margins", "present value");
  show("group_expenses", "Claims handling expenses", "expense reserve");
  show("group_ceded_reserves", "Ceded reserves", "reserve");
  show("group_net_reserves", "Net reserves", "reserve");
  show("group_net_movement", "Net movement", "closing");
  show("group_net_range", "Net range", "reserve");
  show("group_net_margins", "Net present value and margins", "present value");
}

inline void add_expense_section(ReviewPage& page) {
  if (!page.has("expenses")) return;
  page.section("Claims handling expenses",
               "This provision is in addition to the reserve, and is not ceded. A line's ratio "
               "applies to its IBNR and to half of its case reserves.");
  page.show("expenses", "expense reserve");
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/detail/review/output/page/review_page.ipp>
#include <string>

/// The report's sections on the accounts under IFRS 17.
namespace runoff::detail {

inline void show_balance(ReviewPage& page, const std::string& name, const std::string& caption) {
  if (!page.has(name)) return;
  page.element("p", caption);
  page.show(name, "closing");
  page.show_folded("By group", "group_" + name, "closing");
}

/// Of the review, or of the line that the page has turned to.
inline void add_claims_development(ReviewPage& page) {
  if (!page.has("ifrs17_development")) return;
  page.section("Claims development",
               "The undiscounted ultimate of each year of origin, as it was booked at each year's "
               "end, at today's exchange rates. The last in each column is today's.");
  page.show("ifrs17_development", "total");
  page.show_folded("Net of reinsurance", "ifrs17_net_development", "total");
  page.element("p", "From the unpaid claims of these years to the balance:");
  page.show("ifrs17_reconciliation");
}

inline void add_accounts_section(ReviewPage& page) {
  if (!page.review().accounts) return;
  const Accounts& whole = page.review().accounts.value();
  std::string caption =
      text("The liability for incurred claims is ", page.amount(whole.development.balance()),
           ", with a risk adjustment at a confidence level of ", 100 * whole.confidence,
           "%. Remaining coverage is not included.");
  if (whole.has_opening) {
    caption +=
        " Current service is the cost of new claims, and past service the change in the cost of "
        "earlier ones. Interest is at the last review's rates, and the rate change is the effect "
        "of today's.";
  }
  page.section("Incurred claims under IFRS 17", caption);
  show_balance(page, "ifrs17_present_value", "The present value:");
  page.show_folded("Of which claims handling expenses", "ifrs17_expenses", "closing");
  show_balance(page, "ifrs17_risk_adjustment", "The risk adjustment:");
  page.fold("The reinsurers' share", [&] {
    show_balance(page, "ifrs17_ceded_present_value", "Of the present value:");
    show_balance(page, "ifrs17_ceded_non_performance", "Of which the allowance for their default:");
    show_balance(page, "ifrs17_ceded_risk_adjustment", "The risk that is transferred to them:");
  });
  page.show_folded("The last review's rates, carried forward", "ifrs17_carried_curve");
  add_claims_development(page);
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/detail/review/output/page/accounts.ipp>
#include <runoff/analysis/detail/review/output/page/books.ipp>
#include <runoff/analysis/detail/review/output/page/groups.ipp>
#include <runoff/analysis/detail/review/output/page/line.ipp>
#include <runoff/analysis/detail/review/output/page/movement.ipp>
#include <runoff/analysis/detail/review/output/page/net.ipp>
#include <runoff/analysis/detail/review/output/page/reserves.ipp>
#include <runoff/analysis/detail/review/output/page/risk.ipp>
#include <runoff/analysis/detail/review/output/page/summary.ipp>
#include <runoff/analysis/detail/review/output/page/what_if.ipp>
#include <runoff/core/detail/inline.hpp>
#include <string>

namespace runoff {

/// The sections in their order. Each is in a file of page/, and adds nothing if it has nothing to
/// show.
RUNOFF_INLINE std::string to_html(const BookReview& review) {
  detail::ReviewPage page(review);
  add_answer(page);
  add_currency_note(page);
  add_figures(page);
  add_attention(page);
  add_first_warnings(page);
  page.contents("Detail is folded away. Open a fold to see it, or to have it printed.");

  add_reserves(page);
  add_parts(page);
  add_movement(page);

  add_range(page);
  add_capital(page);
  add_margins(page);
  add_curve_fold(page);

  add_cessions(page);
  add_group_section(page);

  add_expense_section(page);
  add_accounts_section(page);
  add_unit_section(page);

  add_scenarios(page);
  add_sensitivities(page);
  add_replay(page);

  add_ultimates(page);
  add_judgements(page, "");
  add_review_notes(page);

  add_lines(page);
  return page.html();
}

}  // namespace runoff

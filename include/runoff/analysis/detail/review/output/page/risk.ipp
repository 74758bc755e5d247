#pragma once

#include <runoff/analysis/detail/review/output/page/review_page.ipp>
#include <string>

/// The report's sections on the range, the capital and the margins.
namespace runoff::detail {

inline void add_range(ReviewPage& page) {
  const BookReview& review = page.review();
  std::string caption = "Each percentage is the chance that the amount below it is enough.";
  if (page.has_several_lines())
    caption += text(" The dependence between the lines: ", page.convention("dependence"), ".");
  page.section("Range", caption);
  page.add_histogram(review.risk.range);
  page.show("range", "reserve");
}

inline void add_capital(ReviewPage& page) {
  const BookReview& review = page.review();
  std::string caption = text("Capital is ", page.convention("capital"), ".");
  if (page.has_several_lines()) {
    caption +=
        text(" Holding the lines together saves ", page.amount(review.allocation.diversification()),
             ". Each is allocated its share of the worst totals.");
  }
  page.section("Capital", caption);
  page.show("capital", "allocated");
}

inline void add_margins(ReviewPage& page) {
  const std::string discount = page.convention("discounted");
  std::string caption =
      discount == "no" ? "Nothing is discounted" : "Payments are discounted " + discount;
  caption += text(". The risk adjustment is ", page.convention("risk adjustment"),
                  ". The risk margin is at ", page.convention("risk margin"),
                  ". The one-year error is the deviation of next year's result.");
  if (page.has_several_lines())
    caption += " A line's margins are as if it were alone, so they need not add up to the total's.";
  page.section("Present value and margins", caption);
  page.show("margins", "present value");
}

}  // namespace runoff::detail

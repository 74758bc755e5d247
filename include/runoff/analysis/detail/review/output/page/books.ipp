#pragma once

#include <cmath>
#include <runoff/analysis/detail/review/output/page/review_page.ipp>
#include <string>
#include <vector>

/// The report's parts on the currency, the discount curves and the units that carry IBNR.
namespace runoff::detail {

inline void add_currency_note(ReviewPage& page) {
  if (page.review().currency)
    page.element("p", text("Amounts are in ", page.convention("currency"), "."));
}

/// Each line's spot rates at a few terms.
inline void add_curve_fold(ReviewPage& page) {
  if (page.convention("discounted") == "no") return;
  TableOf rates("line", page.review().lines, &LineReview::name);
  for (const int years : {1, 2, 3, 5, 10, 20, 30}) {
    const auto rate = [&](const LineReview& line) {
      return std::pow(line.discount.factor(years), -1.0 / years) - 1;
    };
    rates.column(counted(years, "year"), rate, NumberStyle::percent);
  }
  page.fold("The discount rates, with any spread", [&] { page.table(rates); });
}

inline void add_unit_section(ReviewPage& page) {
  if (!page.has("ibnr_by_unit")) return;
  page.section("IBNR by unit",
               "Each origin's selected IBNR is spread over its units, to the cent. That changes no "
               "reserve.");
  page.show("ibnr_by_unit", "ibnr");
  page.show_folded("By origin, with each share and its basis", "allocation", "ibnr");
}

}  // namespace runoff::detail

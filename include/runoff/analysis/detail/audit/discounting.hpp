#pragma once

#include <runoff/analysis/detail/audit/line_data.hpp>

/// From payments by lag to present values: `discounted`, in formulas.
namespace runoff::detail::audit {

struct CashFlowBlocks {
  Block payments = {};  ///< By origin and future period.
  Block factors = {};   ///< By period.
};

inline Block add_by_period(const LineSheet& sheet, const Block& by_lag, const Words& headings) {
  const Forecast<>& timing = sheet.line->payments;
  sheet.page->caption("Payments by future period");
  const Block payments = sheet.grid(headings);
  for (Index i = 0; i < sheet.origins(); ++i) {
    for (Index j = timing.first_lag(i); j < by_lag.columns;) {
      const Index first = j;
      const Index period = timing.period(i, first);
      while (j < by_lag.columns && timing.period(i, j) == period) ++j;
      payments.set(i, period - 1,
                   j == first + 1 ? by_lag(i, first) : sum(by_lag.part(i, first, 1, j - first)));
    }
  }
  return payments;
}

/// As `Discount::factor`: straight lines between yearly terms, and level at both ends.
inline Formula rate_at(const Formula& years, const Block& rates) {
  if (rates.columns == 1) return rates[0];
  const Formula last = static_cast<double>(rates.columns);
  const Formula term = smaller(larger(years, 1), last);
  const Formula below = item(rates, whole_part(term));
  const Formula above = item(rates, smaller(whole_part(term) + 1, last));
  return below + ((term - whole_part(term)) * (above - below));
}

inline Block add_curve(const LineSheet& sheet) {
  Page& page = *sheet.page;
  std::vector<double> rates = sheet.line->discount.rates;
  page.caption("Spot rates");
  if (rates.empty()) page.note("This line is not discounted.");
  if (rates.empty()) rates.push_back(0);
  note_judgements(sheet, "discount");
  Words terms;
  for (std::size_t k = 1; k <= rates.size(); ++k)
    terms.push_back(rates.size() == 1 ? "all" : text(k));
  page.headings("term in years", terms);
  return page.row("rate", std::ssize(rates), Shown::percent,
                  [&](Index k) { return judged(rates[k]); });
}

inline CashFlowBlocks add_discounting(const LineSheet& sheet, const Block& by_lag) {
  Page& page = *sheet.page;
  const Forecast<>& timing = sheet.line->payments;
  page.section("Discounting");
  Index count = 1;
  for (Index i = 0; i < sheet.origins(); ++i)
    count = std::max(count, timing.period(i, by_lag.columns - 1));
  Words headings;
  for (Index k = 1; k <= count; ++k) headings.push_back(timing.axes().calendar_label(k));
  const Block payments = add_by_period(sheet, by_lag, headings);

  const Block curve = add_curve(sheet);
  const Formula months =
      page.single("months in a period", Shown::general, datum(timing.axes().lag_months()));
  const Formula within =
      page.single("timing within it", Shown::percent, judged(sheet.line->discount.timing));

  page.caption("Present values");
  page.headings("period", headings);
  const Block totals =
      page.row("payments", count, Shown::amount, [&](Index k) { return sum(payments.column(k)); });
  const Block years = page.row("years away", count, Shown::factor, [&](Index k) {
    return (static_cast<double>(k) + within) * months / 12;
  });
  const Block rates =
      page.row("rate", count, Shown::percent, [&](Index k) { return rate_at(years[k], curve); });
  const Block factors = page.row("discount factor", count, Shown::factor,
                                 [&](Index k) { return 1 / power(1 + rates[k], years[k]); });
  page.row("present value", count, Shown::amount, [&](Index k) { return totals[k] * factors[k]; });
  return {payments, factors};
}

}  // namespace runoff::detail::audit

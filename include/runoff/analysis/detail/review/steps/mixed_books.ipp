#pragma once

#include <runoff/analysis/detail/review/common.ipp>

/// The checks of a book whose lines differ in grain or in currency.
namespace runoff::detail {

inline void check_currencies(const ReviewPlan& plan, const Book& book) {
  if (plan.currencies) plan.currencies->check();
  if (!plan.currencies && !plan.by_currency.empty())
    fail<OptionError>(Code::missing_option, "the parts by currency need the exchange rates.");
  for (const auto& [currency, part] : plan.by_currency) {
    std::ignore = plan.currencies.value().rate_of(currency);
    for (const auto& [name, experience] : part) {
      const Axes& whole = book.at(name).experience.axes();
      const Axes& own = experience.axes();
      if (own.lag_months() == whole.lag_months() && own.valuation() == whole.valuation()) continue;
      fail<OptionError>(Code::mismatched_data, in_line("", name), "the part in ", currency,
                        " has other lags or another date than the whole.");
    }
  }
}

/// Reserves at different dates add up to no balance.
inline void check_one_date(const ReviewData& data) {
  if (data.book.is_aligned()) return;
  const auto date_of = [&](const LineChoices& line) {
    return data.book.at(line.name).experience.axes().valuation();
  };
  const auto ending = [&](const LineChoices& line) {
    const auto date = date_of(line);
    return text(in_quotes(line.name), date ? " end at " + to_string(*date) : " have no dates");
  };
  for (const LineChoices& line : data.lines) {
    if (date_of(line) == date_of(data.lines[0])) continue;
    fail<InputError>(Code::mismatched_data, RemarkPlace{.segment = line.name}, "the data of ",
                     ending(line), ", and those of ", ending(data.lines[0]),
                     ". Every line needs a diagonal at one date: give that as the ",
                     mention("valuation"), ", or as ", mention("data-to"), " for an early close.");
  }
}

inline void remark_on_peers(LineChoices& line, const Book& book) {
  if (book.is_aligned()) return;
  for (const MethodChoice& method : line.methods) {
    if (!method.estimator.joint()) continue;
    line.remarks.add(Code::peers_of_one_grain, "Method ", at_method(method.name),
                     " draws only on the lines that have the same periods and labels: ",
                     listed(names_in(book.aligned_with(line.name))), ".");
  }
}

}  // namespace runoff::detail

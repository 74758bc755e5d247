#pragma once

#include <cmath>
#include <runoff/accounts/currencies.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/core/detail/segment_sum.hpp>

namespace runoff {
namespace detail {

template <AdditiveBasis Basis>
Triangle<Basis> money_times(const Triangle<Basis>& triangle, double rate) {
  if (triangle.axes().measure() > Measure::case_reserves) return triangle;
  const auto cell = [&](Index i, Index j) {
    std::optional<double> amount = triangle(i, j);
    if (amount) *amount *= rate;
    return amount;
  };
  return {triangle.axes(), cell, triangle.remarks()};
}

/// A sum would drop any measure, or any premiums, that one part lacks.
inline Experience sum_of_currencies(const std::string& line, const std::vector<Experience>& parts) {
  if (parts.size() == 1) return parts[0];
  std::vector<BookSegment> named;
  for (const Experience& part : parts) {
    named.push_back({text(named.size()), part});
    if (part.measures() == parts[0].measures() &&
        part.premiums().empty() == parts[0].premiums().empty())
      continue;
    fail<InputError>(Code::mismatched_data, "the currencies of ", at_segment(line),
                     " must all have the same measures, and all or none have premiums.");
  }
  if (!Book::side_by_side(named).is_aligned()) {
    fail<InputError>(Code::mismatched_data, "the currencies of ", at_segment(line),
                     " differ in their grain, their labels or their date.");
  }
  return sum_of_experiences(parts, {}).with_group(parts[0].group());
}

}  // namespace detail

RUNOFF_INLINE double ExchangeRates::rate_of(const std::string& currency) const {
  using namespace detail;
  if (currency == reporting) return 1;
  if (const auto found = rates.find(currency); found != rates.end()) return found->second;
  fail<InputError>(Code::missing_data, "there is no exchange rate for ", in_quotes(currency),
                   ". Give what 1 ", currency, " is worth in ", reporting, ".");
}

RUNOFF_INLINE void ExchangeRates::check() const {
  using namespace detail;
  if (reporting.empty())
    fail<OptionError>(Code::missing_option, "exchange rates need a reporting currency.");
  for (const auto& [currency, rate] : rates) {
    if (!(rate > 0 && std::isfinite(rate))) {
      fail<OptionError>(Code::out_of_range, "the rate of ", in_quotes(currency),
                        " must be positive, not ", rate, ".");
    }
    if (currency != reporting || rate == 1) continue;
    fail<OptionError>(Code::out_of_range, in_quotes(currency),
                      " is the reporting currency, so its rate is 1, not ", rate, ".");
  }
}

RUNOFF_INLINE Experience converted(const Experience& experience, double rate) {
  OriginValues premiums = experience.premiums();
  for (double& premium : premiums.values) premium *= rate;
  const auto convert = [&](const auto& triangle) { return detail::money_times(triangle, rate); };
  return experience.mapped(convert).with_premiums(std::move(premiums));
}

RUNOFF_INLINE Book in_reporting_currency(const BooksByCurrency& parts, const ExchangeRates& rates) {
  rates.check();
  std::vector<std::string> names;
  std::map<std::string, std::vector<Experience>> by_line;
  Remarks remarks;
  for (const auto& [currency, book] : parts) {
    remarks.merge(book.remarks());
    for (const auto& [name, experience] : book) {
      if (!by_line.contains(name)) names.push_back(name);
      by_line[name].push_back(converted(experience, rates.rate_of(currency)));
    }
  }
  std::vector<BookSegment> lines;
  lines.reserve(names.size());
  for (const std::string& name : names)
    lines.push_back({name, detail::sum_of_currencies(name, by_line[name]).alone()});
  return Book::side_by_side(std::move(lines), std::move(remarks));
}

}  // namespace runoff

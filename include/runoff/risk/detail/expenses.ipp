#pragma once

#include <algorithm>
#include <runoff/core/detail/inline.hpp>
#include <runoff/risk/expenses.hpp>

namespace runoff {
namespace detail {

/// The sum of one diagonal's increments. The latest calendar period is 0.
inline double calendar_movement(const Experience& experience, Measure measure, Index period) {
  const Axes& axes = experience.axes();
  const auto increments = incremental(experience.triangle(measure));
  double sum = 0;
  for (Index i = 0; i < axes.origins(); ++i) {
    const Index j = axes.age(i) - 1 + period;
    if (j < 0 || j >= axes.lags()) continue;
    if (!increments.observed(i, j)) {
      fail<FitError>(Code::missing_data, "the ", name_of(measure), " increment at ",
                     at_cell(axes, i, j),
                     " is unknown, so the claims of its calendar period are too.");
    }
    sum += increments.at(i, j);
  }
  return sum;
}

}  // namespace detail

RUNOFF_INLINE double ExpensePeriod::ratio(ExpenseBasis basis) const {
  const double claims = basis == ExpenseBasis::paid ? paid : (paid + incurred) / 2;
  if (!(claims > 0)) {
    detail::fail<FitError>(Code::invalid_value, "the claims of ", label, " come to ", claims,
                           ", so its expenses have no ratio.");
  }
  return expenses / claims;
}

RUNOFF_INLINE std::vector<ExpensePeriod> expense_periods(const Experience& experience,
                                                         const OriginValues& expenses,
                                                         ExpenseBasis basis) {
  const Axes& axes = experience.axes();
  std::vector<ExpensePeriod> periods;
  ExpensePeriod total{"total"};
  for (Index period = 1 - axes.diagonals(); period <= 0; ++period) {
    ExpensePeriod one{axes.calendar_label(period)};
    const Index at = detail::position_of_origin(expenses.origins, one.label);
    if (at == std::ssize(expenses.origins)) continue;
    one.expenses = expenses.values.at(at);
    one.paid = detail::calendar_movement(experience, Measure::paid, period);
    if (basis == ExpenseBasis::kittel)
      one.incurred = detail::calendar_movement(experience, Measure::incurred, period);
    total.expenses += one.expenses;
    total.paid += one.paid;
    total.incurred += one.incurred;
    periods.push_back(one);
  }
  if (periods.empty()) {
    detail::fail<InputError>(Code::mismatched_data, "the expenses are for ",
                             detail::listed(expenses.origins),
                             ", but the latest calendar period is ", axes.calendar_label(0), ".");
  }
  periods.push_back(total);
  return periods;
}

RUNOFF_INLINE double expense_reserve(double ratio, double unpaid_on_reported, double unreported) {
  if (!(ratio >= 0 && ratio < 1)) {
    detail::fail<OptionError>(Code::out_of_range,
                              "a ratio of expenses to claims is a fraction from 0 to below 1, not ",
                              ratio, ".");
  }
  return ratio * (unreported + (unpaid_on_reported / 2));
}

RUNOFF_INLINE double expense_reserve(double ratio, const Reserve<>& line) {
  const auto unreported = line.ibnyr ? line.ibnyr : line.ibnr;
  if (!unreported) {
    detail::fail<OptionError>(Code::missing_data,
                              "a reserve for expenses needs the claims reserve in two parts. Give ",
                              mention("incurred"), " or ", mention("case"), ", or use ",
                              mention("method", "double-chain-ladder"), ".");
  }
  const double counted = std::max(0.0, *unreported);
  return expense_reserve(ratio, line.reserve - counted, counted);
}

}  // namespace runoff

#pragma once

#include <cmath>
#include <runoff/core/experience.hpp>
#include <runoff/core/summary.hpp>
#include <vector>

/// The reserve for unallocated loss adjustment expenses: the cost of handling the claims.
namespace runoff {

/// What a calendar period's expenses are set against.
enum class ExpenseBasis {
  paid,   ///< The claims paid in it.
  kittel  ///< The mean of the claims paid and incurred in it, which suits a book that grows or
          ///< shrinks.
};

/// Expenses and claims in one calendar period, or in several together.
struct ExpensePeriod {
  std::string label = {};
  double expenses = 0;
  double paid = 0;
  double incurred = 0;

  [[nodiscard]] double ratio(ExpenseBasis basis) const {
    const double claims = basis == ExpenseBasis::paid ? paid : (paid + incurred) / 2;
    if (!(claims > 0))
      detail::fail<FitError>("the claims of ", label, " come to ", claims,
                             ", so its expenses have no ratio.");
    return expenses / claims;
  }
};

/// The diagonals that `expenses` has a value for, oldest first, and then their total.
inline std::vector<ExpensePeriod> expense_periods(const Experience& experience,
                                                  const OriginValues& expenses,
                                                  ExpenseBasis basis) {
  const Axes& axes = experience.axes();
  const auto movement = [&](Measure measure, Index period) {
    const auto increments = incremental(experience.triangle(measure));
    double sum = 0;
    for (Index i = 0; i < axes.origins(); ++i) {
      const Index j = axes.age(i) - 1 + period;
      if (j < 0 || j >= axes.lags()) continue;
      if (!increments.observed(i, j))
        detail::fail<FitError>("the ", name_of(measure), " increment at ", axes.cell_name(i, j),
                               " is unknown, so the claims of its calendar period are too.");
      sum += increments.at(i, j);
    }
    return sum;
  };
  std::vector<ExpensePeriod> periods;
  ExpensePeriod total{"total"};
  for (Index period = 1 - axes.diagonals(); period <= 0; ++period) {
    const Index at = detail::position_of_origin(expenses.origins, axes.calendar_label(period));
    if (at == std::ssize(expenses.origins)) continue;
    const ExpensePeriod& one = periods.emplace_back(ExpensePeriod{
        axes.calendar_label(period), expenses.values.at(at), movement(Measure::paid, period),
        basis == ExpenseBasis::kittel ? movement(Measure::incurred, period) : 0});
    total = {total.label, total.expenses + one.expenses, total.paid + one.paid,
             total.incurred + one.incurred};
  }
  if (periods.empty())
    detail::fail<InputError>("the expenses are for ", detail::listed(expenses.origins),
                             ", but the latest calendar period is ", axes.calendar_label(0), ".");
  periods.push_back(total);
  return periods;
}

/// Half of a claim's handling is taken to be done when it is opened, and half as it is paid. So the
/// ratio applies to all that is unreported, and to half of what is unpaid on reported claims.
inline double expense_reserve(double ratio, double unpaid_on_reported, double unreported) {
  if (!(ratio >= 0 && ratio < 1))
    detail::fail<OptionError>("a ratio of expenses to claims is a fraction from 0 to below 1, not ",
                              ratio, ".");
  return ratio * (unreported + (unpaid_on_reported / 2));
}

/// For a line with RBNS and IBNYR, or else with case reserves and IBNR. All of the IBNR then counts
/// as unreported.
inline double expense_reserve(double ratio, const Reserve<>& line) {
  const auto unreported = line.ibnyr ? line.ibnyr : line.ibnr;
  if (!unreported)
    detail::fail<OptionError>(
        "a reserve for expenses needs the claims reserve in two parts. Give --incurred or --case, "
        "or use --method double-chain-ladder.");
  const double counted = std::max(0.0, *unreported);
  return expense_reserve(ratio, line.reserve - counted, counted);
}

}  // namespace runoff

#pragma once

#include <runoff/core/experience.hpp>
#include <runoff/core/summary.hpp>
#include <string>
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

  [[nodiscard]] double ratio(ExpenseBasis basis) const;
};

/// The diagonals that `expenses` has a value for, oldest first, and then their total.
std::vector<ExpensePeriod> expense_periods(const Experience& experience,
                                           const OriginValues& expenses, ExpenseBasis basis);

/// Half of a claim's handling is taken to be done when it is opened, and half as it is paid. So the
/// ratio applies to all that is unreported, and to half of what is unpaid on reported claims.
double expense_reserve(double ratio, double unpaid_on_reported, double unreported);

/// For a line with RBNS and IBNYR, or else with case reserves and IBNR. All of the IBNR then counts
/// as unreported.
double expense_reserve(double ratio, const Reserve<>& line);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/expenses.ipp>
#endif

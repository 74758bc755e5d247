#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/forecast.hpp>
#include <runoff/risk/expenses.hpp>
#include <string>
#include <vector>

/// A review's provision for the cost of handling claims. It is kept apart from the claims.
namespace runoff {

/// With neither a ratio nor past expenses, there is no provision.
struct ExpenseChoice {
  std::optional<double> ratio = std::nullopt;  ///< Empty: that of `past`.
  /// What was spent in each calendar period. With segments, each line takes its own. Without, they
  /// are set against the claims of all the lines that take this choice.
  OriginValues past = {};
  ExpenseBasis basis = ExpenseBasis::kittel;
  /// For origins that have no case reserves, the share of the reserve to take as IBNR.
  std::optional<double> unreported = std::nullopt;
  std::string reason = {};
  std::string source = {};

  void describe(Describer auto& list) {
    list.option("ratio", ratio, "Of handling expenses to claims").form("RATIO");
    list.option("past", past, "The expenses of each calendar period");
    list.choice("basis", basis, {{"kittel", ExpenseBasis::kittel}, {"paid", ExpenseBasis::paid}},
                "The claims that past expenses are set against");
    list.option("unreported", unreported, "The share of the reserve that is IBNR, where unknown")
        .form("SHARE");
  }
};

/// Of an origin, a line, a group or the total.
struct ExpenseProvision {
  std::string label = {};
  double reserve = 0;  ///< Undiscounted.
  double present_value = 0;
};

struct LineExpenses {
  double ratio = 0;
  /// By origin and lag, on the axes of the claims' payments at the valuation. Its amounts to date
  /// are zero.
  Forecast<> payments;
  std::vector<ExpenseProvision> origins = {};
  ExpenseProvision total = {"total"};
};

}  // namespace runoff

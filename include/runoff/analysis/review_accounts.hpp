#pragma once

#include <map>
#include <optional>
#include <runoff/accounts/claims_development.hpp>
#include <runoff/accounts/roll_forward.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/core/remarks.hpp>
#include <string>
#include <vector>

/// The accounts of a review under IFRS 17, for incurred claims. docs/accounts.md has the method.
namespace runoff {

struct Ifrs17Options {
  int years = 10;  ///< Of origin, in the table of claims development.
  /// By line, the ultimates that were booked before runoff was used, in the reporting currency.
  std::map<std::string, Triangle<Cumulative>> booked_history = {};
  std::map<std::string, Triangle<Cumulative>> net_booked_history = {};

  void describe(Describer auto& list) {
    list.option("years", years, "Of origin, in the table of claims development");
  }
};

/// The liability for incurred claims, or the reinsurers' share of it.
struct IncurredClaims {
  RollForward present_value = {};  ///< With any claims handling expenses, and net of any default.
  RollForward risk_adjustment = {};
  /// The part of a gross `present_value` that is claims handling. It is taken as paid as expected.
  std::optional<RollForward> expenses = std::nullopt;
  /// The part of a ceded one that is the allowance for default, which is negative.
  std::optional<RollForward> non_performance = std::nullopt;
};

/// Of a line, a group or the total.
struct Accounts {
  bool has_opening = false;  ///< Without a last review, only the closing balances are known.
  IncurredClaims gross = {};
  std::optional<IncurredClaims> ceded = std::nullopt;  ///< Empty if the book cedes nothing.
  std::string name = {};
  double confidence = 0;  ///< Of the gross and the net risk adjustments (paragraph 119).
  std::optional<double> opening_confidence = std::nullopt;
  /// Spot rates for 1, 2, ... years. Empty without an opening, or if its lines' differ.
  std::vector<double> carried_curve = {};
  ClaimsDevelopment development = {};
  std::optional<ClaimsDevelopment> net_development = std::nullopt;
};

struct BookAccounts {
  std::vector<Accounts> lines = {};
  std::vector<Accounts> gone = {};  ///< Of the lines that only the last review had.
  std::vector<Accounts> groups = {};
  /// Its present value is the sum of the lines', with those that have gone. Its risk adjustment is
  /// diversified, and is rolled forward from its own balances, as is a group's.
  Accounts total = {};
  Remarks remarks = {};
};

/// What the next review's accounts open with. Every review keeps it, as it was reported.
struct SavedAccounts {
  /// Expected in each period after the valuation, even of an early close.
  struct Origin {
    std::vector<double> gross = {};
    std::vector<double> ceded = {};
    std::vector<double> defaulted = {};  ///< The part of `ceded` that is lost.
  };

  struct Margins {
    double gross = 0;
    double ceded = 0;
  };

  struct Line {
    std::map<std::string, Origin> origins = {};  ///< By label.
    double present_value = 0;                    ///< Of the gross claims.
    Margins risk_adjustment = {};
    std::optional<Discount> curve = std::nullopt;  ///< Older results have none.
    BookedHistory booked = {};
    BookedHistory net_booked = {};
  };

  struct Group {
    std::vector<std::string> lines = {};
    Margins risk_adjustment = {};
  };

  std::map<std::string, Line> lines = {};
  std::map<std::string, Group> groups = {};
  Margins risk_adjustment = {};  ///< The total's.
  std::optional<double> confidence = std::nullopt;
  /// The valuation. Data without dates count from the start of the first review's first origin.
  std::optional<Month> date = std::nullopt;
};

}  // namespace runoff

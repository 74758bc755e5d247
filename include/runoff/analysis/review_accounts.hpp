#pragma once

#include <optional>
#include <runoff/accounts/roll_forward.hpp>

/// The accounts of a review under IFRS 17, for incurred claims.
namespace runoff {

struct Ifrs17Options {
  int years = 10;  ///< Of origin, in the table of claims development.
};

/// The liability for incurred claims, or the reinsurers' share of it.
struct IncurredClaims {
  RollForward present_value = {};  ///< With any claims handling expenses, and net of any default.
  RollForward risk_adjustment = {};
};

struct Accounts {
  bool has_opening = false;  ///< Without a last review, only the closing balances are known.
  IncurredClaims gross = {};
  std::optional<IncurredClaims> ceded = std::nullopt;  ///< Empty if the book cedes nothing.
};

}  // namespace runoff

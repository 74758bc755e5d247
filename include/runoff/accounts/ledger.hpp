#pragma once

#include <map>
#include <runoff/accounts/cents.hpp>
#include <string>
#include <tuple>
#include <vector>

/// Balances and their movements in whole cents, for a general ledger.
namespace runoff {

/// Where a balance is held. No place is a total of others.
struct LedgerPlace {
  std::string line = {};
  bool is_ceded = false;
  std::string account = {};
  std::string origin = {};  ///< Empty for a balance of the line as a whole.
  std::string unit = {};    ///< Empty for one that is not allocated.

  friend bool operator==(const LedgerPlace&, const LedgerPlace&) = default;
  friend bool operator<(const LedgerPlace& a, const LedgerPlace& b) {
    return std::tie(a.line, a.is_ceded, a.account, a.origin, a.unit) <
           std::tie(b.line, b.is_ceded, b.account, b.origin, b.unit);
  }
};

using LedgerBalances = std::map<LedgerPlace, Cents>;

/// A change in a balance. A payment is negative.
struct LedgerMovement {
  std::string name = {};
  double amount = 0;
  bool is_estimate = true;  ///< Otherwise it is cash or a transfer, and takes up no rounding.
};

using LedgerMovements = std::map<LedgerPlace, std::vector<LedgerMovement>>;

struct LedgerEntry {
  LedgerPlace place = {};
  std::string movement = {};  ///< "opening", "closing", or a movement's name.
  Cents amount = 0;

  friend bool operator==(const LedgerEntry&, const LedgerEntry&) = default;
};

/// For each place its opening balance, its movements and its closing balance, without those that
/// are zero. The first two add up to the third exactly. Estimates take up the rounding, by their
/// largest remainders, and if there are none it is a movement "rounding". What the movements leave
/// unexplained beyond that is "reclassified".
std::vector<LedgerEntry> ledger_entries(const LedgerBalances& opening,
                                        const LedgerMovements& movements,
                                        const LedgerBalances& closing);

/// Where there are no opening balances.
std::vector<LedgerEntry> closing_entries(const LedgerBalances& closing);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/accounts/detail/ledger.ipp>
#endif

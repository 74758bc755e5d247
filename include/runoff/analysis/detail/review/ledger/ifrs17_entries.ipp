#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/ledger/balances.ipp>

/// The roll-forwards of a review's accounts, as entries of its ledger.
namespace runoff::detail {

/// One account on one side.
struct RolledAccount {
  std::string name;
  RollForward IncurredClaims::* member;
  std::string outflow;  ///< What `RollForward::paid` is called.
  bool is_ceded;

  [[nodiscard]] RollForward of(const Accounts& accounts) const {
    return (is_ceded ? accounts.ceded.value_or(IncurredClaims{}) : accounts.gross).*member;
  }
};

/// What the total has beyond the lines is their diversification, which is under an empty name.
inline std::map<std::string, RollForward> rolls_by_line(const BookReview& review,
                                                        const RolledAccount& account) {
  std::map<std::string, RollForward> rolls;
  for (const LineReview& line : review.lines) rolls[line.name] = account.of(line.accounts.value());
  for (const Accounts& gone : review.gone_accounts) rolls[gone.name] = account.of(gone);
  if (account.member == &IncurredClaims::present_value) return rolls;
  RollForward rest = account.of(review.accounts.value());
  for (const auto& line : rolls) rest.add(line.second, -1);
  rolls[""] = rest;
  return rolls;
}

inline std::vector<LedgerEntry> rolled_entries(const BookReview& review,
                                               const RolledAccount& account) {
  AccountAmounts from;
  AccountAmounts to;
  LedgerMovements movements;
  for (const auto& [line, roll] : rolls_by_line(review, account)) {
    const LedgerPlace place{line, account.is_ceded, account.name};
    from[line][place] = roll.opening;
    to[line][place] = roll.closing;
    movements[place] = {{"exchange", roll.exchange},
                        {account.outflow, -roll.paid, false},
                        {"current_service", roll.current_service},
                        {"past_service", roll.past_service},
                        {"interest", roll.interest},
                        {"rate_change", roll.rate_change}};
  }
  if (!review.accounts.value().has_opening) return closing_entries(rounded_balances(to));
  return ledger_entries(rounded_balances(from), movements, rounded_balances(to));
}

/// Empty if it has no accounts.
inline std::vector<LedgerEntry> ifrs17_entries(const BookReview& review) {
  std::vector<LedgerEntry> entries;
  if (!review.accounts) return entries;
  const auto add = [&](const RolledAccount& account) {
    const std::vector<LedgerEntry> own = rolled_entries(review, account);
    entries.insert(entries.end(), own.begin(), own.end());
  };
  for (const bool is_ceded : {false, true}) {
    add({"ifrs17_present_value", &IncurredClaims::present_value, "paid", is_ceded});
    add({"ifrs17_risk_adjustment", &IncurredClaims::risk_adjustment, "release", is_ceded});
  }
  return entries;
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/accounts/ledger.hpp>
#include <runoff/core/detail/inline.hpp>
#include <utility>

namespace runoff {
namespace detail {

inline Cents balance_at(const LedgerBalances& balances, const LedgerPlace& place) {
  const auto found = balances.find(place);
  return found == balances.end() ? 0 : found->second;
}

/// With one more, if they do not lead from one balance to the other.
inline std::vector<LedgerMovement> explaining_all(std::vector<LedgerMovement> movements,
                                                  Cents opening, Cents closing) {
  std::erase_if(movements, [](const LedgerMovement& one) { return to_cents(one.amount) == 0; });
  double gap = from_cents(closing - opening);
  double size = std::abs(from_cents(opening)) + std::abs(from_cents(closing));
  for (const LedgerMovement& one : movements) {
    gap -= one.amount;
    size += std::abs(one.amount);
  }
  // Each balance and transfer behind it may be a cent out, and a double has only so many digits.
  if (std::abs(gap) > 0.1 + (1e-11 * size)) movements.push_back({"reclassified", gap, false});
  const auto is_estimate = [](const LedgerMovement& one) { return one.is_estimate; };
  if (std::none_of(movements.begin(), movements.end(), is_estimate))
    movements.push_back({"rounding", 0});
  return movements;
}

inline std::vector<Cents> rounded_movements(const std::vector<LedgerMovement>& movements,
                                            Cents change) {
  std::vector<double> estimates;
  for (const LedgerMovement& one : movements) {
    if (one.is_estimate) estimates.push_back(one.amount);
    if (!one.is_estimate) change -= to_cents(one.amount);
  }
  const std::vector<Cents> rounded = round_to_total(estimates, change);
  std::vector<Cents> all;
  all.reserve(movements.size());
  auto next = rounded.begin();
  for (const LedgerMovement& one : movements)
    all.push_back(one.is_estimate ? *next++ : to_cents(one.amount));
  return all;
}

inline std::vector<LedgerEntry> without_zero_entries(std::vector<LedgerEntry> entries) {
  std::erase_if(entries, [](const LedgerEntry& one) { return one.amount == 0; });
  return entries;
}

}  // namespace detail

RUNOFF_INLINE std::vector<LedgerEntry> ledger_entries(const LedgerBalances& opening,
                                                      const LedgerMovements& movements,
                                                      const LedgerBalances& closing) {
  using namespace detail;
  LedgerMovements everywhere = movements;
  for (const auto& balance : opening) everywhere.try_emplace(balance.first);
  for (const auto& balance : closing) everywhere.try_emplace(balance.first);
  std::vector<LedgerEntry> entries;
  for (const auto& [place, given] : everywhere) {
    const Cents from = balance_at(opening, place);
    const Cents to = balance_at(closing, place);
    const std::vector<LedgerMovement> all = explaining_all(given, from, to);
    const std::vector<Cents> amounts = rounded_movements(all, to - from);
    entries.push_back({place, "opening", from});
    for (std::size_t k = 0; k < all.size(); ++k)
      entries.push_back({place, all[k].name, amounts[k]});
    entries.push_back({place, "closing", to});
  }
  return without_zero_entries(std::move(entries));
}

RUNOFF_INLINE std::vector<LedgerEntry> closing_entries(const LedgerBalances& closing) {
  std::vector<LedgerEntry> entries;
  for (const auto& [place, amount] : closing) entries.push_back({place, "closing", amount});
  return detail::without_zero_entries(std::move(entries));
}

}  // namespace runoff

#pragma once

#include <numeric>
#include <runoff/accounts/ledger.hpp>
#include <runoff/analysis/detail/review/saved/saved_data.ipp>

/// A review's closing balances in cents. They are a function of what it saves, so the next review
/// finds the same ones.
namespace runoff::detail {

/// Of one account, before rounding: by line, and then by origin.
using AccountAmounts = std::map<std::string, std::map<LedgerPlace, double>>;

/// The book's sum goes to the nearest cent. The lines are rounded to add up to that, and then each
/// line's origins to add up to the line.
inline LedgerBalances rounded_balances(const AccountAmounts& lines) {
  std::vector<std::vector<double>> origins;
  std::vector<double> sums;
  for (const auto& line : lines) {
    std::vector<double>& own = origins.emplace_back();
    for (const auto& origin : line.second) own.push_back(origin.second);
    sums.push_back(std::accumulate(own.begin(), own.end(), 0.0));
  }
  const Cents whole = to_cents(std::accumulate(sums.begin(), sums.end(), 0.0));
  const std::vector<Cents> totals = round_to_total(sums, whole);
  LedgerBalances balances;
  std::size_t k = 0;
  for (const auto& line : lines) {
    const std::vector<Cents> rounded = round_to_total(origins[k], totals[k]);
    auto next = rounded.begin();
    for (const auto& origin : line.second) balances[origin.first] = *next++;
    ++k;
  }
  return balances;
}

/// Where an origin's reserve is held, beyond any case reserves.
inline LedgerPlace place_of_ibnr(const std::string& line, const SavedReview::Origin& origin,
                                 bool is_ceded) {
  return {line, is_ceded, origin.case_reserves ? "ibnr" : "reserve", origin.label};
}

inline LedgerPlace in_account(LedgerPlace place, std::string account) {
  place.account = std::move(account);
  return place;
}

inline LedgerPlace in_unit(LedgerPlace place, std::string unit) {
  place.unit = std::move(unit);
  return place;
}

/// The reserve at the valuation, and the case reserves. Empty if nothing is ceded of it.
inline std::optional<std::pair<double, double>> saved_amounts(const SavedReview& saved,
                                                              const SavedReview::Origin& origin,
                                                              const LedgerPlace& place) {
  if (!place.is_ceded) {
    const double projected = origin.projected_exposure - origin.projected_paid;
    return std::pair(saved_reserve(origin) + projected, origin.case_reserves.value_or(0));
  }
  if (!saved.cessions || !saved.cessions->lines.contains(place.line)) return std::nullopt;
  const auto& ceded = saved.cessions->lines.at(place.line).origins;
  const auto found = ceded.find(origin.label);
  if (found == ceded.end()) return std::nullopt;
  return std::pair(found->second.reserve, found->second.case_reserves.value_or(0));
}

/// Case reserves and IBNR, gross and ceded, before any allocation.
inline LedgerBalances claims_balances(const SavedReview& saved) {
  LedgerBalances balances;
  for (const bool is_ceded : {false, true}) {
    AccountAmounts open;
    AccountAmounts beyond;
    for (const SavedReview::Line& line : saved.lines) {
      for (const SavedReview::Origin& origin : line.origins) {
        const LedgerPlace place = place_of_ibnr(line.name, origin, is_ceded);
        const auto amounts = saved_amounts(saved, origin, place);
        if (!amounts) continue;
        open[line.name][in_account(place, "case")] = amounts->second;
        beyond[line.name][place] = amounts->first - amounts->second;
      }
    }
    balances.merge(rounded_balances(open));
    balances.merge(rounded_balances(beyond));
  }
  return balances;
}

/// What the units carry.
inline LedgerBalances unit_balances(const SavedReview& saved) {
  LedgerBalances balances;
  for (const SavedReview::Line& line : saved.lines) {
    for (const AllocatedIbnr& part : line.allocated_ibnr) {
      const SavedReview::Origin* origin = find_origin(line, part.origin);
      if (origin == nullptr) continue;
      LedgerPlace place = in_unit(place_of_ibnr(line.name, *origin, false), part.unit);
      balances[place] = part.ibnr;
      place.is_ceded = true;
      if (part.ceded_ibnr) balances[place] = *part.ceded_ibnr;
    }
  }
  return balances;
}

inline LedgerBalances expense_balances(const SavedReview& saved) {
  AccountAmounts amounts;
  for (const SavedReview::Line& line : saved.lines) {
    for (const SavedReview::Origin& origin : line.origins) {
      const std::vector<double>& payments = origin.expense_payments;
      if (payments.empty()) continue;
      amounts[line.name][{line.name, false, "handling_expenses", origin.label}] =
          std::accumulate(payments.begin(), payments.end(), 0.0);
    }
  }
  return rounded_balances(amounts);
}

inline LedgerBalances closing_balances(const SavedReview& saved) {
  LedgerBalances balances = claims_balances(saved);
  for (const auto& [place, amount] : unit_balances(saved)) {
    balances[place] = amount;
    balances[in_unit(place, "")] -= amount;
  }
  balances.merge(expense_balances(saved));
  return balances;
}

}  // namespace runoff::detail

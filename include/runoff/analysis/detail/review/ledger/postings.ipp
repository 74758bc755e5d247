#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/exchange/moved_rates.ipp>
#include <runoff/analysis/detail/review/ledger/balances.ipp>
#include <runoff/analysis/detail/review/steps/expenses.ipp>
#include <set>

/// A review's movement, posted to the accounts of balances.ipp.
namespace runoff::detail {

/// Payments come out of the case reserves, which the IBNR refills as claims are reported. Changes
/// of estimate go to an origin's IBNR, and from there to its units.
class Postings {
 public:
  /// The review must have its movement since `last`.
  Postings(const BookReview& review, const SavedReview& last)
      : opening_(claims_balances(last)), closing_(claims_balances(review.saved)) {
    opening_.merge(expense_balances(last));
    closing_.merge(expense_balances(review.saved));
    if (last.currency && review.currency) restate_case(last, {*last.currency, *review.currency});
    for (std::size_t k = 0; k < review.lines.size(); ++k) {
      post_line(review.lines[k], review.saved.lines[k]);
      post_expenses(review.lines[k], review, last);
    }
    release_what_has_gone(review);
    post_units(unit_balances(last), unit_balances(review.saved));
  }

  [[nodiscard]] const LedgerMovements& movements() const { return movements_; }

 private:
  static double held(const LedgerBalances& balances, const LedgerPlace& place) {
    return balances.contains(place) ? from_cents(balances.at(place)) : 0;
  }

  static double to_the_cent(double amount) { return from_cents(to_cents(amount)); }

  void post_exact(const LedgerPlace& place, std::string name, double amount) {
    movements_[place].push_back({std::move(name), amount, false});
  }

  void post_estimate(const LedgerPlace& place, std::string name, double amount) {
    movements_[place].push_back({std::move(name), amount});
  }

  void restate_case(const SavedReview& last, const MovedRates& rates) {
    for (const SavedReview::Line& line : last.lines) {
      for (const SavedReview::Origin& origin : line.origins) {
        const double before = origin.case_reserves.value_or(0);
        if (before == 0) continue;
        const double after = rates.restated(origin, 1).case_reserves.value_or(0);
        case_gains_[{line.name, origin.label}] = (after - before) / before;
      }
    }
  }

  /// Case reserves are restated by their own currencies, or else in the same proportion as their
  /// origin's reserve.
  [[nodiscard]] double exchange_on(const LedgerPlace& place, const Movement& row) const {
    const auto gain = case_gains_.find({place.line, place.origin});
    if (gain != case_gains_.end()) return to_the_cent(held(opening_, place) * gain->second);
    if (row.opening == 0) return 0;
    return to_the_cent(held(opening_, place) * row.exchange / row.opening);
  }

  void post_line(const LineReview& line, const SavedReview::Line& saved) {
    for (std::size_t k = 0; k + 1 < line.movement.size(); ++k) {
      const Movement& gross = line.movement[k];
      const SavedReview::Origin* origin = find_origin(saved, gross.label);
      if (origin == nullptr) {
        gone_.emplace(line.name, gross.label);
        continue;
      }
      post_claims(place_of_ibnr(line.name, *origin, false), gross,
                  origin->case_reserves.has_value());
      if (!line.cessions) continue;
      post_claims(place_of_ibnr(line.name, *origin, true), line.cessions->ceded.movement.at(k),
                  origin->case_reserves.has_value());
    }
  }

  void post_claims(const LedgerPlace& ibnr, const Movement& row, bool has_case) {
    const double paid = to_the_cent(row.paid);
    if (has_case) {
      const LedgerPlace open = in_account(ibnr, "case");
      const double exchange = exchange_on(open, row);
      const double reported = held(closing_, open) - held(opening_, open) - exchange + paid;
      post_exact(open, "exchange", exchange);
      post_exact(open, "paid", -paid);
      post_exact(open, "reported", reported);
      post_exact(ibnr, "exchange", to_the_cent(row.exchange) - exchange);
      post_exact(ibnr, "reported", -reported);
    } else {
      post_exact(ibnr, "exchange", row.exchange);
      post_exact(ibnr, "paid", -paid);
    }
    post_estimate(ibnr, "actual_against_expected", row.actual_against_expected);
    post_estimate(ibnr, "changed_assumptions", row.changed_assumptions - row.changed_treaties);
    post_estimate(ibnr, "changed_treaties", row.changed_treaties);
    post_estimate(ibnr, "new_exposure", row.new_exposure);
  }

  /// The exchange is as in the accounts. What was spent is not in the data.
  void post_expenses(const LineReview& line, const BookReview& review, const SavedReview& last) {
    const SavedReview::Line* reported = find_named(last.lines, line.name);
    for (std::size_t k = 0; k + 1 < line.movement.size(); ++k) {
      const Movement& row = line.movement[k];
      if (gone_.contains({line.name, row.label})) continue;
      const auto* then = reported == nullptr ? nullptr : find_origin(*reported, row.label);
      const double share = row.opening == 0 ? 0 : row.exchange / row.opening;
      const double gain = then == nullptr ? 0 : expense_factor(*then, review, share) - 1;
      const LedgerPlace place{line.name, false, "handling_expenses", row.label};
      const double exchange = to_the_cent(held(opening_, place) * gain);
      post_exact(place, "exchange", exchange);
      post_exact(place, "change", held(closing_, place) - held(opening_, place) - exchange);
    }
  }

  void release_what_has_gone(const BookReview& review) {
    for (const auto& [place, amount] : opening_) {
      const bool has_line = find_named(review.lines, place.line) != nullptr;
      if (has_line && !gone_.contains({place.line, place.origin})) continue;
      const bool is_expense = place.account == "handling_expenses";
      post_exact(place, is_expense ? "change" : "changed_assumptions", -from_cents(amount));
    }
  }

  void post_units(const LedgerBalances& opening, LedgerBalances changes) {
    for (const auto& [place, amount] : opening) changes[place] -= amount;
    LedgerBalances given_out;
    for (const auto& [place, amount] : changes) {
      post_exact(place, "allocated", from_cents(amount));
      given_out[in_unit(place, "")] += amount;
    }
    for (const auto& [place, amount] : given_out)
      post_exact(place, "allocated", -from_cents(amount));
  }

  LedgerBalances opening_;  ///< Before allocation, as are the closing ones.
  LedgerBalances closing_;
  std::set<std::pair<std::string, std::string>> gone_;  ///< Lines and their origins.
  /// What today's rates add to each unit of the opening case reserves, by line and origin.
  std::map<std::pair<std::string, std::string>, double> case_gains_;
  LedgerMovements movements_;
};

}  // namespace runoff::detail

#pragma once

#include <optional>
#include <ostream>
#include <runoff/accounts/ledger.hpp>
#include <runoff/analysis/book_review.hpp>
#include <runoff/core/table.hpp>
#include <string>
#include <vector>

/// A review's balances and movements for a general ledger. docs/ledger.md has the accounts.
///
///     write_ledger(out, ledger_of(review(book, plan), plan.last));
namespace runoff {

struct ReviewLedger {
  std::optional<Month> valuation = std::nullopt;
  std::string currency = {};  ///< Empty if the review names none.
  std::vector<LedgerEntry> entries = {};
};

/// `last` is the one that the review was given. Its closing balances, to the cent, are the opening
/// ones here. Without it there are only closing balances.
ReviewLedger ledger_of(const BookReview& review, const std::optional<SavedReview>& last);

/// The columns are valuation, line, origin, unit, side, account, movement, currency and amount.
Table ledger_table(const ReviewLedger& ledger);

/// The same as CSV, with two decimals.
void write_ledger(std::ostream& out, const ReviewLedger& ledger);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/ledger/ledger.ipp>
#endif

#pragma once

#include <runoff/analysis/book_review.hpp>
#include <vector>

/// The last step of a review, from its reserves to its accounts. `review` runs it.
namespace runoff {

/// What the next review's accounts need: today's cash flows, curves and risk adjustments, and the
/// ultimates that were booked up to today. `plan` is the one that gave the review.
SavedAccounts saved_accounts(const BookReview& review, const ReviewPlan& plan);

struct BookAccounts {
  std::vector<Accounts> lines = {};
  std::vector<Accounts> gone = {};  ///< Of the lines that only the last review had.
  std::vector<Accounts> groups = {};
  /// Its present value is the sum of the lines', with those that have gone. Its risk adjustment is
  /// diversified, and is rolled forward from its own balances, as is a group's.
  Accounts total = {};
  Remarks remarks = {};
};

/// With the default options, if the plan has no `ifrs17`.
BookAccounts accounts_of(const BookReview& review, const ReviewPlan& plan);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/accounts/book_accounts.ipp>
#endif

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <runoff/analysis/book_review.hpp>
#include <runoff/core/detail/format.hpp>
#include <string>

/// The sentences that the report and the board paper share.
namespace runoff::detail {

/// How a page writes an amount in a sentence.
using AmountWords = std::function<std::string(double)>;

inline bool shows_as_zero(double value, const AmountWords& amount) {
  return amount(std::abs(value)) == amount(0);
}

inline std::string last_day_in_words(Month month) {
  constexpr std::array names{"January", "February", "March",     "April",   "May",      "June",
                             "July",    "August",   "September", "October", "November", "December"};
  return text(days_in(month), " ", names.at(month.month() - 1), " ", month.year());
}

inline double balance_of(const IncurredClaims& claims) {
  return claims.present_value.closing + claims.risk_adjustment.closing;
}

inline std::string up_or_down(double change, const AmountWords& amount) {
  if (shows_as_zero(change, amount)) return "unchanged";
  return text(change < 0 ? "down " : "up ", amount(std::abs(change)));
}

inline std::string reserve_in_words(const BookReview& review, const AmountWords& amount) {
  const double reserve = review.total.reserve;
  std::string words = "The reserve";
  if (review.valuation) words += " at " + last_day_in_words(*review.valuation);
  words += text(" is ", amount(reserve), review.cessions ? " before reinsurance" : "");
  if (!review.movement.empty()) {
    words += text(", ", up_or_down(reserve - review.movement.back().opening, amount),
                  " since the last review");
  }
  if (review.cessions)
    words += text(", and ", amount(review.cessions->net.total.reserve), " net of reinsurance");
  return words + ".";
}

inline std::string usual_range(const Sample& sample, const AmountWords& amount) {
  const auto range = sample.quantiles({0.05, 0.95});
  if (amount(range[0]) == amount(range[1])) return amount(range[0]);
  return text("between ", amount(range[0]), " and ", amount(range[1]));
}

inline std::string range_in_words(const BookReview& review, const AmountWords& amount) {
  std::string words = "In nine of ten simulated outcomes, the claims still to be paid come to " +
                      usual_range(review.risk.range, amount);
  if (review.cessions)
    words += ", or net to " + usual_range(review.cessions->net.risk.range, amount);
  return words + ".";
}

inline std::string change_in_cost_words(const BookReview& review, const AmountWords& amount) {
  const double change = review.change_in_cost;
  std::string words = "The estimated cost of the claims that the last review covered has ";
  if (shows_as_zero(change, amount)) {
    words += "not changed.";
  } else {
    words += text(change < 0 ? "fallen" : "risen", " by ", amount(std::abs(change)), ".");
  }
  const auto has = [&](ChangeKind kind) {
    return std::any_of(review.changes.begin(), review.changes.end(),
                       [&](const Change& one) { return one.kind == kind; });
  };
  if (has(ChangeKind::units)) words += " Both reviews are taken in today's units.";
  if (!review.movement.empty() && review.movement.back().exchange != 0)
    words += " Both reviews are taken at today's exchange rates.";
  if (has(ChangeKind::restated))
    words += " That counts any correction to past payments, which the steps below do not.";
  if (has(ChangeKind::gone) || has(ChangeKind::joined))
    words += " It leaves out claims that have joined or left the review.";
  return words;
}

}  // namespace runoff::detail

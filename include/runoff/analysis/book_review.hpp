#pragma once

#include <optional>
#include <runoff/analysis/review_plan.hpp>
#include <runoff/core/book.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/risk/aggregation.hpp>
#include <string>
#include <vector>

/// A quarter-end review of a whole book: selected reserves, their movement, ranges and margins.
///
///     const MethodChoice paid{"paid", AnyEstimator(Mack{})};
///     const BookReview quarter = review(book, {.defaults = {.methods = {paid}}});
namespace runoff {

/// One method's view of a line, or the reason that it has none.
struct MethodResult {
  std::string name = {};
  Measure measure = Measure::paid;
  std::optional<AnyFit> fit = std::nullopt;  ///< Of whole origins.
  /// On the review's basis: see `ReviewPlan::elapsed`.
  std::optional<Summary<>> summary = std::nullopt;
  std::string error = {};
  std::vector<double> weights = {};  ///< In each origin's selected ultimate.
};

/// From the last review's reserve to this one's:
///
///     opening - paid + actual_against_expected + changed_assumptions + new_exposure = closing
struct Movement {
  std::string label = {};
  double opening = 0;
  double paid = 0;  ///< Since the last review.
  double actual_against_expected = 0;
  double changed_assumptions = 0;
  double new_exposure = 0;
  double closing = 0;
  /// On the origins that had ended by the last review: what it expected to be paid since, and what
  /// was.
  double expected_payments = 0;
  double actual_payments = 0;
};

/// The uncertainty of a line's reserve, or of the total.
struct ReserveRisk {
  Sample range;  ///< Of the undiscounted reserve. Its mean is the selected reserve.
  double present_value = 0;
  double risk_adjustment = 0;  ///< A quantile of the present value, less its mean.
  std::optional<double> booked_margin = std::nullopt;
  /// The chance that the present value and the booked margin together are enough.
  std::optional<double> booked_confidence = std::nullopt;
  /// A line's is as if it were alone. It has none if the plan gives the total's capital.
  std::optional<RiskMargin> margin = std::nullopt;
};

struct LineReview {
  std::string name;
  Experience experience;
  std::vector<MethodResult> methods;
  Forecast<> payments;             ///< The selected reserves, by origin and lag.
  Summary<> selected;              ///< Its errors are the deviations of the range.
  std::vector<std::string> bases;  ///< How each origin's ultimate was chosen, in words.
  /// For each origin's part that is reserved. Empty if there are none.
  std::vector<double> premiums;
  ReserveRisk risk;
  std::string range_basis = {};         ///< Where the range is from, in a word or two.
  std::vector<Movement> movement = {};  ///< By origin, then in total. Empty without a last review.
};

struct BookReview {
  std::string title;
  std::optional<Month> valuation;
  std::vector<LineReview> lines;
  Reserve<> total;  ///< Its error allows for the dependence.
  ReserveRisk risk;
  Allocation allocation;
  std::vector<double> quantiles = {};   ///< The levels to show.
  std::vector<Movement> movement = {};  ///< By line, then in total. Empty without a last review.
  std::vector<Judgement> judgements = {};
  std::vector<std::string> left_out = {};
  Conventions conventions = {};
  Notes notes = {};        ///< Each line has its own too, in `selected`.
  SavedReview saved = {};  ///< For the next review's `last`.
  Remarks remarks = {};    ///< The notes as data.
};

/// Throws if any choice is unknown to the data, or if a method that has weight cannot be fitted.
template <detail::Deferred Real = double>
BookReview review(const Book& book, const ReviewPlan& plan, const Execution& execution = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/review.ipp>
#endif

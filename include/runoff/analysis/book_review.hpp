#pragma once

#include <memory>
#include <optional>
#include <runoff/analysis/cessions.hpp>
#include <runoff/analysis/early_close.hpp>
#include <runoff/analysis/review_changes.hpp>
#include <runoff/analysis/review_steps.hpp>
#include <runoff/analysis/what_if.hpp>
#include <string>
#include <vector>

/// A quarter-end review of a whole book: selected reserves, their movement, ranges and margins.
///
///     const MethodChoice paid{"paid", AnyEstimator(Mack{})};
///     const BookReview quarter = review(book, {.defaults = {.methods = {paid}}});
namespace runoff {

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
  std::vector<Acceptance> accepted = {};  ///< Its own, then the whole plan's.
  /// Empty unless the valuation is after the data. The methods are then at the end of the data.
  std::optional<ProjectedPayments> early_close = std::nullopt;
  std::vector<Change> changes = {};  ///< The parts of its changed assumptions.
  /// The last review's line, in today's units, exchange rates and origins, with today's amounts
  /// for its date.
  std::optional<SavedReview::Line> last = std::nullopt;
  std::shared_ptr<const LineParts> parts = nullptr;  ///< Null if nothing is reserved apart.
  /// The selected payments of the capped part, at the end of the data. Empty in the same case.
  std::optional<Forecast<>> capped = std::nullopt;
  std::optional<LineCessions> cessions = std::nullopt;  ///< Empty if the book cedes nothing.
  std::optional<Accounts> accounts = std::nullopt;      ///< Empty without `ReviewPlan::ifrs17`.
  Discount discount = {};  ///< The curve that it was discounted on. Any spread is in its rates.
  std::optional<LineExpenses> expenses = std::nullopt;  ///< No figure of the claims includes them.
  std::map<std::string, Selection> selections = {};     ///< As `LineChoices::selections`.
  std::vector<AllocatedIbnr> allocated_ibnr = {};       ///< By origin, then by unit.
};

/// Some of the lines together, in the same replicates as the whole book. Its members are as those
/// of a BookReview.
struct GroupReview {
  std::string name;
  std::vector<std::string> lines;  ///< In the order of the book.
  Reserve<> total;
  ReserveRisk risk;
  std::vector<Movement> movement = {};
  std::optional<TotalCessions> cessions = std::nullopt;  ///< Without the treaties' shares.
  std::optional<ExpenseProvision> expenses = std::nullopt;
  std::optional<Accounts> accounts = std::nullopt;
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
  Notes notes = {};                       ///< Each line has its own too, in `selected`.
  SavedReview saved = {};                 ///< For the next review's `last`.
  std::vector<Acceptance> accepted = {};  ///< Of the warnings among these notes.
  Remarks remarks = {};                   ///< The notes as data.
  std::vector<Attention> attention = {};
  std::vector<Change> changes = {};  ///< The lines', and those of any that have gone.
  std::vector<ScenarioResult> scenarios = {};
  std::vector<Sensitivity> sensitivities = {};
  std::optional<Replay> replay = std::nullopt;
  /// In the ultimates of the origins that both reviews have, less their new exposure. It is in
  /// today's units, and counts restated payments.
  double change_in_cost = 0;
  std::optional<TotalCessions> cessions = std::nullopt;  ///< Empty if it cedes nothing.
  std::optional<Accounts> accounts = std::nullopt;       ///< Empty without `ReviewPlan::ifrs17`.
  std::vector<GroupReview> groups = {};
  std::optional<ExpenseProvision> expenses = std::nullopt;  ///< Empty if no line has any.
  Provenance provenance = {};                               ///< `provenance_table` shows it.
  std::optional<ExchangeRates> currency = std::nullopt;     ///< As `ReviewPlan::currencies`.
  std::vector<Accounts> gone_accounts = {};  ///< Of the lines that only the last review had.
  std::optional<Month> last_valuation = std::nullopt;  ///< The date that `movement` starts from,
  std::optional<ExchangeRates> last_currency = std::nullopt;  ///< and the rates at that date.
  /// Under `ifrs17`, if exchange rates have changed: the last review's payments and risk
  /// adjustments at today's, for those of its lines that could be run again.
  std::optional<SavedAccounts> restated_accounts = std::nullopt;
};

/// The lines and origins that are furthest from what `last` expected, from the largest amount.
/// `last` is the one that the review was given. Without it, the latest diagonal is compared with
/// those before. Changes in the data come first.
std::vector<Attention> attention(const BookReview& review, const std::optional<SavedReview>& last,
                                 const AttentionOptions& options = {});

/// What the next review's accounts need: today's cash flows, curves and risk adjustments, and the
/// ultimates that were booked up to today. `plan` is the one that gave the review.
SavedAccounts saved_accounts(const BookReview& review, const ReviewPlan& plan);

/// The accounts under IFRS 17, with the default options if the plan has no `ifrs17`.
BookAccounts accounts_of(const BookReview& review, const ReviewPlan& plan);

/// Runs the steps of review_steps.hpp. Throws if any choice is unknown to the data, or if a method
/// that has weight cannot be fitted.
template <detail::Deferred = double>
BookReview review(const Book& book, const ReviewPlan& plan, const Execution& execution = {});

namespace detail {
class KeptWork;
}

/// Fits and draws that are kept from one review to the next, for a plan that is being edited. It
/// holds what the last review used, within that plan's memory budget, and changes no result. Use it
/// on one thread at a time. Copies share what is kept.
class ReviewStore {
 public:
  ReviewStore();

  /// How much the last review had to do for its lines and scenarios.
  struct Work {
    int fits = 0;  ///< Each of one method to one line.
    int simulations = 0;
  };
  [[nodiscard]] Work work() const;

 private:
  friend class detail::KeptWork;

  std::shared_ptr<detail::KeptWork> kept_;
};

/// The same, fitting and drawing only what differs from the store's last review.
template <detail::Deferred = double>
BookReview review(ReviewStore& store, const Book& book, const ReviewPlan& plan,
                  const Execution& execution = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/review.ipp>
#endif

#pragma once

#include <any>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <runoff/analysis/line_parts.hpp>
#include <runoff/analysis/review_plan.hpp>
#include <runoff/core/book.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/risk/aggregation.hpp>
#include <set>
#include <string>
#include <vector>

/// The steps of a review, in order. Each is a function of plain values, so any of them can be run
/// again on changed ones. `review(book, plan)` in book_review.hpp runs them all.
namespace runoff {

// 1. Data

/// What holds for one line: the plan's defaults, with the line's own changes.
struct LineChoices {
  std::string name = {};
  std::vector<MethodChoice> methods = {};
  std::set<std::string> own_methods = {};  ///< The names of those that are not the defaults'.
  /// For each origin's label. Weights add up to exactly 1.
  std::map<std::string, Selection> selections = {};
  RangeChoice range = {};
  bool elapsed = true;  ///< As `ReviewPlan::elapsed`.
  std::optional<double> booked_margin = std::nullopt;
  std::vector<Acceptance> accepted = {};
  Remarks remarks = {};
  Hold hold = Hold::none;
  std::optional<SavedReview::Line> held = std::nullopt;  ///< The last review's, in today's units.
  int months_projected = 0;  ///< From the end of its data to the valuation.
  bool keeps_draws = false;  ///< Whether its range has `LineRange::parts`.
  LargeChoice large = {};
  bool has_events = false;  ///< Whether those among its claims are reserved apart.
  std::map<std::string, EventChoice> events = {};
  std::vector<Claims> claims = {};  ///< Today's, and then any at earlier dates.
  std::shared_ptr<const Catalogue> catalogue = nullptr;  ///< For the counts of large claims.
  std::optional<CededChoice> ceded = std::nullopt;
  std::optional<Discount> discount = std::nullopt;  ///< Its own curve. Empty: the plan's.
};

struct ReviewData {
  Book book;                       ///< With paid as its measure, and with every line.
  std::vector<LineChoices> lines;  ///< Those that are reviewed.
  std::vector<std::string> left_out = {};
  Dependence dependence = {};  ///< Between those that are reviewed.
};

/// Matches a plan to a book. Throws an OptionError if a choice names what the book lacks, or if an
/// origin is left without one.
ReviewData review_data(const Book& book, const ReviewPlan& plan);

/// The capped part, the excess and the events of a line, at the date of `experience`. Null if
/// nothing is reserved apart. The methods' step calls it.
std::shared_ptr<const LineParts> split_line(const Experience& experience, const LineChoices& line);

// 2. Methods

/// One method's view of a line, or the reason that it has none.
struct MethodResult {
  std::string name = {};
  Measure measure = Measure::paid;
  std::optional<AnyFit> fit = std::nullopt;  ///< Of whole origins.
  /// On the review's basis: see `ReviewPlan::elapsed`.
  std::optional<Summary<>> summary = std::nullopt;
  std::string error = {};
  std::vector<double> weights = {};              ///< In each origin's selected ultimate.
  std::optional<Remark> refusal = std::nullopt;  ///< The error as data.
  /// Under `Hold::factors`, the pattern and the priors that `fit` follows.
  std::optional<SavedReview::Method> held = std::nullopt;
  /// On a line that has parts, `fit` and `capped` are of the capped one, and `summary` is of all.
  std::shared_ptr<const LineParts> parts = nullptr;
  std::optional<Summary<>> capped = std::nullopt;
};

/// The work that the lines of one book share, for methods that draw on all of them. It is done when
/// first needed, and forgotten when another book is given. Use it on one thread at a time.
class JointFits {
 public:
  /// A line's part of the fit of the whole book. That fit is kept if `is_default`.
  [[nodiscard]] AnyFit fit(const MethodChoice& choice, const Book& book, Index line,
                           bool is_default, const Execution& execution = {}) const;

  /// `split_line`, which all of a line's methods share. The latest is kept.
  [[nodiscard]] std::shared_ptr<const LineParts> parts(const Book& book,
                                                       const LineChoices& line) const;

 private:
  struct Split {
    Book book;
    std::string identity;
    std::shared_ptr<const LineParts> parts;
  };

  struct Whole {
    AnyEstimator estimator;
    AnyPortfolioFit fit;
  };

  struct OfMeasure {
    Book given;
    Book book;
    std::map<std::string, Whole> defaults = {};  ///< By the estimators' identities.
    std::any shared = {};
  };

  mutable std::map<Measure, OfMeasure> known_;
  mutable std::optional<Split> split_;
};

/// A method that the data do not suit keeps its reason, but a wrong option is thrown. `joint` only
/// saves time. The results have no weights yet.
std::vector<MethodResult> fit_methods(const Book& book, const LineChoices& line,
                                      const JointFits& joint = {}, const Execution& execution = {});

// 3. Selection

struct SelectedUltimates {
  std::vector<MethodResult> methods = {};  ///< With their weights.
  std::vector<double> ultimates = {};      ///< By origin.
  std::vector<std::string> bases = {};     ///< How each was chosen, in words.
  Remarks remarks = {};
  /// By origin, the cost of the exposure to come where it is not the methods'.
  std::map<Index, double> unexpired = {};
  std::shared_ptr<const LineParts> parts = nullptr;  ///< Null if nothing is reserved apart.
};

/// Each origin's weighted mean of the methods' ultimates, or the one that is set by hand or held.
/// Held patterns are put into the methods here. Throws a FitError if a method that has weight was
/// not fitted.
SelectedUltimates select_ultimates(const Experience& experience, const LineChoices& line,
                                   std::vector<MethodResult> methods);

// 4. Cash flows

struct SelectedPayments {
  Forecast<> payments;  ///< By origin and lag. An origin's add up to its ultimate less its paid.
  Remarks remarks = {};
  /// Those of the capped part alone. Empty if nothing is reserved apart.
  std::optional<Forecast<>> capped = std::nullopt;
};

/// An origin pays what its methods on paid project, signs and all, and an incurred method's tail
/// when it emerges. Weight on no such method borrows the line's methods on paid. The difference
/// from the selected reserve is spread by the sizes of their patterns' later steps.
SelectedPayments time_payments(const Experience& experience, const LineChoices& line,
                               const SelectedUltimates& selected);

// 5. Range

/// The costly part of a range. It does not depend on the selection, and copies share the draws.
struct MethodDraws {
  struct Origin {
    Sample gaps;  ///< Its draws less their mean, from the smallest total's to the largest's.
    double mean = 0;
    double deviation = 0;
  };

  std::vector<Origin> origins = {};
  double deviation = 0;    ///< Of the total.
  OneYearView years = {};  ///< Empty if the method has none without re-reserving.
  std::function<double(double)> capital_per_error = {};  ///< As in YearlyRisk.
  Remarks remarks = {};
  std::optional<Remark> refusal = std::nullopt;  ///< Why it cannot be simulated, if so.
};

/// Of a fit of whole origins, on the review's basis. Of `line`, only `elapsed` matters.
MethodDraws draw_method(const LineChoices& line, const AnyFit& fit, SimulationOptions options = {});

/// By the methods' names. Those of the large claims are under an empty one, and keep the order of
/// their replicates.
using LineDraws = std::map<std::string, MethodDraws>;

/// `known`, with the draws of any further methods that the line's range needs. Those that are known
/// must be of the same fits and options.
LineDraws draw_methods(const LineChoices& line, const SelectedUltimates& selected,
                       const Forecast<>& payments, const SimulationOptions& options = {},
                       LineDraws known = {});

struct LineRange {
  Sample sample;                           ///< Its mean is the selected reserve.
  std::string basis = {};                  ///< Where it is from, in a word or two.
  std::vector<std::string> methods = {};   ///< Those whose draws it takes.
  std::vector<double> origin_errors = {};  ///< Empty if it takes none.
  std::optional<YearlyRisk> years = {};    ///< Empty if the lags do not divide a year.
  Conventions conventions = {};
  Remarks remarks = {};
  PartDraws parts = {};  ///< Empty unless `LineChoices::keeps_draws`.
};

/// A line's distribution about the total of its payments. Unless `line.range` says otherwise, each
/// origin takes the draws of its methods by their weights, and borrows for any weight that has
/// none. It simulates nothing, and `replicates` is only for a range from a cv.
LineRange range_from_draws(const LineChoices& line, const SelectedUltimates& selected,
                           const Forecast<>& payments, const LineDraws& draws,
                           std::int64_t replicates = 10'000);

/// `draw_methods`, then `range_from_draws`.
LineRange range_of_line(const LineChoices& line, const SelectedUltimates& selected,
                        const Forecast<>& payments, const SimulationOptions& options = {});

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
  /// The error of next year's development result. Empty if the lags do not divide a year.
  std::optional<double> one_year_se = std::nullopt;
};

/// A line's risk, with what the total needs of it.
struct LineValue {
  std::string name;
  ReserveRisk risk;
  double discount_factor = 1;  ///< The present value varies by this much of the reserve's change.
  std::optional<YearlyRisk> years = {};
  Remarks remarks = {};
  PartDraws draws = {};                             ///< As `LineRange::parts`.
  std::optional<Discount> discount = std::nullopt;  ///< As `LineChoices::discount`.
};

/// The present value and the margins, by the line's curve and the plan's levels.
LineValue value_line(const LineChoices& line, const Forecast<>& payments, const LineRange& range,
                     const ReviewPlan& plan);

struct TotalValue {
  ReserveRisk risk;
  Aggregate ranges;  ///< The lines', in the order in which they add up to the total's.
};

/// Joins the lines by a copula. There must be at least one, and all have as many replicates.
template <detail::Deferred = double>
TotalValue value_total(const std::vector<LineValue>& lines, const Dependence& dependence,
                       const ReviewPlan& plan, const Execution& execution = {});

// 6. Movement

/// From the last review's reserve to this one's:
///
///     opening + exchange - paid + actual_against_expected + changed_assumptions + new_exposure
///         = closing
struct Movement {
  std::string label = {};
  double opening = 0;
  double paid = 0;  ///< Since the last review.
  double actual_against_expected = 0;
  double changed_assumptions = 0;
  double new_exposure = 0;  ///< New origins' ultimates, and the expected cost of the time since.
  double closing = 0;
  /// On the origins that the last review had: what it expected to be paid since, and what was.
  double expected_payments = 0;
  double actual_payments = 0;
  /// The same for the change in incurred. Empty without case reserves or a pattern.
  std::optional<double> expected_incurred = std::nullopt;
  std::optional<double> actual_incurred = std::nullopt;
  /// The parts of the expected amounts that are from exposure since the last review.
  double expected_payments_on_new_exposure = 0;
  std::optional<double> expected_incurred_on_new_exposure = std::nullopt;
  /// Two parts of `paid`. One is what was paid while the last review's early close projected, less
  /// that projection. The other is what this review's projects.
  double true_up = 0;
  double projected_paid = 0;
  /// In a ceded or a net movement, the part of `changed_assumptions` that is from new terms.
  double changed_treaties = 0;
  /// The effect of today's exchange rates on `opening`, which is as it was reported.
  double exchange = 0;
};

struct LineMovement {
  std::vector<Movement> origins = {};  ///< Any that have gone, then today's.
  Movement total = {"total"};
  Remarks remarks = {};
};

/// What the next review needs to know of a line.
SavedReview::Line saved_line(const LineChoices& line, const Forecast<>& payments);

/// `again` is from today's choices and data, at the date of `then`. Its reserves, less those that
/// were selected then, are changed assumptions, and the rest of the change is actual against
/// expected. Without it, actual against expected is that of the payments alone, and changed
/// assumptions are the rest.
LineMovement movement_since(const SavedReview::Line& then, const SavedReview::Line& now,
                            const std::optional<SavedReview::Line>& again = std::nullopt);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/steps.ipp>
#endif

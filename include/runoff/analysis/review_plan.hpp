#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/ceded_choice.hpp>
#include <runoff/analysis/ibnr_allocation.hpp>
#include <runoff/analysis/large_choice.hpp>
#include <runoff/analysis/line_expenses.hpp>
#include <runoff/analysis/review_accounts.hpp>
#include <runoff/analysis/review_attention.hpp>
#include <runoff/analysis/saved_review.hpp>
#include <runoff/core/acceptance.hpp>
#include <runoff/core/book.hpp>
#include <runoff/core/claims.hpp>
#include <runoff/core/dependence.hpp>
#include <runoff/io/provenance.hpp>
#include <runoff/reinsurance/treaty.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <string>
#include <vector>

/// The judgement behind a review of a whole book. `review(book, plan)` in book_review.hpp runs it.
///
/// Each `source` says where a choice was written, such as "review.toml, line 12". It goes before
/// any complaint about that choice.
namespace runoff {

/// A method to run on a line. One that draws on other segments is given the whole book.
struct MethodChoice {
  std::string name;  ///< Your own, for weights and headings.
  AnyEstimator estimator;
  Measure measure = Measure::paid;  ///< Paid or incurred.
  std::string reason = {};
  std::string source = {};
  /// How `estimator` was made. With it and `ReviewPlan::catalogue`, the next review gives the
  /// effect of each option that has changed. Empty it if you replace the estimator.
  std::optional<MethodRecipe> recipe = std::nullopt;
};

/// How the ultimates of some origins are chosen: by weights on the methods, or by hand.
struct Selection {
  /// A label, "2021..2024" or "latest 2". Empty: all. Where two selections of a line cover an
  /// origin, the one with fewer origins holds, and a tie is refused.
  std::string origins = {};
  std::map<std::string, double> weights = {};     ///< By the methods' names. They add up to 1.
  std::optional<double> ultimate = std::nullopt;  ///< For one origin.
  std::string reason = {};
  std::string source = {};
  std::string weights_source = {};  ///< If it differs.
  /// In place of an ultimate, its excess over incurred. For one origin, unless it is zero.
  std::optional<double> ibnr = std::nullopt;
  /// In place of an ultimate, its share of the premium for the part that is reserved.
  std::optional<double> loss_ratio = std::nullopt;
  /// The share of the reserve that is paid in each future period, which is a lag long. They add up
  /// to 1. Alone, it leaves the ultimates to the other selections.
  std::vector<double> pattern = {};

  [[nodiscard]] bool by_hand() const { return ultimate || ibnr || loss_ratio; }

  /// What an origin may be given in place of weights, or beside them.
  void describe(Describer auto& list) {
    list.option("ultimate", ultimate, "For the exposure that has passed").form("AMOUNT");
    list.option("ibnr", ibnr, "The ultimate less incurred").form("AMOUNT");
    list.option("loss-ratio", loss_ratio, "The ultimate as a share of the premium").form("RATIO");
    list.option("pattern", pattern, "The share of the reserve that is paid in each future period");
  }
};

/// How a simulated distribution is moved onto the selected reserve.
enum class RangeMove {
  shift,  ///< Keeps its deviation.
  scale   ///< Keeps its deviation as a share of the mean.
};

/// Where a line's range comes from. What is empty is as in the defaults.
struct RangeChoice {
  /// The one method to simulate. Empty: each origin's methods, by their weights.
  std::optional<std::string> method = std::nullopt;
  std::optional<RangeMove> move = std::nullopt;  ///< Empty: shift.
  /// In place of a simulated method, a log-normal with this deviation as a share of the reserve.
  std::optional<double> cv = std::nullopt;
  std::string reason = {};
  std::string source = {};

  void describe(Describer auto& list) {
    list.option("method", method, "The one to simulate. Default: each origin's, by their weights");
    list.choice("move", move, {{"shift", RangeMove::shift}, {"scale", RangeMove::scale}},
                "How the simulation is moved onto the selected reserve. Default: shift");
    list.option("cv", cv, "In place of a method, a log-normal's deviation over the reserve")
        .form("X");
  }
};

/// What is kept from the last review, for the quarters between full ones.
enum class Hold {
  none,
  factors,   ///< Each method's pattern, moved to today's ages.
  ultimates  ///< The selected ultimates, with new exposure at the loss ratios that were expected.
};

/// The defaults for every line, or one line's changes to them.
struct LinePlan {
  std::vector<MethodChoice> methods = {};  ///< Each replaces any default of its name.
  std::vector<Selection> selections = {};  ///< A line's hold over the defaults'.
  RangeChoice range = {};
  std::optional<double> booked_margin = std::nullopt;  ///< Over the line's present value.
  bool leave_out = false;
  std::string reason = {};  ///< For leaving it out, or on the line as a whole.
  std::string source = {};
  std::vector<Acceptance> accepted = {};  ///< Warnings that may pass on this line.
  Exposure exposure = {};  ///< What is empty is as in the defaults, or else in the data.
  std::optional<Hold> hold = std::nullopt;          ///< Empty: as in the defaults, or else none.
  std::optional<LargeChoice> large = std::nullopt;  ///< Empty: as in the defaults.
  std::map<std::string, EventChoice> events = {};   ///< By their names in the claims.
  std::optional<CededChoice> ceded = std::nullopt;  ///< Empty: as in the defaults.
  /// Its own curve. Empty: as in the defaults, or else that of `ReviewPlan::margin`.
  std::optional<Discount> discount = std::nullopt;
  std::optional<ExpenseChoice> expenses = std::nullopt;  ///< Empty: as in the defaults.

  /// The plain keys that both a line and the defaults take.
  void describe(Describer auto& list) {
    list.choice("hold", hold,
                {{"factors", Hold::factors}, {"ultimates", Hold::ultimates}, {"none", Hold::none}},
                "What is kept from the last review");
    list.part(exposure);
  }
};

/// One row of a review's record of judgement.
struct Judgement {
  std::string line = {};  ///< Empty: all of them.
  std::string subject = {};
  std::string choice = {};
  std::string reason = {};
};

/// Lines that are subtotalled. A line may be in several groups.
struct GroupChoice {
  std::string name = {};
  std::vector<std::string> lines = {};
  std::string reason = {};
  std::string source = {};

  void describe(Describer auto& list) { list.option("lines", lines, "Those that it adds up"); }
};

struct ReviewPlan;

/// Other assumptions, under which the review is run again. Its parts may be combined.
struct Scenario {
  std::string name = {};
  /// A selected payment that is t years away is multiplied by (1 + inflation)^t.
  double inflation = 0;
  double rate_shift = 0;  ///< Added to every discount rate.
  /// In place of the review's own. Its scenarios and its replay are not run.
  std::shared_ptr<const ReviewPlan> plan = {};
  std::shared_ptr<const Book> book = {};  ///< The same.
  std::string reason = {};
  std::string source = {};
};

struct ReviewPlan {
  std::string title = "Reserve review";
  LinePlan defaults = {};
  std::map<std::string, LinePlan> lines = {};
  /// Whether an origin that has not ended is reserved only for its accidents so far.
  bool elapsed = true;

  Dependence dependence = {};
  std::int64_t replicates = 10'000;
  std::uint64_t seed = 1;
  std::vector<double> quantiles = {0.75, 0.95, 0.995};
  double allocation_level = 0.99;  ///< Of the tail value at risk.

  /// The risk margin's rule, and the discount curve of every line that has none of its own.
  RiskMarginOptions margin = {};
  double adjustment_confidence = 0.75;  ///< Of the IFRS 17 risk adjustment.
  /// Over the total's present value. Empty: the lines' sum.
  std::optional<double> booked_margin = std::nullopt;

  std::optional<SavedReview> last = std::nullopt;
  /// Further rows for the record, such as the reason for one option of a method.
  std::vector<Judgement> judgements = {};
  std::size_t memory_budget = limits::memory;
  std::vector<Acceptance> accepted = {};  ///< Warnings that may pass anywhere.
  /// How remarks and refusals write an option. Empty: as a key of a review file, "tail".
  Spelling spelling = {};
  AttentionOptions attention = {};
  /// What the recipes of the methods name, in this review and in the last.
  std::shared_ptr<const Catalogue> catalogue = nullptr;
  /// Today's data as they stood at the last review, for a book that has no diagonal then. If that
  /// review closed early, it has two dates: the end of its data, and its valuation.
  std::vector<Book> earlier_data = {};
  std::vector<Scenario> scenarios = {};
  /// The number of earlier diagonals at which today's methods and weights are tried.
  int replay = 0;

  /// For an early close, a month after the end of the book's data. The time between is projected.
  std::optional<Month> valuation = std::nullopt;

  /// By line, from the listing that the book is of. A line that has `large` needs its own, and any
  /// events among them are reserved apart.
  ClaimsBySegment claims = {};
  /// The same at the dates of `earlier_data`.
  std::vector<ClaimsBySegment> earlier_claims = {};
  std::vector<Treaty> treaties = {};
  std::optional<Ifrs17Options> ifrs17 = std::nullopt;  ///< Empty: no accounts are drawn up.
  std::vector<GroupChoice> groups = {};
  /// The files that the book and this plan are from. `review` adds the rest.
  Provenance provenance = {};
  /// The rates at which the book and the claims were converted. Every amount of the plan is in the
  /// reporting currency.
  std::optional<ExchangeRates> currencies = std::nullopt;
  /// What the book is made of. The reporting currency's own part may be left out. It is saved, so
  /// that the next review can tell a change of rates from one in the claims.
  BooksByCurrency by_currency = {};
  Remarks remarks = {};  ///< On reading it, such as those of a curve. The review shows them.
  std::optional<AllocationChoice> ibnr_allocation = std::nullopt;
  /// The month in which a year of the accounts begins, unless the origins are years themselves.
  int fiscal_start = 1;

  /// The keys of a review file's [simulation].
  void describe_simulation(Describer auto& list) {
    list.large_whole("replicates", replicates, "100 or more");
    list.large_whole("seed", seed, "");
    list.option("quantiles", quantiles, "Of each range").form("0<P<1");
    list.option("allocation-level", allocation_level, "Of the tail value at risk").form("0<P<1");
  }

  /// Those of its [risk-adjustment].
  void describe_risk_adjustment(Describer auto& list) {
    list.option("confidence", adjustment_confidence, "Of the risk adjustment").form("0<P<1");
    list.option("booked-margin", booked_margin, "Over the total's present value").form("AMOUNT");
  }
};

}  // namespace runoff

#pragma once

#include <memory>
#include <optional>
#include <runoff/analysis/review_steps.hpp>
#include <runoff/reinsurance/treaty.hpp>
#include <string>
#include <vector>

/// The step of a review from gross to net. docs/net.md has the method.
namespace runoff {

/// What the earlier steps give of one line, at the valuation.
struct GrossLine {
  LineChoices choices;
  Experience experience;
  Forecast<> payments;  ///< The selected ones. After an early close, those of ProjectedPayments.
  Summary<> selected;
  /// If it has no draws by origin, those share its range by the sizes of their reserves.
  LineValue value;
  Sample in_book;  ///< The same range, in the order in which the lines add up to the total.
  std::shared_ptr<const LineParts> parts = nullptr;
  std::vector<double> premiums = {};        ///< By origin, for a stop loss by ratios.
  std::vector<double> projected_paid = {};  ///< By origin, in an early close,
  std::vector<double> projected_cost = {};  ///< and the cost of the exposure in that time.
  double inflation = 0;  ///< Of a scenario. It is in all the above, and not yet in `parts`.
};

/// The ceded or the net part of a line. The two add up to the gross in every amount to date, in
/// every future payment and in every replicate of the book.
struct LinePart {
  Forecast<> payments;
  Summary<> selected;
  /// The ceded risk adjustment is the gross less the net. There is a one-year error only where all
  /// cessions are in proportion, and a risk margin only on the net.
  ReserveRisk risk;
  std::vector<Movement> movement = {};  ///< As `LineReview::movement`.
  /// Its paid and any case reserves at each past lag, under today's terms.
  std::optional<Experience> experience = std::nullopt;
};

struct LineCessions {
  LinePart ceded;
  LinePart net;
  /// By origin, the part of each future period's recovery that is lost to default. It may be empty.
  std::vector<std::vector<double>> defaulted = {};
};

struct TotalPart {
  Reserve<> total;
  ReserveRisk risk;
  std::vector<Movement> movement = {};  ///< As `BookReview::movement`.
};

/// One treaty's part of the ceded figures.
struct TreatyShare {
  std::string name = {};
  std::string type = {};
  double paid = 0;  ///< Its share of the payments to date.
  std::optional<double> case_reserves = std::nullopt;
  double reserve = 0;  ///< The expected recovery on future payments.
  double se = 0;
  /// Expected on future payments. Neither is taken off the ceded reserve.
  double reinstatement_premiums = 0;
  double expected_default = 0;
  /// That some year's cover is all taken in the end. Years that payments have already used up are
  /// left out, unless all are. Empty if it has no such limit.
  std::optional<double> chance_used_up = std::nullopt;
};

struct TotalCessions {
  TotalPart ceded;
  TotalPart net;
  std::vector<TreatyShare> treaties = {};
};

struct BookCessions {
  std::vector<LineCessions> lines;
  TotalCessions total;
  Remarks remarks = {};
};

/// Takes each line's stated cessions, and then applies the plan's treaties to what is left in each
/// replicate of the book. Ceded reserves are the means. `gross` is the risk of the lines' total.
/// Throws an OptionError for a term or a choice that does not suit the lines.
template <detail::Deferred = double>
BookCessions cede_lines(const std::vector<GrossLine>& lines, const ReserveRisk& gross,
                        const Dependence& dependence, const ReviewPlan& plan,
                        const Execution& execution = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/cessions/cessions.ipp>
#endif

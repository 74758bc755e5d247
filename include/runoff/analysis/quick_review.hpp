#pragma once

#include <optional>
#include <runoff/analysis/book_review.hpp>
#include <string>
#include <string_view>
#include <vector>

/// A review as far as its reserves: data, methods, selection and cash flows, with no simulation.
///
///     ReviewStore store;
///     const double reserve = quick_review(store, book, plan).total.reserve;
namespace runoff {

/// Each figure is that of the LineReview, whose members of the same names say more.
struct QuickLine {
  std::string name;
  Experience experience;
  LineChoices choices;  ///< The defaults with the line's changes: its methods and its selections.
  std::vector<MethodResult> methods;  ///< In the order of `choices.methods`, with their weights.
  Forecast<> payments;
  Summary<> selected;  ///< It has no errors, and no remarks on the range or the movement.
  std::vector<std::string> bases = {};
  std::vector<double> premiums = {};
  std::optional<ProjectedPayments> early_close = std::nullopt;
  std::shared_ptr<const LineParts> parts = nullptr;
  /// Empty if the book cedes nothing, or if a treaty covers the line: that needs the replicates.
  std::optional<double> net_reserve = std::nullopt;
};

struct QuickReview {
  Book book;  ///< As `ReviewData::book`.
  std::vector<QuickLine> lines = {};
  Reserve<> total = {};
  std::optional<double> net_reserve = std::nullopt;  ///< Empty unless every line has one.
  std::vector<std::string> left_out = {};

  /// Throws an OptionError if no line of that name is reviewed.
  [[nodiscard]] const QuickLine& at(std::string_view line) const;
};

/// It fits only what differs from the store's last review. `review` may yet refuse the plan, in a
/// later step.
QuickReview quick_review(ReviewStore& store, const Book& book, const ReviewPlan& plan,
                         const Execution& execution = {});

/// What `review` gives as its `replay` if the plan asks for so many dates.
Replay replay_review(const Book& book, const ReviewPlan& plan, int dates,
                     const Execution& execution = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/quick_review.ipp>
#endif

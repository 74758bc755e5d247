#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/movement/data_edits.ipp>
#include <runoff/analysis/detail/review/movement/expected.ipp>

/// A line's two reviews side by side, and the changes between them that need no fit.
namespace runoff::detail {

/// A line that both reviews have.
struct LineInBoth {
  const LineChoices* choices = nullptr;  ///< Today's, as are the next two.
  const LineReview* review = nullptr;
  const SavedReview::Line* now = nullptr;
  LinePast past = {};
  std::vector<Change> changes = {};
  /// Why today's judgement could not be reached. `changes` then lack the rest.
  std::optional<Remark> refusal = std::nullopt;
  bool has_unknown_methods = false;  ///< Whether a change in some method could not be split.
  ByOrigin unexpired = {};           ///< By today's judgement and data, at the last review's date.
  ByOrigin in_projection = {};  ///< The part of `changes` that is on an early close's exposure.
};

/// The share of one of today's origins that would have been reserved for at the last review.
inline double share_reserved_then(const LineInBoth& line, const SavedReview::Origin& origin) {
  if (!line.choices->elapsed || origin.age_months <= line.past.months) return origin.elapsed;
  const Exposure exposure = line.now->exposure.value_or(Exposure{});
  const double months = origin.age_months - line.past.months;
  if (!origin.start && exposure.origins_are != OriginsAre::underwriting) return 1;
  return exposure.share(months, line.now->origin_months.value_or(12));
}

/// Today's ultimate, without the expected cost of the exposure since the last review.
inline double less_new_exposure(const LineInBoth& line, const SavedReview::Origin& origin) {
  const SavedReview::Origin start{.elapsed = share_reserved_then(line, origin)};
  if (start.elapsed == origin.elapsed) return origin.ultimate;
  const Expectations expectations(line.past.then, *line.now, line.past.months);
  return origin.ultimate - expectations.new_exposure(start, origin);
}

/// An ultimate that is set today is for more exposure than had passed then.
inline Stance for_exposure_then(Stance stance, const LineInBoth& line) {
  for (const SavedReview::Origin& origin : line.now->origins) {
    auto& ultimate = stance.choices.selections.at(origin.label).ultimate;
    if (ultimate) *ultimate -= origin.ultimate - less_new_exposure(line, origin);
  }
  return stance;
}

inline void add_amount(Change& change, const std::string& origin, double amount) {
  if (amount == 0) return;
  change.origins[origin] += amount;
  change.amount += amount;
}

/// Today's projected exposure of an origin, less what it would be with another `unexpired`.
inline double projected_beyond(const LineInBoth& line, const SavedReview::Origin& origin,
                               const ByOrigin& unexpired) {
  const auto& close = line.review->early_close;
  const double today = origin.unexpired.value_or(0);
  if (!close || origin.elapsed >= 1 || today == 0 || !unexpired.contains(origin.label)) return 0;
  const Index row = line.review->experience.axes().origin_index(origin.label);
  return close->origins.at(row).projected_exposure * (1 - (unexpired.at(origin.label) / today));
}

/// Those that need no fit. Each difference in the data has a row, even if it is of no effect.
inline std::vector<Change> plain_changes(const LineInBoth& line) {
  const LinePast& past = line.past;
  Change units = units_change(past);
  Change gone = data_change(ChangeKind::gone);
  for (const SavedReview::Origin& origin : past.opening.origins) {
    if (find_origin(*line.now, origin.label) == nullptr) {
      add_amount(gone, origin.label, -saved_reserve(origin));
    } else if (past.cells.units != 1) {
      const double rescaled = saved_reserve(*find_origin(past.then, origin.label));
      add_amount(units, origin.label, rescaled - saved_reserve(origin));
    }
  }
  std::vector<Change> changes;
  if (past.cells.units != 1) changes.push_back(units);
  if (!gone.origins.empty()) changes.push_back(gone);
  if (!past.cells.restated.empty()) changes.push_back(data_change(ChangeKind::restated));
  if (!past.joined.empty()) changes.push_back(data_change(ChangeKind::joined));
  return changes;
}

}  // namespace runoff::detail

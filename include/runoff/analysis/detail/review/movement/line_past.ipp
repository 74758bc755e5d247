#pragma once

#include <runoff/analysis/detail/review/movement/past_cells.ipp>

/// The last review's line, set beside today's data for its date.
namespace runoff::detail {

struct LinePast {
  int months = 0;                  ///< Since the last review.
  SavedReview::Line opening = {};  ///< As it was saved, but in origins of today's length.
  SavedReview::Line then = {};     ///< The same in today's units.
  PastCells cells = {};
  bool has_other_origins = false;  ///< Whether they were of another length.
  /// Today's data as they stood then, if they have a diagonal there.
  std::optional<Experience> data = std::nullopt;
  std::vector<std::string> joined = {};  ///< The origins that had claims then, and were left out.
};

/// Whether each origin has its amount to date.
inline bool is_all_paid_known(const Experience& experience) {
  const Forecast<> to_date = no_payments(experience);
  for (Index i = 0; i < to_date.origins(); ++i) {
    if (!to_date.latest(i)) return false;
  }
  return true;
}

/// A line of the plan's earlier data, if it is at this month and has only origins of today's.
inline std::optional<Experience> given_data_at(Month month, const BookSegment& today,
                                               const ReviewPlan& plan) {
  const auto is_known = [&](const auto& label) {
    return is_among(today.experience.axes().labels().origins, label);
  };
  for (const Book& book : plan.earlier_data) {
    const BookSegment* given = book.find(today.name);
    if (given == nullptr || given->experience.axes().valuation() != month) continue;
    const auto& labels = given->experience.axes().labels().origins;
    if (std::all_of(labels.begin(), labels.end(), is_known))
      return given->experience.with_measure(Measure::paid).alone();
  }
  return std::nullopt;
}

/// Empty if they have no whole diagonal then, and the plan does not give them either.
inline std::optional<Experience> data_months_ago(const BookSegment& segment, int months,
                                                 const ReviewPlan& plan) {
  const Axes& axes = segment.experience.axes();
  const Index diagonals = months / axes.lag_months();
  std::optional<Experience> data;
  if (months % axes.lag_months() != 0) {
    if (const auto now = axes.valuation()) data = given_data_at(*now - months, segment, plan);
  } else if (months >= 0 && diagonals < axes.diagonals()) {
    data = cut_back(segment.experience, diagonals).alone();
  }
  return data && is_all_paid_known(*data) ? data : std::nullopt;
}

/// The reserve of one long origin, shared among today's shorter ones as their reserves are now.
inline void split_origin(SavedReview::Line& split, const SavedReview::Origin& whole,
                         int whole_months, const SavedReview::Line& now, int months) {
  std::vector<const SavedReview::Origin*> parts;
  double sum = 0;
  for (const SavedReview::Origin& part : now.origins) {
    if (part.age_months <= months || !offset_within(part, whole, whole_months)) continue;
    parts.push_back(&part);
    sum += std::abs(saved_reserve(part));
  }
  if (parts.empty()) split.origins.push_back(whole);
  for (const SavedReview::Origin* part : parts) {
    const double share =
        sum > 0 ? std::abs(saved_reserve(*part)) / sum : 1 / static_cast<double>(parts.size());
    SavedReview::Origin origin{.label = part->label,
                               .age_months = part->age_months - months,
                               .ultimate = share * saved_reserve(whole),
                               .payments = whole.payments,
                               .start = part->start};
    origin.elapsed =
        now.exposure.value_or(Exposure{}).share(origin.age_months, now.origin_months.value());
    rescale(origin.payments, share);
    origin.expense_payments = whole.expense_payments;
    rescale(origin.expense_payments, share);
    origin.projected_paid = share * whole.projected_paid;
    origin.projected_exposure = share * whole.projected_exposure;
    split.origins.push_back(std::move(origin));
  }
}

/// Each has nothing paid, as the last review does not say how that was shared.
inline SavedReview::Line split_origins(const SavedReview::Line& then, const SavedReview::Line& now,
                                       int months) {
  SavedReview::Line split{
      .name = then.name, .lag_months = then.lag_months, .origin_months = now.origin_months};
  for (const auto& whole : then.origins)
    split_origin(split, whole, then.origin_months.value(), now, months);
  return split;
}

inline void take_paid_from(SavedReview::Line& then, const SavedReview::Line& now) {
  for (SavedReview::Origin& origin : then.origins) {
    const SavedReview::Origin* today = find_origin(now, origin.label);
    if (today == nullptr) continue;
    origin.paid = paid_at_age(*today, origin.age_months);
    origin.ultimate += origin.paid;
  }
}

inline bool had_claims(const SavedReview::Origin& origin, int age_months) {
  const auto cells = known_cells(origin);
  const auto had = [&](CellFigure figure) {
    const auto amount = amount_at_age(cells, figure, age_months);
    return amount && amount->between != 0;
  };
  return age_months > 0 && (had(&SavedReview::Cell::paid) || had(&SavedReview::Cell::incurred));
}

/// Whether an amount paid on the last review's diagonal is blank in today's data.
inline bool lacks_last_diagonal(const SavedReview::Line& then, const SavedReview::Line& now) {
  return std::any_of(then.origins.begin(), then.origins.end(), [&](const auto& origin) {
    const SavedReview::Origin* today = find_origin(now, origin.label);
    if (today == nullptr) return false;
    const auto cells = known_cells(origin);
    const SavedReview::Cell* cell = find_cell(today->cells, origin.age_months);
    return cells.back().paid && cell != nullptr && !cell->paid;
  });
}

/// `now` is today's line, and `segment` its data. Lines whose origins differ in length are
/// compared in the longer ones.
inline LinePast past_of_line(const SavedReview::Line& last, const SavedReview::Line& now,
                             const BookSegment& segment, const ReviewPlan& plan) {
  const bool are_dated = last.origins.at(0).start && now.origins.at(0).start && last.origin_months;
  const bool is_longer = are_dated && now.origin_months > last.origin_months;
  const bool is_shorter = are_dated && now.origin_months < last.origin_months;
  const auto comparable = [&](const SavedReview::Line& line) {
    return is_shorter ? merged_origins(line, last) : line;
  };

  LinePast past{.opening = is_longer ? merged_origins(last, now) : last,
                .has_other_origins = is_longer || is_shorter};
  past.months = months_between(past.opening, comparable(now));
  if (!lacks_last_diagonal(past.opening, now))
    past.data = data_months_ago(segment, past.months, plan);
  const bool is_read_again = past.data && past.months % now.lag_months != 0;
  const SavedReview::Line today = is_read_again ? saved_cells(past.data.value()) : now;
  past.cells = compare_cells(past.opening, comparable(today));

  if (is_shorter) past.opening = split_origins(last, now, past.months);
  past.then = in_units(past.opening, past.cells.units);
  // An early close is added to the opening later, in today's units. This makes up the difference.
  for (SavedReview::Origin& origin : past.opening.origins)
    origin.ultimate += (1 - past.cells.units) * (origin.projected_exposure - origin.projected_paid);
  if (is_shorter) take_paid_from(past.then, today);
  for (const SavedReview::Origin& origin : now.origins) {
    const SavedReview::Origin* known = find_origin(today, origin.label);
    if (known == nullptr || find_origin(past.then, origin.label) != nullptr) continue;
    if (had_claims(*known, origin.age_months - past.months)) past.joined.push_back(origin.label);
  }
  return past;
}

}  // namespace runoff::detail

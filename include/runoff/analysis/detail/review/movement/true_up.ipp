#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/movement/line_past.ipp>
#include <runoff/analysis/detail/review/movement/movement.ipp>
#include <runoff/analysis/detail/review/steps/early_close.ipp>

/// A review is made at the date of its data. These move its figures on to the valuation, and its
/// opening ones to the last review's.
namespace runoff::detail {

/// The same spread, about the reserve at the valuation.
inline LineRange range_at_valuation(LineRange range, const Forecast<>& payments) {
  range.sample = moved(range.sample, total(payments).reserve, 1);
  if (!range.years) return range;
  range.years->reserves = opening_reserves(payments);
  const std::size_t count = std::max(range.years->reserves.size(), range.years->errors.size());
  range.years->reserves.resize(count);
  range.years->errors.resize(count);
  return range;
}

/// `value_line`, after any early close. The forecast in `line` is of the selected payments.
inline std::pair<LineValue, std::optional<ProjectedPayments>> value_at_valuation(
    const LineToDate& line, const SelectedUltimates& selected, const LineRange& range,
    const ReviewPlan& plan) {
  if (line.choices.months_projected == 0)
    return {value_line(line.choices, line.paid, range, plan), std::nullopt};
  ProjectedPayments close =
      project_to_valuation(line.experience, line.choices, selected, line.paid);
  const LineRange later = range_at_valuation(range, close.payments);
  return {value_line(line.choices, close.payments, later, plan), close};
}

inline EarlyClose sum_of_closes(const std::string& label, const std::vector<EarlyClose>& rows) {
  EarlyClose sum{label};
  for (const EarlyClose& row : rows) {
    sum.reserve_at_data_to += row.reserve_at_data_to;
    sum.projected_paid += row.projected_paid;
    sum.projected_exposure += row.projected_exposure;
  }
  return sum;
}

/// The case reserves stay as the data have them.
inline void move_on(Reserve<>& figures, const EarlyClose& close) {
  const double change = close.projected_exposure - close.projected_paid;
  figures.reserve += change;
  figures.latest = plus<double>(figures.latest, close.projected_paid);
  figures.ultimate = plus<double>(figures.ultimate, close.projected_exposure);
  figures.ibnr = plus<double>(figures.ibnr, change);
}

inline void move_line_on(LineReview& line, SavedReview::Line& saved, Reserve<>& book_total) {
  const ProjectedPayments& projected = line.early_close.value();
  for (std::size_t i = 0; i < projected.origins.size(); ++i) {
    const EarlyClose& close = projected.origins[i];
    SavedReview::Origin& origin = saved.origins[i];
    origin.projected_paid = close.projected_paid;
    origin.projected_exposure = close.projected_exposure;
    if (!line.premiums.empty()) line.premiums[i] *= projected.shares[i] / origin.elapsed;
    const double expired = std::min(projected.shares[i], 1.0) - origin.elapsed;
    const double unexpired = line.selected.origins[i].unexpired.value_or(0);
    const double released = expired > 0 ? unexpired * expired / (1 - origin.elapsed) : 0;
    for (Reserve<>* figures : {&line.selected.origins[i], &line.selected.total, &book_total}) {
      move_on(*figures, close);
      figures->unexpired = plus<double>(figures->unexpired, -released);
    }
  }
  line.payments = projected.payments;
  add_remarks(line.selected, projected.remarks);
}

/// A line's paid at the last review's valuation, by origin. Empty if no data say.
inline std::map<std::string, double> paid_at(Month month, const LineReview& line,
                                             const ReviewPlan& plan) {
  const int months = line.experience.axes().valuation().value_or(month - 1) - month;
  const auto data = data_months_ago({line.name, line.experience}, months, plan);
  std::map<std::string, double> amounts;
  if (!data) return amounts;
  const SavedReview::Line then = saved_cells(*data);
  for (const SavedReview::Origin& origin : then.origins) amounts[origin.label] = origin.paid;
  return amounts;
}

/// What the two early closes add to an origin's movement. Either origin may be null.
inline Movement movement_of_closes(const SavedReview::Origin* then,
                                   const SavedReview::Origin* now) {
  const SavedReview::Origin none;
  const SavedReview::Origin& before = then != nullptr ? *then : none;
  const SavedReview::Origin& after = now != nullptr ? *now : none;
  Movement row{.opening = before.projected_exposure - before.projected_paid,
               .paid = after.projected_paid - before.projected_paid,
               .new_exposure = after.projected_exposure - before.projected_exposure,
               .closing = after.projected_exposure - after.projected_paid};
  row.projected_paid = after.projected_paid;
  return row;
}

inline void add_closes(Movement& row, const Movement& closes) {
  for (const auto figure : {&Movement::opening, &Movement::paid, &Movement::new_exposure,
                            &Movement::closing, &Movement::true_up, &Movement::projected_paid})
    row.*figure += closes.*figure;
}

/// Returns what it added to the line's total.
inline Movement true_up_line(LineReview& line, const SavedReview::Line& now,
                             const ReviewPlan& plan) {
  const SavedReview& last = plan.last.value();
  const SavedReview::Line* then = line.last ? &*line.last : nullptr;
  std::map<std::string, double> actual;
  if (last.projected_to && then != nullptr) {
    actual = paid_at(*last.projected_to, line, plan);
    const Message why = message_of(
        "The data have no diagonal at the last review's valuation, so "
        "the true-up of its early close is not shown apart from paid.");
    if (actual.empty()) add_remarks(line.selected, {Remark(Code::true_up_not_separated, why)});
  }
  Movement sum;
  for (std::size_t k = 0; k + 1 < line.movement.size(); ++k) {
    Movement& row = line.movement[k];
    const auto* before = then != nullptr ? find_origin(*then, row.label) : nullptr;
    Movement closes = movement_of_closes(before, find_origin(now, row.label));
    const bool is_later = before == nullptr && row.new_exposure != 0;
    if (actual.contains(row.label) && (before != nullptr || is_later))
      closes.true_up = actual[row.label] - (is_later ? 0 : before->paid + before->projected_paid);
    add_closes(row, closes);
    add_closes(sum, closes);
  }
  add_closes(line.movement.back(), sum);
  return sum;
}

inline void true_up(BookReview& whole, const ReviewPlan& plan) {
  for (std::size_t k = 0; k + 1 < whole.movement.size(); ++k) {
    Movement closes;
    if (k < whole.lines.size()) {
      closes = true_up_line(whole.lines[k], whole.saved.lines[k], plan);
    } else if (const auto* gone = find_named(plan.last.value().lines, whole.movement[k].label)) {
      for (const auto& origin : gone->origins)
        add_closes(closes, movement_of_closes(&origin, nullptr));
    }
    add_closes(whole.movement[k], closes);
    add_closes(whole.movement.back(), closes);
  }
}

/// The last step of a review. It does nothing unless this one or the last closed early.
inline void move_to_valuation(BookReview& whole, const ReviewPlan& plan) {
  for (std::size_t k = 0; k < whole.lines.size(); ++k) {
    if (!whole.lines[k].early_close) continue;
    move_line_on(whole.lines[k], whole.saved.lines[k], whole.total);
    whole.valuation = plan.valuation;
    whole.saved.projected_to = plan.valuation;
  }
  const bool has_movement = plan.last && !whole.movement.empty();
  if (has_movement && (plan.last->projected_to || whole.saved.projected_to)) true_up(whole, plan);
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/movement/changes.ipp>
#include <runoff/analysis/detail/review/movement/movement.ipp>
#include <utility>

/// The movement of a whole book, from the changes that changes.ipp finds.
namespace runoff::detail {

inline ByOrigin changes_by_origin(const std::vector<Change>& changes) {
  ByOrigin sums;
  for (const Change& change : changes) {
    for (const auto& [label, amount] : change.origins) sums[label] += amount;
  }
  return sums;
}

/// The last review's line in today's units, with the amounts that today's data give for its date.
/// What it reserved beyond them stays.
inline SavedReview::Line with_todays_amounts(const LinePast& past) {
  SavedReview::Line line = past.then;
  const SavedReview::Line today =
      past.data ? saved_cells(*past.data) : as_restated(past.then, past.cells);
  for (SavedReview::Origin& origin : line.origins) {
    const SavedReview::Origin* again = find_origin(today, origin.label);
    if (again == nullptr) continue;
    origin.ultimate += again->paid - origin.paid;
    origin.paid = again->paid;
    if (!origin.case_reserves || !again->case_reserves) continue;
    origin.ultimate += *again->case_reserves - *origin.case_reserves;
    origin.case_reserves = again->case_reserves;
  }
  return line;
}

/// An origin that has joined, with today's ultimate unless the walk has found its reserve.
inline SavedReview::Origin joined_origin(LineInBoth& line, const SavedReview::Origin& now,
                                         const SavedReview::Line& cells, const ByOrigin& found) {
  SavedReview::Origin origin{now.label, now.age_months - line.past.months,
                             share_reserved_then(line, now)};
  const SavedReview::Origin* then = find_origin(cells, now.label);
  origin.paid = then != nullptr ? then->paid : paid_at_age(now, origin.age_months);
  double reserve = found.contains(now.label) ? found.at(now.label) : 0;
  if (line.refusal || then == nullptr) {
    Change change = data_change(ChangeKind::joined);
    add_amount(change, now.label, less_new_exposure(line, now) - origin.paid - reserve);
    add_change(line.changes, change);
    reserve += change.amount;
  }
  origin.ultimate = origin.paid + reserve;
  return origin;
}

/// Today's view of the line at the last review's date, as far as it was found.
inline SavedReview::Line line_again(LineInBoth& line, const SavedReview::Line& then) {
  ByOrigin found = changes_by_origin(line.changes);
  const SavedReview::Line cells =
      line.past.data ? saved_cells(*line.past.data) : SavedReview::Line{};
  SavedReview::Line again;
  for (const SavedReview::Origin& now : line.now->origins) {
    if (is_among(line.past.joined, now.label))
      again.origins.push_back(joined_origin(line, now, cells, found));
    const SavedReview::Origin* before = find_origin(then, now.label);
    if (before == nullptr || line.refusal) continue;
    const double reserve =
        saved_reserve(*find_origin(line.past.opening, now.label)) + found[now.label];
    again.origins.push_back({now.label, before->age_months, share_reserved_then(line, now),
                             before->paid, before->paid + reserve});
  }
  for (SavedReview::Origin& origin : again.origins) {
    if (line.unexpired.contains(origin.label)) origin.unexpired = line.unexpired.at(origin.label);
  }
  return again;
}

/// Opens each row with the reserve as it was saved, and gives any changed assumptions that the walk
/// did not reach a row of their own.
inline void open_as_saved(LineMovement& movement, LineInBoth& line) {
  ByOrigin found = changes_by_origin(line.changes);
  Change rest = data_change(ChangeKind::other);
  for (Movement& row : movement.origins) {
    const SavedReview::Origin* saved = find_origin(line.past.opening, row.label);
    const double opening = saved == nullptr ? 0 : saved_reserve(*saved);
    const double changed = row.changed_assumptions + row.opening - opening;
    const double beyond = changed - found[row.label];
    const bool is_rounding =
        std::abs(beyond) <=
        1e-11 * (std::abs(opening) + std::abs(row.closing) + std::abs(row.paid));
    const bool is_unreached = line.refusal && !is_rounding;
    if (is_unreached) add_amount(rest, row.label, beyond);
    row.opening = opening;
    row.changed_assumptions = is_unreached ? changed : found[row.label];
  }
  if (!rest.origins.empty()) line.changes.push_back(rest);
  movement.total = sum_of_movements(movement.origins);
}

/// What the last review's results, or today's data, did not allow.
inline Remarks remarks_on_changes(const LineInBoth& line) {
  Remarks remarks;
  const LinePast& past = line.past;
  if (line.refusal) {
    remarks.add(Code::movement_from_payments,
                "Actual against expected is that of the payments alone, and changed assumptions "
                "include the new estimates. Today's choices could not be applied at the last "
                "review's date: ",
                *line.refusal);
  }
  if (past.has_other_origins) {
    remarks.add(Code::changes_in_part,
                "The last review's origins were of another length, so the effect of that, "
                "of new judgement and of any restated data is one change.");
  } else if (!has_cells(past.then)) {
    remarks.add(Code::changes_in_part,
                "The last review's results hold no past cells and no options. Only their latest "
                "amounts are compared, and a change in a method is one row.");
  } else if (line.has_unknown_methods) {
    remarks.add(
        Code::changes_in_part,
        "The options of a method are not known for both reviews, so its change is one row.");
  }
  if (!past.data) {
    remarks.add(Code::no_diagonal_at_last_review,
                "The data have no diagonal at the last review's date, so what had been paid by "
                "then is as that "
                "review had it, and only a large change in it would be seen.");
  }
  return remarks;
}

/// No data can move a held ultimate. All that it gains is new exposure.
inline void allow_for_held_ultimates(LineMovement& movement, const LineInBoth& line) {
  if (line.choices->hold != Hold::ultimates) return;
  for (Movement& row : movement.origins) {
    const auto selection = line.choices->selections.find(row.label);
    if (selection == line.choices->selections.end() || selection->second.by_hand()) continue;
    if (row.new_exposure != 0) {
      row.new_exposure += std::exchange(row.actual_against_expected, 0);
    } else if (line.refusal) {
      row.changed_assumptions += std::exchange(row.actual_against_expected, 0);
    }
  }
}

/// What new judgement adds to the exposure that an early close projects is part of its change.
inline void allow_for_projection(LineMovement& movement, const LineInBoth& line) {
  for (Movement& row : movement.origins) {
    if (!line.in_projection.contains(row.label)) continue;
    row.new_exposure -= line.in_projection.at(row.label);
    row.actual_against_expected += line.in_projection.at(row.label);
  }
}

/// Of the origins that both reviews have. Early closes add as much to new exposure as to the
/// ultimates, so they need no allowance.
inline double change_in_cost(const LineMovement& movement, const LineInBoth& line) {
  double change = 0;
  for (const Movement& row : movement.origins) {
    const SavedReview::Origin* then = find_origin(line.past.then, row.label);
    const SavedReview::Origin* now = find_origin(*line.now, row.label);
    if (then != nullptr && now != nullptr)
      change += now->ultimate - row.new_exposure - then->ultimate;
  }
  return change;
}

inline LineMovement changed_line_movement(LineInBoth& line, const SavedReview::Line& then) {
  LineMovement movement = movement_rows(then, *line.now, line_again(line, then));
  allow_for_held_ultimates(movement, line);
  allow_for_projection(movement, line);
  open_as_saved(movement, line);
  Remarks remarks = remarks_on_cells(line.past.cells);
  remarks.merge(movement.remarks);
  remarks.merge(remarks_on_changes(line));
  movement.remarks = remarks;
  return movement;
}

inline LineMovement new_line_movement(const SavedReview::Line& now) {
  LineMovement movement = movement_since({}, now);
  movement.remarks.add(Code::new_line,
                       "It was not in the last review, so all of it is shown as new exposure. If "
                       "it had another name there, the movement is wrong.");
  return movement;
}

inline void set_line_movement(BookReview& whole, LineReview& line, const LineMovement& movement,
                              const std::vector<Change>& changes) {
  line.movement = movement.origins;
  line.movement.push_back(movement.total);
  add_remarks(line.selected, movement.remarks);
  whole.movement.push_back(movement.total);
  whole.movement.back().label = line.name;
  std::multimap<ChangeKind, const Change*> by_kind;
  for (const Change& change : changes) by_kind.emplace(change.kind, &change);
  for (const auto& one : by_kind) {
    line.changes.emplace_back(*one.second).line = line.name;
    whole.changes.push_back(line.changes.back());
  }
}

inline void release_line(BookReview& whole, const SavedReview::Line& line) {
  Change change{.kind = ChangeKind::gone, .subject = "the line has gone", .line = line.name};
  for (const auto& origin : line.origins) add_amount(change, origin.label, -saved_reserve(origin));
  whole.movement.push_back(released(line.name, -change.amount));
  whole.changes.push_back(change);
  Remarks remarks;
  remarks.add(Code::line_gone, in_quotes(line.name), RemarkPlace{.segment = line.name},
              " was in the last review and is not in this one. Its reserve is shown as released.");
  add_remarks(whole, remarks);
}

/// The plan has a last review.
inline void add_movement(BookReview& whole, const ReviewData& data, const ReviewPlan& plan,
                         const Execution& execution) {
  const SavedReview& last = plan.last.value();
  std::vector<LineInBoth> changed;
  for (std::size_t k = 0; k < whole.lines.size(); ++k) {
    const SavedReview::Line& now = whole.saved.lines[k];
    const SavedReview::Line* then = find_named(last.lines, now.name);
    if (then == nullptr || then->origins.empty()) continue;
    changed.push_back({&data.lines[k], &whole.lines[k], &now,
                       past_of_line(*then, now, data.book.at(now.name), plan)});
  }
  BookChanges(execution).find(changed, data, plan);

  auto next = changed.begin();
  for (std::size_t k = 0; k < whole.lines.size(); ++k) {
    if (next != changed.end() && next->review == &whole.lines[k]) {
      const auto& then = whole.lines[k].last.emplace(with_todays_amounts(next->past));
      const LineMovement movement = changed_line_movement(*next, then);
      whole.change_in_cost += change_in_cost(movement, *next);
      set_line_movement(whole, whole.lines[k], movement, (next++)->changes);
    } else {
      set_line_movement(whole, whole.lines[k], new_line_movement(whole.saved.lines[k]), {});
    }
  }
  for (const SavedReview::Line& line : last.lines) {
    if (find_named(whole.lines, line.name) == nullptr) release_line(whole, line);
  }
  whole.movement.push_back(sum_of_movements(whole.movement));
}

}  // namespace runoff::detail

#pragma once

#include <map>
#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/movement.ipp>
#include <utility>

/// The movement of a whole book, for which the first four steps run again on earlier data.
namespace runoff::detail {

/// Today's choices, applied to the data as they stood some months ago.
class EarlierRuns {
 public:
  EarlierRuns(const ReviewData& data, const Execution& execution)
      : data_(&data), execution_{execution.threads} {}

  /// Throws if the data or the choices do not allow it.
  SavedReview::Line line_at(LineChoices line, int months_ago) {
    const Axes& today = data_->book.at(line.name).experience.axes();
    if (months_ago % today.lag_months() != 0) {
      fail<FitError>(Code::missing_data,
                     "the data have no diagonal then. Lags of a quarter would give one.");
    }
    const auto& [book, joint] = cut_by(months_ago / today.lag_months());
    const BookSegment* segment = find_named(book, line.name);
    if (segment == nullptr) fail<FitError>(Code::missing_data, "the data do not go back so far.");
    const Experience& then = segment->experience;
    if (line.elapsed) scale_set_ultimates(line, today, then.axes());
    const auto selected = select_ultimates(then, line, fit_methods(book, line, joint, execution_));
    return saved_line(line, time_payments(then, line, selected).payments);
  }

 private:
  struct Cut {
    Book book;
    JointFits joint;
  };

  /// Less of an origin may have passed then than an ultimate that is set today is for.
  static void scale_set_ultimates(LineChoices& line, const Axes& today, const Axes& then) {
    for (Index i = 0; i < then.origins(); ++i) {
      const std::string& label = then.origin_label(i);
      if (auto& ultimate = line.selections.at(label).ultimate)
        *ultimate *= then.elapsed(i) / today.elapsed(today.origin_index(label));
    }
  }

  const Cut& cut_by(Index diagonals) {
    if (cuts_.contains(diagonals)) return cuts_.at(diagonals);
    std::vector<BookSegment> segments;
    for (const auto& [name, experience] : data_->book) {
      if (experience.axes().diagonals() > diagonals)
        segments.push_back({name, cut_back(experience, diagonals).alone()});
    }
    const Book book(std::move(segments));
    Cut cut{book, fit_joint_methods(book, data_->lines, execution_)};
    return cuts_.emplace(diagonals, std::move(cut)).first->second;
  }

  const ReviewData* data_;
  Execution execution_;
  std::map<Index, Cut> cuts_;  ///< By the number of diagonals.
};

inline LineMovement line_since(const SavedReview& last, const SavedReview::Line& now,
                               const LineChoices& line, EarlierRuns& earlier) {
  const SavedReview::Line* then = find_named(last.lines, line.name);
  if (then == nullptr) {
    LineMovement movement = movement_since({}, now);
    movement.remarks.add(Code::new_line,
                         "It was not in the last review, so all of it is shown as new exposure. If "
                         "it had another name there, the movement is wrong.");
    return movement;
  }
  const int months = months_between(*then, now);
  if (months == 0) return movement_since(*then, now, now);
  const auto again = attempt("", [&] { return earlier.line_at(line, months); });
  Remarks remarks;
  if (!again.result) {
    remarks.add(Code::movement_from_payments,
                "Actual against expected is that of the payments alone, and changed assumptions "
                "include the new estimates. Today's choices could not be applied at the last "
                "review's date: ",
                again.reason());
  }
  LineMovement movement = movement_since(*then, now, again.result);
  remarks.merge(movement.remarks);
  movement.remarks = remarks;
  return movement;
}

inline void add_movement(BookReview& whole, const ReviewData& data, const SavedReview& last,
                         const Execution& execution) {
  EarlierRuns earlier(data, execution);
  for (std::size_t k = 0; k < whole.lines.size(); ++k) {
    report(execution.progress, 0.9);
    LineReview& line = whole.lines[k];
    const LineMovement movement = line_since(last, whole.saved.lines[k], data.lines[k], earlier);
    line.movement = movement.origins;
    line.movement.push_back(movement.total);
    add_remarks(line.selected, movement.remarks);
    whole.movement.push_back(movement.total);
    whole.movement.back().label = line.name;
  }
  Remarks remarks;
  for (const SavedReview::Line& line : last.lines) {
    if (find_named(whole.lines, line.name) != nullptr) continue;
    double opening = 0;
    for (const auto& origin : line.origins) opening += origin.ultimate - origin.paid;
    whole.movement.push_back(released(line.name, opening));
    remarks.add(
        Code::line_gone, in_quotes(line.name), RemarkPlace{.segment = line.name},
        " was in the last review and is not in this one. Its reserve is shown as released.");
  }
  whole.movement.push_back(sum_of_movements(whole.movement));
  add_remarks(whole, remarks);
}

}  // namespace runoff::detail

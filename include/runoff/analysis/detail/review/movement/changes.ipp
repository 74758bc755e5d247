#pragma once

#include <runoff/analysis/detail/review/movement/line_changes.ipp>

/// Changed assumptions in parts: a walk from the last review's data and judgement to today's, one
/// difference at a time, at the last review's date. docs/movement.md gives the order.
namespace runoff::detail {

/// The edits of a line that only one of the reviews has, or neither. They matter to the methods
/// that draw on all the lines. `then` and `today` may be null.
inline DataEdits edits_of_other_line(const SavedReview::Line* then, const BookSegment* today,
                                     int months, const ReviewPlan& plan) {
  const auto data = today == nullptr ? std::nullopt : data_months_ago(*today, months, plan);
  DataEdits edits;
  if (then != nullptr && has_cells(*then) && today == nullptr) {
    const Experience saved =
        saved_experience(*then).with_exposure(then->exposure.value_or(Exposure{}));
    edits[{DataStage::last, ""}] = {{},
                                    saved.with_premiums(as_origin_values(saved_premiums(*then)))};
    edits[{DataStage::gone, ""}] = {data_change(ChangeKind::gone)};
  } else if (data && today != nullptr) {
    const bool was_there = then != nullptr || is_among(plan.last.value().left_out, today->name);
    edits[{was_there ? DataStage::last : DataStage::joined, ""}] = {data_change(ChangeKind::joined),
                                                                    data};
  }
  return edits;
}

/// Takes all the lines through each state of the data together, and then each through its
/// judgement.
class BookChanges {
 public:
  explicit BookChanges(Execution execution) : execution_(std::move(execution)) {}

  void find(std::vector<LineInBoth>& lines, const ReviewData& data, const ReviewPlan& plan) {
    for (LineInBoth& line : lines) start(line, plan);
    if (walks_.empty()) return;
    is_aligned_ = data.book.is_aligned();
    list_segments(data.book, lines[0].past.months, plan);
    const auto then = attempt("", [&] { return walk_data(); });
    if (!then.result) {
      for (LineInBoth& line : lines) line.refusal = then.reason();
      return;
    }
    WalkData earlier = *then.result;
    WalkData now(data.book, execution_);
    for (LineChanges& walk : walks_) {
      report(execution_.progress, 0.9);
      walk.change_judgement(earlier, now);
    }
  }

 private:
  struct Segment {
    std::string name = {};
    DataEdits edits = {};
    bool is_walked = false;
    std::optional<Experience> data = std::nullopt;  ///< At the stage in hand.
  };

  void start(LineInBoth& line, const ReviewPlan& plan) {
    line.changes = plain_changes(line);
    if (!line.past.data && !has_cells(line.past.then)) {
      line.refusal = Remark(Code::missing_data,
                            {"the data have no diagonal then. Lags of a quarter would give one."});
      return;
    }
    auto walk = attempt("", [&] { return LineChanges(line, plan); });
    if (walk.result) walks_.push_back(std::move(*walk.result));
    if (!walk.result) line.refusal = walk.reason();
  }

  /// In the order of today's book, and then those that it lacks.
  void list_segments(const Book& book, int months, const ReviewPlan& plan) {
    std::map<std::string, const LineChanges*> walked;
    for (const LineChanges& walk : walks_) walked[walk.name()] = &walk;
    const SavedReview& last = plan.last.value();
    for (const BookSegment& segment : book) {
      const LineChanges* walk = walked[segment.name];
      if (walk != nullptr) {
        segments_.push_back({segment.name, walk->edits(), true});
      } else {
        segments_.push_back({segment.name, edits_of_other_line(find_named(last.lines, segment.name),
                                                               &segment, months, plan)});
      }
    }
    for (const SavedReview::Line& line : last.lines) {
      if (!walked.contains(line.name))
        segments_.push_back({line.name, edits_of_other_line(&line, nullptr, months, plan)});
    }
  }

  /// Returns the data that it ends with.
  WalkData walk_data() {
    std::map<DataEdits::key_type, Change> stages;
    for (const Segment& segment : segments_) {
      for (const auto& [stage, edit] : segment.edits) stages.emplace(stage, edit.change);
    }
    std::optional<WalkData> data;
    for (const auto& [stage, change] : stages) {
      for (Segment& segment : segments_) {
        if (segment.edits.contains(stage)) segment.data = segment.edits.at(stage).data;
      }
      // The other lines may be at another grain than these are yet.
      const auto whole = attempt("", [&] { return book_of(false); }).result;
      data.emplace(whole ? *whole : book_of(true), execution_);
      for (LineChanges& walk : walks_) {
        report(execution_.progress, 0.9);
        walk.move_to(*data, stage, change);
      }
    }
    return data.value();
  }

  [[nodiscard]] Book book_of(bool walked_alone) const {
    std::vector<BookSegment> segments;
    for (const Segment& one : segments_) {
      if (one.data && (one.is_walked || !walked_alone)) segments.push_back({one.name, *one.data});
    }
    if (walked_alone || !is_aligned_) return Book::side_by_side(std::move(segments));
    return Book(std::move(segments));
  }

  Execution execution_;
  std::vector<LineChanges> walks_;
  std::vector<Segment> segments_;
  bool is_aligned_ = true;  ///< Of today's book.
};

}  // namespace runoff::detail

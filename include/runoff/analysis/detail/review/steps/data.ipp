#pragma once

#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/analysis/detail/review/movement/line_past.ipp>
#include <runoff/analysis/detail/review/parts/choices.ipp>
#include <runoff/analysis/detail/review/steps/mixed_books.ipp>
#include <runoff/analysis/detail/review/steps/origin_choices.ipp>
#include <utility>

/// Which lines are reviewed, and with which choices.
namespace runoff {
namespace detail {

inline void choose_methods(LineChoices& line, const LinePlan& defaults, const LinePlan& own) {
  for (const LinePlan* plan : {&defaults, &own}) {
    for (const MethodChoice& choice : plan->methods) {
      MethodChoice* same = find_named(line.methods, choice.name);
      if (same != nullptr) *same = choice;
      if (same == nullptr) line.methods.push_back(choice);
    }
  }
  for (const MethodChoice& choice : own.methods) line.own_methods.insert(choice.name);
}

inline RangeChoice chosen_range(const RangeChoice& defaults, const RangeChoice& own) {
  RangeChoice choice = own.method || own.cv ? own : defaults;
  choice.move = own.move ? own.move : defaults.move;
  if (!own.source.empty()) choice.source = own.source;
  return choice;
}

inline void remark_on_unused_methods(LineChoices& line, const LinePlan& defaults,
                                     const LinePlan& own) {
  constexpr auto unused =
      " for this line, but has no weight, so the reserve does not depend on it.";
  for (const MethodChoice& choice : own.methods) {
    const auto weighted = [&](const auto& one) { return one.second.weights.contains(choice.name); };
    if (std::any_of(line.selections.begin(), line.selections.end(), weighted)) continue;
    if (own.range.method == choice.name) continue;
    if (find_named(defaults.methods, choice.name) != nullptr) {
      line.remarks.add(Code::changed_method_unused, "Method ", at_method(choice.name),
                       " is changed", unused);
    } else {
      line.remarks.add(Code::added_method_unused, "Method ", at_method(choice.name), " is added",
                       unused, " To change another method, use that one's name.");
    }
  }
}

/// What is held is in today's units.
inline void choose_hold(LineChoices& line, const BookSegment& segment, const LinePlan& own,
                        const ReviewPlan& plan) {
  const LinePlan& given = own.hold ? own : plan.defaults;
  if (given.hold.value_or(Hold::none) == Hold::none) return;
  if (!plan.last) {
    fail<OptionError>(Code::missing_option, in_line(given.source, line.name), mention("hold"),
                      " needs a ", mention("last-review"), " to hold from.");
  }
  const SavedReview::Line* last = find_named(plan.last->lines, line.name);
  if (last == nullptr || last->origins.empty()) {
    line.remarks.add(Code::not_held, "Nothing is held, as it was not in the last review.");
    return;
  }
  if (!is_all_paid_known(segment.experience)) return;  // The selection refuses it.
  const LinePast past = past_of_line(*last, saved_cells(segment.experience), segment, plan);
  if (past.has_other_origins) {
    line.remarks.add(Code::not_held,
                     "Nothing is held, as the last review's origins were of another length.");
    return;
  }
  line.hold = given.hold.value();
  line.held = past.then;
}

inline int months_to_valuation(const BookSegment& segment, std::optional<Month> valuation) {
  if (!valuation) return 0;
  const auto data_to = segment.experience.axes().valuation();
  if (data_to && *data_to <= *valuation && *valuation - *data_to <= 12)
    return *valuation - *data_to;
  fail<OptionError>(
      Code::out_of_range, in_line("", segment.name),
      "an early close needs dated data that end at most a year before the valuation, ",
      to_string(*valuation), ".");
}

inline LineChoices choices_for(const BookSegment& segment, const LinePlan& own,
                               const ReviewPlan& plan) {
  LineChoices line{.name = segment.name,
                   .range = chosen_range(plan.defaults.range, own.range),
                   .elapsed = plan.elapsed,
                   .booked_margin = own.booked_margin};
  for (const auto* accepted : {&own.accepted, &plan.defaults.accepted, &plan.accepted})
    line.accepted.insert(line.accepted.end(), accepted->begin(), accepted->end());
  choose_methods(line, plan.defaults, own);
  choose_selections(line, plan.defaults, own, segment.experience);
  choose_hold(line, segment, own, plan);
  choose_parts(line, own, plan, segment.experience.axes());
  line.ceded = own.ceded ? own.ceded : plan.defaults.ceded;
  line.discount = own.discount ? own.discount : plan.defaults.discount;
  if (line.discount) check(*line.discount);
  const bool was_ceded = plan.last && plan.last->cessions;
  line.keeps_draws = is_reinsured(line, plan.treaties) ||
                     (was_ceded && is_reinsured(line, plan.last->cessions->treaties));
  line.months_projected = months_to_valuation(segment, plan.valuation);
  remark_on_unused_methods(line, plan.defaults, own);
  return line;
}

/// With paid as its measure, and with the exposures that the plan gives.
inline Book planned_book(const Book& book, const ReviewPlan& plan) {
  std::vector<BookSegment> segments;
  for (const auto& [name, experience] : book) {
    Exposure exposure = experience.axes().exposure().changed_by(plan.defaults.exposure);
    if (const auto own = plan.lines.find(name); own != plan.lines.end())
      exposure = exposure.changed_by(own->second.exposure);
    segments.push_back(
        {name, experience.with_measure(Measure::paid).with_exposure(exposure).alone()});
  }
  if (!book.is_aligned()) return Book::side_by_side(std::move(segments), book.remarks());
  return Book(std::move(segments), book.remarks());
}

inline void check_plan(const ReviewPlan& plan, const Book& book) {
  for (const auto& [name, line] : plan.lines) {
    if (book.find(name) != nullptr) continue;
    fail<OptionError>(Code::unknown_name, line.source, line.source.empty() ? "" : ": ",
                      no_such("line", name, names_in(book)));
  }
  if (plan.defaults.leave_out || plan.defaults.booked_margin) {
    fail<OptionError>(Code::not_applicable,
                      "leaving out and a booked margin are for single lines, "
                      "not for the defaults.");
  }
  if (plan.replicates < 100) {
    fail<OptionError>(Code::out_of_range, "a review needs 100 replicates or more, not ",
                      plan.replicates, ".");
  }
  check(plan.margin);
  check_currencies(plan, book);
  for (const double level : plan.quantiles) check_probability(level, false);
  check_probability(plan.allocation_level, false);
  check_probability(plan.adjustment_confidence, false);
}

}  // namespace detail

RUNOFF_INLINE ReviewData review_data(const Book& book, const ReviewPlan& plan) {
  using namespace detail;
  ReviewData data{planned_book(book, plan), {}};
  const auto names = names_in(book);
  check_plan(plan, book);
  check_default_events(plan, book);
  const LinePlan no_changes;
  for (const BookSegment& segment : data.book) {
    const auto found = plan.lines.find(segment.name);
    const LinePlan& own = found == plan.lines.end() ? no_changes : found->second;
    if (own.leave_out) data.left_out.push_back(segment.name);
    if (!own.leave_out) data.lines.push_back(choices_for(segment, own, plan));
  }
  if (data.lines.empty()) fail<OptionError>(Code::empty_data, "every line is left out.");
  check_one_date(data);
  for (LineChoices& line : data.lines) remark_on_peers(line, data.book);
  data.dependence = restricted(plan.dependence, names, names_in(data.lines));

  // A line's draws are held four times over, in 8 bytes each.
  const Index lines = std::ssize(data.lines);
  const double bytes = 4 * 8 * static_cast<double>(plan.replicates) * static_cast<double>(lines);
  check_memory(bytes, plan.memory_budget,
               text(plan.replicates, " replicates of ", counted(lines, "line")), "take fewer");
  // Those of each origin that is reinsured are held up to six times over.
  double origins = 0;
  for (const LineChoices& line : data.lines) {
    if (line.keeps_draws)
      origins += static_cast<double>(data.book.at(line.name).experience.axes().origins());
  }
  check_memory(bytes + (6 * 8 * static_cast<double>(plan.replicates) * origins), plan.memory_budget,
               text(plan.replicates, " replicates of each origin that is reinsured"), "take fewer");
  return data;
}

}  // namespace runoff

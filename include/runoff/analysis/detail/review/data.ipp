#pragma once

#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/core/detail/plain_number.hpp>
#include <utility>

/// Which lines are reviewed, with which methods, and which selection holds for each origin.
namespace runoff {
namespace detail {

/// The first and the last row of a `Selection::origins`.
inline std::pair<Index, Index> ends_of_origins(const Axes& axes, const std::string& origins) {
  const auto& labels = axes.labels().origins;
  const auto row_of = [&](std::string_view label) {
    const Index row = position_of_origin(labels, trimmed(label));
    if (row < axes.origins()) return row;
    fail<OptionError>(Code::unknown_name, no_such("origin", trimmed(label), labels));
  };
  const Index last = axes.origins() - 1;
  if (origins.empty()) return {0, last};
  const bool is_label = is_among(labels, origins);
  if (const auto dots = origins.find(".."); !is_label && dots != std::string::npos) {
    const std::string from = origins.substr(0, dots);
    const std::string to = origins.substr(dots + 2);
    return {from.empty() ? 0 : row_of(from), to.empty() ? last : row_of(to)};
  }
  if (is_label || !origins.starts_with("latest")) return {row_of(origins), row_of(origins)};
  if (origins == "latest") return {last, last};
  const double count = plain_number(trimmed(origins.substr(6))).value_or(0);
  if (count < 1 || count != std::floor(count)) {
    fail<OptionError>(Code::malformed_option, in_quotes(origins),
                      " is not of the form 'latest 2'.");
  }
  const double there = std::min(count, static_cast<double>(axes.origins()));
  return {axes.origins() - static_cast<Index>(there), last};
}

inline std::vector<Index> origins_named(const Axes& axes, const std::string& origins) {
  const auto [first, last] = ends_of_origins(axes, origins);
  if (first > last)
    fail<OptionError>(Code::out_of_range, "the origins ", in_quotes(origins), " run backwards.");
  std::vector<Index> rows(last - first + 1);
  std::iota(rows.begin(), rows.end(), first);
  return rows;
}

/// The same for a default, which may name origins that only other lines have.
inline std::vector<Index> origins_named_in_part(LabelScope scope, const std::string& origins) {
  const auto own = attempt("", [&] { return origins_named(scope.axes, origins); });
  if (own.result) return *own.result;
  if (!scope.context.wider) throw OptionError(own.reason());
  for (const Axes& other : *scope.context.wider) {
    const auto theirs = attempt("", [&] { return origins_named(other, origins); }).result;
    if (!theirs) continue;
    std::vector<Index> rows;
    for (const Index i : *theirs)
      rows.push_back(position_of_origin(scope.axes.labels().origins, other.origin_label(i)));
    std::erase(rows, scope.axes.origins());
    return rows;
  }
  throw OptionError(own.reason());
}

/// Without those that are zero, and adding up to exactly 1.
inline std::map<std::string, double> checked_weights(std::map<std::string, double> weights,
                                                     const std::vector<MethodChoice>& methods) {
  double sum = 0;
  for (const auto& [name, weight] : weights) {
    if (find_named(methods, name) == nullptr)
      fail<OptionError>(Code::unknown_name, no_such("method", name, names_in(methods)));
    if (!(weight >= 0)) {
      fail<OptionError>(Code::out_of_range, "the weight of ", at_method(name), " is ", weight,
                        ", but it must be zero or more.");
    }
    sum += weight;
  }
  // Three weights of 0.333 are meant as thirds.
  if (!(std::abs(sum - 1) < 0.002))
    fail<OptionError>(Code::out_of_range, "the weights add up to ", sum, ", not to 1.");
  std::erase_if(weights, [](const auto& one) { return one.second == 0; });
  for (auto& one : weights) one.second /= sum;
  return weights;
}

inline Selection checked_selection(Selection selection, Index width, const LineChoices& line) {
  if (!selection.ultimate) {
    if (selection.weights.empty())
      fail<OptionError>(Code::missing_option, "give weights or an ultimate.");
    selection.weights = checked_weights(selection.weights, line.methods);
    return selection;
  }
  if (!selection.weights.empty())
    fail<OptionError>(Code::conflicting_options, "give weights or an ultimate, not both.");
  const bool moves = selection.origins.starts_with("latest") || selection.origins.ends_with("..");
  if (width > 1 || moves || !std::isfinite(*selection.ultimate)) {
    fail<OptionError>(Code::malformed_option,
                      "an ultimate is one number, for one origin that is named by its label.");
  }
  return selection;
}

struct PlacedSelection {
  Selection selection;
  std::vector<Index> rows;
};

/// By the number of origins that each covers. One for all origins is the widest.
inline std::multimap<Index, PlacedSelection> narrowest_first(const std::vector<Selection>& given,
                                                             bool is_own, const LineChoices& line,
                                                             LabelScope scope) {
  std::multimap<Index, PlacedSelection> placed;
  for (const Selection& one : given) {
    std::string source = one.source;
    try {
      const auto rows = is_own ? origins_named(scope.axes, one.origins)
                               : origins_named_in_part(scope, one.origins);
      if (!one.weights_source.empty()) source = one.weights_source;
      const Index width = one.origins.empty() ? limits::periods + 1 : std::ssize(rows);
      placed.emplace(width, PlacedSelection{checked_selection(one, width, line), rows});
    } catch (const OptionError& error) {
      fail_at(in_line(source, line.name), error);
    }
  }
  return placed;
}

/// Each origin takes the narrowest of these selections that covers it, in place of any that it had.
inline void apply_selections(LineChoices& line, const std::multimap<Index, PlacedSelection>& placed,
                             const Axes& axes) {
  std::vector<Index> width_taken(axes.origins(), 0);
  for (const auto& [width, entry] : placed) {
    const auto& [selection, rows] = entry;
    bool has_effect = rows.empty() || selection.origins.empty();
    for (const Index i : rows) {
      Selection& held = line.selections[axes.origin_label(i)];
      if (width_taken[i] == width) {
        fail<OptionError>(Code::conflicting_options, in_line(selection.source, line.name),
                          in_quotes(selection.origins), " and ", in_quotes(held.origins),
                          " both cover origin ", at_origin(axes, i),
                          ", and neither is narrower. Leave it out of one.");
      }
      if (width_taken[i] != 0) continue;
      if (selection.origins.empty() && !held.origins.empty()) {
        line.remarks.merge({Remark(Code::default_weights_replaced,
                                   message_of("The line's own weights take the place of the "
                                              "defaults' for ",
                                              in_quotes(held.origins), "."))});
      }
      width_taken[i] = width;
      held = selection;
      has_effect = true;
    }
    if (has_effect) continue;
    line.remarks.add(Code::idle_selection, "The choice for ", in_quotes(selection.origins),
                     " has no effect, as narrower ones cover all its origins.");
  }
}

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

inline void choose_selections(LineChoices& line, const LinePlan& defaults, const LinePlan& own,
                              LabelScope scope) {
  const Axes& axes = scope.axes;
  if (line.methods.size() == 1) {
    const MethodChoice& only = line.methods[0];
    for (const auto& label : axes.labels().origins)
      line.selections[label] = {.weights = {{only.name, 1}}, .source = only.source};
  }
  apply_selections(line, narrowest_first(defaults.selections, false, line, scope), axes);
  apply_selections(line, narrowest_first(own.selections, true, line, scope), axes);
  for (Index i = 0; i < axes.origins(); ++i) {
    if (line.selections.contains(axes.origin_label(i))) continue;
    const std::string& source = own.source.empty() ? defaults.source : own.source;
    const char* lack = line.methods.empty()
                           ? " has no method."
                           : " needs weights on the methods, as there are several.";
    fail<OptionError>(Code::missing_option, in_line(source, line.name), "origin ",
                      at_origin(axes, i), lack);
  }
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
  return Book(std::move(segments), book.remarks());
}

inline void check_plan(const ReviewPlan& plan, const std::vector<std::string>& names) {
  for (const auto& [name, line] : plan.lines) {
    if (is_among(names, name)) continue;
    fail<OptionError>(Code::unknown_name, line.source, line.source.empty() ? "" : ": ",
                      no_such("line", name, names));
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
  for (const double level : plan.quantiles) check_probability(level, false);
  check_probability(plan.allocation_level, false);
  check_probability(plan.adjustment_confidence, false);
}

}  // namespace detail

RUNOFF_INLINE ReviewData review_data(const Book& book, const ReviewPlan& plan) {
  using namespace detail;
  ReviewData data{planned_book(book, plan), {}};
  const auto names = names_in(book);
  check_plan(plan, names);
  const LinePlan no_changes;
  for (const BookSegment& segment : data.book) {
    const auto found = plan.lines.find(segment.name);
    const LinePlan& own = found == plan.lines.end() ? no_changes : found->second;
    if (own.leave_out) data.left_out.push_back(segment.name);
    if (!own.leave_out) data.lines.push_back(choices_for(segment, own, plan));
  }
  if (data.lines.empty()) fail<OptionError>(Code::empty_data, "every line is left out.");
  data.dependence = restricted(plan.dependence, names, names_in(data.lines));

  // A line's draws are held four times over, in 8 bytes each.
  const Index lines = std::ssize(data.lines);
  const double bytes = 4 * 8 * static_cast<double>(plan.replicates) * static_cast<double>(lines);
  check_memory(bytes, plan.memory_budget,
               text(plan.replicates, " replicates of ", counted(lines, "line")), "take fewer");
  return data;
}

}  // namespace runoff

#pragma once

#include <runoff/analysis/detail/review/output/cessions.ipp>
#include <runoff/analysis/detail/review/output/expenses.ipp>
#include <runoff/analysis/detail/review/what_if/stresses.ipp>
#include <set>

/// What is kept of the review that a scenario gives, beside the review itself.
namespace runoff::detail {

inline void check_scenarios(const ReviewPlan& plan) {
  std::set<std::string> names;
  for (const Scenario& one : plan.scenarios) {
    const std::string place = one.source.empty() ? "" : one.source + ": ";
    if (one.name.empty() || !names.insert(one.name).second)
      fail<OptionError>(Code::duplicate, place, "each scenario needs a name of its own.");
    for (const double rate : {one.inflation, one.rate_shift}) {
      if (std::abs(rate) < 1) continue;
      fail<OptionError>(Code::out_of_range, place, "in scenario ", in_quotes(one.name),
                        ", a rate is a fraction between -1 and 1, such as 0.02, not ", rate, ".");
    }
  }
  if (plan.replay < 0)
    fail<OptionError>(Code::out_of_range, "a replay cannot have ", plan.replay, " dates.");
}

inline void add_by_key(ScenarioFigures::ByKey& figures, const ReviewRow& row,
                       const ReviewColumns& columns) {
  for (const auto& column : columns) {
    if (column.key) figures[*column.key] = column.figure(row);
  }
}

/// Without the change. The draws are not kept.
inline ScenarioFigures scenario_figures(const ReviewRow& row, const std::vector<double>& levels) {
  ScenarioFigures figures{.name = row.label,
                          .selected = {.method = "selected", .total = row.selected},
                          .present_value = row.risk->present_value,
                          .capital = row.capital->allocated,
                          .ultimates = row.ultimates};
  add_by_key(figures.quantiles, row, range_columns(levels));
  for (const auto& columns : {reserve_columns(row.selected), capital_columns(), margin_columns()})
    add_by_key(figures.others, row, columns);
  return figures;
}

inline ScenarioPart scenario_part(const ReviewRow& row, const std::vector<double>& levels) {
  ScenarioPart part{.selected = {.method = "selected", .total = row.selected},
                    .present_value = row.risk->present_value};
  add_by_key(part.quantiles, row, range_columns(levels));
  for (const auto& columns : {part_columns(), part_margin_columns()})
    add_by_key(part.others, row, columns);
  return part;
}

inline void add_scenario_parts(ScenarioResult& result,
                               std::optional<ScenarioPart> ScenarioFigures::* part,
                               const BookReview& whole, const CessionSide& side) {
  const auto rows = rows_of(whole, side);
  result.total.*part = scenario_part(rows.total, whole.quantiles);
  for (std::size_t k = 0; k < rows.parts.size(); ++k) {
    ScenarioPart& own =
        (result.lines[k].*part).emplace(scenario_part(rows.parts[k], whole.quantiles));
    own.selected = side.in(whole.lines[k]).selected;
  }
}

/// Where only one of the two cedes anything, the other's net is its gross.
inline void compare_parts(const ScenarioFigures& before, ScenarioFigures& after) {
  if (!before.ceded && !after.ceded) return;
  if (!after.ceded || !after.net) {
    after.ceded = ScenarioPart{.others = {{"reserve", 0}, {"present_value", 0}}};
    after.net = ScenarioPart{after.selected, after.present_value, {}, after.quantiles};
    add_by_key(after.net->others, {.selected = after.selected.total}, part_columns());
    after.net->others["present_value"] = after.present_value;
  }
  const ScenarioPart then = before.ceded.value_or(ScenarioPart{});
  const Impact ceded{after.ceded->selected.total.reserve - then.selected.total.reserve,
                     after.ceded->present_value - then.present_value};
  after.ceded->change = ceded;
  after.net->change = {after.change.reserve - ceded.reserve,
                       after.change.present_value - ceded.present_value};
}

inline void add_scenario_expenses(ScenarioResult& result, const BookReview& whole) {
  const auto rows = expense_rows(whole);
  for (const auto& column : expense_columns()) {
    const std::string key = column.key.value_or(column.heading);
    result.total.others[key] = column.figure(rows.total);
    for (std::size_t k = 0; k < rows.parts.size(); ++k)
      result.lines[k].others[key] = column.figure(rows.parts[k]);
  }
}

inline ScenarioResult scenario_result(const BookReview& whole, const std::vector<double>& levels) {
  const auto rows = rows_of(whole);
  ScenarioResult result{.total = scenario_figures(rows.total, levels)};
  for (std::size_t k = 0; k < rows.parts.size(); ++k) {
    result.lines.push_back(scenario_figures(rows.parts[k], levels));
    result.lines.back().selected = whole.lines[k].selected;
  }
  if (whole.expenses) add_scenario_expenses(result, whole);
  if (!whole.cessions) return result;
  add_scenario_parts(result, &ScenarioFigures::ceded, whole, ceded_side);
  add_scenario_parts(result, &ScenarioFigures::net, whole, net_side);
  return result;
}

inline Impact change_from(const ScenarioFigures& before, const ScenarioFigures& after) {
  return {after.selected.total.reserve - before.selected.total.reserve,
          after.present_value - before.present_value, after.capital - before.capital};
}

inline bool same_figures(const ScenarioFigures& one, const ScenarioFigures& other) {
  const ScenarioPart none;
  return one.net.value_or(none).others == other.net.value_or(none).others &&
         one.others == other.others && one.quantiles == other.quantiles &&
         one.selected.total.reserve == other.selected.total.reserve;
}

/// Those on reading a scenario's own book and plan, of a kind that the review's do not have.
inline Remarks warnings_on_data(const Scenario& scenario, const Book& book,
                                const ReviewPlan& plan) {
  Remarks remarks;
  const auto add_new = [&](const Remarks& own, const Remarks& base) {
    for (const Remark& warning : own.warnings()) {
      if (!base.has(warning.code))
        remarks.merge({warning}, message_of("In scenario ", in_quotes(scenario.name), ": "));
    }
  };
  if (scenario.book) add_new(scenario.book->remarks(), book.remarks());
  if (scenario.plan) add_new(scenario.plan->remarks, plan.remarks);
  return remarks;
}

/// Sets the changes. Gives the warnings of a kind that the review does not have on that line,
/// unless they are accepted. `whole` is the review that `result` was taken from.
inline Remarks compare_scenario(ScenarioResult& result, const BookReview& whole,
                                const ScenarioResult& base) {
  std::map<std::string, const ScenarioFigures*> unmatched;
  for (const ScenarioFigures& line : base.lines) unmatched[line.name] = &line;
  const ScenarioFigures nothing{.selected = {.total = {.label = "total"}}};
  bool is_idle = same_figures(result.total, base.total);
  Remarks remarks;
  for (std::size_t k = 0; k < result.lines.size(); ++k) {
    ScenarioFigures& line = result.lines[k];
    const auto match = unmatched.extract(line.name);
    const ScenarioFigures& before = match ? *match.mapped() : nothing;
    line.change = change_from(before, line);
    compare_parts(before, line);
    is_idle = is_idle && same_figures(line, before);
    for (const Remark& warning : unaccepted(line.selected.remarks, whole.lines[k].accepted)) {
      if (before.selected.remarks.has(warning.code)) continue;
      const Message place =
          message_of("In scenario ", in_quotes(result.name), ", on ", at_segment(line.name), ": ");
      remarks.merge({warning}, place);
    }
  }
  for (const auto& [name, before] : unmatched) {
    ScenarioFigures& gone = result.lines.emplace_back(nothing);
    gone.name = name;
    gone.change = change_from(*before, nothing);
    compare_parts(*before, gone);
  }
  result.total.change = change_from(base.total, result.total);
  compare_parts(base.total, result.total);
  if (is_idle) {
    remarks.add(
        Code::idle_scenario, "Scenario ", in_quotes(result.name),
        " changes no reserve, range or margin. A method needs weight to count, and a line's "
        "own keys hold over the defaults'.");
  }
  return remarks;
}

}  // namespace runoff::detail

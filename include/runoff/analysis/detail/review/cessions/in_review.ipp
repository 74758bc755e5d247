#pragma once

#include <runoff/analysis/detail/review/cessions/ceded_movement.ipp>
#include <runoff/analysis/detail/review/cessions/cessions.ipp>

/// The step of cessions in a whole review, which is at its valuation by then.
namespace runoff::detail {

/// Those of the last review count until their reserves have been released.
inline bool has_cessions(const ReviewData& data, const ReviewPlan& plan) {
  const auto is_stated = [](const LineChoices& line) { return line.ceded.has_value(); };
  if (!plan.treaties.empty() || std::any_of(data.lines.begin(), data.lines.end(), is_stated))
    return true;
  return plan.last && plan.last->cessions && has_terms(*plan.last->cessions);
}

inline GrossLine gross_line(const LineReview& line, const LineChoices& choices,
                            const LineValue& value, double inflation) {
  GrossLine gross{.choices = choices,
                  .experience = line.experience,
                  .payments = line.payments,
                  .selected = line.selected,
                  .value = value,
                  .in_book = line.risk.range,
                  .parts = line.parts,
                  .premiums = line.premiums,
                  .inflation = inflation};
  if (!line.early_close) return gross;
  for (const EarlyClose& close : line.early_close->origins) {
    gross.projected_paid.push_back(close.projected_paid);
    gross.projected_cost.push_back(close.projected_exposure);
  }
  return gross;
}

inline SavedCessions::Line saved_ceded_line(const GrossLine& line, const Summary<>& ceded) {
  const CededChoice choice = line.choices.ceded.value_or(CededChoice{});
  const auto ratios = ceded_ratios(choice, line.payments);
  SavedCessions::Line saved{.is_stated = choice.is_stated()};
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    const Reserve<>& origin = ceded.origins[i];
    saved.origins[origin.label] = {origin.latest.value_or(0), origin.reserve,
                                   line.selected.origins[i].latest.value_or(0), ratios[i],
                                   origin.case_reserves};
  }
  return saved;
}

/// `values` are the lines', as they were before they were joined.
template <Deferred Real>
void add_cessions(BookReview& whole, const std::vector<LineValue>& values, double inflation,
                  bool has_new_rates, const ReviewData& data, const ReviewPlan& plan,
                  const Execution& execution) {
  std::vector<GrossLine> lines;
  for (std::size_t k = 0; k < values.size(); ++k)
    lines.push_back(gross_line(whole.lines[k], data.lines[k], values[k], inflation));
  BookCessions found = cede_lines<Real>(lines, whole.risk, data.dependence, plan, execution);
  SavedCessions& saved = whole.saved.cessions.emplace(SavedCessions{plan.treaties});
  for (std::size_t k = 0; k < lines.size(); ++k) {
    saved.lines[whole.lines[k].name] = saved_ceded_line(lines[k], found.lines[k].ceded.selected);
    whole.lines[k].cessions = std::move(found.lines[k]);
  }
  whole.cessions = std::move(found.total);
  whole.conventions.push_back(
      {"ceded", "the mean of the replicates, before default and reinstatement premiums"});
  add_remarks(whole, found.remarks);
  if (plan.last && !whole.movement.empty())
    CededMovement(whole, std::move(lines), has_new_rates, plan, execution).add_to_review();
}

}  // namespace runoff::detail

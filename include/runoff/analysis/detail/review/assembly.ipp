#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/movement/true_up.ipp>
#include <runoff/analysis/detail/review/output/record.ipp>
#include <runoff/analysis/detail/review/saved/saved_currencies.ipp>
#include <runoff/analysis/detail/review/saved/saving_line.ipp>
#include <runoff/analysis/detail/review/what_if/kept_work.ipp>
#include <runoff/core/version.hpp>
#include <utility>

/// A line's steps in order, and the lines put together.
namespace runoff::detail {

/// For each origin's part that is reserved.
inline void add_premiums(LineReview& line, const LineChoices& choices) {
  const Experience& experience = line.experience;
  if (experience.premiums().empty()) return;
  const auto premiums =
      attempt("", [&] { return for_origins(experience.premiums(), experience, "premium", true); });
  if (!premiums.result) {
    const Message words = message_of("There are no loss ratios: ", premiums.reason());
    return add_remarks(line.selected, {Remark(Code::no_loss_ratios, words)});
  }
  line.premiums = *premiums.result;
  Remarks remarks;
  line.premiums = whole_premiums(std::move(line.premiums), experience.axes(), remarks);
  add_remarks(line.selected, remarks);
  for (Index i = 0; i < std::ssize(line.premiums); ++i)
    line.premiums[i] *= reserved_share(choices, experience.axes(), i);
}

inline void add_unexpired(LineReview& line, const std::vector<double>& costs) {
  if (costs.empty()) return;
  for (std::size_t i = 0; i < costs.size(); ++i) line.selected.origins[i].unexpired = costs[i];
  line.selected.total.unexpired = std::accumulate(costs.begin(), costs.end(), 0.0);
}

/// A method that has no weight and gives no range keeps its warnings to itself.
inline Remarks remarks_on_methods(const LineReview& line,
                                  const std::vector<std::string>& in_range) {
  Remarks remarks;
  for (const MethodResult& method : line.methods) {
    if (!method.summary) {
      remarks.add(Code::method_not_fitted, "Method ", at_method(method.name),
                  " cannot be fitted: ", refusal_of(method));
    } else if (is_among(in_range, method.name) || share_of_reserve(method) > 0) {
      remarks.merge(method.summary->remarks.warnings().other_than(line.selected.remarks),
                    message_of("In method ", at_method(method.name), ": "));
    }
  }
  return remarks;
}

/// Methods, selection and cash flows, for one line. Its range is its reserve alone.
inline std::pair<LineReview, SelectedUltimates> select_line(const BookInHand& data,
                                                            const LineChoices& choices,
                                                            KeptWork& kept,
                                                            const Execution& execution) {
  const Experience& experience = data.book.at(choices.name).experience;
  const auto parts = kept.parts(data, choices);
  const std::vector<MethodResult> methods = kept.methods(data, choices, parts, execution);
  SelectedUltimates selected = kept.select(experience, choices, methods);
  selected.parts = parts;  // Even if it has no method.
  const SelectedPayments timed = time_payments(experience, choices, selected);
  const Summary<> figures = summary(timed.payments);

  LineReview line{.name = choices.name,
                  .experience = experience,
                  .methods = selected.methods,
                  .payments = timed.payments,
                  .selected = figures,
                  .bases = selected.bases,
                  .premiums = {},
                  .risk = {Sample(std::span(&figures.total.reserve, 1))},
                  .accepted = choices.accepted,
                  .parts = parts,
                  .capped = timed.capped};
  line.selected.method = "selected";
  if (parts) add_remarks(line.selected, parts->remarks);
  line.selections = choices.selections;
  add_premiums(line, choices);
  add_unexpired(line, unexpired_costs(selected));
  for (const Remarks& remarks : {choices.remarks, timed.remarks, selected.remarks})
    add_remarks(line.selected, remarks);
  return {std::move(line), std::move(selected)};
}

inline void add_range(LineReview& line, const LineRange& range) {
  line.range_basis = range.basis;
  line.selected.total.se = range.sample.deviation();
  for (std::size_t i = 0; i < range.origin_errors.size(); ++i)
    line.selected.origins[i].se = range.origin_errors[i];
  append(line.selected.conventions, range.conventions);
}

/// `select_line`, then its range and its value.
inline std::pair<LineReview, LineValue> review_line(const BookInHand& data,
                                                    const LineChoices& choices, KeptWork& kept,
                                                    const ReviewPlan& plan,
                                                    const Execution& execution) {
  const SimulationOptions simulation{.replicates = plan.replicates,
                                     .seed = plan.seed,
                                     .threads = execution.threads,
                                     .memory_budget = plan.memory_budget,
                                     .progress = execution.progress};
  auto [line, selected] = select_line(data, choices, kept, execution);
  const LineRange range = kept.range(data.version, choices, selected, line.payments, simulation);
  auto [value, early_close] =
      value_at_valuation({line.experience, choices, line.payments}, selected, range, plan);

  const Remarks on_methods = remarks_on_methods(line, range.methods);
  add_range(line, range);
  line.risk = value.risk;
  line.early_close = std::move(early_close);
  line.discount = with_spread_in_rates(curve_of_line(choices, plan));
  Conventions& conventions = line.selected.conventions;
  if (choices.discount)
    conventions.push_back(discounting_words(*choices.discount, line.experience.axes()));
  if (line.parts) append(conventions, line.parts->apart.conventions);
  for (const Remarks& remarks : {on_methods, range.remarks, value.remarks})
    add_remarks(line.selected, remarks);
  return {std::move(line), std::move(value)};
}

inline BookReview whole_review(std::vector<LineReview> lines, const TotalValue& total,
                               const ReviewData& data, const ReviewPlan& plan) {
  SavedReview saved{lines[0].experience.axes().valuation()};
  saved.version = library_version;
  saved.left_out = data.left_out;
  std::vector<const Summary<>*> summaries;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    lines[k].risk.range = total.ranges.lines[k].sample;
    saved.lines.push_back(saved_in_full(data.lines[k], lines[k]));
    summaries.push_back(&lines[k].selected);
  }
  save_currencies(saved, plan);
  Reserve<> sum = sum_of_totals(summaries);
  sum.se = total.risk.range.deviation();
  // A lone line's warnings are also the whole review's.
  std::vector<Acceptance> accepted = lines[0].accepted;
  if (lines.size() > 1) {
    accepted = plan.defaults.accepted;
    accepted.insert(accepted.end(), plan.accepted.begin(), plan.accepted.end());
  }
  BookReview whole{.title = plan.title,
                   .valuation = saved.valuation,
                   .lines = std::move(lines),
                   .total = sum,
                   .risk = total.risk,
                   .allocation = allocate_capital(total.ranges, plan.allocation_level),
                   .quantiles = plan.quantiles,
                   .left_out = data.left_out,
                   .conventions = conventions_of_plan(plan, data, saved.valuation),
                   .notes = data.book.notes(),
                   .saved = saved,
                   .accepted = accepted,
                   .remarks = data.book.remarks()};
  whole.currency = plan.currencies;
  if (const auto& last = plan.last)
    whole.last_valuation = last->projected_to ? last->projected_to : last->valuation;
  return whole;
}

inline Remarks remarks_on_curves(const ReviewData& data, const ReviewPlan& plan) {
  Remarks remarks;
  if (!plan.margin.discount.rates.empty() || shares_rates(data, plan)) return remarks;
  remarks.add(Code::margin_not_discounted,
              "The lines' curves differ, and the book has none, so the total's risk margin is not "
              "discounted. Give the book's ",
              mention("discount"), " too.");
  return remarks;
}

inline Remarks remarks_on_whole(const BookReview& whole, const Dependence& dependence) {
  Remarks remarks;
  if (!whole.left_out.empty())
    remarks.add(Code::lines_left_out, "The plan leaves out ", listed(whole.left_out, ", ", 50),
                ".");
  const bool is_given =
      dependence.correlation || !dependence.matrix.empty() || dependence.degrees_of_freedom;
  if (whole.lines.size() > 1 && !is_given) {
    remarks.add(Code::lines_taken_as_independent,
                "No dependence was given, so the lines are taken as independent. The total's range "
                "is then likely to be too narrow.");
  }
  if (!whole.risk.margin)
    remarks.add(Code::no_risk_margin, "There is no risk margin, as the lags do not divide a year.");
  std::vector<Attempt<Summary<>>> summaries;
  for (const LineReview& line : whole.lines) summaries.push_back({line.name, line.selected});
  warn_of_segments(remarks, summaries);
  return remarks;
}

}  // namespace runoff::detail

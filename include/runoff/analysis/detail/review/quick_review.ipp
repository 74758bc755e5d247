#pragma once

#include <runoff/analysis/detail/review/review.ipp>
#include <runoff/analysis/quick_review.hpp>
#include <utility>

/// The steps of review.ipp that need no draws.
namespace runoff {
namespace detail {

/// Only what is held from the last review needs that at today's exchange rates, which is costly.
inline ReviewData data_to_select_from(const Book& book, const ReviewPlan& plan,
                                      const Execution& execution) {
  const auto holds = [](const LinePlan& line) {
    return line.hold.value_or(Hold::none) != Hold::none;
  };
  const auto line_holds = [&](const auto& line) { return holds(line.second); };
  if (!holds(plan.defaults) && std::none_of(plan.lines.begin(), plan.lines.end(), line_holds))
    return review_data(book, plan);
  return review_data(book, Exchange(book, plan, execution).plan());
}

/// At the date of the data, with any early close worked out.
inline LineReview line_without_range(const BookInHand& book, const LineChoices& choices,
                                     KeptWork& kept, const Execution& execution) {
  auto [line, selected] = select_line(book, choices, kept, execution);
  add_remarks(line.selected, remarks_on_methods(line, {}));
  if (choices.months_projected != 0)
    line.early_close = project_to_valuation(line.experience, choices, selected, line.payments);
  return std::move(line);
}

/// What a treaty recovers is the mean of the replicates, but stated cessions need none.
inline std::optional<double> net_without_draws(const LineReview& line, const LineChoices& choices,
                                               const ReviewPlan& plan) {
  const auto covers = [&](const Treaty& treaty) { return names_line(treaty, line.name); };
  if (std::any_of(plan.treaties.begin(), plan.treaties.end(), covers)) return std::nullopt;
  const GrossLine gross = gross_line(line, choices, {line.name, line.risk}, 0);
  LineFlows net = flows_of(gross);
  add_flows(net, -1, stated_flows(gross, net));
  double reserve = 0;
  for (const OriginFlows& origin : net) reserve += origin.reserve();
  return reserve;
}

inline std::optional<double> net_of_all(const std::vector<QuickLine>& lines) {
  std::optional<double> sum = 0;
  for (const QuickLine& line : lines) sum = plus(sum, line.net_reserve);
  return sum;
}

inline std::vector<LineReview> lines_without_ranges(const ReviewData& data, const ReviewPlan& plan,
                                                    KeptWork& kept, const Execution& execution) {
  kept.work = {};
  kept.allow(spare_memory(data, plan));
  const BookInHand book{data.book, kept.version_of(data.book)};
  std::vector<LineReview> lines;
  for (const LineChoices& choices : data.lines) {
    const double done = static_cast<double>(lines.size()) / static_cast<double>(data.lines.size());
    lines.push_back(line_without_range(book, choices, kept, with_fixed_progress(execution, done)));
  }
  kept.sweep();
  return lines;
}

}  // namespace detail

RUNOFF_INLINE const QuickLine& QuickReview::at(std::string_view line) const {
  using namespace detail;
  if (const QuickLine* found = find_named(lines, line)) return *found;
  fail<OptionError>(Code::unknown_name, no_such("line", line, names_in(lines)));
}

RUNOFF_INLINE QuickReview quick_review(ReviewStore& store, const Book& book, const ReviewPlan& plan,
                                       const Execution& execution) try {
  using namespace detail;
  ReviewData data = data_to_select_from(book, plan, execution);
  std::vector<LineReview> lines = lines_without_ranges(data, plan, KeptWork::in(store), execution);
  std::vector<const Summary<>*> summaries;
  for (const LineReview& line : lines) summaries.push_back(&line.selected);
  QuickReview quick{
      .book = data.book, .total = sum_of_totals(summaries), .left_out = data.left_out};
  const bool cedes = has_cessions(data, plan);
  for (std::size_t k = 0; k < lines.size(); ++k) {
    LineReview& line = lines[k];
    LineChoices& choices = data.lines[k];
    if (line.early_close) {
      SavedReview::Line unsaved = saved_line(choices, line.payments);
      move_line_on(line, unsaved, quick.total);
    }
    const auto net = cedes ? net_without_draws(line, choices, plan) : std::nullopt;
    respell(line, spelling_of(plan));
    quick.lines.push_back({line.name, line.experience, std::move(choices), std::move(line.methods),
                           line.payments, std::move(line.selected), std::move(line.bases),
                           line.premiums, line.early_close, line.parts, net});
  }
  quick.net_reserve = net_of_all(quick.lines);
  report(execution.progress, 1);
  return quick;
} catch (Error& error) {
  detail::respell(error, detail::spelling_of(plan));
  throw;
}

RUNOFF_INLINE Replay replay_review(const Book& book, const ReviewPlan& plan, int dates,
                                   const Execution& execution) try {
  using namespace detail;
  if (dates < 1) fail<OptionError>(Code::out_of_range, "a replay needs 1 earlier date or more.");
  const ReviewData data = data_to_select_from(book, plan, execution);
  Replay replay = replay_of(data, dates, with_fixed_progress(execution, 0));
  replay.remarks = replay.remarks.spelled(spelling_of(plan));
  return replay;
} catch (Error& error) {
  detail::respell(error, detail::spelling_of(plan));
  throw;
}

}  // namespace runoff

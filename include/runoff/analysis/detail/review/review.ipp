#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/recalling.hpp>
#include <runoff/analysis/detail/review/accounts/book_accounts.ipp>
#include <runoff/analysis/detail/review/assembly.ipp>
#include <runoff/analysis/detail/review/attention/attention.ipp>
#include <runoff/analysis/detail/review/cessions/in_review.ipp>
#include <runoff/analysis/detail/review/exchange/exchange.ipp>
#include <runoff/analysis/detail/review/groups.ipp>
#include <runoff/analysis/detail/review/ledger/allocation.ipp>
#include <runoff/analysis/detail/review/movement/carried_over.ipp>
#include <runoff/analysis/detail/review/movement/since_last.ipp>
#include <runoff/analysis/detail/review/what_if/copula_ranks.ipp>
#include <runoff/analysis/detail/review/what_if/replay.ipp>
#include <runoff/analysis/detail/review/what_if/scenarios.ipp>
#include <runoff/analysis/detail/review/what_if/sensitivities.ipp>
#include <runoff/io/checksums.hpp>
#include <utility>

/// A whole review: its own run, then its scenarios, sensitivities and replay.
namespace runoff {
namespace detail {

inline Spelling spelling_of(const ReviewPlan& plan) {
  if (plan.spelling) return plan.spelling;
  return [](const OptionMention& option) {
    return text(option.name, option.value.empty() ? "" : " ", option.value);
  };
}

/// It is changed in place, so that it keeps its kind.
inline void respell(Error& error, const Spelling& spelling) {
  error = respelled<Error>(error, spelling);
}

inline void respell(Summary<>& figures, const Spelling& spelling) {
  set_remarks(figures, figures.remarks.spelled(spelling));
}

inline void respell(LineReview& line, const Spelling& spelling) {
  respell(line.selected, spelling);
  for (MethodResult& method : line.methods) {
    if (method.summary) respell(*method.summary, spelling);
    if (!method.refusal) continue;
    method.refusal->respell(spelling);
    method.error = method.refusal->text;
  }
}

inline void respell(BookReview& whole, const Spelling& spelling) {
  set_remarks(whole, whole.remarks.spelled(spelling));
  if (whole.replay) whole.replay->remarks = whole.replay->remarks.spelled(spelling);
  for (ScenarioResult& scenario : whole.scenarios) {
    for (ScenarioFigures& line : scenario.lines) respell(line.selected, spelling);
  }
  for (LineReview& line : whole.lines) respell(line, spelling);
}

/// Shows so much as done, whatever the part in hand reports.
inline Execution with_fixed_progress(const Execution& execution, double done) {
  const Progress progress = execution.progress;
  report(progress, done);
  return {execution.threads,
          [progress, done](double /*of_part*/) { return !progress || progress(done); }};
}

/// The steps from the methods to the total, for a review and then for each of its scenarios.
template <Deferred Real = double>
class ReviewRuns {
 public:
  /// All must outlive it.
  ReviewRuns(const ReviewData& data, const ReviewPlan& plan, KeptWork& kept,
             const Execution& execution)
      : kept_(&kept), execution_(&execution), runs_(1 + std::ssize(plan.scenarios)) {
    if (!plan.scenarios.empty()) ranks_.emplace(data, plan, execution);
  }

  /// At the date of the data.
  BookReview run(const ReviewData& data, const ReviewPlan& plan, double inflation = 0) {
    correlations_of<Real>(data.dependence,
                          names_in(data.lines));  // Refuses it before any work is done.
    const BookInHand book{data.book, kept_->version_of(data.book)};
    std::vector<LineReview> lines;
    std::vector<LineValue> values;
    for (const LineChoices& choices : data.lines) {
      const double part =
          static_cast<double>(lines.size()) / static_cast<double>(data.lines.size());
      const double done = 0.9 * (done_ + part) / static_cast<double>(runs_);
      auto [line, value] =
          review_line(book, choices, *kept_, plan, with_fixed_progress(*execution_, done));
      if (inflation != 0) inflate_line(line, value, choices, inflation, plan);
      lines.push_back(std::move(line));
      values.push_back(std::move(value));
    }
    done_ += 1;
    BookReview whole = whole_review(std::move(lines), total_of(values, data, plan), data, plan);
    values_ = std::move(values);
    return whole;
  }

  /// The expenses, cessions and groups of the latest run, once it is at its valuation. A scenario
  /// has no movement, and so no `exchange`.
  void finish(BookReview& whole, const ReviewData& data, const ReviewPlan& plan,
              double inflation = 0, const Exchange* exchange = nullptr) {
    const double done = 0.9 * done_ / static_cast<double>(runs_);
    std::vector<LineValue> values = std::exchange(values_, {});
    add_expenses(whole, plan);
    if (has_cessions(data, plan)) {
      add_cessions<Real>(whole, values, inflation, exchange != nullptr && exchange->has_effect(),
                         data, plan, with_fixed_progress(*execution_, done));
    }
    if (exchange != nullptr) exchange->open_as_reported(whole);
    add_groups<Real>(whole, std::move(values), data, plan);
  }

  /// Each is run, compared with `whole`, and cut down to its figures before the next.
  void add_scenarios(BookReview& whole, const Book& book, const ReviewPlan& plan) {
    if (plan.scenarios.empty()) return;
    const ScenarioResult base = scenario_result(whole, plan.quantiles);
    ReviewPlan own = plan;
    own.scenarios.clear();
    for (const Scenario& scenario : plan.scenarios) {
      const BookReview other = run_scenario(scenario, book, own);
      ScenarioResult result = scenario_result(other, other.quantiles);
      result.name = scenario.name;
      result.reason = scenario.reason;
      add_remarks(whole, compare_scenario(result, other, base));
      add_remarks(whole, warnings_on_data(scenario, book, plan));
      whole.scenarios.push_back(std::move(result));
    }
  }

 private:
  [[nodiscard]] TotalValue total_of(const std::vector<LineValue>& values, const ReviewData& data,
                                    const ReviewPlan& plan) const {
    if (!ranks_ || !ranks_->serves(data, plan))
      return value_total<Real>(values, data.dependence, plan, *execution_);
    return value_of_joined<Real>(values, ranks_->joined(values), data.dependence, plan);
  }

  BookReview run_scenario(const Scenario& scenario, const Book& book, const ReviewPlan& base) try {
    ReviewPlan plan = scenario.plan ? *scenario.plan : base;
    plan.groups.clear();  // A scenario's figures are by line.
    if (scenario.rate_shift != 0) shift_curves(plan, scenario.rate_shift);
    // What its own plan holds of the last review must be at its own rates.
    if (scenario.plan)
      plan.last = Exchange(scenario.book ? *scenario.book : book, plan, {}).plan().last;
    const ReviewData data = review_data(scenario.book ? *scenario.book : book, plan);
    BookReview whole = run(data, plan, scenario.inflation);
    move_to_valuation(whole, plan);
    finish(whole, data, plan, scenario.inflation);
    return whole;
  } catch (const Cancelled&) {
    throw;
  } catch (Error& error) {
    // It is changed in place, so that it keeps its kind.
    const Message words =
        message_of("in scenario ", in_quotes(scenario.name), ": ", error.refusal());
    error = Error(Remark(error.code(), words));
    throw;
  }

  KeptWork* kept_;
  const Execution* execution_;
  Index runs_;
  double done_ = 0;
  std::vector<LineValue> values_;  ///< Of the latest run, until it is finished.
  std::optional<CopulaRanks<Real>> ranks_;
};

/// The steps of a review as far as what its accounts rest on.
template <Deferred Real>
SavedReview saved_run_of(const ReviewData& data, const ReviewPlan& plan,
                         const Execution& execution) {
  KeptWork kept;
  kept.allow(0);
  ReviewRuns<Real> runs(data, plan, kept, execution);
  BookReview whole = runs.run(data, plan);
  move_to_valuation(whole, plan);
  runs.finish(whole, data, plan);
  whole.saved.accounts = saved_accounts(whole, plan);
  return whole.saved;
}

/// What the budget leaves, beside the draws that a review must hold.
inline double spare_memory(const ReviewData& data, const ReviewPlan& plan) {
  const auto draws = static_cast<double>(plan.replicates) * static_cast<double>(data.lines.size());
  return static_cast<double>(plan.memory_budget) - (4 * 8 * draws);
}

inline Provenance provenance_of(const Book& book, const ReviewPlan& plan) {
  return {.seed = plan.seed,
          .inputs = plan.provenance.inputs,
          .data_sha1 = sha1_of_book(book),
          .replay = std::max(plan.replay, 0),
          .accepted = plan.accepted};
}

/// Unless the store `lasts` beyond this review, it keeps only what the scenarios may use.
template <Deferred Real>
BookReview review_keeping(KeptWork& kept, bool lasts, const Book& book, const ReviewPlan& given,
                          const Execution& execution) try {
  check_scenarios(given);
  Exchange exchange(book, given, execution);
  const ReviewPlan& plan = exchange.plan();
  const ReviewData data = review_data(book, plan);
  check_groups(plan, names_in(book));
  exchange.review_again(data, [&](const ReviewData& then, const ReviewPlan& choices) {
    return saved_run_of<Real>(then, choices, with_fixed_progress(execution, 0));
  });
  kept.work = {};
  kept.allow(lasts || !plan.scenarios.empty() ? spare_memory(data, plan) : 0);
  ReviewRuns<Real> runs(data, plan, kept, execution);
  BookReview whole = runs.run(data, plan);
  whole.judgements = judgements_of(plan, data.book);
  if (plan.last) add_movement(whole, data, plan, execution);
  whole.attention = attention(whole, plan.last, plan.attention);
  move_to_valuation(whole, plan);
  runs.finish(whole, data, plan, 0, &exchange);
  add_remarks(whole, plan.remarks);
  if (plan.ibnr_allocation) add_allocation(whole, *plan.ibnr_allocation);
  add_accounts(whole, given);  // They open as was reported, and restate that by the movement.
  add_remarks(whole, remarks_on_whole(whole, plan.dependence));
  add_remarks(whole, remarks_on_curves(data, plan));
  add_remarks(whole, remarks_on_carrying_over(whole, data.book, plan));

  if (!lasts) kept.allow(0);
  runs.add_scenarios(whole, book, plan);
  kept.sweep();
  whole.sensitivities = sensitivities_of(whole, data);
  if (plan.replay > 0) {
    whole.replay = replay_of(data, plan.replay, with_fixed_progress(execution, 0.9));
    add_remarks(whole, whole.replay->remarks);
  }
  whole.provenance = provenance_of(book, plan);
  respell(whole, spelling_of(plan));
  report(execution.progress, 1);
  return whole;
} catch (Error& error) {
  respell(error, spelling_of(given));
  throw;
}

}  // namespace detail

RUNOFF_INLINE ReviewStore::ReviewStore() : kept_(std::make_shared<detail::KeptWork>()) {}

RUNOFF_INLINE ReviewStore::Work ReviewStore::work() const { return kept_->work; }

template <detail::Deferred Real>
BookReview review(const Book& book, const ReviewPlan& plan, const Execution& execution) {
  detail::KeptWork kept;
  return detail::review_keeping<Real>(kept, false, book, plan, execution);
}

template <detail::Deferred Real>
BookReview review(ReviewStore& store, const Book& book, const ReviewPlan& plan,
                  const Execution& execution) {
  return detail::review_keeping<Real>(detail::KeptWork::in(store), true, book, plan, execution);
}

}  // namespace runoff

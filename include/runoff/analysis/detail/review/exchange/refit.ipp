#pragma once

#include <runoff/analysis/detail/review/movement/data_edits.ipp>
#include <runoff/analysis/detail/review/saved/saving_line.ipp>
#include <runoff/analysis/early_close.hpp>

/// The last review's judgement, run again on its own data at two sets of exchange rates. Within a
/// line of several currencies new rates change the mix, and so the factors.
namespace runoff::detail {

/// The data of each line that has its cells. `today` gives their groups.
inline Book saved_book(const SavedReview& last, const Book& today) {
  std::vector<BookSegment> segments;
  for (const SavedReview::Line& line : last.lines) {
    if (!has_cells(line)) continue;
    const BookSegment* now = today.find(line.name);
    const Experience data = saved_experience(line)
                                .with_exposure(line.exposure.value_or(Exposure{}))
                                .with_premiums(as_origin_values(saved_premiums(line)));
    segments.push_back(
        {line.name, now == nullptr ? data : data.with_group(now->experience.group())});
  }
  return Book::side_by_side(std::move(segments));
}

/// With the last review's own hold and early close.
inline Stance last_stance(const SavedReview::Line& then, LineChoices today,
                          const ReviewPlan& plan) {
  const SavedReview& last = plan.last.value();
  today.hold = Hold::none;
  today.months_projected = last.projected_to ? *last.projected_to - last.valuation.value() : 0;
  return stance_as_saved({std::move(today)}, then, plan.catalogue.get());
}

/// A method that cannot be made again is today's of that name, if there is one.
inline SavedReview::Line run_again(const SavedReview::Line& then, const LineChoices& today,
                                   WalkData& data, const ReviewPlan& plan) {
  const std::vector<std::string> known = names_in(today.methods);
  const Stance stance = last_stance(then, today, plan);
  const LineChoices& line = stance.choices;
  const Experience& experience = data.book().at(line.name).experience;
  std::vector<MethodResult> methods;
  for (const SavedReview::Method& method : then.methods) {
    const MethodChoice& choice = method_named(line, method.name);
    if (stance.frozen.contains(method.name) && !is_among(known, method.name)) {
      methods.push_back(frozen_result(choice, stance.frozen.at(method.name), experience));
    } else {
      methods.push_back(data.fit(line, choice));
    }
  }
  const SelectedUltimates selected = select_ultimates(experience, line, std::move(methods));
  const Forecast<> payments = time_payments(experience, line, selected).payments;
  SavedReview::Line again = saved_line(line, payments);
  save_methods(again, selected.methods, experience);
  if (selected.parts) save_parts(again, *selected.parts);
  const std::vector<double> unexpired = unexpired_costs(selected);
  for (std::size_t i = 0; i < unexpired.size(); ++i) again.origins[i].unexpired = unexpired[i];
  if (line.months_projected == 0) return again;
  const auto closes = project_to_valuation(experience, line, selected, payments).origins;
  for (std::size_t i = 0; i < closes.size(); ++i) {
    again.origins[i].projected_paid = closes[i].projected_paid;
    again.origins[i].projected_exposure = closes[i].projected_exposure;
  }
  return again;
}

/// A figure as it was saved, and as it is found again at the last rates and at today's.
template <class Part>
struct Refitted {
  const Part* saved;
  const Part* before;
  const Part* after;

  /// Only the difference between the two runs is the effect of the rates. So a new version of
  /// runoff, or a method that stands in for another, is no part of it.
  [[nodiscard]] double operator()(double Part::* figure) const {
    return saved->*figure + (after->*figure - before->*figure);
  }

  [[nodiscard]] std::vector<double> operator()(std::vector<double> Part::* figures) const {
    std::vector<double> sum = saved->*figures;
    sum.resize(std::max({sum.size(), (after->*figures).size(), (before->*figures).size()}));
    for (std::size_t k = 0; k < (before->*figures).size(); ++k) sum[k] -= (before->*figures)[k];
    for (std::size_t k = 0; k < (after->*figures).size(); ++k) sum[k] += (after->*figures)[k];
    return sum;
  }
};

inline void take_refit(SavedReview::Origin& origin, const Refitted<SavedReview::Origin>& found) {
  using Origin = SavedReview::Origin;
  for (const auto figure : {&Origin::ultimate, &Origin::projected_paid, &Origin::projected_exposure,
                            &Origin::paid_apart, &Origin::case_apart, &Origin::ultimate_apart})
    origin.*figure = found(figure);
  origin.payments = found(&Origin::payments);
  if (found.saved->unexpired && found.before->unexpired && found.after->unexpired)
    origin.unexpired = *found.saved->unexpired + *found.after->unexpired - *found.before->unexpired;
}

inline void take_refit(SavedReview::Method& method, const Refitted<SavedReview::Method>& found) {
  if (found.before == nullptr || found.after == nullptr || found.after->priors.empty()) return;
  method.ultimates = found(&SavedReview::Method::ultimates);
  method.priors = found(&SavedReview::Method::priors);
  if (found.before->ages_months != method.ages_months ||
      found.after->ages_months != method.ages_months)
    return;
  method.developed = found(&SavedReview::Method::developed);
}

inline void take_refit(SavedReview::Line& line, const Refitted<SavedReview::Line>& found) {
  for (std::size_t i = 0; i < line.origins.size(); ++i) {
    take_refit(line.origins[i], {&found.saved->origins.at(i), &found.before->origins.at(i),
                                 &found.after->origins.at(i)});
  }
  for (SavedReview::Method& method : line.methods) {
    take_refit(method, {find_named(found.saved->methods, method.name),
                        find_named(found.before->methods, method.name),
                        find_named(found.after->methods, method.name)});
  }
}

/// Single claims are not saved, so such a line can be run again only at today's rates.
inline bool had_parts(const SavedReview::Line& line) {
  return line.keys.contains("large.threshold") || line.keys.contains("events");
}

/// Improves on the estimates in `restated`, which is `plan.last` at today's rates.
class RateRefit {
 public:
  /// The plan must outlive it.
  RateRefit(const SavedReview& restated, const Book& today, const ReviewPlan& plan,
            const Execution& execution)
      : plan_(&plan),
        before_(saved_book(plan.last.value(), today), execution),
        after_(saved_book(restated, today), execution) {}

  /// A line that cannot be run again stays as it is.
  void improve(SavedReview::Line& line, const LineChoices& today) {
    const SavedReview::Line& saved = *find_named(plan_->last.value().lines, line.name);
    const auto runs = attempt("", [&] {
      return std::pair(had_parts(saved) ? saved : run_again(saved, today, before_, *plan_),
                       run_again(line, today, after_, *plan_));
    });
    if (runs.result) take_refit(line, {&saved, &runs.result->first, &runs.result->second});
  }

 private:
  const ReviewPlan* plan_;
  WalkData before_;
  WalkData after_;
};

}  // namespace runoff::detail

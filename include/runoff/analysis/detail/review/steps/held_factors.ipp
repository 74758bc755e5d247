#pragma once

#include <runoff/analysis/detail/review/saved/saving_method.ipp>
#include <runoff/analysis/detail/review/steps/methods.ipp>
#include <runoff/estimators/expected_loss_ratio.hpp>
#include <runoff/estimators/pattern_curve.hpp>
#include <runoff/risk/simulate.hpp>
#include <utility>

/// A method on the last review's pattern. With C to date and the share b of that pattern reached,
///
///     whole reserve = (1 - b) P + rest
///
/// Chain ladder's P is C / b, and an expected-loss method finds P by its own rule. Any other keeps
/// its last P. What it then reserved beyond that is the rest, which runs off with 1 - b.
namespace runoff::detail {

/// Today's fit with another forecast. It keeps today's errors, and its draws are shifted.
class FitOnHold : public FitBase<double> {
 public:
  FitOnHold(const AnyFit& today, Forecast<> held, NamedTables details)
      : FitBase<double>(today.method(), std::move(held), today.forecast().remarks(),
                        {{"pattern", "held from the last review"}}),
        today_(today.without_rereserving()),
        details_(std::move(details)) {}

  [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& sum) const {
    if (forecast().lags() == today_.forecast().lags()) return today_.variance(sum);
    std::map<std::pair<Index, Index>, double> by_cell;
    for (const auto& cell : sum) by_cell[{cell.origin, cell.lag}] = cell.weight;
    return today_.variance(
        today_.forecast().weights([&](Index i, Index j) { return by_cell[{i, j}]; }));
  }

  [[nodiscard]] OneYearView one_year(std::optional<Index> years = std::nullopt) const {
    return today_.one_year(years);
  }

  [[nodiscard]] NamedTables details() const { return details_; }
  [[nodiscard]] const AnyFit& today() const { return today_; }

  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const {
    if (options.horizon == Horizon::one_year) return today_.sampler(options);
    const Forecast<>& own = today_.forecast();
    std::vector<CellChange> changes;
    for (const auto& [i, j, weight] : own.total_weights()) {
      double shift = forecast()(i, j) - own(i, j);
      for (Index later = j + 1; j + 1 == own.lags() && later < forecast().lags(); ++later)
        shift += forecast()(i, later);
      changes.push_back({{i, j}, 1, shift});
    }
    return changed_sampler({today_.sampler(options), future_of(own)}, std::move(changes));
  }

 private:
  AnyFit today_;
  NamedTables details_;
};

/// From the first age at which anything is reached.
inline PatternCurve curve_of(const SavedReview::Method& method, const Exposure& exposure,
                             int origin_months) {
  Pattern pattern;
  for (std::size_t k = 0; k < method.developed.size(); ++k) {
    if (pattern.lags.empty() && method.developed[k] < 1e-12) continue;
    pattern.developed.push_back(method.developed[k]);
    pattern.lags.push_back(text(method.ages_months.at(k)));
  }
  return PatternCurve(pattern, exposure, origin_months);
}

/// The last review's method of the same name and measure, with a pattern and priors. Throws if
/// there is none.
inline SavedReview::Method method_to_hold(const SavedReview::Line& last,
                                          const MethodResult& method) {
  const SavedReview::Method* found = find_named(last.methods, method.name);
  if (found == nullptr || found->measure != method.measure)
    fail<FitError>(Code::missing_data, "the last review has no such method.");
  SavedReview::Method saved = *found;
  if (!saved.developed.empty() && saved.priors.size() == last.origins.size()) return saved;
  if (saved.ladder.empty())
    fail<FitError>(Code::missing_data,
                   "the last review's results are too old to have its pattern.");
  saved.ages_months.clear();
  saved.developed.clear();
  for (const auto& [age, share] : saved.ladder) {
    saved.ages_months.push_back(age);
    saved.developed.push_back(share);
  }
  saved.priors.clear();
  return saved;
}

/// In months.
inline int age_of_last_lag(const SavedReview::Line& line) {
  int age = 0;
  for (const SavedReview::Origin& origin : line.origins)
    age = std::max(age, origin.cells.empty() ? origin.age_months : origin.cells.back().age_months);
  return age;
}

/// A tail in one step says nothing of when it is paid, so it moves to after today's last lag. One
/// that is spread keeps its ages, and two of them stay ahead so that a later hold can tell.
inline SavedReview::Method with_tail_ahead(SavedReview::Method method,
                                           const SavedReview::Line& last, const Axes& today) {
  std::vector<int>& ages = method.ages_months;
  const auto has_one_after = [&](int age) {
    return ages.size() > 1 && ages[ages.size() - 2] <= age && age < ages.back();
  };
  const int end_then = age_of_last_lag(last);
  const int end = months_at_lag(today, today.lags() - 1);
  const int lag = months_at_lag(today, today.lags()) - end;
  const Exposure exposure = last.exposure.value_or(today.exposure());
  if (end <= end_then || exposure.share(end_then, length_of_origins(today)) < 1) return method;
  if (has_one_after(end_then)) {
    ages.back() = end;
    method.developed.back() = method.developed.at(ages.size() - 2);
  } else if (!has_one_after(end)) {
    return method;
  }
  ages.push_back(ages.back() + lag);
  method.developed.push_back(1);
  return method;
}

/// One method's last pattern at the ages of today's data.
class HeldPattern {
 public:
  HeldPattern(const SavedReview::Line& last, SavedReview::Method saved, AnyFit today)
      : last_(&last),
        saved_(with_tail_ahead(std::move(saved), last, today.forecast().axes())),
        today_(std::move(today)),
        curve_(curve_of(saved_, last.exposure.value_or(axes().exposure()),
                        length_of_origins(axes()))) {
    while (months_at_lag(axes(), std::ssize(shares_) - 1) < saved_.ages_months.back() ||
           std::ssize(shares_) < today_.forecast().lags()) {
      check_periods(std::ssize(shares_) - axes().lags(), "lags in its tail");
      shares_.push_back(curve_(months_at_lag(axes(), std::ssize(shares_))));
    }
    shares_.back() = 1;
    find_priors();
  }

  [[nodiscard]] AnyFit fit() const {
    const auto cell = [&](Index i, Index j) {
      const double step = shares_[j] - (j > 0 ? shares_[j - 1] : 0);
      const double to_come = 1 - reached(i);
      const double of_rest = to_come == 0 ? 0 : step / to_come;
      return (step * priors_[i]) + (of_rest * rests_[i]);
    };
    const auto prior = [&](Index i) { return priors_[i]; };
    Forecast<> held = today_.forecast().with_cells(std::ssize(shares_), cell).with_priors(prior);
    return AnyFit(FitOnHold(today_, std::move(held), {{"factors", factors()}}));
  }

  /// With the pattern at its first ages, so that holding it again does not move it.
  [[nodiscard]] SavedReview::Method kept() const {
    SavedReview::Method kept = saved_;
    kept.priors = priors_;
    return kept;
  }

 private:
  [[nodiscard]] const Axes& axes() const { return today_.forecast().axes(); }

  [[nodiscard]] double reached(Index origin) const {
    const Index first = today_.forecast().first_lag(origin);
    return first > 0 ? shares_[first - 1] : 0;
  }

  /// Of the method's measure.
  [[nodiscard]] double amount_then(const SavedReview::Origin& origin) const {
    return origin.paid + (saved_.measure == Measure::paid ? 0 : origin.case_reserves.value_or(0));
  }

  /// Whether each of the last priors was the amount to date over its share.
  [[nodiscard]] bool was_chain_ladder() const {
    for (std::size_t k = 0; k < saved_.priors.size(); ++k) {
      const SavedReview::Origin& origin = last_->origins[k];
      const double gap = amount_then(origin) - (curve_(origin.age_months) * saved_.priors[k]);
      if (std::abs(gap) > 1e-9 * std::abs(saved_.priors[k])) return false;
    }
    return true;
  }

  void find_priors() {
    std::vector<double> latest;
    std::vector<double> developed;
    for (Index i = 0; i < axes().origins(); ++i) {
      latest.push_back(today_.forecast().latest(i).value());
      developed.push_back(reached(i));
    }
    priors_ = whole_priors(today_);
    rests_.assign(priors_.size(), 0);
    if (const auto* expected_loss = today_.target<ExpectedLossFit<>>()) {
      priors_ = expected_loss->expected_ultimates(developed);
    } else if (was_chain_ladder()) {
      for (Index i = 0; i < axes().origins(); ++i)
        priors_[i] = developed[i] > 0 ? latest[i] / developed[i] : priors_[i];
    } else {
      for (std::size_t k = 0; k < last_->origins.size(); ++k) keep_prior(k);
    }
  }

  void keep_prior(std::size_t k) {
    const SavedReview::Origin& then = last_->origins[k];
    const Index i = position_of_origin(axes().labels().origins, then.label);
    if (i == axes().origins()) return;
    const double reached_then = curve_(then.age_months);
    const double reserve_then = saved_.ultimates.at(k) - amount_then(then);
    const double rest = reserve_then - ((then.elapsed - reached_then) * saved_.priors[k]);
    const double left = reached_then == 1 ? 0 : (1 - reached(i)) / (1 - reached_then);
    priors_[i] = saved_.priors[k];
    rests_[i] = rest * std::clamp(left, 0.0, 1.0);
  }

  [[nodiscard]] Table factors() const {
    const auto last = static_cast<std::size_t>(axes().lags()) - 1;
    std::vector<std::string> steps;
    for (Index j = 0; j < axes().lags(); ++j) steps.push_back(axes().step_label(j));
    if (shares_[last] == 1) steps.pop_back();
    const auto factor = [&](std::size_t j) -> std::optional<double> {
      if (!(shares_[j] > 0)) return std::nullopt;
      return (j == last ? 1 : shares_[j + 1]) / shares_[j];
    };
    Table table("step", steps);
    table.add("factor", factor, NumberStyle::factor);
    return table;
  }

  const SavedReview::Line* last_;
  SavedReview::Method saved_;
  AnyFit today_;
  PatternCurve curve_;
  std::vector<double> shares_;  ///< By lag.
  std::vector<double> priors_;  ///< By origin,
  std::vector<double> rests_;   ///< as these are.
};

/// With the amounts of its capped part, which its patterns and priors are of.
inline SavedReview::Line without_parts(SavedReview::Line line) {
  for (std::size_t i = 0; i < line.origins.size(); ++i) {
    SavedReview::Origin& origin = line.origins[i];
    origin.paid -= origin.paid_apart;
    origin.case_reserves = plus<double>(origin.case_reserves, -origin.case_apart);
    origin.ultimate -= origin.ultimate_apart;
    for (SavedReview::Method& method : line.methods) {
      if (i < method.ultimates.size()) method.ultimates[i] -= origin.ultimate_apart;
    }
  }
  return line;
}

inline MethodResult on_last_pattern(MethodResult method, const LineChoices& line) {
  if (!are_capped_alike(line.held.value().keys, keys_of_parts(line)))
    fail<FitError>(Code::mismatched_data,
                   "the last review capped the claims at another threshold, index or ",
                   mention("base-year"), ".");
  const SavedReview::Line last = without_parts(line.held.value());
  const HeldPattern pattern(last, method_to_hold(last, method), method.fit.value());
  method.fit = pattern.fit();
  set_summary(method, reserved_summary(line, *method.fit));
  method.held = pattern.kept();
  return method;
}

/// The expected loss method is left alone, as no pattern changes its ultimates.
inline void hold_factors(SelectedUltimates& selected, const LineChoices& line) {
  for (MethodResult& method : selected.methods) {
    if (!method.fit || method.held || method.fit->target<ExpectedLossRatioFit<>>() != nullptr)
      continue;
    const auto held = attempt("", [&] { return on_last_pattern(method, line); });
    if (held.result) {
      method = *held.result;
    } else if (share_of_reserve(method) > 0) {
      selected.remarks.add(Code::not_held, "Method ", at_method(method.name),
                           " takes today's pattern: ", held.reason());
    }
  }
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/detail/development/study.ipp>
#include <runoff/analysis/detail/fit_workings.hpp>
#include <runoff/analysis/detail/review/steps/held_factors.ipp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/estimators/mack.hpp>

/// The factors of a review's method: today's, those that are held, and the last review's.
namespace runoff {
namespace detail {

using FactorsByStep = std::vector<std::optional<double>>;

inline std::optional<double> over_positive(std::optional<double> top,
                                           std::optional<double> bottom) {
  if (!top || !bottom || !(*bottom > 0)) return std::nullopt;
  return *top / *bottom;
}

inline FactorRow row_of_factors(const FactorsByStep& factors) {
  FactorRow row{factors, FactorsByStep(factors.size()), FactorsByStep(factors.size())};
  double product = 1;
  for (std::size_t j = factors.size(); j-- > 0;) {
    const std::optional<double>& factor = factors[j];
    if (!factor) break;
    product *= *factor;
    row.to_ultimate[j] = product;
    row.developed[j] = over_positive(1, product);
  }
  return row;
}

/// From the share that is reached at each lag.
inline FactorRow row_of_shares(const FactorsByStep& shares) {
  FactorRow row{.developed = shares};
  for (std::size_t j = 0; j < shares.size(); ++j) {
    row.to_ultimate.push_back(over_positive(1, shares[j]));
    row.factors.push_back(over_positive(j + 1 < shares.size() ? shares[j + 1] : 1, shares[j]));
  }
  return row;
}

/// Without any hold.
inline const AnyFit& fit_of_today(const AnyFit& fit) {
  const auto* on_hold = fit.target<FitOnHold>();
  return on_hold != nullptr ? on_hold->today() : fit;
}

/// Null unless the method rests on chain ladder.
inline const Triangle<Cumulative>* triangle_of_ladder(const AnyFit& fit) {
  const AnyFit* plain = &fit_of_today(fit);
  while (const auto* moved_cells = plain->target<RescheduledFit<AnyFit>>())
    plain = &FitWorkings::original(*moved_cells);
  if (const auto* mack = plain->target<MackFit<>>()) return &mack->triangle();
  if (const auto* ladder = plain->target<ChainLadderFit<>>()) return &ladder->triangle();
  if (const auto* priors = plain->target<ExpectedLossFit<>>()) return &FitWorkings::totals(*priors);
  return nullptr;
}

inline void read_recipe(MethodDevelopment& development, const MethodRecipe& recipe,
                        const Catalogue& catalogue) {
  const MethodEntry& entry = find_method(catalogue, recipe.method);
  const OptionValues values = check_options(entry.options, recipe.options);
  for (const char* option : {"future-inflation", "case-adequacy", "settlement-speed"})
    development.is_restated |= values.contains(option);
  if (find_option(entry.options, "at-step") == nullptr) {
    if (find_option(entry.options, "exclude-ratio") != nullptr)
      development.options.exclude = exclusions_from(values);
    return;
  }
  development.options = development_from(values);
  development.basis = FactorBasis::link_ratios;
  if (values.contains("pattern")) development.basis = FactorBasis::pattern;
  if (values.contains("pooled")) development.basis = FactorBasis::pooled;
}

/// If chain ladder refuses the options, every step is empty.
inline FactorRow row_of_ladder(const Triangle<Cumulative>& triangle,
                               const DevelopmentOptions& options) {
  FactorsByStep factors(triangle.lags());
  Remarks unused;
  const auto find = [&] {
    return development_steps(LinkRatios<>(triangle, options), options, unused);
  };
  if (const auto steps = attempt("", find).result) {
    factors.back() = 1;
    for (std::size_t j = 0; j < steps->size(); ++j) {
      if ((*steps)[j].source != FactorSource::undefined) factors[j] = (*steps)[j].factor;
    }
  }
  return row_of_factors(factors);
}

/// The pattern that the next review would be given. `totals` are the data.
inline FactorRow row_of_forecast(const AnyFit& fit, const Triangle<Cumulative>& totals) {
  const std::vector<double> priors = whole_priors(fit);
  const std::vector<double> implied = implied_pattern(fit.forecast(), priors, totals);
  FactorsByStep shares(totals.lags());
  for (Index j = std::min(totals.lags(), std::ssize(implied)) - 1; j >= 0; --j) {
    shares[j] = implied[j];
    if (!share_forecast_at(j, fit.forecast(), priors)) break;
  }
  return row_of_shares(shares);
}

inline FactorRow row_on_hold(const AnyFit& held, Index lags) {
  FactorsByStep factors = held.details().at(0).table.find("factor")->numbers;
  factors.resize(lags, 1);
  return row_of_factors(factors);
}

/// The ages between which a saved pattern is the method's own: from the youngest origin that had a
/// prior to the last lag.
inline std::pair<int, int> ages_of_own_pattern(const SavedReview::Line& last,
                                               const SavedReview::Method& saved) {
  int youngest = saved.ages_months.back();
  for (std::size_t k = 0; k < last.origins.size(); ++k) {
    const SavedReview::Origin& origin = last.origins[k];
    if (saved.priors.empty() || saved.priors[k] != 0)
      youngest = std::min(youngest, origin.age_months);
  }
  const auto& ages = saved.ages_months;
  return {youngest, *(std::upper_bound(ages.begin() + 1, ages.end(), age_of_last_lag(last)) - 1)};
}

inline LastFactors last_factors(const QuickLine& line, const MethodResult& method,
                                const ReviewPlan& plan, const FactorRow& today) {
  if (!plan.last) fail<FitError>(Code::missing_data, "there is no last review.");
  const SavedReview::Line* last = find_named(plan.last->lines, line.name);
  if (last == nullptr) fail<FitError>(Code::missing_data, "the last review has no such line.");
  const Axes& axes = line.experience.axes();
  const int origin_months = length_of_origins(axes);
  if (last->origin_months.value_or(origin_months) != origin_months)
    fail<FitError>(Code::mismatched_data, "the last review's origins were of another length.");

  const SavedReview::Method saved = method_to_hold(*last, method);
  const PatternCurve curve =
      curve_of(saved, last->exposure.value_or(axes.exposure()), origin_months);
  const auto [youngest, end] = ages_of_own_pattern(*last, saved);
  LastFactors found{.tail_from_months = end};
  FactorsByStep shares(axes.lags());
  for (Index j = 0; j < axes.lags(); ++j) {
    const int age = months_at_lag(axes, j);
    if (age < youngest || age > end) continue;
    shares[j] = curve(age);
    const auto& ages = saved.ages_months;
    found.is_interpolated |= !std::binary_search(ages.begin(), ages.end(), age);
  }
  found.row = row_of_shares(shares);
  if (!shares.back()) found.row.factors.back() = over_positive(1, curve(end));
  if (shares.back()) found.tail_from_months = months_at_lag(axes, axes.lags() - 1);
  for (std::size_t j = 0; j < shares.size(); ++j) {
    const auto& now = today.factors[j];
    const auto& then = found.row.factors[j];
    found.changes.push_back(now && then ? std::optional(*now - *then) : std::nullopt);
  }
  return found;
}

}  // namespace detail

RUNOFF_INLINE MethodDevelopment development_of(const QuickLine& line, std::string_view method,
                                               const ReviewPlan& plan) {
  using namespace detail;
  const MethodResult* result = find_named(line.methods, method);
  if (result == nullptr)
    fail<OptionError>(Code::unknown_name,
                      no_such("method", std::string(method), names_in(line.methods)));
  const std::optional<AnyFit>& fit = result->fit;
  const Triangle<Cumulative> data =
      fitted_data(line.parts, line.experience).triangle(result->measure);
  const Triangle<Cumulative>* own = fit ? triangle_of_ladder(*fit) : nullptr;

  MethodDevelopment found{own != nullptr ? *own : data};
  const auto& recipe = line.choices.methods.at(result - line.methods.data()).recipe;
  if (recipe && plan.catalogue) read_recipe(found, *recipe, *plan.catalogue);
  found.is_restated &= own != nullptr;
  found.study = study_factors(found.triangle, found.options);
  found.first_step_ahead = youngest_lag(found.triangle);

  if (found.basis == FactorBasis::link_ratios) {
    found.selected = row_of_ladder(found.triangle, found.options);
  } else if (fit) {
    found.selected = row_of_forecast(fit_of_today(*fit), data);
  } else {
    found.selected = row_of_factors(FactorsByStep(data.lags()));
  }
  if (fit && result->held) found.held = row_on_hold(*fit, data.lags());
  if (fit) found.weight = share_of_reserve(*result);
  const bool lacks_inflation = recipe && recipe->options.contains("future-inflation") &&
                               found.basis == FactorBasis::link_ratios && !found.held;
  found.last = attempt("", [&] {
    LastFactors last = last_factors(line, *result, plan, found.held.value_or(found.selected));
    if (lacks_inflation)
      fail<FitError>(Code::mismatched_data,
                     "the last review's pattern includes future inflation, and these factors are "
                     "before it.");
    return last;
  });
  return found;
}

}  // namespace runoff

#pragma once

#include <numeric>
#include <runoff/analysis/detail/development/ratios.ipp>
#include <runoff/core/detail/inline.hpp>

/// The averages and the tails that may be chosen.
namespace runoff {
namespace detail {

inline AverageRule rule_of_step(const StepChoice& choice) {
  AverageRule rule{choice.averaging.value_or(Averaging::volume), choice.latest_ratios,
                   choice.drop_high.value_or(0), choice.drop_low.value_or(0)};
  if (rule.latest_ratios >= limits::periods) rule.latest_ratios.reset();
  return rule;
}

inline std::vector<AverageRule> usual_rules() {
  using enum Averaging;
  return {{volume},           {simple},    {volume, 5},  {volume, 3},
          {simple, {}, 1, 1}, {simple, 5}, {simple, 3},  {volume, {}, 1, 1},
          {simple, 5, 1, 1},  {volume, 1}, {regression}, {geometric}};
}

inline CandidateAverage candidate_average(const Triangle<Cumulative>& triangle,
                                          DevelopmentOptions options, const AverageRule& rule) {
  options.by_step.clear();
  options.averaging = rule.averaging;
  options.latest_ratios = rule.latest_ratios;
  options.drop_high = rule.drop_high;
  options.drop_low = rule.drop_low;
  const LinkRatios<> ratios(triangle, options);
  CandidateAverage candidate{rule};
  for (Index j = 0; j < ratios.steps(); ++j) {
    std::optional<double> average = average_step(ratios, j).average;
    if (average && rule.averaging == Averaging::geometric)
      average = attempt("", [&] { return geometric_mean(ratios, j); }).result;
    candidate.factors.push_back(average);
  }
  return candidate;
}

/// Of the curve's log(f - 1), over the steps from `first` to before `end`.
inline std::optional<double> curve_r_squared(const TailFit& curve,
                                             const std::vector<double>& factors, Index first,
                                             Index end) {
  constexpr double least_counted = 1.00001;
  std::vector<double> logs;
  double unexplained = 0;
  for (Index j = first; j < std::min(end, std::ssize(factors)); ++j) {
    if (!(factors[j] > least_counted)) continue;
    logs.push_back(std::log(factors[j] - 1));
    unexplained += std::pow(logs.back() - std::log(curve.excess(j)), 2);
  }
  if (logs.size() < 3) return std::nullopt;
  const double mean = std::reduce(logs.begin(), logs.end()) / static_cast<double>(logs.size());
  double all = 0;
  for (const double value : logs) all += std::pow(value - mean, 2);
  const double explained = 1 - (unexplained / all);
  return std::isfinite(explained) ? std::optional(explained) : std::nullopt;
}

/// `steps` are without a tail, and `tail` has a curve. Throws if that is refused, but leaves what
/// was found before.
inline double follow_curve(CandidateTail& candidate, DevelopmentSteps<double> steps,
                           const Tail& tail, LabelScope scope) {
  const std::vector<double> factors = factors_of(steps);
  const TailFit curve = curve_of(tail, factors, scope);
  const Index first = lag_of_tail(scope, tail.fit_from, 0);
  const Index end = lag_of_tail(scope, tail.fit_to, limits::periods) + 1;
  candidate.r_squared = curve_r_squared(curve, factors, first, end);
  for (Index j = 0; j <= 3 * std::ssize(factors) / 2; ++j) {
    const double factor = 1 + curve.excess(j);
    const bool is_shown = j >= first && std::isfinite(factor);
    candidate.factors.push_back(is_shown ? std::optional(factor) : std::nullopt);
  }
  add_tail(steps, tail, scope);
  candidate.remarks = remarks_on_tail(tail, factors_of(steps));
  return steps.back().factor;
}

inline void add_candidate_tails(FactorStudy& study, const LinkRatios<>& ratios,
                                DevelopmentOptions options) {
  Tail tail = std::exchange(options.tail, {});
  tail.factor.reset();
  options.pattern.reset();
  Remarks unused;
  const auto steps = attempt("", [&] { return development_steps(ratios, options, unused); }).result;
  if (!steps) return;
  for (const DevelopmentStep<>& step : *steps) {
    const bool is_known = step.source != FactorSource::undefined;
    study.curve_points.push_back(is_known ? std::optional(step.factor) : std::nullopt);
  }
  using enum TailCurve;
  for (const TailCurve curve : {exponential, inverse_power, weibull, bondy}) {
    tail.curve = curve;
    CandidateTail& candidate = study.tails.emplace_back(CandidateTail{curve});
    const auto found =
        attempt("", [&] { return follow_curve(candidate, *steps, tail, ratios.triangle()); });
    candidate.tail = found.result;
    if (!found.result) candidate.remarks.add(found.reason());
  }
}

}  // namespace detail

RUNOFF_INLINE std::string name_of(const AverageRule& rule) {
  std::string name(name_of(rule.averaging));
  if (rule.latest_ratios) name += detail::text(", latest ", *rule.latest_ratios);
  if (rule.drop_high == 1 && rule.drop_low == 1) return name + ", less high and low";
  if (rule.drop_high > 0) name += detail::text(", less ", rule.drop_high, " high");
  if (rule.drop_low > 0) name += detail::text(", less ", rule.drop_low, " low");
  return name;
}

RUNOFF_INLINE std::vector<std::string> at_step_choices(const AverageRule& rule,
                                                       const AverageRule& general) {
  using detail::text;
  std::vector<std::string> choices;
  if (rule.averaging != general.averaging) choices.emplace_back(name_of(rule.averaging));
  if (rule.latest_ratios != general.latest_ratios)
    choices.push_back(rule.latest_ratios ? text("latest=", *rule.latest_ratios) : "latest=all");
  if (rule.drop_high != general.drop_high) choices.push_back(text("drop-high=", rule.drop_high));
  if (rule.drop_low != general.drop_low) choices.push_back(text("drop-low=", rule.drop_low));
  return choices;
}

RUNOFF_INLINE FactorStudy study_factors(const Triangle<Cumulative>& triangle,
                                        const DevelopmentOptions& options) {
  using namespace detail;
  const LinkRatios<> ratios(triangle, options);
  const StepChoice for_all_steps{"", options.averaging, options.latest_ratios, options.drop_high,
                                 options.drop_low};
  const AverageRule usual = rule_of_step(for_all_steps);
  FactorStudy study{studied_ratios(ratios, options), usual};
  const std::vector<StepChoice> choices = choices_by_step(options, triangle);
  std::vector<AverageRule> offered = usual_rules();
  for (Index j = 0; j < ratios.steps(); ++j) {
    const AverageRule& rule = study.rules.emplace_back(rule_of_step(choices[j]));
    if (std::find(offered.begin(), offered.end(), rule) == offered.end()) offered.push_back(rule);
  }
  for (const AverageRule& rule : offered)
    study.averages.push_back(candidate_average(triangle, options, rule));
  add_candidate_tails(study, ratios, options);
  return study;
}

}  // namespace runoff

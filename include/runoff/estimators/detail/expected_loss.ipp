#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/origin_trend.hpp>
#include <runoff/estimators/expected_loss.hpp>

namespace runoff {
namespace detail {

/// The premiums at today's rates, and the factors that bring claims to today.
inline std::pair<std::vector<double>, std::vector<double>> at_todays_level(
    std::vector<double> premiums, const PriorAdjustments& adjust, LabelScope scope,
    Maturity& maturity) {
  const Axes& axes = scope.axes;
  if (const double cv = adjust.prior_cv.value_or(0); !(cv >= 0 && cv <= 3))
    fail<OptionError>(Code::out_of_range,
                      "a prior's coefficient of variation must be from 0 to 3, not ", cv, ".");
  if (!adjust.rates.changes.empty()) {
    const OriginValues factors = on_level_factors(adjust.rates, axes);
    for (Index i = 0; i < axes.origins(); ++i) premiums[i] *= factors.values[i];
    maturity.remarks.merge(remarks_of(factors));
    maturity.conventions.push_back({"premiums", on_level_words(adjust.rates, axes)});
  }
  if (adjust.claims_factors.empty()) return {premiums, std::vector<double>(axes.origins(), 1)};
  maturity.conventions.push_back({"claims", "brought to today by the factors given"});
  return {premiums, for_origins(adjust.claims_factors, scope, "claims factor")};
}

/// Compares each origin's expected ultimate with what it has to date.
inline void check_priors(Maturity& maturity, const std::vector<double>& expected,
                         const Axes& axes) {
  double seen = 0;
  double due = 0;
  std::vector<std::string> without;
  for (Index i = 0; i < axes.origins(); ++i) {
    const std::optional<double> paid = maturity.paid[i];
    if (!paid) continue;
    seen += *paid;
    due += expected[i] * maturity.reached[i];
    if (expected[i] == 0 && *paid > 0 && maturity.reached[i] != 1)
      without.push_back(axes.origin_label(i));
  }
  if (seen > 0 && (seen > 3 * due || due > 3 * seen))
    maturity.remarks.add(Code::priors_out_of_scale, "The priors imply ", roughly(due),
                         " to date, but the triangle has ", roughly(seen),
                         ". Are the premiums or priors in its units?");
  if (!without.empty())
    maturity.remarks.add(
        Code::zero_prior, "Origin ", at_origins(without),
        " has claims but a premium or prior of zero, and so gets no reserve. Fill it in.");
}

}  // namespace detail

RUNOFF_INLINE Benktander::Benktander(BenktanderOptions options) : options_(std::move(options)) {
  if (options_.iterations < 1 || options_.iterations > 10'000)
    detail::fail<OptionError>(Code::out_of_range, "Benktander takes 1 to 10000 iterations, not ",
                              options_.iterations, ".");
}

RUNOFF_INLINE const OriginValues& Benktander::source_of_priors(const OriginValues& premiums) const {
  using detail::fail;
  if (options_.loss_ratio && !options_.adjust.loss_ratios.empty())
    fail<OptionError>(Code::conflicting_options,
                      "give one loss ratio or one for each origin, not both.");
  if (!by_premium() && !options_.adjust.rates.changes.empty())
    fail<OptionError>(Code::missing_option,
                      "rate changes apply to premiums, so they need a loss ratio.");
  const OriginValues& source = by_premium() ? premiums : options_.priors;
  const bool both = by_premium() && !options_.priors.empty();
  if (both || source.empty())
    fail<OptionError>(both ? Code::conflicting_options : Code::missing_option,
                      "this method needs either prior ultimates, or premiums and a loss ratio.");
  if (const double ratio = options_.loss_ratio.value_or(1); !(ratio >= 0 && std::isfinite(ratio)))
    fail<OptionError>(Code::out_of_range, "a loss ratio must be zero or more, not ", ratio, ".");
  return source;
}

RUNOFF_INLINE detail::Expectation Benktander::expect(const OriginValues& source,
                                                     std::vector<double> amounts,
                                                     detail::Maturity maturity,
                                                     detail::LabelScope scope) const {
  const Axes& axes = scope.axes;
  const PriorAdjustments& adjust = options_.adjust;
  if (by_premium()) amounts = detail::whole_premiums(std::move(amounts), axes, maturity.remarks);
  auto [expected, to_today] = detail::at_todays_level(amounts, adjust, scope, maturity);
  std::vector<double> ratios(axes.origins(), options_.loss_ratio.value_or(1));
  if (!adjust.loss_ratios.empty())
    ratios = detail::for_origins(adjust.loss_ratios, scope, "loss ratio", true);
  for (Index i = 0; i < axes.origins(); ++i) expected[i] *= ratios[i] / to_today[i];

  detail::check_priors(maturity, expected, axes);
  maturity.remarks.merge(detail::remarks_on(source, scope.context, source_name()));
  const double highest = *std::max_element(ratios.begin(), ratios.end());
  detail::warn_if_percent(maturity.remarks, "loss ratio", highest, 5);
  if (by_premium()) {
    maturity.conventions.push_back(
        {"loss ratio", options_.loss_ratio ? detail::text(highest) : "by origin"});
  } else {
    amounts.clear();
  }

  detail::PriorRule rule{.exposures = expected,
                         .iterations = options_.iterations,
                         .prior_cv = adjust.prior_cv,
                         .pattern = options_.pattern,
                         .development = options_.development};
  const bool repeats = options_.iterations > 1;
  if (repeats) maturity.conventions.push_back({"iterations", detail::text(options_.iterations)});
  for (Index i = 0; repeats && i < axes.origins(); ++i) {
    const double paid = detail::known_total(maturity.paid[i], axes, i);
    expected[i] = rule.iterated(expected[i], paid, maturity.reached[i]);
  }
  return {repeats ? "benktander" : "bf", std::move(maturity), std::move(expected), std::move(rule),
          std::move(amounts)};
}

RUNOFF_INLINE CapeCod::CapeCod(CapeCodOptions options) : options_(std::move(options)) {
  if (!(options_.decay >= 0 && options_.decay <= 1) ||
      !(options_.trend > -1 && std::isfinite(options_.trend))) {
    detail::fail<OptionError>(Code::out_of_range,
                              "Cape Cod needs a decay from 0 to 1 and a trend above -1, not ",
                              options_.decay, " and ", options_.trend, ".");
  }
}

RUNOFF_INLINE detail::PriorRule CapeCod::rule_for(const std::vector<double>& premiums,
                                                  detail::Maturity& maturity,
                                                  detail::LabelScope scope) const {
  if (!options_.adjust.loss_ratios.empty())
    detail::fail<OptionError>(Code::not_applicable, "Cape Cod estimates its own loss ratios.");
  auto [on_level, to_today] = detail::at_todays_level(premiums, options_.adjust, scope, maturity);
  const auto trended = detail::to_latest_origin(options_.trend, options_.trends, scope);
  for (std::size_t i = 0; i < trended.size(); ++i) to_today[i] *= trended[i];
  return {.exposures = std::move(on_level),
          .to_today = std::move(to_today),
          .decay = options_.decay,
          .prior_cv = options_.adjust.prior_cv,
          .pattern = options_.pattern,
          .development = options_.development};
}

RUNOFF_INLINE detail::Expectation CapeCod::expect(const OriginValues& source,
                                                  std::vector<double> premiums,
                                                  detail::Maturity maturity,
                                                  detail::LabelScope scope) const {
  const Axes& axes = scope.axes;
  premiums = detail::whole_premiums(std::move(premiums), axes, maturity.remarks);
  detail::PriorRule rule = rule_for(premiums, maturity, scope);
  std::vector<double> latest(axes.origins());
  for (Index i = 0; i < axes.origins(); ++i)
    latest[i] = detail::known_total(maturity.paid[i], axes, i);
  std::vector<double> expected = rule.priors(latest, maturity.reached);
  double ratio = 0;
  for (Index i = 0; i < axes.origins(); ++i) {
    if (!std::isfinite(expected[i]))
      detail::fail<FitError>(Code::no_estimate, "Cape Cod: no premium is used up for origin ",
                             detail::at_origin(axes, i), ", so it has no loss ratio.");
    if (premiums[i] > 0) ratio = expected[i] / premiums[i];
  }

  detail::check_priors(maturity, expected, axes);
  maturity.remarks.merge(detail::remarks_on(source, scope.context, "premium"));
  detail::warn_if_percent(maturity.remarks, "trend", options_.trend, 1);
  detail::note_origin_trend(maturity.remarks, axes, options_.trend);
  detail::remark_on_trends(maturity.remarks, options_.trends);
  maturity.conventions.push_back({"latest loss ratio", detail::text(ratio)});
  if (options_.decay != 1) maturity.conventions.push_back({"decay", detail::text(options_.decay)});
  if (options_.trend != 0) maturity.conventions.push_back({"trend", detail::text(options_.trend)});
  if (!options_.trends.empty()) maturity.conventions.push_back({"trend", "by origin"});
  return {"cape-cod", std::move(maturity), std::move(expected), std::move(rule),
          std::move(premiums)};
}

}  // namespace runoff

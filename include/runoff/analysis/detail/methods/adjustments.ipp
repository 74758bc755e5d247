#pragma once

#include <functional>
#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/methods.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/berquist_sherman.hpp>
#include <runoff/estimators/inflation.hpp>
#include <runoff/estimators/pooled.hpp>

/// The options that work around any method: before it on the data, or after it on the forecast.
namespace runoff {

namespace detail {

template <Deferred Real = double>
struct Reworking {
  using Before = std::function<Experience(const Experience&)>;
  /// It is given the data as they were.
  using After = std::function<RescheduledFit<AnyFit>(const AnyFit&, const Experience&)>;

  AnyEstimator estimator;
  Before before;
  After after;

  [[nodiscard]] AnyFit fit(const Experience& experience) const {
    const AnyFit plain = estimator.fit(before ? before(experience) : experience);
    return after ? AnyFit(after(plain, experience), plain.selection()) : plain;
  }
};

/// The same around a method that needs all the segments at once.
template <Deferred Real = double>
struct JointReworking : Reworking<Real> {
  using Reworking<Real>::fit;

  [[nodiscard]] AnyPortfolioFit fit(const Book& book, const Execution& execution) const {
    std::vector<BookSegment> segments;
    for (const auto& [name, experience] : book) {
      const auto changed =
          attempt(name, [&, &own = experience] { return this->before ? this->before(own) : own; });
      if (!changed.result) fail<FitError>("in segment ", in_quotes(name), ", ", changed.error);
      segments.push_back({name, *changed.result});
    }
    AnyPortfolioFit all = this->estimator.fit(Book(std::move(segments), book.notes()), execution);
    if (!this->after) return all;
    return any_portfolio_fit(changed_fits<AnyFit>(
        all, [&](const AnyFit& one, Index k) { return this->after(one, book[k].experience); }));
  }
};

template <Deferred Real = double>
AnyEstimator reworked(const AnyEstimator& estimator, typename Reworking<Real>::Before before,
                      typename Reworking<Real>::After after = {}) {
  const Reworking<Real> own{estimator, std::move(before), std::move(after)};
  return estimator.joint() ? AnyEstimator(JointReworking<Real>{own}) : AnyEstimator(own);
}

template <Deferred = double>
[[gnu::cold]] std::vector<OptionSpec> adjustment_options() {
  std::vector<OptionSpec> options{
      {.name = "case-adequacy",
       .kind = OptionKind::number,
       .form = "TREND",
       .help =
           "Restate past case reserves from the latest, at this yearly trend (Berquist-Sherman)",
       .excludes = {{.name = "settlement-speed"}, {.name = "pattern"}}},
      {.name = "settlement-speed",
       .kind = OptionKind::word,
       .choices = {"exponential", "linear"},
       .help = "Restate past payments at the latest speed of closing, interpolating so "
               "(Berquist-Sherman)",
       .excludes = {{.name = "pattern"}}},
      {.name = "inflation-index",
       .kind = OptionKind::origin_values,
       .form = "FILE",
       .help = "A level of prices for each calendar period",
       .needs = {{.name = "future-inflation"}}},
      {.name = "past-inflation",
       .kind = OptionKind::number,
       .form = "RATE",
       .help = "By year, in place of an index",
       .needs = {{.name = "future-inflation"}},
       .excludes = {{.name = "inflation-index"}}},
      {.name = "future-inflation", .kind = OptionKind::number, .form = "RATE", .help = "By year"}};
  for (OptionSpec& option : options) option.group = "Adjustments";
  return options;
}

/// `one_triangle` says that the method sees only the chosen measure, which the adjustment must then
/// be of.
template <Deferred Real = double>
AnyEstimator with_berquist_sherman(const AnyEstimator& estimator, const OptionValues& values,
                                   bool one_triangle) {
  const auto trend = option_value<double>(values, "case-adequacy");
  const auto speed = option_value<std::string>(values, "settlement-speed");
  if (!trend && !speed) return estimator;
  return reworked<Real>(estimator, [=](const Experience& experience) {
    const Measure changed = trend ? Measure::incurred : Measure::paid;
    if (one_triangle && experience.measure() != changed)
      fail<OptionError>("that adjustment restates ", name_of(changed), ". Give --measure ",
                        name_of(changed), ".");
    Experience adjusted =
        trend ? adjust_case_adequacy(experience, *trend)
              : adjust_settlement_rate(experience, speed == "linear" ? Interpolation::linear
                                                                     : Interpolation::exponential);
    const auto reserve = [&](const Experience& data) {
      return attempt("", [&] { return total(estimator.fit(data)).reserve; }).result;
    };
    if (const auto before = one_triangle ? std::nullopt : reserve(experience);
        before && *before != 0 && before == reserve(adjusted))
      fail<OptionError>("that adjustment restates ", name_of(changed),
                        ", which this method does not use.");
    return adjusted;
  });
}

/// The pooled pattern takes the judgement on factors and tails, and the method takes that pattern.
template <Deferred Real = double>
AnyEstimator on_pooled_pattern(const MethodEntry& method, OptionValues values,
                               const FitControl& control) {
  const DevelopmentOptions development = development_from(values);
  for (const OptionSpec& option :
       join_options({factor_options(), tail_options(TailUse::step_with_errors)}))
    values.erase(option.name);
  const auto make = [make = method.make, values, control](const Pattern& pattern) {
    OptionValues own = values;
    own["pattern"] = pattern;
    return make(own, control);
  };
  return AnyEstimator(Pooled{make, development});
}

}  // namespace detail

template <detail::Deferred Real>
MethodEntry adjustable(const MethodEntry& method) {
  using namespace detail;
  const auto takes = [&](std::string_view name) {
    return std::any_of(method.options.begin(), method.options.end(),
                       [&](const OptionSpec& option) { return option.name == name; });
  };
  const bool own_tail = takes("tail") || takes("truncate") || takes("no-tail") ||
                        takes("count-tail") || takes("tail-lags");
  MethodEntry entry = method;
  if (takes("pattern"))
    entry.options.push_back(
        {.name = "pooled",
         .help = "Estimate one pattern from all the segments added together",
         .excludes = {{.name = "pattern"}, {.name = "tail-se"}, {.name = "tail-sigma"}},
         .scope = OptionScope::segments});
  if (!own_tail)
    entry.options.push_back({.name = "tail",
                             .kind = OptionKind::number,
                             .form = "FACTOR",
                             .help = "On each ultimate, taken as exact",
                             .group = "Tail",
                             .scope = OptionScope::beyond_last_lag});
  if (takes("tail") || !own_tail) {
    entry.options.push_back({.name = "tail-spread",
                             .kind = OptionKind::whole,
                             .form = "N",
                             .help = "Pay the tail over N periods, not one",
                             .group = "Tail",
                             .scope = OptionScope::beyond_last_lag});
    entry.options.push_back({.name = "tail-decay",
                             .kind = OptionKind::number,
                             .form = "X",
                             .help = "Each of those payments over the one before",
                             .default_value = 1.0,
                             .group = "Tail",
                             .needs = {{.name = "tail-spread"}}});
  }
  entry.options = join_options({entry.options, adjustment_options()});
  entry.make = [method, own_tail, one_triangle = !method.data.paid_only && !takes("blend")](
                   const OptionValues& values, const FitControl& control) {
    AnyEstimator estimator = values.contains("pooled")
                                 ? on_pooled_pattern<Real>(method, values, control)
                                 : method.make(values, control);
    if (const auto factor = option_value<double>(values, "tail"); factor && !own_tail)
      estimator = reworked<Real>(estimator, {},
                                 [factor = *factor](const AnyFit& fit, const Experience& /*data*/) {
                                   return with_tail(fit, factor);
                                 });
    if (const auto periods = option_value<int>(values, "tail-spread")) {
      const TailSpread spread{*periods, option_value<double>(values, "tail-decay").value_or(1)};
      estimator =
          reworked<Real>(estimator, {}, [spread](const AnyFit& fit, const Experience& /*data*/) {
            return spread_tail(fit, spread);
          });
    }
    if (const auto future = option_value<double>(values, "future-inflation")) {
      const Inflation inflation{
          option_value<OriginValues>(values, "inflation-index").value_or(OriginValues{}),
          option_value<double>(values, "past-inflation"), *future};
      estimator = reworked<Real>(
          estimator,
          [inflation](const Experience& data) { return in_latest_money(data, inflation); },
          [inflation](const AnyFit& fit, const Experience& data) {
            return inflated(fit, data, inflation);
          });
    }
    return with_berquist_sherman<Real>(estimator, values, one_triangle);
  };
  return entry;
}

}  // namespace runoff

#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <runoff/estimators/expected_loss_ratio.hpp>
#include <runoff/estimators/settlement_rate.hpp>
#include <runoff/io/periods.hpp>
#include <string>
#include <vector>

/// The entries of the methods that start from premiums or prior ultimates.
namespace runoff::detail {

template <Deferred = double>
OriginValues premiums_from(const OptionValues& values) {
  return option_value<OriginValues>(values, "premiums").value_or(OriginValues{});
}

template <Deferred = double>
[[gnu::cold]] std::vector<OptionSpec> level_options(bool simulated) {
  std::vector<OptionSpec> options{
      {.name = "rate-changes",
       .kind = OptionKind::origin_values,
       .form = "FILE",
       .help = "Dates with their changes in rates, to bring premiums to today's level"},
      {.name = "policy-term",
       .kind = OptionKind::number,
       .form = "MONTHS",
       .help = "0 if a change reaches all policies at once",
       .default_value = RateHistory{}.term,
       .needs = {{.name = "rate-changes"}}},
      {.name = "claims-factors",
       .kind = OptionKind::origin_values,
       .form = "FILE",
       .help = "For each origin, a factor that brings its claims to today's law and cover"}};
  if (simulated)
    options.push_back({.name = "prior-cv",
                       .kind = OptionKind::number,
                       .form = "X",
                       .help = "The error that all the priors share, as a fraction of them",
                       .scope = OptionScope::simulation});
  for (OptionSpec& option : options) option.group = "Levels";
  return options;
}

template <Deferred = double>
PriorAdjustments adjustments_from(const OptionValues& values) {
  const auto list = [&](std::string_view name) {
    return option_value<OriginValues>(values, name).value_or(OriginValues{});
  };
  PriorAdjustments adjust{
      {{}, option_value<double>(values, "policy-term").value_or(RateHistory{}.term)},
      list("claims-factors"),
      list("loss-ratios"),
      option_value<double>(values, "prior-cv")};
  const OriginValues changes = list("rate-changes");
  if (changes.origins.size() != changes.values.size() || !changes.segments.empty())
    fail<InputError>("rate changes need a date each, and serve all the segments alike.");
  for (std::size_t k = 0; k < changes.values.size(); ++k) {
    const auto date = parse_period(changes.origins[k]);
    const auto other_way = parse_period(changes.origins[k], DateOrder::month_first);
    if ((!date && !other_way) || (date && other_way && date != other_way))
      fail<InputError>("the rate change ", in_quotes(changes.origins[k]),
                       " needs a date such as 2024-04-01.");
    const Period when = date.value_or(other_way.value_or(Period{}));
    adjust.rates.changes.push_back({when.start, changes.values[k], when.day.value_or(1)});
  }
  return adjust;
}

/// `Options` has the members of BornhuetterFergusonOptions.
template <std::default_initializable Options>
Options priors_from(const OptionValues& values) {
  return {.priors = option_value<OriginValues>(values, "priors").value_or(OriginValues{}),
          .premiums = premiums_from(values),
          .loss_ratio = option_value<double>(values, "loss-ratio"),
          .pattern = option_value<Pattern>(values, "pattern"),
          .development = development_from(values),
          .adjust = adjustments_from(values)};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry expected_loss_entry() {
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(ExpectedLossRatio{priors_from<ExpectedLossRatioOptions>(values)});
  };
  return {.name = "expected-loss",
          .summary = "The ultimate is a prior, whatever has been paid",
          .data = {.premiums = DataUse::optional},
          .options = join_options({prior_options(), level_options(false), pattern_options()}),
          .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry bf_entry() {
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(BornhuetterFerguson{priors_from<BornhuetterFergusonOptions>(values)});
  };
  return {.name = "bf",
          .summary = "Bornhuetter-Ferguson: the undeveloped share of a prior ultimate",
          .data = {.premiums = DataUse::optional},
          .results = {.simulation = true, .odp_bootstrap = true},
          .options = join_options({prior_options(), level_options(true), pattern_options()}),
          .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry benktander_entry() {
  const OptionSpec iterations{.name = "iterations",
                              .kind = OptionKind::whole,
                              .form = "N",
                              .help = "One is Bornhuetter-Ferguson, and many tend to chain ladder",
                              .default_value = BenktanderOptions{}.iterations};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    auto options = priors_from<BenktanderOptions>(values);
    options.iterations = option_value<int>(values, "iterations").value_or(options.iterations);
    return AnyEstimator(Benktander{options});
  };
  return {.name = "benktander",
          .summary = "Bornhuetter-Ferguson repeated on its own ultimate",
          .data = {.premiums = DataUse::optional},
          .results = {.simulation = true, .odp_bootstrap = true},
          .options =
              join_options({{iterations}, prior_options(), level_options(true), pattern_options()}),
          .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry cape_cod_entry() {
  const std::vector<OptionSpec> own{{.name = "decay",
                                     .kind = OptionKind::number,
                                     .form = "X",
                                     .help = "The weight of a neighbouring origin",
                                     .default_value = CapeCodOptions{}.decay},
                                    {.name = "trend",
                                     .kind = OptionKind::number,
                                     .form = "X",
                                     .help = "Growth of the loss ratio from one origin to the next",
                                     .default_value = CapeCodOptions{}.trend}};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    CapeCodOptions options{.premiums = premiums_from(values),
                           .pattern = option_value<Pattern>(values, "pattern"),
                           .development = development_from(values),
                           .adjust = adjustments_from(values)};
    options.decay = option_value<double>(values, "decay").value_or(options.decay);
    options.trend = option_value<double>(values, "trend").value_or(options.trend);
    return AnyEstimator(CapeCod{options});
  };
  return {
      .name = "cape-cod",
      .summary = "Bornhuetter-Ferguson with a loss ratio estimated from the data",
      .data = {.premiums = DataUse::required},
      .results = {.simulation = true, .odp_bootstrap = true},
      .options = join_options({own, {premiums_option()}, level_options(true), pattern_options()}),
      .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry settlement_rate_entry() {
  const OptionSpec draws{.name = "posterior-draws",
                         .kind = OptionKind::whole,
                         .form = "N",
                         .help = "From each of four chains",
                         .default_value = SettlementRateOptions{}.draws};
  const OptionSpec limit{.name = "most-periods",
                         .kind = OptionKind::whole,
                         .form = "N",
                         .help = "Refuse a triangle of more than N by N, which takes long",
                         .default_value = SettlementRateOptions{}.most_periods};
  const auto make = [](const OptionValues& values, const FitControl& control) {
    SettlementRateOptions options{.premiums = premiums_from(values),
                                  .exclude = exclusions_from(values),
                                  .seed = control.seed,
                                  .progress = control.progress};
    options.draws = option_value<int>(values, "posterior-draws").value_or(options.draws);
    options.most_periods = option_value<int>(values, "most-periods").value_or(options.most_periods);
    return AnyEstimator(SettlementRate{options});
  };
  return {.name = "settlement-rate",
          .summary = "Meyers's Bayesian model of a changing speed of settlement",
          .data = {.premiums = DataUse::required},
          .results = {.errors = true, .simulation = true, .posterior = true},
          .options = join_options({{draws, limit, premiums_option()}, exclusion_options()}),
          .make = make};
}

template <Deferred>
std::vector<MethodEntry> prior_methods() {
  return {expected_loss_entry(), bf_entry(), benktander_entry(), cape_cod_entry(),
          settlement_rate_entry()};
}

}  // namespace runoff::detail

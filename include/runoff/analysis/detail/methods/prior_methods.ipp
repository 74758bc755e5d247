#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <runoff/estimators/expected_loss_ratio.hpp>
#include <runoff/estimators/settlement_rate.hpp>
#include <string>
#include <vector>

/// The entries of the methods that start from premiums or prior ultimates.
namespace runoff::detail {

template <Deferred = double>
OriginValues premiums_from(const OptionValues& values) {
  return option_value<OriginValues>(values, "premiums").value_or(OriginValues{});
}

/// `Options` has the members of BornhuetterFergusonOptions.
template <std::default_initializable Options>
Options priors_from(const OptionValues& values) {
  return {.priors = option_value<OriginValues>(values, "priors").value_or(OriginValues{}),
          .premiums = premiums_from(values),
          .loss_ratio = option_value<double>(values, "loss-ratio"),
          .pattern = option_value<Pattern>(values, "pattern"),
          .development = development_from(values)};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry expected_loss_entry() {
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(ExpectedLossRatio{priors_from<ExpectedLossRatioOptions>(values)});
  };
  return {.name = "expected-loss",
          .summary = "The ultimate is a prior, whatever has been paid",
          .data = {.premiums = DataUse::optional},
          .options = join_options({prior_options(), pattern_options()}),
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
          .options = join_options({prior_options(), pattern_options()}),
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
          .options = join_options({{iterations}, prior_options(), pattern_options()}),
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
                           .development = development_from(values)};
    options.decay = option_value<double>(values, "decay").value_or(options.decay);
    options.trend = option_value<double>(values, "trend").value_or(options.trend);
    return AnyEstimator(CapeCod{options});
  };
  return {.name = "cape-cod",
          .summary = "Bornhuetter-Ferguson with a loss ratio estimated from the data",
          .data = {.premiums = DataUse::required},
          .options = join_options({own, {premiums_option()}, pattern_options()}),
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

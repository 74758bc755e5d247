#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/credibility.hpp>
#include <runoff/estimators/intercept_ladder.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/multivariate.hpp>
#include <string>
#include <vector>

/// The entries of the methods that project by development factors.
namespace runoff::detail {

template <Deferred = double>
[[gnu::cold]] OptionSpec given_pattern_option(bool errors) {
  OptionSpec option{
      .name = "pattern",
      .kind = OptionKind::pattern,
      .form = "FILE",
      .help = "Lags with a 'developed' or a 'factor' column, in place of the estimated factors",
      .excludes = {{.name = "tail"}}};
  if (!errors)
    option.excludes.insert(option.excludes.end(), {{.name = "averaging"}, {.name = "alpha"}});
  return option;
}

template <Deferred = double>
DevelopmentOptions ladder_from(const OptionValues& values) {
  DevelopmentOptions options = development_from(values);
  options.pattern = option_value<Pattern>(values, "pattern");
  return options;
}

template <Deferred = double>
[[gnu::cold]] MethodEntry intercept_entry() {
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(InterceptLadder{{exclusions_from(values)}});
  };
  return {.name = "chain-ladder-intercept",
          .summary = "Each amount as a line on the one before, for origins that start at zero",
          .options = exclusion_options(),
          .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry mack_entry() {
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(
        Mack{{.last_sigma = last_sigma_from(values), .development = ladder_from(values)}});
  };
  return {.name = "mack",
          .summary = "Chain ladder with Mack's prediction error",
          .data = {.counts = true},
          .results = {.errors = true, .one_year = true, .simulation = true},
          .options = join_options({{last_sigma_option(), given_pattern_option(true)},
                                   exclusion_options(),
                                   factor_options(),
                                   tail_options(TailUse::step_with_errors)}),
          .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry chain_ladder_entry() {
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(ChainLadder{ladder_from(values)});
  };
  return {.name = "chain-ladder",
          .summary = "Average link ratios, without errors",
          .data = {.counts = true},
          .results = {.simulation = true, .odp_bootstrap = true},
          .options = join_options({{given_pattern_option(false)},
                                   exclusion_options(),
                                   factor_options(),
                                   tail_options(TailUse::simulated_step)}),
          .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry credibility_entry() {
  const std::vector<OptionSpec> own{{.name = "within",
                                     .kind = OptionKind::word,
                                     .choices = {"pooled", "own"},
                                     .help = "One within-variance for all segments, or each one's",
                                     .default_value = "pooled",
                                     .scope = OptionScope::segments},
                                    {.name = "collective-mean",
                                     .kind = OptionKind::word,
                                     .choices = {"weighted", "plain"},
                                     .help = "Of the factors, where the between-variance is zero",
                                     .default_value = "weighted",
                                     .excludes = {{.name = "collective-factors"}},
                                     .scope = OptionScope::segments},
                                    {.name = "collective-factors",
                                     .kind = OptionKind::numbers,
                                     .form = "F",
                                     .help = "One for each step. Needed for one triangle"},
                                    {.name = "between-variances",
                                     .kind = OptionKind::numbers,
                                     .form = "V",
                                     .help = "One for each step, if known"},
                                    {.name = "within-variances",
                                     .kind = OptionKind::numbers,
                                     .form = "V",
                                     .help = "One for each step, if known"}};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    const auto list = [&](std::string_view name) {
      return option_value<std::vector<double>>(values, name).value_or(std::vector<double>{});
    };
    const bool plain = option_value<std::string>(values, "collective-mean") == "plain";
    const bool pooled = option_value<std::string>(values, "within") != "own";
    return AnyEstimator(
        Credibility{{.within = pooled ? WithinVariance::pooled : WithinVariance::own,
                     .collective_factors = list("collective-factors"),
                     .between_variances = list("between-variances"),
                     .within_variances = list("within-variances"),
                     .exclude = exclusions_from(values),
                     .tail = development_from(values).tail,
                     .collective_mean = plain ? CollectiveMean::plain : CollectiveMean::weighted}});
  };
  return {
      .name = "credibility",
      .summary = "Factors drawn towards those of the other segments, or of a market",
      .data = {.portfolio = DataUse::optional},
      .results = {.errors = true, .one_year = true, .simulation = true},
      .options = join_options({own, exclusion_options(), tail_options(TailUse::step_with_errors)}),
      .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry multivariate_entry() {
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(
        Multivariate{{.last_sigma = last_sigma_from(values), .exclude = exclusions_from(values)}});
  };
  return {.name = "multivariate",
          .summary = "Chain ladder for lines whose link ratios are correlated",
          .data = {.portfolio = DataUse::optional},
          .results = {.errors = true, .one_year = true, .simulation = true},
          .options = join_options({{last_sigma_option()}, exclusion_options()}),
          .make = make};
}

template <Deferred>
std::vector<MethodEntry> ladder_methods() {
  return {mack_entry(), chain_ladder_entry(), intercept_entry(), credibility_entry(),
          multivariate_entry()};
}

}  // namespace runoff::detail

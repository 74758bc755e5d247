#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/additive.hpp>
#include <runoff/estimators/clark.hpp>
#include <runoff/estimators/disposal_rate.hpp>
#include <runoff/estimators/double_chain_ladder.hpp>
#include <vector>

/// The entries of the growth curves, the additive method, and the methods that follow claims to
/// their settlement.
namespace runoff::detail {

template <Deferred Real = double>
[[gnu::cold]] MethodEntry clark_entry(bool cape_cod) {
  std::vector<OptionSpec> own{{.name = "curve",
                               .kind = OptionKind::word,
                               .choices = {"loglogistic", "weibull"},
                               .help = "The first has the longer tail",
                               .default_value = "loglogistic"},
                              {.name = "truncate",
                               .kind = OptionKind::number,
                               .form = "MONTHS",
                               .help = "The age at which development stops",
                               .scope = OptionScope::beyond_last_lag},
                              {.name = "omega",
                               .kind = OptionKind::number,
                               .form = "X",
                               .help = "The shape of a curve that was fitted elsewhere",
                               .needs = {{.name = "theta"}}},
                              {.name = "theta",
                               .kind = OptionKind::number,
                               .form = "MONTHS",
                               .help = "Its scale",
                               .needs = {{.name = "omega"}}}};
  if (cape_cod) own.push_back(premiums_option());
  const auto make = [cape_cod](const OptionValues& values, const FitControl& /*control*/) {
    const ClarkOptions options{
        option_value<std::string>(values, "curve") == "weibull" ? Curve::weibull
                                                                : Curve::loglogistic,
        option_value<double>(values, "truncate"),
        exclusions_from(values),
        option_value<double>(values, "omega"),
        option_value<double>(values, "theta"),
        option_value<OriginValues>(values, "premiums").value_or(OriginValues{})};
    return cape_cod ? AnyEstimator(ClarkCapeCod{options}) : AnyEstimator(Clark{options});
  };
  return {.name = cape_cod ? "clark-cape-cod" : "clark",
          .summary = cape_cod ? "Clark's growth curve, with one loss ratio for all origins"
                              : "Clark's growth curve, with an ultimate for each origin",
          .data = {.premiums = cape_cod ? DataUse::required : DataUse::none},
          .results = {.errors = true, .simulation = true},
          .options = join_options({own, exclusion_options()}),
          .make = make};
}

template <Deferred Real = double>
[[gnu::cold]] MethodEntry additive_entry() {
  const OptionSpec trend{.name = "trend",
                         .kind = OptionKind::number,
                         .form = "X",
                         .help = "Growth of the increments from one calendar year to the next",
                         .default_value = 0.0};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(
        Additive({option_value<OriginValues>(values, "premiums").value_or(OriginValues{}),
                  option_value<double>(values, "trend").value_or(0), last_sigma_from(values),
                  exclusions_from(values)}));
  };
  return {.name = "additive",
          .summary = "Each lag's increment is a share of the premium",
          .data = {.premiums = DataUse::required},
          .results = {.errors = true, .simulation = true},
          .options =
              join_options({{trend, last_sigma_option(), premiums_option()}, exclusion_options()}),
          .make = make};
}

template <Deferred Real = double>
[[gnu::cold]] MethodEntry double_chain_ladder_entry() {
  const std::vector<OptionSpec> own{{.name = "form",
                                     .kind = OptionKind::word,
                                     .choices = {"plain", "bf", "incurred"},
                                     .help = "The last two take the mean claims from incurred",
                                     .default_value = "plain"},
                                    {.name = "delay",
                                     .kind = OptionKind::word,
                                     .choices = {"raw", "truncated", "rescaled"},
                                     .help = "What is done about delays that are negative",
                                     .default_value = "truncated"},
                                    {.name = "past-counts",
                                     .kind = OptionKind::word,
                                     .choices = {"observed", "fitted"},
                                     .help = "For the claims that have been reported",
                                     .default_value = "observed"},
                                    {.name = "no-tail",
                                     .help = "Leave out the payments after the last lag",
                                     .scope = OptionScope::beyond_last_lag}};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    const auto is = [&](std::string_view name, const char* word) {
      return option_value<std::string>(values, name) == word;
    };
    DoubleChainLadderOptions options{.exclude = exclusions_from(values)};
    if (is("form", "bf")) options.form = DoubleChainLadderForm::bornhuetter_ferguson;
    if (is("form", "incurred")) options.form = DoubleChainLadderForm::incurred;
    if (is("delay", "raw")) options.delay = Delay::raw;
    if (is("delay", "rescaled")) options.delay = Delay::rescaled;
    if (is("past-counts", "fitted")) options.counts = PastCounts::fitted;
    if (values.contains("no-tail")) options.until = SettledBy::last_lag;
    return AnyEstimator(DoubleChainLadder(options));
  };
  return {.name = "double-chain-ladder",
          .summary = "Payments as reported claims with a delay, with those not yet reported apart",
          .data = {.measures = {Measure::paid, Measure::reported}, .paid_only = true},
          .results = {.simulation = true},
          .options = join_options({own, exclusion_options()}),
          .make = make};
}

template <Deferred Real = double>
[[gnu::cold]] MethodEntry disposal_rate_entry() {
  const auto whole = [](const char* name, const char* help) {
    return OptionSpec{.name = name, .kind = OptionKind::whole, .form = "N", .help = help};
  };
  const std::vector<OptionSpec> own{
      {.name = "trend",
       .kind = OptionKind::number,
       .form = "X",
       .help = "Growth of the severities from one origin to the next",
       .default_value = 0.0},
      {.name = "count-tail",
       .kind = OptionKind::number,
       .form = "FACTOR",
       .help = "On the closed claims at the last lag",
       .default_value = 1.0},
      {.name = "pool-from",
       .kind = OptionKind::word,
       .form = "LAG",
       .help = "One severity serves from here on. Default: the last lag"},
      whole("latest-counts", "Use the latest N link ratios of the counts"),
      whole("latest-rates", "Use each lag's latest N disposal rates"),
      whole("trim-rates", "Leave out the N highest and N lowest of those"),
      whole("latest-severities", "Use each lag's latest N severities"),
      whole("decimals", "Round the factors and the rates, as a printed exhibit does")};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    const auto count = [&](std::string_view name) { return option_value<int>(values, name); };
    return AnyEstimator(DisposalRate({option_value<double>(values, "count-tail").value_or(1),
                                      option_value<double>(values, "trend").value_or(0),
                                      count("latest-counts"), count("latest-rates"),
                                      count("latest-severities"), count("trim-rates").value_or(0),
                                      option_value<std::string>(values, "pool-from"),
                                      count("decimals"), exclusions_from(values)}));
  };
  return {
      .name = "disposal-rate",
      .summary = "Future closures, by disposal rates, times their severities",
      .data = {.measures = {Measure::paid, Measure::reported, Measure::closed}, .paid_only = true},
      .options = join_options({own, exclusion_options()}),
      .make = make};
}

template <Deferred Real>
std::vector<MethodEntry> textbook_methods() {
  return {clark_entry<Real>(false), clark_entry<Real>(true), additive_entry<Real>(),
          double_chain_ladder_entry<Real>(), disposal_rate_entry<Real>()};
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/consensus_options.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/blend.hpp>
#include <runoff/estimators/case_outstanding.hpp>
#include <runoff/estimators/collective.hpp>
#include <runoff/estimators/consensus.hpp>
#include <runoff/estimators/munich.hpp>
#include <runoff/estimators/paid_incurred.hpp>
#include <string>
#include <vector>

/// The entries of the methods that take several measures of an experience.
namespace runoff::detail {

/// `parts` has the methods that can be its frequency or its severity, each at its defaults.
template <Deferred = double>
[[gnu::cold]] MethodEntry collective_entry(const Catalogue& parts) {
  std::vector<OptionSpec> options{
      {.name = "frequency",
       .kind = OptionKind::word,
       .help = "The model of the counts",
       .default_value = "poisson"},
      {.name = "severity",
       .kind = OptionKind::word,
       .help = "The model of the average claims",
       .default_value = "gamma"},
      {.name = "weight-by-counts",
       .help = "The severity's variance is that of one claim, not of a cell's average"},
      {.name = "claim-counts",
       .kind = OptionKind::word,
       .choices = {"closed", "reported"},
       .help = "Unless given: closed, if the data have them"}};
  for (const MethodEntry& part : parts.methods) {
    if (std::any_of(part.options.begin(), part.options.end(),
                    [](const OptionSpec& option) { return option.required; }))
      continue;
    if (part.data.counts) options[0].choices.push_back(part.name);
    if (part.data.averages) options[1].choices.push_back(part.name);
  }
  const auto make = [parts](const OptionValues& values, const FitControl& /*control*/) {
    const auto part = [&](const char* role, const char* usual) {
      return find_method(parts, option_value<std::string>(values, role).value_or(usual))
          .make({}, {});
    };
    CollectiveOptions chosen{values.contains("weight-by-counts") ? SeverityOf::one_claim
                                                                 : SeverityOf::cell_average};
    if (const auto counts = option_value<std::string>(values, "claim-counts"))
      chosen.counts = counts == "closed" ? Measure::closed : Measure::reported;
    return AnyEstimator(
        Collective{part("frequency", "poisson"), part("severity", "gamma"), chosen});
  };
  return {.name = "collective",
          .summary = "Claim counts times average claims",
          .data = {.measures = {Measure::paid, Measure::reported}},
          .results = {.errors = true, .simulation = true, .odp_bootstrap = true},
          .options = options,
          .make = make};
}

template <Deferred Real = double>
[[gnu::cold]] MethodEntry consensus_entry() {
  const std::vector<OptionSpec> own{
      {.name = "market",
       .kind = OptionKind::book,
       .form = "FILE",
       .help = "Other books to draw on, in place of the other segments"},
      {.name = "no-market",
       .help = "Fit each segment alone",
       .excludes = {{.name = "market"}},
       .scope = OptionScope::segments},
      {.name = "constants",
       .kind = OptionKind::factors,
       .form = "NAME=X",
       .help = "In place of the defaults, as runoff calibrate gives them"},
      premiums_option(),
      {.name = "tail",
       .kind = OptionKind::number,
       .form = "FACTOR",
       .choices = {"incurred"},
       .help = "A factor, or the case reserves still open at the last lag",
       .group = "Tail",
       .scope = OptionScope::beyond_last_lag}};
  return {.name = "consensus",
          .summary = "Paid, incurred, premiums and a market together; the one to start with",
          .data = {.premiums = DataUse::optional,
                   .portfolio = DataUse::optional,
                   .groups = true,
                   .paid_only = true},
          .results = {.errors = true, .simulation = true, .distribution = true},
          .options = join_options({own, exclusion_options()}),
          .make = [](const OptionValues& values, const FitControl& /*control*/) {
            return AnyEstimator(Consensus(consensus_from(values)));
          }};
}

inline MethodData paid_and_incurred() {
  return {.measures = {Measure::paid, Measure::incurred}, .paid_only = true};
}

template <Deferred Real = double>
[[gnu::cold]] MethodEntry munich_entry() {
  const OptionSpec sigma{.name = "given-sigma",
                         .kind = OptionKind::number,
                         .form = "X",
                         .help = "For steps with one link ratio, in place of a rule",
                         .excludes = {{.name = "last-sigma"}}};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(
        Munich({last_sigma_from(values), option_value<double>(values, "given-sigma"),
                exclusions_from(values)}));
  };
  return {.name = "munich",
          .summary = "Chain ladder that draws paid and incurred together",
          .data = paid_and_incurred(),
          .options = join_options({{last_sigma_option(), sigma}, exclusion_options()}),
          .make = make};
}

template <Deferred Real = double>
[[gnu::cold]] MethodEntry paid_incurred_entry() {
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(PaidIncurred({exclusions_from(values)}));
  };
  return {.name = "paid-incurred",
          .summary = "One log-normal model of paid and incurred, which meet at the last lag",
          .data = paid_and_incurred(),
          .results = {.errors = true, .simulation = true},
          .options = exclusion_options(),
          .make = make};
}

template <Deferred Real = double>
[[gnu::cold]] MethodEntry case_outstanding_entry() {
  const OptionSpec averaging{.name = "averaging",
                             .kind = OptionKind::word,
                             .choices = {"volume", "simple", "regression"},
                             .help = "Of the ratios to case reserves",
                             .default_value = "simple",
                             .group = "Factors"};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    const DevelopmentOptions given = development_from(values);
    return AnyEstimator(CaseOutstanding(
        {values.contains("averaging") ? given.averaging : Averaging::simple, given.exclude}));
  };
  return {.name = "case-outstanding",
          .summary = "Payments and case reserves as shares of the case reserves before",
          .data = paid_and_incurred(),
          .options = join_options({{averaging}, exclusion_options()}),
          .make = make};
}

/// `parts` has the methods that it can blend. They share the premiums and the loss ratio, and are
/// otherwise at their defaults.
template <Deferred Real = double>
[[gnu::cold]] MethodEntry blend_entry(const Catalogue& parts) {
  const std::vector<OptionSpec> own{
      {.name = "blend",
       .kind = OptionKind::words,
       .form = "METHOD,METHOD",
       .help = "The two methods. One that ends in :incurred is fitted to that",
       .required = true},
      {.name = "weight",
       .kind = OptionKind::number,
       .form = "X",
       .choices = {"developed"},
       .help = "Of the first, or the share that it says is developed",
       .default_value = BlendOptions{}.weight},
      {.name = "origin-weights",
       .kind = OptionKind::factors,
       .form = "ORIGIN=X",
       .help = "Of the first, for single origins"}};
  const auto make = [parts](const OptionValues& values, const FitControl& control) {
    const auto names = option_value<std::vector<std::string>>(values, "blend")
                           .value_or(std::vector<std::string>{});
    if (names.size() != 2)
      fail<OptionError>("--blend takes two methods, such as mack,mack:incurred.");
    OptionValues priors;
    for (const char* shared : {"priors", "premiums", "loss-ratio", "loss-ratios"}) {
      if (values.contains(shared)) priors[shared] = values.at(shared);
    }
    const auto method_in = [](const std::string& name) {
      return name.ends_with(":incurred") ? name.substr(0, name.rfind(':')) : name;
    };
    const auto checked =
        check_method_options(parts, {method_in(names[0]), method_in(names[1])}, priors);
    const auto part = [&](std::size_t k) {
      const AnyEstimator plain = find_method(parts, method_in(names[k])).make(checked[k], control);
      return method_in(names[k]) == names[k] ? plain : AnyEstimator(on_incurred(plain));
    };
    BlendOptions options{
        .weight = option_value<double>(values, "weight").value_or(BlendOptions{}.weight),
        .by = option_value<std::string>(values, "weight") ? BlendWeight::share_developed
                                                          : BlendWeight::given};
    for (const auto& [origin, weight] :
         option_value<std::vector<SelectedFactor>>(values, "origin-weights")
             .value_or(std::vector<SelectedFactor>{}))
      options.origins[origin] = weight;
    return AnyEstimator(Blend{part(0), part(1), options});
  };
  return {.name = "blend",
          .summary = "A weighted mean of two methods",
          .data = {.premiums = DataUse::optional},
          .results = {.errors = true, .simulation = true},
          .options = join_options({own, prior_options()}),
          .make = make};
}

template <Deferred Real>
std::vector<MethodEntry> experience_methods(const Catalogue& others) {
  std::vector<MethodEntry> own{consensus_entry<Real>(), munich_entry<Real>(),
                               paid_incurred_entry<Real>(), case_outstanding_entry<Real>(),
                               collective_entry<Real>(others)};
  Catalogue all = others;
  for (const MethodEntry& method : own) all.methods.push_back(method);
  own.push_back(blend_entry<Real>(all));
  return own;
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/estimators/collective.hpp>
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

template <Deferred>
std::vector<MethodEntry> experience_methods(const Catalogue& others) {
  return {collective_entry(others)};
}

}  // namespace runoff::detail

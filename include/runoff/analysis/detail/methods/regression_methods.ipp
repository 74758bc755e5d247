#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/validation/break_search.hpp>
#include <string>
#include <vector>

/// The entries of the regressions on the cells of a triangle.
namespace runoff::detail {

/// A regression that may first search its trends for breaks.
template <Estimator<Triangle<Incremental>> E>
struct BreakSearching {
  E estimator;
  bool search = false;

  template <AnyBasis Basis>
  [[nodiscard]] AnyFit fit(const Triangle<Basis>& triangle) const {
    if (!search) return AnyFit(estimator.fit(triangle));
    BreakSearch found = find_breaks(estimator, triangle);
    found.notes.emplace_back(
        "The breaks were chosen from these data, which the errors do not allow for.");
    return AnyFit(estimator.with(found.structure).fit(triangle),
                  {{"break_search", to_table(found)}}, found.notes);
  }

  [[nodiscard]] AnyFit fit(const Triangle<Average>& averages,
                           const Triangle<Incremental>& counts) const
    requires Estimator<E, Triangle<Average>, Triangle<Incremental>>
  {
    if (search) fail<OptionError>("a search for breaks cannot be weighted by counts.");
    return AnyFit(estimator.fit(averages, counts));
  }
};

template <Deferred = double>
[[gnu::cold]] std::vector<OptionSpec> regression_options() {
  const OptionSpec search{
      .name = "find-breaks", .help = "Search the trends for more breaks", .group = "Structure"};
  return join_options({exclusion_options(), structure_options(), {search}});
}

template <Deferred = double>
Link link_from(const OptionValues& values) {
  const auto name = option_value<std::string>(values, "link");
  if (name == "inverse") return Link::inverse();
  if (name == "identity") return Link::identity();
  return Link::power(option_value<double>(values, "link").value_or(0));
}

/// Without a family, it is the Tweedie of the option "power".
template <Deferred = double>
[[gnu::cold]] MethodEntry glm_entry(const std::string& name, const std::string& summary,
                                    const std::optional<Family>& family) {
  std::vector<OptionSpec> own{{.name = "link",
                               .kind = OptionKind::number,
                               .form = "EXPONENT",
                               .choices = {"log", "inverse", "identity"},
                               .help = "Of the mean",
                               .default_value = "log"}};
  if (!family) own.emplace_back(power_option()).required = true;
  const OptionSpec random{.name = "random-origins",
                          .help = "Random effects in place of the origin's factor",
                          .group = "Random effects"};
  const auto make = [family](const OptionValues& values, const FitControl& /*control*/) {
    GlmOptions options{.link = link_from(values),
                       .structure = structure_from(values),
                       .exclude = exclusions_from(values)};
    if (values.contains("random-origins")) options.random_origins = random_effects_from(values);
    const Glm glm(family ? *family : Family(tweedie_from(values)), options);
    return AnyEstimator(BreakSearching<Glm>{glm, values.contains("find-breaks")});
  };
  return {.name = name,
          .summary = summary,
          .data = {.counts = true, .averages = family != Family(Poisson{})},
          .results = {.errors = true,
                      .simulation = true,
                      .odp_bootstrap = family == Family(OverdispersedPoisson{})},
          .options = join_options(
              {own, regression_options(), {random}, random_effect_options(random.name)}),
          .make = make};
}

template <Deferred = double>
[[gnu::cold]] MethodEntry log_normal_entry() {
  const OptionSpec correction{.name = "correction",
                              .kind = OptionKind::word,
                              .choices = {"finney", "plug-in", "none"},
                              .help = "Of the forecasts",
                              .default_value = "finney"};
  const auto make = [](const OptionValues& values, const FitControl& /*control*/) {
    LogNormalOptions options{.structure = structure_from(values),
                             .exclude = exclusions_from(values)};
    const auto chosen = option_value<std::string>(values, "correction");
    if (chosen == "plug-in") options.correction = Correction::plug_in;
    if (chosen == "none") options.correction = Correction::none;
    return AnyEstimator(
        BreakSearching<LogNormal>{LogNormal{options}, values.contains("find-breaks")});
  };
  return {.name = "log-normal",
          .summary = "Least squares on the logarithms of positive increments",
          .data = {.counts = true, .averages = true},
          .results = {.errors = true, .simulation = true},
          .options = join_options({{correction}, regression_options()}),
          .make = make};
}

template <Deferred>
std::vector<MethodEntry> regression_methods() {
  return {glm_entry("poisson", "A Poisson GLM, for counts", Poisson{}),
          glm_entry("odp", "An over-dispersed Poisson GLM, whose reserve is chain ladder's",
                    OverdispersedPoisson{}),
          glm_entry("gamma", "A gamma GLM, for positive increments", Gamma{}),
          glm_entry("tweedie", "A GLM whose variance is a power of the mean", std::nullopt),
          log_normal_entry()};
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/option_list.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/plain_number.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {
namespace detail {

inline std::vector<OptionSpec> in_group(const std::string& group, std::vector<OptionSpec> options) {
  for (OptionSpec& option : options) option.group = group;
  return options;
}

/// "24:simple" or "24:latest=3".
inline StepChoice step_choice_from(const std::string& words) {
  const std::size_t colon = words.rfind(':');
  const std::size_t equals = std::min(words.size(), words.rfind('='));
  StepChoice choice{words.substr(0, colon)};
  const std::string name = colon < equals ? words.substr(colon + 1, equals - colon - 1) : "";
  for (const Averaging one :
       {Averaging::simple, Averaging::volume, Averaging::regression, Averaging::geometric}) {
    if (name == name_of(one) && equals == words.size()) choice.averaging = one;
  }
  const double number =
      equals < words.size() ? plain_number(words.substr(equals + 1)).value_or(-1) : -1;
  const auto count = number >= 0 && number <= limits::periods && number == std::floor(number)
                         ? std::optional(static_cast<int>(number))
                         : std::nullopt;
  if (name == "latest") choice.latest_ratios = count;
  if (name == "drop-high") choice.drop_high = count;
  if (name == "drop-low") choice.drop_low = count;
  if (choice.averaging || choice.latest_ratios || choice.drop_high || choice.drop_low)
    return choice;
  fail<OptionError>("--at-step: ", in_quotes(words),
                    " is not of the form 24:simple, 24:latest=3, 24:drop-high=1 or 24:drop-low=1.");
}

template <class T>
std::vector<T> option_list(const OptionValues& values, std::string_view name) {
  return option_value<std::vector<T>>(values, name).value_or(std::vector<T>{});
}

}  // namespace detail

RUNOFF_INLINE std::vector<OptionSpec> join_options(
    const std::vector<std::vector<OptionSpec>>& lists) {
  std::vector<OptionSpec> all;
  for (const auto& list : lists) {
    for (const OptionSpec& option : list) all.push_back(option);
  }
  return all;
}

RUNOFF_INLINE std::vector<OptionSpec> exclusion_options() { return specs_of<Exclusions>(); }

RUNOFF_INLINE Exclusions exclusions_from(const OptionValues& values) {
  return options_from<Exclusions>(values);
}

RUNOFF_INLINE std::vector<OptionSpec> factor_options() {
  return detail::in_group(
      "Factors", {{.name = "drop-high",
                   .kind = OptionKind::whole,
                   .form = "N",
                   .help = "Drop each step's N highest link ratios"},
                  {.name = "drop-low",
                   .kind = OptionKind::whole,
                   .form = "N",
                   .help = "Drop each step's N lowest link ratios"},
                  {.name = "averaging",
                   .kind = OptionKind::word,
                   .choices = {"volume", "simple", "regression", "geometric"},
                   .help = "Of link ratios",
                   .default_value = "volume"},
                  {.name = "alpha",
                   .kind = OptionKind::word,
                   .choices = {"0", "1", "2"},
                   .help = "The same choice as Mack's exponent",
                   .excludes = {{.name = "averaging"}}},
                  {.name = "select",
                   .kind = OptionKind::factors,
                   .form = "LAG=FACTOR",
                   .help = "Use this factor from this lag to the next"},
                  {.name = "drop-above",
                   .kind = OptionKind::number,
                   .form = "X",
                   .help = "Drop the link ratios above this"},
                  {.name = "drop-below",
                   .kind = OptionKind::number,
                   .form = "X",
                   .help = "Drop the link ratios below this"},
                  {.name = "latest-ratios",
                   .kind = OptionKind::whole,
                   .form = "N",
                   .help = "Use each step's latest N link ratios that remain after exclusions"},
                  {.name = "least-ratios",
                   .kind = OptionKind::whole,
                   .form = "N",
                   .help = "Drop none from a step that would have fewer left",
                   .default_value = 1},
                  {.name = "at-step",
                   .kind = OptionKind::words,
                   .form = "LAG:CHOICE",
                   .help = "For the step from this lag alone: an averaging, latest=N, drop-high=N "
                           "or drop-low=N"}});
}

RUNOFF_INLINE OptionSpec last_sigma_option() {
  return {.name = "last-sigma",
          .kind = OptionKind::word,
          .choices = {"mack", "log-linear"},
          .help = "For steps with one link ratio",
          .default_value = "mack"};
}

RUNOFF_INLINE LastSigma last_sigma_from(const OptionValues& values) {
  return option_value<std::string>(values, "last-sigma") == "log-linear" ? LastSigma::log_linear
                                                                         : LastSigma::mack;
}

RUNOFF_INLINE std::vector<OptionSpec> tail_options(TailUse use) {
  std::vector<OptionSpec> options{
      {.name = "tail",
       .kind = OptionKind::number,
       .form = "FACTOR",
       .choices = {"exponential", "inverse-power", "weibull", "bondy"},
       .help = "Development after the last lag",
       .scope = use == TailUse::pattern ? OptionScope::always : OptionScope::beyond_last_lag},
      {.name = "tail-periods",
       .kind = OptionKind::whole,
       .form = "N",
       .help = "How far to follow a tail curve"},
      {.name = "tail-fit-from",
       .kind = OptionKind::word,
       .form = "LAG",
       .help = "Fit the curve to the steps from this lag on"},
      {.name = "tail-fit-to",
       .kind = OptionKind::word,
       .form = "LAG",
       .help = "and up to the step that starts at this one"},
      {.name = "tail-attach",
       .kind = OptionKind::word,
       .form = "LAG",
       .help = "The curve replaces the factors from this lag on"}};
  if (use == TailUse::simulated_step || use == TailUse::step_with_errors) {
    options.push_back(
        {.name = "tail-se",
         .kind = OptionKind::number,
         .form = "X",
         .help = "Standard error of the tail factor",
         .scope = use == TailUse::simulated_step ? OptionScope::simulation : OptionScope::always});
  }
  if (use == TailUse::step_with_errors) {
    options.push_back({.name = "tail-sigma",
                       .kind = OptionKind::number,
                       .form = "X",
                       .help = "Mack's sigma for the tail"});
  }
  return detail::in_group("Tail", std::move(options));
}

RUNOFF_INLINE DevelopmentOptions development_from(const OptionValues& values) {
  DevelopmentOptions options{
      .exclude = exclusions_from(values),
      .drop_high = option_value<int>(values, "drop-high").value_or(0),
      .drop_low = option_value<int>(values, "drop-low").value_or(0),
      .selected = detail::option_list<SelectedFactor>(values, "select"),
      .tail = {.factor = option_value<double>(values, "tail"),
               .periods = option_value<int>(values, "tail-periods"),
               .se = option_value<double>(values, "tail-se"),
               .sigma = option_value<double>(values, "tail-sigma"),
               .fit_from = option_value<std::string>(values, "tail-fit-from"),
               .fit_to = option_value<std::string>(values, "tail-fit-to"),
               .attach = option_value<std::string>(values, "tail-attach")},
      .drop_above = option_value<double>(values, "drop-above"),
      .drop_below = option_value<double>(values, "drop-below"),
      .latest_ratios = option_value<int>(values, "latest-ratios"),
      .least_ratios = option_value<int>(values, "least-ratios").value_or(1)};
  for (const auto& words : detail::option_list<std::string>(values, "at-step"))
    options.by_step.push_back(detail::step_choice_from(words));
  const auto averaging = option_value<std::string>(values, "averaging");
  const auto alpha = option_value<std::string>(values, "alpha");
  if (averaging == "simple" || alpha == "0") options.averaging = Averaging::simple;
  if (averaging == "regression" || alpha == "2") options.averaging = Averaging::regression;
  if (averaging == "geometric") options.averaging = Averaging::geometric;
  const auto curve = option_value<std::string>(values, "tail");
  if (curve == "weibull") options.tail.curve = TailCurve::weibull;
  if (curve == "bondy") options.tail.curve = TailCurve::bondy;
  if (curve == "exponential") options.tail.curve = TailCurve::exponential;
  if (curve == "inverse-power") options.tail.curve = TailCurve::inverse_power;
  return options;
}

RUNOFF_INLINE std::vector<OptionSpec> pattern_options() {
  const auto own =
      join_options({exclusion_options(), factor_options(), tail_options(TailUse::pattern)});
  OptionSpec pattern{
      .name = "pattern",
      .kind = OptionKind::pattern,
      .form = "FILE",
      .help = "Lags with a 'developed' or a 'factor' column, in place of chain ladder's"};
  for (const OptionSpec& option : own) pattern.excludes.push_back({option.name});
  return join_options({{pattern}, own});
}

RUNOFF_INLINE OptionSpec premiums_option() {
  return {.name = "premiums",
          .kind = OptionKind::origin_values,
          .form = "FILE",
          .help = "A premium for each origin",
          .group = "Priors"};
}

RUNOFF_INLINE std::vector<OptionSpec> prior_options() {
  return detail::in_group("Priors", {{.name = "priors",
                                      .kind = OptionKind::origin_values,
                                      .form = "FILE",
                                      .help = "A prior ultimate for each origin",
                                      .excludes = {{.name = "premiums"}}},
                                     premiums_option(),
                                     {.name = "loss-ratio",
                                      .kind = OptionKind::number,
                                      .form = "X",
                                      .help = "Expected claims over premium, as a fraction"},
                                     {.name = "loss-ratios",
                                      .kind = OptionKind::origin_values,
                                      .form = "FILE",
                                      .help = "The same for each origin",
                                      .excludes = {{.name = "loss-ratio"}, {.name = "priors"}}}});
}

RUNOFF_INLINE std::vector<OptionSpec> structure_options() { return specs_of<Structure>(); }

RUNOFF_INLINE Structure structure_from(const OptionValues& values) {
  return options_from<Structure>(values);
}

RUNOFF_INLINE std::vector<OptionSpec> random_effect_options(const std::string& needed) {
  OptionList list;
  RandomEffects{}.describe(list, needed);
  return list.specs();
}

RUNOFF_INLINE RandomEffects random_effects_from(const OptionValues& values) {
  return options_from<RandomEffects>(values);
}

RUNOFF_INLINE OptionSpec power_option() { return specs_of<Tweedie>().front(); }

RUNOFF_INLINE Tweedie tweedie_from(const OptionValues& values) {
  return options_from<Tweedie>(values);
}

}  // namespace runoff

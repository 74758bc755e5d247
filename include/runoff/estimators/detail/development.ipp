#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/option_forms.hpp>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/estimators/development.hpp>

namespace runoff::detail {

/// Empty unless the words are a whole number of link ratios that a step could have.
inline std::optional<int> ratio_count(std::string_view words) {
  const double number = plain_number(words).value_or(-1);
  if (number < 0 || number > limits::periods || number != std::floor(number)) return std::nullopt;
  return static_cast<int>(number);
}

RUNOFF_INLINE StepChoice parse_step_choice(const std::string& words) {
  const std::size_t colon = std::min(words.rfind(':'), words.size());
  const std::string_view what = std::string_view(words).substr(std::min(colon + 1, words.size()));
  StepChoice choice{words.substr(0, colon)};
  for (const Averaging one :
       {Averaging::simple, Averaging::volume, Averaging::regression, Averaging::geometric}) {
    if (what == name_of(one)) choice.averaging = one;
  }
  const auto count_after = [&](std::string_view key) -> std::optional<int> {
    if (!what.starts_with(key)) return std::nullopt;
    return ratio_count(what.substr(key.size()));
  };
  choice.latest_ratios = count_after("latest=");
  if (what == "latest=all") choice.latest_ratios = static_cast<int>(limits::periods);
  choice.drop_high = count_after("drop-high=");
  choice.drop_low = count_after("drop-low=");
  if (choice.averaging || choice.latest_ratios || choice.drop_high || choice.drop_low)
    return choice;
  fail<OptionError>(Code::malformed_option, mention("at-step"), ": ", in_quotes(words),
                    " is not of the form 24:simple, 24:latest=3, 24:drop-high=1 or 24:drop-low=1.");
}

RUNOFF_INLINE OriginFactor origin_factor_from(const SelectedFactor& choice) {
  const std::size_t colon = choice.lag.rfind(':');
  if (colon == std::string::npos)
    refuse_form("select-origin", text(choice.lag, "=", choice.factor), "ORIGIN:LAG=FACTOR");
  return {choice.lag.substr(0, colon), choice.lag.substr(colon + 1), choice.factor};
}

inline std::string describe(const StepChoice& choice) {
  std::vector<std::string> parts;
  if (choice.averaging) parts.emplace_back(name_of(*choice.averaging));
  if (const auto latest = choice.latest_ratios)
    parts.push_back(*latest < limits::periods ? text("the latest ", *latest) : "all link ratios");
  if (choice.drop_high) parts.push_back(text("less ", *choice.drop_high, " highest"));
  if (choice.drop_low) parts.push_back(text("less ", *choice.drop_low, " lowest"));
  return listed(parts);
}

RUNOFF_INLINE Conventions development_conventions(const DevelopmentOptions& options,
                                                  const Tail& tail, double last_factor) {
  Conventions all;
  all.reserve(4);
  all.push_back({"averaging", std::string(name_of(options.averaging))});
  all.push_back({"tail", tail.present() ? describe(tail, last_factor) : "none"});
  if (!options.exclude.empty()) all.push_back({"excluded", describe(options.exclude)});
  if (options.drop_high > 0 || options.drop_low > 0)
    all.push_back(
        {"dropped", text(options.drop_high, " highest and ", options.drop_low, " lowest")});
  if (options.drop_above) all.push_back({"dropped above", text(*options.drop_above)});
  if (options.drop_below) all.push_back({"dropped below", text(*options.drop_below)});
  if (options.latest_ratios)
    all.push_back({"link ratios", text("the latest ", *options.latest_ratios)});
  if (options.least_ratios != 1)
    all.push_back({"link ratios kept", text("at least ", options.least_ratios)});
  if (options.pattern) all.push_back({"pattern", "given"});
  for (const StepChoice& choice : options.by_step)
    all.push_back({text("at ", choice.lag), describe(choice)});
  for (const SelectedFactor& choice : options.selected)
    all.push_back({text("selected at ", choice.lag), text(choice.factor)});
  if (!options.edited_ratios.empty()) all.push_back({"edited link ratios", "given"});
  return all;
}

RUNOFF_INLINE std::optional<Index> find_step(LabelScope scope, const std::string& lag) {
  return find_or_pass_over(scope, [&](const Axes& in) {
    const Index j = in.lag_index(lag);
    if (j + 1 < in.lags()) return j;
    fail<OptionError>(Code::out_of_range, "lag ", lag, RemarkPlace{.lag = lag},
                      " is the last. Give a tail factor.");
  });
}

RUNOFF_INLINE std::vector<StepChoice> choices_by_step(const DevelopmentOptions& options,
                                                      LabelScope scope) {
  const StepChoice general{
      {}, options.averaging, options.latest_ratios, options.drop_high, options.drop_low};
  std::vector<StepChoice> choices(scope.axes.lags(), general);
  for (const StepChoice& given : options.by_step) {
    const auto step = find_step(scope, given.lag);
    if (!step) continue;
    StepChoice& own = choices[*step];
    if (given.averaging) own.averaging = given.averaging;
    if (given.latest_ratios) own.latest_ratios = given.latest_ratios;
    if (given.drop_high) own.drop_high = given.drop_high;
    if (given.drop_low) own.drop_low = given.drop_low;
  }
  for (const StepChoice& own : choices) {
    if (own.drop_high < 0 || own.drop_low < 0)
      fail<OptionError>(Code::out_of_range,
                        "the number of link ratios to drop cannot be negative.");
    if (std::min(own.latest_ratios.value_or(1), options.least_ratios) < 1)
      fail<OptionError>(Code::out_of_range, "at least 1 link ratio must be kept.");
  }
  if (!(options.drop_below.value_or(-HUGE_VAL) < options.drop_above.value_or(HUGE_VAL)))
    fail<OptionError>(Code::conflicting_options,
                      "the thresholds leave no link ratio between them.");
  return choices;
}

}  // namespace runoff::detail

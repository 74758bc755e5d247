#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/estimators/link_ratios.hpp>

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
  choice.drop_high = count_after("drop-high=");
  choice.drop_low = count_after("drop-low=");
  if (choice.averaging || choice.latest_ratios || choice.drop_high || choice.drop_low)
    return choice;
  fail<OptionError>(Code::malformed_option, mention("at-step"), ": ", in_quotes(words),
                    " is not of the form 24:simple, 24:latest=3, 24:drop-high=1 or 24:drop-low=1.");
}

}  // namespace runoff::detail

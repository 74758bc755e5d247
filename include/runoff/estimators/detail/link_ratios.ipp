#pragma once

#include <algorithm>
#include <iterator>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/link_ratios.hpp>

namespace runoff::detail {

/// All of `kept` count in the step's average.
inline bool thin_out_counted(StepRatios& kept, const DevelopmentOptions& options,
                             const StepChoice& choice) {
  const auto outside = [&](const StepRatios::value_type& ratio) {
    return ratio.first > options.drop_above.value_or(HUGE_VAL) ||
           ratio.first < options.drop_below.value_or(-HUGE_VAL);
  };
  const auto can_drop = [&](Index count) {
    return count == 0 || std::ssize(kept) - count >= options.least_ratios;
  };
  const bool thresholds_hold = can_drop(std::count_if(kept.begin(), kept.end(), outside));
  if (thresholds_hold) std::erase_if(kept, outside);

  const Index latest = choice.latest_ratios.value_or(limits::periods);
  if (latest < std::ssize(kept)) kept.erase(kept.begin(), kept.end() - latest);

  const Index low = choice.drop_low.value_or(0);
  const Index high = choice.drop_high.value_or(0);
  if (!can_drop(low + high)) return false;
  for (Index k = 0; k < low; ++k) kept.erase(std::min_element(kept.begin(), kept.end()));
  for (Index k = 0; k < high; ++k) kept.erase(std::max_element(kept.begin(), kept.end()));
  return thresholds_hold;
}

/// Only an average by volume counts a rise from zero. In any other it has no rank and takes none of
/// the latest places, and so it stays, without weight, as a pair of zeros does.
RUNOFF_INLINE bool thin_out(StepRatios& kept, const DevelopmentOptions& options,
                            const StepChoice& choice) {
  if (choice.averaging.value_or(options.averaging) == Averaging::volume)
    return thin_out_counted(kept, options, choice);
  const auto is_from_zero = [](const StepRatios::value_type& one) { return std::isinf(one.first); };
  StepRatios weightless;
  std::ranges::copy_if(kept, std::back_inserter(weightless), is_from_zero);
  std::erase_if(kept, is_from_zero);
  const bool all_dropped = thin_out_counted(kept, options, choice);
  kept.insert(kept.end(), weightless.begin(), weightless.end());
  std::ranges::sort(kept, {}, &StepRatios::value_type::second);
  return all_dropped;
}

}  // namespace runoff::detail

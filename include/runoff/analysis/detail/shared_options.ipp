#pragma once

#include <runoff/analysis/option_list.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <runoff/estimators/mack.hpp>
#include <utility>

namespace runoff {
namespace detail {

/// The options that `describe(list, members)` adds.
template <class Members, class Describe>
std::vector<OptionSpec> specs_by(const Describe& describe) {
  OptionList list;
  Members members{};
  describe(list, members);
  return list.specs();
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
  return detail::specs_by<DevelopmentOptions>(
      [](auto& list, auto& all) { all.describe_factors(list); });
}

RUNOFF_INLINE OptionSpec last_sigma_option() {
  return detail::specs_by<LastSigma>(detail::describe_last_sigma<OptionList>).front();
}

RUNOFF_INLINE LastSigma last_sigma_from(const OptionValues& values) {
  return options_from<MackOptions>(values).last_sigma;
}

RUNOFF_INLINE std::vector<OptionSpec> tail_options(TailUse use) {
  return detail::specs_by<Tail>([use](OptionList& list, Tail& tail) {
    list.part(tail);
    detail::narrow_tail(list, use);
  });
}

RUNOFF_INLINE DevelopmentOptions development_from(const OptionValues& values) {
  return options_from<DevelopmentOptions>(values);
}

RUNOFF_INLINE std::vector<OptionSpec> pattern_options() {
  return detail::specs_by<CapeCodOptions>(
      [](auto& list, auto& all) { detail::describe_pattern(list, all.pattern, all.development); });
}

RUNOFF_INLINE OptionSpec premiums_option() {
  return detail::specs_by<OriginValues>(detail::describe_premiums<OptionList>).front();
}

RUNOFF_INLINE std::vector<OptionSpec> prior_options() {
  return detail::specs_by<BornhuetterFergusonOptions>([](auto& list, auto& all) {
    detail::describe_priors(list, all.priors, all.premiums, all.loss_ratio, all.adjust.loss_ratios);
  });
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

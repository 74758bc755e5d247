#pragma once

#include <optional>
#include <runoff/analysis/options.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <runoff/estimators/structure.hpp>
#include <runoff/regression/family.hpp>
#include <runoff/regression/random_effects.hpp>
#include <string>
#include <vector>

/// The options that several methods take. Each `_from` function reads their checked values.
namespace runoff {

/// The options of several lists, in order.
template <detail::Deferred = double>
std::vector<OptionSpec> join_options(const std::vector<std::vector<OptionSpec>>& lists);

template <detail::Deferred = double>
std::vector<OptionSpec> exclusion_options();

template <detail::Deferred = double>
Exclusions exclusions_from(const OptionValues& values);

/// How link ratios are averaged, dropped or replaced.
template <detail::Deferred = double>
std::vector<OptionSpec> factor_options();

template <detail::Deferred = double>
OptionSpec last_sigma_option();
template <detail::Deferred = double>
LastSigma last_sigma_from(const OptionValues& values);

/// What a method takes from a tail.
enum class TailUse {
  pattern,           ///< It changes the share developed at every lag.
  last_step,         ///< It is one more step after the last lag.
  simulated_step,    ///< That step's standard error counts, in a simulation only.
  step_with_errors,  ///< Its standard error and its sigma count.
};

template <detail::Deferred = double>
std::vector<OptionSpec> tail_options(TailUse use);

/// From the options of exclusions, factors and the tail.
template <detail::Deferred = double>
DevelopmentOptions development_from(const OptionValues& values);

/// A given pattern, or else the exclusions, factors and tail of the triangle's own.
template <detail::Deferred = double>
std::vector<OptionSpec> pattern_options();

template <detail::Deferred = double>
OptionSpec premiums_option();

/// Prior ultimates, or premiums and a loss ratio.
template <detail::Deferred = double>
std::vector<OptionSpec> prior_options();

/// The linear predictor of a regression.
template <detail::Deferred = double>
std::vector<OptionSpec> structure_options();

template <detail::Deferred = double>
Structure structure_from(const OptionValues& values);

/// They all need the option named `needed`, which turns random effects on.
template <detail::Deferred = double>
std::vector<OptionSpec> random_effect_options(const std::string& needed);

template <detail::Deferred = double>
RandomEffects random_effects_from(const OptionValues& values);

/// A Tweedie law's power, or "estimate".
template <detail::Deferred = double>
OptionSpec power_option();

template <detail::Deferred = double>
Tweedie tweedie_from(const OptionValues& values);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/shared_options.ipp>
#endif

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
std::vector<OptionSpec> join_options(const std::vector<std::vector<OptionSpec>>& lists);

std::vector<OptionSpec> exclusion_options();

Exclusions exclusions_from(const OptionValues& values);

/// How link ratios are averaged, dropped or replaced.
std::vector<OptionSpec> factor_options();

OptionSpec last_sigma_option();
LastSigma last_sigma_from(const OptionValues& values);

std::vector<OptionSpec> tail_options(TailUse use);

/// From the options of exclusions, factors and the tail.
DevelopmentOptions development_from(const OptionValues& values);

/// A given pattern, or else the exclusions, factors and tail of the triangle's own.
std::vector<OptionSpec> pattern_options();

OptionSpec premiums_option();

/// Prior ultimates, or premiums and a loss ratio.
std::vector<OptionSpec> prior_options();

/// The linear predictor of a regression.
std::vector<OptionSpec> structure_options();

Structure structure_from(const OptionValues& values);

/// They all need the option named `needed`, which turns random effects on.
std::vector<OptionSpec> random_effect_options(const std::string& needed);

RandomEffects random_effects_from(const OptionValues& values);

/// A Tweedie law's power, or "estimate".
OptionSpec power_option();

Tweedie tweedie_from(const OptionValues& values);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/shared_options.ipp>
#endif

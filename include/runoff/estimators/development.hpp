#pragma once

#include <array>
#include <concepts>
#include <optional>
#include <runoff/core/context.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/core/types.hpp>
#include <runoff/estimators/given_pattern.hpp>
#include <runoff/estimators/tail.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {

/// How link ratios are averaged. The first three values are Mack's (1999) alpha: the weight is
/// C^alpha. A geometric mean has the variances of a simple one.
enum class Averaging { simple = 0, volume = 1, regression = 2, geometric = 3 };

constexpr std::string_view name_of(Averaging averaging) {
  constexpr std::array<std::string_view, 4> names{"simple", "volume", "regression", "geometric"};
  return names.at(static_cast<std::size_t>(averaging));
}

/// A factor chosen by judgement, for the step that starts at this lag.
struct SelectedFactor {
  std::string lag;
  double factor = 1;
};

/// A factor chosen for one origin alone, for its future step that starts at this lag.
struct OriginFactor {
  std::string origin;
  std::string lag;
  double factor = 1;
};

/// One cell of a triangle of link ratios. In the past it replaces the origin's ratio, with the same
/// weight, or if it is empty leaves that out. In the future it is a factor for that origin alone.
struct EditedRatio {
  std::string origin;
  std::string step;  ///< "12-24", or the lag that it starts from.
  std::optional<double> ratio = std::nullopt;
};

/// Other choices for the step that starts at this lag. What is empty is as for the other steps.
struct StepChoice {
  std::string lag;
  /// It sets the factor alone. Sigma and the error stay those of the general averaging.
  std::optional<Averaging> averaging = std::nullopt;
  std::optional<int> latest_ratios = std::nullopt;
  std::optional<int> drop_high = std::nullopt;
  std::optional<int> drop_low = std::nullopt;
};

namespace detail {

/// Reads "24:simple" or "24:latest=3".
StepChoice parse_step_choice(const std::string& words);

/// From a selection whose lag is written "2022:36".
OriginFactor origin_factor_from(const SelectedFactor& choice);

}  // namespace detail

/// The judgement behind a set of development factors. Link ratios are left out in this order:
/// `exclude`, the thresholds, `latest_ratios`, then the highest and lowest.
struct DevelopmentOptions {
  Averaging averaging = Averaging::volume;
  Exclusions exclude = {};
  int drop_high = 0;  ///< The highest so many link ratios of each step, after the exclusions.
  int drop_low = 0;
  std::vector<SelectedFactor> selected = {};
  Tail tail = {};
  std::optional<double> drop_above = std::nullopt;  ///< Drops the link ratios above this,
  std::optional<double> drop_below = std::nullopt;  ///< and those below this.
  /// Keeps the latest so many of each step that remain.
  std::optional<int> latest_ratios = std::nullopt;
  int least_ratios = 1;  ///< Nothing is dropped from a step that would be left with fewer.
  std::vector<StepChoice> by_step = {};
  /// Gives the factors that are not selected, and the tail. Errors stay those of the data.
  std::optional<Pattern> pattern = std::nullopt;
  /// Each keeps its step's sigma and standard error.
  std::vector<OriginFactor> origin_factors = {};
  std::vector<EditedRatio> edited_ratios = {};  ///< They apply before any ratio is left out.

  /// All but `pattern`, whose meaning depends on the method.
  void describe(Describer auto& list) {
    list.part(exclude);
    describe_factors(list);
    list.part(tail);
  }

  /// Those that average, drop or replace link ratios. Their heading stays in force.
  void describe_factors(Describer auto& list) {
    const auto set_steps = [&](const std::vector<std::string>& choices) {
      for (const std::string& words : choices) by_step.push_back(detail::parse_step_choice(words));
    };
    const auto set_origins = [&](const std::vector<SelectedFactor>& choices) {
      for (const SelectedFactor& one : choices)
        origin_factors.push_back(detail::origin_factor_from(one));
    };
    list.heading("Factors");
    list.option("drop-high", drop_high, "Drop each step's N highest link ratios").form("N");
    list.option("drop-low", drop_low, "Drop each step's N lowest link ratios").form("N");
    list.choice("averaging", averaging,
                {{"volume", Averaging::volume},
                 {"simple", Averaging::simple},
                 {"regression", Averaging::regression},
                 {"geometric", Averaging::geometric}},
                "Of link ratios");
    list.choice("alpha", averaging,
                {{"0", Averaging::simple}, {"1", Averaging::volume}, {"2", Averaging::regression}},
                "The same choice as Mack's exponent")
        .default_value(std::nullopt)
        .excludes("averaging");
    list.option("select", selected, "Use this factor from this lag to the next").form("LAG=FACTOR");
    list.option("drop-above", drop_above, "Drop the link ratios above this").form("X");
    list.option("drop-below", drop_below, "Drop the link ratios below this").form("X");
    list.option("latest-ratios", latest_ratios,
                "Use each step's latest N link ratios that remain after exclusions")
        .form("N");
    list.option("least-ratios", least_ratios, "Drop none from a step that would have fewer left")
        .form("N");
    list.option(
            "at-step", set_steps,
            "For the step from this lag alone: an averaging, latest=N, drop-high=N or drop-low=N")
        .form("LAG:CHOICE");
    list.option("select-origin", set_origins,
                "Use this factor for one origin, from this lag to the next")
        .form("ORIGIN:LAG=FACTOR");
    list.option("link-ratios", edited_ratios,
                "An edited triangle of link ratios. A blank leaves one out")
        .form("FILE");
  }
};

enum class FactorSource {
  estimated,
  selected,
  tail,
  assumed,   ///< Only zeros were seen at both ends, so the factor is taken as 1.
  undefined  ///< There is no estimate. The factor is 1, and multiplies nothing but zeros.
};

/// One step of development.
template <std::floating_point Real = double>
struct DevelopmentStep {
  Real factor = 1;
  FactorSource source = FactorSource::undefined;
  std::optional<Real> average = std::nullopt;  ///< Of the link ratios, even if another is selected.
  Real weight = 0;                             ///< The sum of their weights.
  Real gross_weight = 0;                       ///< The sum of their weights' sizes.
  Index ratios = 0;                            ///< Their number, without those that start at zero.
  Averaging averaging = Averaging::volume;     ///< That of `factor`, if it is estimated.
};

/// How to find sigma for a step with fewer than two link ratios.
enum class LastSigma {
  mack,       ///< From the two steps before it (Mack 1993).
  log_linear  ///< From a line through the logs of the positive sigmas.
};

namespace detail {

constexpr const char* words_for(LastSigma rule) {
  return rule == LastSigma::mack ? "Mack's rule" : "log-linear";
}

/// `tail` is the one in force, which may be a pattern's, and `last_factor` is its factor.
Conventions development_conventions(const DevelopmentOptions& options, const Tail& tail,
                                    double last_factor);

/// Whether anything but the exclusions may leave out link ratios.
inline bool may_drop_ratios(const DevelopmentOptions& options) {
  return options.drop_high != 0 || options.drop_low != 0 || options.drop_above ||
         options.drop_below || options.latest_ratios || options.least_ratios != 1 ||
         !options.by_step.empty();
}

/// The step that starts at a lag. Empty if only other segments have it.
std::optional<Index> find_step(LabelScope scope, const std::string& lag);

/// Each step's choices, with the general ones filled in.
std::vector<StepChoice> choices_by_step(const DevelopmentOptions& options, LabelScope scope);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/development.ipp>
#endif

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <limits>
#include <optional>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/core/triangle.hpp>
#include <runoff/estimators/given_pattern.hpp>
#include <runoff/estimators/tail.hpp>
#include <string>
#include <string_view>
#include <utility>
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
  }
};

namespace detail {

/// The step that starts at a lag. Empty if only other segments have it.
inline std::optional<Index> find_step(LabelScope scope, const std::string& lag) {
  return find_or_pass_over(scope, [&](const Axes& in) {
    const Index j = in.lag_index(lag);
    if (j + 1 < in.lags()) return j;
    fail<OptionError>("lag ", lag, " is the last. Give a tail factor.");
  });
}

/// Each step's choices, with the general ones filled in.
[[gnu::cold]] inline std::vector<StepChoice> choices_by_step(const DevelopmentOptions& options,
                                                             LabelScope scope) {
  const Axes& axes = scope.axes;
  std::vector<StepChoice> choices(
      axes.lags(),
      {{}, options.averaging, options.latest_ratios, options.drop_high, options.drop_low});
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
      fail<OptionError>("the number of link ratios to drop cannot be negative.");
    if (std::min(own.latest_ratios.value_or(1), options.least_ratios) < 1)
      fail<OptionError>("at least 1 link ratio must be kept.");
  }
  if (!(options.drop_below.value_or(-HUGE_VAL) < options.drop_above.value_or(HUGE_VAL)))
    fail<OptionError>("the thresholds leave no link ratio between them.");
  return choices;
}

}  // namespace detail

/// The pairs of neighbouring cumulative cells that count. This one mask drives factors, sigmas,
/// degrees of freedom, simulation and the one-year view. Step j goes from lag j to lag j + 1.
template <std::floating_point Real = double>
class LinkRatios {
 public:
  explicit LinkRatios(const Triangle<Cumulative, Real>& triangle,
                      const DevelopmentOptions& options = {})
      : triangle_(triangle),
        averaging_(options.averaging == Averaging::geometric ? Averaging::simple
                                                             : options.averaging),
        used_(triangle_.origins() * triangle_.lags(), 0) {
    const detail::ExcludedMovements excluded(options.exclude, triangle_,
                                             detail::ExcludedMovements::Of::link_ratios);
    bool any_zero = false;
    bool any_negative = false;
    unsigned char* const flags = used_.data();
    for (Index i = 0, count = origins(); i < count; ++i) {
      const Real* const row = detail::raw_row(triangle_, i);
      for (Index j = 0, last = triangle_.latest_lag(i); j < last; ++j) {
        if (std::isunordered(row[j], row[j + 1]) || excluded(i, j + 1)) continue;
        any_zero |= row[j] == 0;
        any_negative |= row[j] < 0;
        flags[(j * count) + i] = 1;
      }
    }
    if (options.drop_high != 0 || options.drop_low != 0 || options.drop_above ||
        options.drop_below || options.latest_ratios || options.least_ratios != 1 ||
        !options.by_step.empty())
      thin_out(options);
    if (any_zero) note_zeros();
    if (any_negative) note_negatives();
  }

  [[nodiscard]] const Triangle<Cumulative, Real>& triangle() const { return triangle_; }
  /// That of the weights, and so never geometric.
  [[nodiscard]] Averaging averaging() const { return averaging_; }
  [[nodiscard]] Index origins() const { return triangle_.origins(); }
  [[nodiscard]] Index steps() const { return triangle_.lags() - 1; }
  [[nodiscard]] Remarks remarks() const { return notes(); }  // TRANSITIONAL
  [[nodiscard]] const Notes& notes() const { return notes_; }

  [[nodiscard]] bool used(Index origin, Index step) const {
    return used_[(step * origins()) + origin] != 0;
  }

  /// The ratio itself, used or not. Empty if a cell is missing or the first is zero.
  [[nodiscard]] std::optional<Real> operator()(Index origin, Index step) const {
    const auto from = triangle_(origin, step);
    const auto to = triangle_(origin, step + 1);
    if (!from || !to || *from == 0) return std::nullopt;
    return *to / *from;
  }

  /// Calls `visit(origin, from, to)` for each pair of a step that counts.
  template <class Visit>
  void for_each(Index step, const Visit& visit) const {
    const unsigned char* const flags = used_.data() + (step * origins());
    const Real* const pairs = detail::raw_row(triangle_, 0) + step;
    for (Index i = 0, end = origins(), width = triangle_.lags(); i < end; ++i) {
      if (flags[i] != 0) visit(i, pairs[i * width], pairs[(i * width) + 1]);
    }
  }

  /// The weight C^alpha of the ratio that starts from `from`.
  [[nodiscard]] Real weight(Real from) const {
    if (averaging_ == Averaging::volume) return from;
    if (averaging_ == Averaging::simple) return from == 0 ? 0 : 1;
    return from * from;
  }

  /// The variance of the next cell, for a sigma of 1: |C|^(2 - alpha).
  [[nodiscard]] Real unit_variance(Real from) const {
    if (averaging_ == Averaging::volume) return std::abs(from);
    return averaging_ == Averaging::simple ? from * from : Real{1};
  }

  [[nodiscard]] std::string step_label(Index step) const {
    return triangle_.axes().step_label(step);
  }

 private:
  unsigned char& flag(Index origin, Index step) { return used_[(step * origins()) + origin]; }

  using Ranked = std::vector<std::pair<Real, Index>>;

  [[gnu::cold]] void thin_out(const DevelopmentOptions& options) {
    std::vector<std::string> spared;
    const std::vector<StepChoice> choices = detail::choices_by_step(options, triangle_);
    for (Index j = 0; j < steps(); ++j) {
      Ranked kept;  // In order of origin. A rise from zero ranks as an infinite ratio.
      for_each(j, [&](Index i, Real from, Real to) {
        constexpr Real infinity = std::numeric_limits<Real>::infinity();
        if (from != 0 || to != 0) kept.emplace_back(from != 0 ? to / from : to * infinity, i);
        flag(i, j) = from != 0 || to != 0 ? 0 : 1;
      });
      if (!thin_out(kept, options, choices[j])) spared.push_back(step_label(j));
      for (const auto& ratio : kept) flag(ratio.second, j) = 1;
    }
    if (spared.empty()) return;
    notes_.push_back(
        detail::text("No high or low link ratio is dropped at ", detail::listed(spared), ", where ",
                     options.least_ratios == 1 ? "none" : "too few", " would be left."));
  }

  /// False if some were spared, as too few would be left.
  [[gnu::cold]] static bool thin_out(Ranked& kept, const DevelopmentOptions& options,
                                     const StepChoice& choice) {
    const auto outside = [&](const auto& ratio) {
      return ratio.first > options.drop_above.value_or(HUGE_VAL) ||
             ratio.first < options.drop_below.value_or(-HUGE_VAL);
    };
    const Index beyond = std::count_if(kept.begin(), kept.end(), outside);
    const bool enough = beyond == 0 || std::ssize(kept) - beyond >= options.least_ratios;
    if (enough) std::erase_if(kept, outside);
    kept.erase(kept.begin(),
               kept.end() - std::min<Index>(std::ssize(kept),
                                            choice.latest_ratios.value_or(limits::periods)));
    const Index low = choice.drop_low.value_or(0);
    const Index extremes = low + choice.drop_high.value_or(0);
    if (extremes > 0 && std::ssize(kept) - extremes < options.least_ratios) return false;
    for (Index k = 0; k < extremes; ++k)
      kept.erase(k < low ? std::min_element(kept.begin(), kept.end())
                         : std::max_element(kept.begin(), kept.end()));
    return enough;
  }

  /// Names the first few pairs that start at zero, or else below it. Empty if there are none.
  [[nodiscard]] std::string starts_where(bool zero) const {
    constexpr std::size_t most = 4;
    std::vector<std::string> names;
    names.reserve(most);
    std::size_t count = 0;
    for (Index j = 0; j < steps(); ++j) {
      for_each(j, [&](Index i, Real from, Real /*to*/) {
        if ((zero ? from == 0 : from < 0) && ++count <= most)
          names.push_back(triangle_.axes().cell_name(i, j));
      });
    }
    return detail::listed(names, "; ", most, count - names.size());
  }

  void note_zeros() {
    const std::string cells = starts_where(true);
    if (cells.empty()) return;
    notes_.push_back(detail::text(
        "A zero has no link ratio (", cells, "). The zero and the amount after it count ",
        averaging_ == Averaging::volume ? "in the factor, but not" : "neither in the factor nor",
        " in sigma."));
  }

  void note_negatives() {
    const std::string cells = starts_where(false);
    if (cells.empty()) return;
    notes_.push_back(detail::warning("A cumulative amount is negative (", cells,
                                     "), which makes its link ratio meaningless. Variances use its "
                                     "size. Correct the cell, or exclude it."));
  }

  Triangle<Cumulative, Real> triangle_;
  Averaging averaging_;
  std::vector<unsigned char> used_;
  Notes notes_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/link_ratios.ipp>
#endif

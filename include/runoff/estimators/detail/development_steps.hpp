#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <optional>
#include <runoff/estimators/detail/ladder_variance.hpp>
#include <runoff/estimators/detail/pattern_shares.hpp>
#include <runoff/estimators/detail/placed_pattern.hpp>
#include <runoff/estimators/development.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <vector>

namespace runoff::detail {

template <std::floating_point Real>
using DevelopmentSteps = std::vector<DevelopmentStep<Real>>;

/// The weighted mean of the link ratios of step j. Under volume weights it is the ratio of two
/// sums, so a pair that starts at zero still counts.
template <std::floating_point Real>
DevelopmentStep<Real> average_step(const LinkRatios<Real>& ratios, Index j) {
  DevelopmentStep<Real> step{.averaging = ratios.averaging()};
  Real weighted = 0;
  bool any_pair = false;
  bool any_amount = false;
  ratios.for_each(j, [&](Index /*origin*/, Real from, Real to) {
    const Real weight = ratios.weight(from);
    if (ratios.averaging() == Averaging::volume) {
      weighted += to;
    } else if (from != 0) {
      weighted += weight * (to / from);
    }
    step.weight += weight;
    step.gross_weight += std::abs(weight);
    step.ratios += from != 0 ? 1 : 0;
    any_pair = true;
    any_amount = any_amount || from != 0 || to != 0;
  });
  // Where positive and negative amounts cancel, what is left is rounding error, not a weight.
  if (std::abs(step.weight) > 16 * std::numeric_limits<Real>::epsilon() * step.gross_weight) {
    step.factor = weighted / step.weight;
    step.average = step.factor;
    step.source = FactorSource::estimated;
  } else if (any_pair && !any_amount) {
    step.source = FactorSource::assumed;
  }
  return step;
}

template <std::floating_point Real>
std::vector<Real> factors_of(const DevelopmentSteps<Real>& steps) {
  std::vector<Real> factors(steps.size());
  for (std::size_t j = 0; j < steps.size(); ++j) factors[j] = steps[j].factor;
  return factors;
}

/// The geometric mean of the link ratios of step j, which must have one.
template <std::floating_point Real>
[[gnu::cold]] Real geometric_mean(const LinkRatios<Real>& ratios, Index j) {
  Real count = 0;
  Real logs = 0;
  ratios.for_each(j, [&](Index i, Real from, Real to) {
    if (from == 0) return;
    if (to / from <= 0)
      fail<FitError>(Code::invalid_value,
                     "a geometric mean needs positive link ratios, but that from ",
                     at_cell(ratios.triangle().axes(), i, j), " is ", to / from, ". Exclude it (",
                     mention("exclude-ratio"), ").");
    count += 1;
    logs += std::log(to / from);
  });
  return std::exp(logs / count);
}

/// Another kind of mean of the same link ratios. Empty if its weights sum to zero.
template <std::floating_point Real>
[[gnu::cold]] std::optional<Real> other_mean(const LinkRatios<Real>& ratios, Index j,
                                             Averaging averaging) {
  if (averaging == Averaging::geometric) return geometric_mean(ratios, j);
  Real weights = 0;
  Real sum = 0;
  ratios.for_each(j, [&](Index /*origin*/, Real from, Real to) {
    if (from != 0) {
      const Real weight = std::pow(from, static_cast<Real>(averaging));  // C^alpha
      weights += weight;
      sum += weight * (to / from);
    } else if (averaging == Averaging::volume) {
      sum += to;
    }
  });
  if (weights == 0) return std::nullopt;
  return sum / weights;
}

/// Gives each step the kind of mean that was chosen for it.
template <std::floating_point Real>
[[gnu::cold]] void reaverage(DevelopmentSteps<Real>& steps, const LinkRatios<Real>& ratios,
                             const DevelopmentOptions& options) {
  const auto choices = choices_by_step(options, ratios.triangle());
  for (Index j = 0; j < ratios.steps(); ++j) {
    const Averaging averaging = choices[j].averaging.value_or(options.averaging);
    if (averaging == ratios.averaging() || !steps[j].average) continue;
    const std::optional<Real> mean = other_mean(ratios, j, averaging);
    if (!mean) continue;
    steps[j].factor = *mean;
    steps[j].averaging = averaging;
  }
}

/// Gives a step this factor, unless it has a selected one.
template <std::floating_point Real>
void select_factor(DevelopmentStep<Real>& step, double factor) {
  if (step.source == FactorSource::selected) return;
  step.factor = static_cast<Real>(factor);
  step.source = FactorSource::selected;
}

template <std::floating_point Real>
[[gnu::cold]] void take_selection(DevelopmentSteps<Real>& steps, const SelectedFactor& choice,
                                  LabelScope scope) {
  const auto j = find_step(scope, choice.lag);
  const Message lag{choice.lag, {.lag = choice.lag}};
  if (!(choice.factor > 0 && std::isfinite(choice.factor)))
    fail<OptionError>(Code::out_of_range, "the factor selected at lag ", lag,
                      " must be positive, not ", choice.factor, ".");
  if (!j) return;
  if (steps[*j].source == FactorSource::selected)
    fail<OptionError>(Code::duplicate, "two factors are selected at lag ", lag, ".");
  select_factor(steps[*j], choice.factor);
}

/// A single link ratio is too little to judge a pattern by.
template <std::floating_point Real>
[[gnu::cold]] OwnFactors own_factors(const LinkRatios<Real>& ratios) {
  OwnFactors own(ratios.steps());
  for (Index j = 0; j < ratios.steps(); ++j) {
    const DevelopmentStep<Real> step = average_step(ratios, j);
    if (step.ratios > 1 && step.average > Real{0}) own[j] = static_cast<double>(step.factor);
  }
  return own;
}

/// Takes the factors from a pattern, as far back as any origin needs them, and its tail.
template <std::floating_point Real>
[[gnu::cold]] void follow(DevelopmentSteps<Real>& steps, const Pattern& given,
                          const LinkRatios<Real>& ratios, Remarks& remarks) {
  const Triangle<Cumulative, Real>& triangle = ratios.triangle();
  const Index first = youngest_lag(triangle);
  const Index last = triangle.lags() - 1;
  const Pattern pattern = placed_pattern(given, triangle.axes(), first, own_factors(ratios));
  remarks.merge(remarks_of(pattern));
  const std::vector<double> shares = shares_for(pattern, triangle.axes(), first);
  for (Index j = first; j <= last; ++j) {
    if (shares[j] == 0)
      fail<InputError>(Code::invalid_value, "the pattern's share at lag ",
                       at_lag_label(triangle.axes(), j), " is zero, so it gives no factor.");
    if (j < last) select_factor(steps[j], shares[j + 1] / shares[j]);
  }
  if (const double tail = 1 / shares[last]; tail != 1)
    steps.push_back({.factor = static_cast<Real>(tail), .source = FactorSource::tail});
}

/// The position of a lag that a tail names. One that only other segments have is beyond the last.
inline Index lag_of_tail(LabelScope scope, const std::optional<std::string>& label,
                         Index otherwise) {
  return label ? find_lag(scope, label).value_or(scope.axes.lags()) : otherwise;
}

/// A tail's curve, through its range of these factors.
template <std::floating_point Real>
[[gnu::cold]] TailFit curve_of(const Tail& tail, const std::vector<Real>& factors,
                               LabelScope scope) {
  return {{factors.begin(), factors.end()},
          tail.curve.value_or(TailCurve::exponential),
          lag_of_tail(scope, tail.fit_from, 0),
          lag_of_tail(scope, tail.fit_to, limits::periods) + 1};
}

/// The factor after the last lag. Of one that is attached earlier, it is what the steps leave.
template <std::floating_point Real>
[[gnu::cold]] Real tail_factor(const Tail& tail, const std::vector<Real>& factors,
                               LabelScope scope) {
  if (tail.curve) return static_cast<Real>(curve_of(tail, factors, scope).tail(tail.periods));
  auto left = static_cast<Real>(tail.factor.value_or(1));
  for (Index j = lag_of_tail(scope, tail.attach, limits::periods); j < std::ssize(factors); ++j) {
    if (!(factors[j] > 0))
      fail<FitError>(Code::invalid_value, "the factor ", at_step(scope.axes, j), " is ", factors[j],
                     ", so a tail factor cannot be attached before it.");
    left /= factors[j];
  }
  return left;
}

/// Adds the tail's step, after attaching its curve.
template <std::floating_point Real>
[[gnu::cold]] void add_tail(DevelopmentSteps<Real>& steps, const Tail& tail, LabelScope scope) {
  const std::vector<Real> factors = factors_of(steps);
  const Index attached = lag_of_tail(scope, tail.attach, limits::periods);
  for (Index j = attached; tail.curve && j < std::ssize(factors); ++j)
    select_factor(steps[j], 1 + curve_of(tail, factors, scope).excess(j));
  steps.push_back({.factor = tail_factor(tail, factors, scope), .source = FactorSource::tail});
}

template <std::floating_point Real>
DevelopmentSteps<Real> development_steps(const LinkRatios<Real>& ratios,
                                         const DevelopmentOptions& options, Remarks& remarks) {
  check(options.tail);
  const bool judged = !options.selected.empty() || options.tail.present();
  if (!options.pattern && (ratios.steps() == 0 || (ratios.origins() == 1 && !judged))) {
    fail<FitError>(Code::too_little_data,
                   "chain ladder: too few cells. It needs two origins and two lags, and has ",
                   counted(ratios.origins(), "origin"), " and ", counted(ratios.steps() + 1, "lag"),
                   ".");
  }
  DevelopmentSteps<Real> steps;
  steps.reserve(ratios.steps() + 1);
  for (Index j = 0; j < ratios.steps(); ++j) steps.push_back(average_step(ratios, j));
  if (options.averaging == Averaging::geometric || !options.by_step.empty())
    reaverage(steps, ratios, options);
  for (const auto& choice : options.selected) take_selection(steps, choice, ratios.triangle());
  if (options.pattern && options.tail.present())
    fail<OptionError>(Code::conflicting_options,
                      "a pattern has its own tail, so it cannot be given with another.");
  if (options.pattern) follow(steps, *options.pattern, ratios, remarks);
  if (options.tail.present()) add_tail(steps, options.tail, ratios.triangle());
  return steps;
}

/// The factors for single origins, as a Projection takes them.
template <std::floating_point Real>
std::vector<WeightedCell<Real>> origin_factors_of(const DevelopmentOptions& options,
                                                  LabelScope scope) {
  std::vector<WeightedCell<Real>> own;
  if (options.origin_factors.empty() && options.edited_ratios.empty()) return own;
  for (const auto& [from, factor] : factors_by_origin(options, scope))
    own.push_back({from.origin, from.lag, static_cast<Real>(factor.value_or(1))});
  return own;
}

/// Everything that a chain-ladder fit is made from.
template <std::floating_point Real>
struct Ladder {
  LinkRatios<Real> ratios;
  Remarks pattern_remarks;
  DevelopmentSteps<Real> steps;
  std::vector<WeightedCell<Real>> origin_factors;
  Projection<Real> projection;
  Tail tail;  ///< That of the options, or of their pattern.

  Ladder(const Triangle<Cumulative, Real>& triangle, const DevelopmentOptions& options)
      : ratios(triangle, options),
        steps(development_steps(ratios, options, pattern_remarks)),
        origin_factors(origin_factors_of<Real>(options, triangle)),
        projection(ratios.triangle(), factors_of(steps), origin_factors),
        tail(options.tail) {
    if (options.pattern && std::ssize(steps) == triangle.lags()) tail.factor = last_factor();
  }

  [[nodiscard]] const Axes& axes() const { return ratios.triangle().axes(); }
  [[nodiscard]] double last_factor() const {
    return steps.empty() ? 1 : static_cast<double>(steps.back().factor);
  }

  [[nodiscard]] Conventions conventions(const DevelopmentOptions& options) const {
    Conventions all = development_conventions(options, tail, last_factor());
    for (const auto& [i, j, factor] : origin_factors) {
      all.push_back({text("selected for ", axes().origin_label(i), " at ", axes().lag_label(j)),
                     text(factor)});
    }
    return all;
  }
};

}  // namespace runoff::detail

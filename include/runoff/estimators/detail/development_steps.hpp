#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <runoff/estimators/detail/curve_tail.hpp>
#include <runoff/estimators/detail/ladder_variance.hpp>
#include <runoff/estimators/detail/pattern_shares.hpp>
#include <runoff/estimators/development.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The weighted mean of the link ratios of step j. Under volume weights it is the ratio of two
/// sums, so a pair that starts at zero still counts.
template <std::floating_point Real>
DevelopmentStep<Real> average_step(const LinkRatios<Real>& ratios, Index j) {
  DevelopmentStep<Real> step;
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
std::vector<Real> factors_of(const std::vector<DevelopmentStep<Real>>& steps) {
  std::vector<Real> factors(steps.size());
  for (std::size_t j = 0; j < steps.size(); ++j) factors[j] = steps[j].factor;
  return factors;
}

/// Replaces a step's factor by another kind of mean of the same link ratios.
template <std::floating_point Real>
[[gnu::cold]] void reaverage(DevelopmentStep<Real>& step, const LinkRatios<Real>& ratios, Index j,
                             Averaging averaging) {
  if (averaging == ratios.averaging() || !step.average) return;
  Real weights = 0;
  Real sum = 0;
  ratios.for_each(j, [&](Index i, Real from, Real to) {
    if (averaging == Averaging::geometric && from != 0 && to / from <= 0)
      fail<FitError>("a geometric mean needs positive link ratios, but that from ",
                     ratios.triangle().axes().cell_name(i, j), " is ", to / from,
                     ". Exclude it (--exclude-ratio).");
    if (from == 0) {
      sum += averaging == Averaging::volume ? to : 0;
    } else {
      const Real weight =
          averaging == Averaging::geometric ? 1 : std::pow(from, static_cast<Real>(averaging));
      weights += weight;
      sum += weight * (averaging == Averaging::geometric ? std::log(to / from) : to / from);
    }
  });
  if (weights != 0)
    step.factor = averaging == Averaging::geometric ? std::exp(sum / weights) : sum / weights;
}

/// Takes the factors from a pattern, as far back as any origin needs them. Returns its tail.
template <std::floating_point Real>
[[gnu::cold]] double follow(const Pattern& pattern, const Triangle<Cumulative, Real>& triangle,
                            std::vector<DevelopmentStep<Real>>& steps) {
  Index first = triangle.lags() - 1;
  for (Index i = 0; i < triangle.origins(); ++i)
    first = std::min(first, std::max<Index>(0, triangle.latest_lag(i)));
  const std::vector<double> shares = shares_for(pattern, triangle.axes(), first);
  for (Index j = first; j < triangle.lags(); ++j) {
    if (shares[j] == 0)
      fail<InputError>("the pattern's share at lag ", triangle.axes().lag_label(j),
                       " is zero, so it gives no factor.");
    if (j + 1 == triangle.lags() || steps[j].source == FactorSource::selected) continue;
    steps[j].factor = static_cast<Real>(shares[j + 1] / shares[j]);
    steps[j].source = FactorSource::selected;
  }
  return 1 / shares[triangle.lags() - 1];
}

/// Adds the tail's step, after attaching its curve.
template <std::floating_point Real>
[[gnu::cold]] void add_tail(const Tail& tail, LabelScope scope,
                            std::vector<DevelopmentStep<Real>>& steps) {
  const std::vector<Real> factors = factors_of(steps);
  for (Index j = lag_of_tail(scope, tail.attach, limits::periods); j < std::ssize(factors); ++j) {
    if (steps[j].source == FactorSource::selected) continue;
    steps[j].factor = static_cast<Real>(1 + curve_of(tail, factors, scope).excess(j));
    steps[j].source = FactorSource::selected;
  }
  steps.push_back({.factor = tail_factor(tail, factors, scope), .source = FactorSource::tail});
}

template <std::floating_point Real>
std::vector<DevelopmentStep<Real>> development_steps(const LinkRatios<Real>& ratios,
                                                     const DevelopmentOptions& options) {
  check(options.tail);
  if (!options.pattern &&
      (ratios.steps() == 0 ||
       (ratios.origins() == 1 && options.selected.empty() && !options.tail.present()))) {
    fail<FitError>("chain ladder: too few cells. It needs two origins and two lags, and has ",
                   counted(ratios.origins(), "origin"), " and ", counted(ratios.steps() + 1, "lag"),
                   ".");
  }
  std::vector<DevelopmentStep<Real>> steps;
  steps.reserve(ratios.steps() + 1);
  for (Index j = 0; j < ratios.steps(); ++j) steps.push_back(average_step(ratios, j));
  if (options.averaging == Averaging::geometric || !options.by_step.empty()) {
    const auto choices = choices_by_step(options, ratios.triangle());
    for (Index j = 0; j < ratios.steps(); ++j)
      reaverage(steps[j], ratios, j, choices[j].averaging.value_or(options.averaging));
  }
  for (const auto& choice : options.selected) {
    const auto step = find_step(ratios.triangle(), choice.lag);
    if (!(choice.factor > 0 && std::isfinite(choice.factor))) {
      fail<OptionError>("the factor selected at lag ", choice.lag, " must be positive, not ",
                        choice.factor, ".");
    }
    if (!step) continue;
    if (steps[*step].source == FactorSource::selected)
      fail<OptionError>("two factors are selected at lag ", choice.lag, ".");
    steps[*step].factor = static_cast<Real>(choice.factor);
    steps[*step].source = FactorSource::selected;
  }
  if (options.pattern) {
    if (options.tail.present())
      fail<OptionError>("a pattern has its own tail, so it cannot be given with another.");
    if (const double tail = follow(*options.pattern, ratios.triangle(), steps); tail != 1)
      add_tail({.factor = tail}, ratios.triangle(), steps);
  }
  if (options.tail.present()) add_tail(options.tail, ratios.triangle(), steps);
  return steps;
}

/// Everything that a chain-ladder fit is made from.
template <std::floating_point Real>
struct Ladder {
  LinkRatios<Real> ratios;
  std::vector<DevelopmentStep<Real>> steps;
  Projection<Real> projection;

  Ladder(const Triangle<Cumulative, Real>& triangle, const DevelopmentOptions& options)
      : ratios(triangle, options),
        steps(development_steps(ratios, options)),
        projection(ratios.triangle(), factors_of(steps)) {}
};

}  // namespace runoff::detail

#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <runoff/estimators/detail/ladder_variance.hpp>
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

template <std::floating_point Real>
[[gnu::cold]] Real tail_factor(const Tail& tail, const std::vector<Real>& factors) {
  if (!tail.curve) return static_cast<Real>(tail.factor.value_or(1));
  return static_cast<Real>(
      fitted_tail({factors.begin(), factors.end()}, *tail.curve, tail.periods));
}

template <std::floating_point Real>
std::vector<DevelopmentStep<Real>> development_steps(const LinkRatios<Real>& ratios,
                                                     const DevelopmentOptions& options) {
  check(options.tail);
  if (ratios.steps() == 0 ||
      (ratios.origins() == 1 && options.selected.empty() && !options.tail.present())) {
    fail<FitError>("chain ladder: too few cells. It needs two origins and two lags, and has ",
                   counted(ratios.origins(), "origin"), " and ", counted(ratios.steps() + 1, "lag"),
                   ".");
  }
  std::vector<DevelopmentStep<Real>> steps;
  steps.reserve(ratios.steps() + 1);
  for (Index j = 0; j < ratios.steps(); ++j) steps.push_back(average_step(ratios, j));
  for (const auto& choice : options.selected) {
    const auto step = find_or_pass_over(ratios.triangle().axes(), [&](const Axes& axes) {
      const Index j = axes.lag_index(choice.lag);
      if (j + 1 < axes.lags()) return j;
      fail<OptionError>("lag ", choice.lag, " is the last. Give a tail factor.");
    });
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
  if (options.tail.present())
    steps.push_back(
        {.factor = tail_factor(options.tail, factors_of(steps)), .source = FactorSource::tail});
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

#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/detail/buhlmann_straub.hpp>
#include <runoff/estimators/detail/faint_variance.hpp>
#include <runoff/numerics/detail/line.hpp>
#include <vector>

/// Rates by step, such as growth per unit paid, drawn towards those of a market by credibility.
namespace runoff::detail {

/// The weight of experience that is so many months older, or of an origin so far away.
inline double fading(double months) { return std::pow(0.75, months / 12); }

/// One segment's rates, with recent periods counting most.
struct OwnRates {
  std::vector<SegmentStep> steps;
  Index freedom = 0;    ///< Behind its variances.
  bool varies = false;  ///< If not, `within` is zero throughout.
};

/// A movement y over one step, and the base x that it arose from.
struct StepMovement {
  double base = 0;
  double amount = 0;
  double weight = 1;  ///< d, which fades with age.
};

/// A step's rate, and the sum of its squared errors in `within`.
///
/// The rate is the sum of d y over the sum of d x. Var y is `within` times x, so the volume that
/// gives the rate's noise is (sum of d x)² over the sum of d² x.
struct ObservedRate {
  SegmentStep step = {};
  Index freedom = 0;
};

inline ObservedRate observed_rate(const std::vector<StepMovement>& movements) {
  double bases = 0;
  double amounts = 0;
  double squares = 0;
  Index positive = 0;
  for (const auto& [base, amount, weight] : movements) {
    bases += weight * base;
    amounts += weight * amount;
    squares += weight * weight * base;
    if (base > 0) ++positive;
  }
  if (!(squares > 0)) return {};
  ObservedRate found{{bases * (bases / squares), amounts / bases, 0}, positive - 1};
  if (found.freedom == 0) return found;
  const double rounding = 1e-10 * (1 + std::abs(found.step.factor));
  for (const StepMovement& one : movements) {
    if (one.base == 0) continue;
    const double gap = (one.amount / one.base) - found.step.factor;
    if (std::abs(gap) > rounding) found.step.within += one.base * gap * gap;
  }
  return found;
}

/// A late step has one or two movements. So each variance is joined by a falling line through the
/// logs of them all, which counts as four more.
inline OwnRates with_smoothed_variances(const std::vector<ObservedRate>& rates) {
  OwnRates own;
  own.steps.reserve(rates.size());
  double largest = 0;
  for (const ObservedRate& rate : rates) largest = std::max(largest, rate.step.within);
  Line line;
  for (Index j = 0; j < std::ssize(rates); ++j) {
    const auto& [step, freedom] = rates[j];
    own.steps.push_back(step);
    own.freedom += freedom;
    const auto count = static_cast<double>(freedom);
    if (!(step.within > 0)) continue;
    const double weight = count * weight_of_variance(step.within, largest);
    line.add(static_cast<double>(j), std::log(step.within / count), weight);
  }
  own.varies = !line.empty();
  if (!own.varies) return own;

  const bool falls = line.determined() && line.slope() < 0;
  const auto smooth = [&](Index j) {
    return std::exp(falls ? line(static_cast<double>(j)) : line.mean());
  };
  double level = 0;  // Logs give a geometric mean, which is too low.
  for (Index j = 0; j < std::ssize(rates); ++j) {
    const double squares = rates[j].step.within;
    if (squares > 0) level += squares / smooth(j) / static_cast<double>(own.freedom);
  }
  for (Index j = 0; j < std::ssize(rates); ++j) {
    const double squares = rates[j].step.within + (4 * level * smooth(j));
    own.steps[j].within = squares / static_cast<double>(rates[j].freedom + 4);
  }
  return own;
}

/// `movement(origin, step)` gives a StepMovement, or nothing.
template <std::invocable<Index, Index> Movement>
OwnRates own_rates(const Axes& axes, Index steps, const ExcludedMovements& excluded,
                   const Movement& movement) {
  std::vector<double> weights(axes.diagonals());
  for (Index k = 0; k < axes.diagonals(); ++k)
    weights[k] = fading(static_cast<double>(k * axes.lag_months()));

  std::vector<ObservedRate> rates(steps);
  std::vector<StepMovement> movements;
  for (Index j = 0; j + 1 < axes.lags() && j < steps; ++j) {
    movements.clear();
    for (Index i = 0; i < axes.origins(); ++i) {
      if (!axes.past(i, j + 1) || excluded(i, j + 1)) continue;
      const std::optional<StepMovement> found = movement(i, j);
      if (found && found->base >= 0)
        movements.push_back({found->base, found->amount, weights[-axes.calendar(i, j + 1)]});
    }
    rates[j] = observed_rate(movements);
  }
  return with_smoothed_variances(rates);
}

struct Rate {
  CredibilityStep step = {};  ///< Its `factor` is the rate.
  double error = 0;           ///< Mean squared.
  bool known = false;         ///< Whether the segment or the market has any data.
  bool alone = true;          ///< Whether there was no market to compare with.
};

/// What a market says of each step.
class MarketRates {
 public:
  /// Only the segments that vary are heard. A run of equal ratios would pass for certainty.
  MarketRates(const std::vector<const OwnRates*>& market, Index steps) : steps_(steps) {
    std::vector<SegmentStep> all;
    for (Index j = 0; j < steps; ++j) {
      all.clear();
      for (const OwnRates* own : market) {
        if (own->varies && own->steps[j].volume > 0 && own->steps[j].noise() > 0)
          all.push_back(own->steps[j]);
      }
      if (all.empty()) continue;
      const double between = all.size() > 1 ? fixed_point_between(all) : 0;
      const StepPrior prior = with_collective(all, between, CollectiveMean::weighted);
      const auto middle = all.begin() + (std::ssize(all) / 2);
      std::nth_element(
          all.begin(), middle, all.end(),
          [](const SegmentStep& a, const SegmentStep& b) { return a.within < b.within; });
      steps_[j] = {prior, middle->within, std::ssize(all)};
    }
  }

  /// A segment that has never varied takes the market's median variance, unless ten pairs or more
  /// have shown that it does not vary.
  [[nodiscard]] Rate rate(const OwnRates& own, Index j) const {
    SegmentStep one = own.steps[j];
    const auto& [prior, usual_within, segments] = steps_[j];
    const bool exact = !own.varies && own.freedom >= 10;
    if (!own.varies && !exact) one.within = usual_within;
    Rate found{.known = one.volume > 0 || segments > 0};
    if (own.freedom > 0 || segments > 0) found.step.within = one.within;
    if (one.volume > 0) found.step.own = one.factor;
    const bool is_heard = one.volume > 0 && own.varies;  // It is then one of `segments`.
    const Index others = is_heard ? segments - 1 : segments;
    found.alone = others <= 0 || (one.volume > 0 && exact);
    if (found.alone) {
      found.step.collective = one.factor;
      found.step.factor = one.factor;
      found.step.weight = 1;
      found.error = one.volume > 0 ? one.noise() : 0;
      return found;
    }
    found.step.between = prior.between;
    found.step.collective = prior.collective;
    found.step.weight = prior.weight(one);
    found.step.factor = prior.factor(one);
    found.error = prior.error(one);
    return found;
  }

 private:
  struct Step {
    StepPrior prior;
    double usual_within = 0;
    Index segments = 0;
  };
  std::vector<Step> steps_;
};

}  // namespace runoff::detail

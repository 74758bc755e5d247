#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/detail/buhlmann_straub.hpp>
#include <runoff/numerics/detail/line.hpp>
#include <span>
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

/// `pair(origin, step)` gives a base x and the movement y that arose from it, or nothing. With d
/// the fading weight, the rate is the sum of d y over the sum of d x. Var y is `within` times x, so
/// the volume that gives the rate's noise is (sum of d x)² over the sum of d² x.
///
/// A late step has one or two pairs. So each variance is joined by a falling line through the logs
/// of them all, which counts as four more pairs.
template <std::invocable<Index, Index> Pair>
OwnRates own_rates(const Axes& axes, Index steps, const ExcludedMovements& excluded,
                   const Pair& pair) {
  struct Sample {
    double weight;
    double base;
    double movement;
  };
  std::vector<double> weights(axes.diagonals());
  for (Index k = 0; k < axes.diagonals(); ++k)
    weights[k] = fading(static_cast<double>(k * axes.lag_months()));

  OwnRates own{std::vector<SegmentStep>(steps)};
  std::vector<double> freedoms(steps, 0);
  std::vector<Sample> samples;
  Line line;
  for (Index j = 0; j + 1 < axes.lags() && j < steps; ++j) {
    samples.clear();
    Sample sums{0, 0, 0};
    for (Index i = 0; i < axes.origins(); ++i) {
      const auto found = axes.past(i, j + 1) && !excluded(i, j + 1) ? pair(i, j) : std::nullopt;
      if (!found || found->first < 0) continue;
      const double weight = weights[-axes.calendar(i, j + 1)];
      sums = {sums.weight + (weight * weight * found->first), sums.base + (weight * found->first),
              sums.movement + (weight * found->second)};
      if (found->first > 0) samples.push_back({weight, found->first, found->second});
    }
    if (!(sums.weight > 0)) continue;
    SegmentStep& step = own.steps[j];
    step = {sums.base * (sums.base / sums.weight), sums.movement / sums.base, 0};
    freedoms[j] = static_cast<double>(samples.size() - 1);
    own.freedom += std::ssize(samples) - 1;
    for (const Sample& one : samples) {
      const double gap = (one.movement / one.base) - step.factor;
      if (freedoms[j] > 0 && std::abs(gap) > 1e-10 * (1 + std::abs(step.factor)))
        step.within += one.base * gap * gap;  // A smaller gap is rounding.
    }
    if (step.within > 0)
      line.add(static_cast<double>(j), std::log(step.within / freedoms[j]), freedoms[j]);
  }
  own.varies = !line.empty();
  const bool falls = line.determined() && line.slope() < 0;
  const auto smooth = [&](Index j) {
    return std::exp(falls ? line(static_cast<double>(j)) : line.mean());
  };
  double level = 0;  // Logs give a geometric mean, which is too low.
  for (Index j = 0; j < steps; ++j)
    level += own.steps[j].within > 0
                 ? own.steps[j].within / smooth(j) / static_cast<double>(own.freedom)
                 : 0;
  for (Index j = 0; j < steps && own.varies; ++j)
    own.steps[j].within = (own.steps[j].within + (4 * level * smooth(j))) / (freedoms[j] + 4);
  return own;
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
    found.alone = one.volume > 0 ? exact || segments < (own.varies ? 2 : 1) : segments == 0;
    if (found.alone) {
      found.step.collective = found.step.factor = one.factor;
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

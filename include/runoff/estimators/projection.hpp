#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/forecast.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// A cumulative triangle carried forward by one factor a step. Factors beyond its lags are a tail.
template <std::floating_point Real>
class Projection {
 public:
  Projection(const Triangle<Cumulative, Real>& triangle, std::vector<Real> factors)
      : factors_(std::move(factors)),
        first_(triangle.origins()),
        values_(triangle.origins() * width()) {
    for (Index i = 0; i < triangle.origins(); ++i) {
      first_[i] = triangle.latest_lag(i);
      if (first_[i] < 0) {
        fail<FitError>("origin ", triangle.axes().origin_label(i),
                       " has no value to project. "
                       "Fill in its latest cell or remove the row.");
      }
      Real* row = values_.data() + (i * width());
      row[first_[i]] = triangle.at(i, first_[i]);
      for (Index j = first_[i]; j < steps(); ++j) row[j + 1] = row[j] * factors_[j];
    }
  }

  [[nodiscard]] Index origins() const { return std::ssize(first_); }
  [[nodiscard]] Index steps() const { return std::ssize(factors_); }
  [[nodiscard]] const std::vector<Real>& factors() const { return factors_; }
  /// The first step that is still ahead of an origin.
  [[nodiscard]] Index first_step(Index origin) const { return first_[origin]; }

  /// The cumulative amount at the origin's latest lag or a later one.
  [[nodiscard]] Real operator()(Index origin, Index lag) const {
    return values_[(origin * width()) + lag];
  }

  [[nodiscard]] Forecast<Real> forecast(const Triangle<Cumulative, Real>& triangle) const {
    const auto increment = [&](Index i, Index j) {
      return (*this)(i, j - 1) * (factors_[j - 1] - 1);
    };
    return {triangle, increment, width() - triangle.lags()};
  }

  /// Calls `visit(origin, step, effect)` for each step that a weighted sum depends on. The effect
  /// is the change in the sum for one unit more at the end of that step: the cell's own weight, and
  /// what the unit goes on to earn, by recursion from the last lag backwards.
  template <class Visit>
  void effects(const Weights<Real>& sum, const Visit& visit) const {
    for (Index k = sum.size() - 1; k >= 0;) {
      const Index origin = sum[k].origin;
      if (origin >= origins() || sum[k].lag > steps() || sum[k].lag <= first_[origin]) {
        fail<OptionError>("these weights are not for this fit's future cells.");
      }
      Real earned = 0;
      for (Index j = sum[k].lag - 1; j >= first_[origin]; --j) {
        const bool weighted = k >= 0 && sum[k].origin == origin && sum[k].lag == j + 1;
        const Real weight = weighted ? sum[k--].weight : Real{0};
        visit(origin, j, weight + earned);
        earned = (weight * (factors_[j] - 1)) + (factors_[j] * earned);
      }
    }
  }

  /// The derivative of a weighted sum by each factor.
  [[nodiscard]] std::vector<Real> gradient(const Weights<Real>& sum) const {
    std::vector<Real> slopes(factors_.size(), 0);
    effects(sum, [&](Index i, Index j, Real effect) { slopes[j] += effect * (*this)(i, j); });
    return slopes;
  }

  /// An origin whose forecast depends on this step's factor.
  [[nodiscard]] std::optional<Index> needing(Index step) const {
    for (Index i = 0; i < origins(); ++i) {
      if (first_[i] <= step && (*this)(i, step) != 0) return i;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Index width() const { return steps() + 1; }

  std::vector<Real> factors_;
  std::vector<Index> first_;
  std::vector<Real> values_;
};

/// The uncertainty of one step. An empty figure is one that the data cannot support.
template <std::floating_point Real>
struct StepRisk {
  std::optional<Real> sigma_squared = std::nullopt;
  std::optional<Real> factor_variance = std::nullopt;
};

template <std::floating_point Real>
std::optional<Real> root_of(const std::optional<Real>& square) {
  if (!square) return std::nullopt;
  return std::sqrt(*square);
}

/// Mack's (1993) mean squared error, for any weighted sum. `unit_variance(C)` is the variance of
/// the cell after C when sigma is 1. Empty if the sum depends on a step whose risk is unknown.
template <std::floating_point Real, class UnitVariance>
std::optional<Variance<Real>> ladder_variance(const Projection<Real>& projection,
                                              const std::vector<StepRisk<Real>>& risks,
                                              const UnitVariance& unit_variance,
                                              const Weights<Real>& sum) {
  struct Exposure {
    Real noise = 0;
    Real gradient = 0;
  };
  Variance<Real> variance;
  bool known = true;
  const auto add = [&](Index j, const Exposure& exposure) {
    const auto [noise, gradient] = exposure;
    const StepRisk<Real>& risk = risks[j];
    known = known && (noise == 0 || risk.sigma_squared) && (gradient == 0 || risk.factor_variance);
    variance.process += noise * risk.sigma_squared.value_or(0);
    variance.parameter += gradient * gradient * risk.factor_variance.value_or(0);
  };
  // Several origins share each factor's error, so their exposures are gathered first.
  const bool several = !sum.empty() && sum[0].origin != sum[sum.size() - 1].origin;
  std::vector<Exposure> steps(several ? projection.steps() : 0);
  projection.effects(sum, [&](Index i, Index j, Real effect) {
    const Real from = projection(i, j);
    const Exposure own{effect * effect * unit_variance(from), effect * from};
    if (!several) return add(j, own);
    steps[j].noise += own.noise;
    steps[j].gradient += own.gradient;
  });
  for (Index j = 0; j < std::ssize(steps); ++j) add(j, steps[j]);
  if (!known) return std::nullopt;
  return variance;
}

/// The cumulative triangle that a ladder projects. A gap in increments would hide the later ones.
template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Cumulative, Real> ladder_input(const Triangle<Basis, Real>& triangle) {
  auto totals = cumulative(triangle);
  for (Index i = 0; i < triangle.origins(); ++i) {
    if (totals.latest_lag(i) == triangle.latest_lag(i)) continue;
    fail<FitError>(
        "chain ladder: the increment at ", triangle.axes().cell_name(i, totals.latest_lag(i) + 1),
        " is unknown, so the origin's total is too. Write 0 if nothing was paid, or use a GLM.");
  }
  return totals;
}

}  // namespace runoff::detail

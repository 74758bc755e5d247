#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/estimators/projection.hpp>
#include <vector>

namespace runoff::detail {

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

/// Mack's (1993) Theorem 3 and its Corollary, for any weighted sum. With e(i, j) the effect on the
/// sum of one unit more after step j of origin i, and C the projected amounts:
///
///     process   = sum over j of  sigma²(j)  sum over i of e(i, j)² v(C(i, j))
///     parameter = sum over j of  Var f(j)  (sum over i of e(i, j) C(i, j))²
///
/// v is `unit_variance`. Empty if the sum depends on a step whose risk is unknown.
template <std::floating_point Real, class UnitVariance>
std::optional<Variance<Real>> ladder_variance(const Projection<Real>& projection,
                                              const std::vector<StepRisk<Real>>& risks,
                                              const UnitVariance& unit_variance,
                                              const Weights<Real>& sum) {
  struct StepLoad {
    Real noise = 0;     ///< The sum of e² v(C).
    Real gradient = 0;  ///< The sum of e C.
  };
  Variance<Real> variance;
  bool known = true;
  const auto add = [&](Index j, const StepLoad& exposure) {
    const auto [noise, gradient] = exposure;
    const StepRisk<Real>& risk = risks[j];
    known = known && (noise == 0 || risk.sigma_squared) && (gradient == 0 || risk.factor_variance);
    variance.process += noise * risk.sigma_squared.value_or(0);
    variance.parameter += gradient * gradient * risk.factor_variance.value_or(0);
  };
  // Several origins share each factor's error, so their exposures are gathered first.
  const bool several = !sum.empty() && sum[0].origin != sum[sum.size() - 1].origin;
  std::vector<StepLoad> steps(several ? projection.steps() : 0);
  projection.effects(sum, [&](Index i, Index j, Real effect) {
    const Real from = projection(i, j);
    const StepLoad own{effect * effect * unit_variance(from), effect * from};
    if (!several) return add(j, own);
    steps[j].noise += own.noise;
    steps[j].gradient += own.gradient;
  });
  for (Index j = 0; j < std::ssize(steps); ++j) add(j, steps[j]);
  if (!known) return std::nullopt;
  return variance;
}

/// The cumulative triangle that a ladder projects. Refuses an unknown increment, after which an
/// origin's totals are unknown too.
template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Cumulative, Real> ladder_input(const Triangle<Basis, Real>& triangle) {
  auto totals = cumulative(triangle);
  for (Index i = 0; i < triangle.origins(); ++i) {
    if (totals.latest_lag(i) == triangle.latest_lag(i)) continue;
    fail<FitError>(Code::missing_data, "chain ladder: the increment at ",
                   at_cell(triangle.axes(), i, totals.latest_lag(i) + 1),
                   " is unknown, so the origin's total is too. If nothing was paid, write 0 or "
                   "give ",
                   mention("blank", "zero"), ". Otherwise use a GLM.");
  }
  return totals;
}

}  // namespace runoff::detail

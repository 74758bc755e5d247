#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/concepts.hpp>
#include <runoff/estimators/projection.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// A triangle projected by factors that were estimated with the help of other triangles. The
/// variance of the next cell is sigma² times the size of the present one.
template <std::floating_point Real = double>
class FactorFit : public detail::FitBase<Real> {
 public:
  FactorFit(std::string method, const Triangle<Cumulative, Real>& triangle,
            detail::Projection<Real> projection, std::vector<detail::StepRisk<Real>> risks,
            Notes notes, Conventions conventions)
      : detail::FitBase<Real>(std::move(method), projection.forecast(triangle), std::move(notes),
                              std::move(conventions)),
        projection_(std::move(projection)),
        risks_(std::move(risks)) {}

  [[nodiscard]] const std::vector<Real>& factors() const { return projection_.factors(); }
  [[nodiscard]] std::optional<Real> sigma(Index step) const {
    return detail::root_of(risks_.at(step).sigma_squared);
  }
  [[nodiscard]] std::optional<Real> factor_se(Index step) const {
    return detail::root_of(risks_.at(step).factor_variance);
  }
  /// For runoff's own simulations and diagnostics.
  [[nodiscard]] const detail::Projection<Real>& internals() const { return projection_; }

  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    return detail::ladder_variance(
        projection_, risks_, [](Real from) { return std::abs(from); }, sum);
  }

 private:
  detail::Projection<Real> projection_;
  std::vector<detail::StepRisk<Real>> risks_;
};

}  // namespace runoff

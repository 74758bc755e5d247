#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/concepts.hpp>
#include <runoff/estimators/detail/factor_columns.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/ladder_variance.hpp>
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
            Projection<Real> projection, std::vector<detail::StepRisk<Real>> risks, Remarks remarks,
            Conventions conventions)
      : detail::FitBase<Real>(std::move(method), projection.forecast(triangle), std::move(remarks),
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

  [[nodiscard]] const Projection<Real>& projection() const { return projection_; }

  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    return detail::ladder_variance(
        projection_, risks_, [](Real from) { return std::abs(from); }, sum);
  }

  [[nodiscard]] NamedTables details() const {
    return {{"factors", detail::with_error_columns(detail::factor_column(*this), *this)}};
  }

  /// Normal factors, and gamma amounts from one lag to the next.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

 private:
  Projection<Real> projection_;
  std::vector<detail::StepRisk<Real>> risks_;
};

}  // namespace runoff

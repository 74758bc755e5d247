#pragma once

#include <optional>
#include <runoff/core/concepts.hpp>
#include <runoff/estimators/detail/cell_model.hpp>
#include <runoff/regression/power_profile.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// A model of a triangle's cells with its estimates.
struct FittedCells {
  CellModel model;
  Regression regression;
  std::optional<PowerEstimate> power = std::nullopt;
  std::optional<double> origin_variance = std::nullopt;
  Conventions conventions = {};
  Notes notes = {};

  [[nodiscard]] double predictor(Index i, Index j) const {
    return model.terms().times(i, j, regression.estimates) + model.offset(i, j);
  }

  /// The variance of the fitted predictor, at unit dispersion.
  [[nodiscard]] double spread(Index i, Index j) const {
    return model.terms().quadratic(i, j, regression.unscaled_covariance);
  }

  /// Takes each cell's value from `mean(origin, lag)` where the model has parameters for it.
  template <AnyBasis Basis, std::floating_point Real, class Mean>
  [[nodiscard]] Forecast<Real> forecast(const Triangle<Basis, Real>& triangle,
                                        const Mean& mean) const {
    return {triangle,
            [&](Index i, Index j) -> std::optional<Real> {
              const Level level = model.terms().level(i, j);
              if (level == Level::fitted) return static_cast<Real>(mean(i, j));
              if (level == Level::zero) return Real{0};
              if (AdditiveBasis<Basis>) model.fail_missing(i, j);
              return std::nullopt;
            },
            model.tail_lags()};
  }
};

}  // namespace detail

/// What GLM and log-normal fits have in common. Figures by cell are in the order of `cells()`.
template <std::floating_point Real = double>
class RegressionFit : public detail::FitBase<Real> {
 public:
  [[nodiscard]] const Regression& regression() const { return fitted_.regression; }

  /// The cells that were fitted.
  [[nodiscard]] const std::vector<Cell>& cells() const { return fitted_.model.data().cells; }

  /// "intercept", then the terms of origin, lag and calendar period: "origin=2020" for a level of a
  /// factor, "lag" or "lag 12 to 36" for a slope. Aliased terms are left out.
  [[nodiscard]] std::vector<Coefficient> coefficients() const {
    std::vector<Coefficient> all;
    for (const auto& contrast : fitted_.model.contrasts()) {
      Coefficient& one = all.emplace_back(Coefficient{contrast.name});
      double variance = 0;
      for (const auto& [a, x] : contrast.parts) {
        one.estimate += x * regression().estimates[a];
        for (const auto& [b, y] : contrast.parts)
          variance += x * y * regression().unscaled_covariance(a, b);
      }
      if (const auto scale = dispersion()) one.se = std::sqrt(*scale * variance);
    }
    return all;
  }

  /// The terms that are combinations of earlier ones, and so are held at zero.
  [[nodiscard]] const std::vector<std::string>& aliased() const { return fitted_.model.aliased(); }

  [[nodiscard]] std::optional<double> dispersion() const { return regression().dispersion; }
  [[nodiscard]] std::optional<double> deviance() const { return regression().deviance(); }
  [[nodiscard]] Index degrees_of_freedom() const { return regression().degrees_of_freedom; }
  [[nodiscard]] const Convergence& convergence() const { return regression().convergence; }
  [[nodiscard]] Values residuals(ResidualKind kind = ResidualKind::pearson) const {
    return regression().residuals(kind);
  }

  /// The diagonal of the hat matrix.
  [[nodiscard]] Values leverages() const {
    Values out = regression().information;
    for (Index k = 0; k < out.size(); ++k)
      out[k] *= fitted_.spread(cells()[k].origin, cells()[k].lag);
    return out;
  }

  /// For runoff's own simulations and diagnostics.
  [[nodiscard]] const detail::FittedCells& internals() const { return fitted_; }

 protected:
  RegressionFit(std::string method, Forecast<Real> forecast, detail::FittedCells fitted,
                const Exclusions& exclude)
      : detail::FitBase<Real>(std::move(method), std::move(forecast), fitted.model.notes()),
        fitted_(std::move(fitted)) {
    if (!exclude.empty()) this->add_convention("excluded", detail::describe(exclude));
    for (auto& convention : detail::describe(fitted_.model.structure()))
      this->add_convention(std::move(convention.name), std::move(convention.value));
    for (const auto& convention : fitted_.conventions)
      this->add_convention(convention.name, convention.value);
    for (const auto& note : fitted_.notes) this->add_note(note);
    const auto& cells = this->forecast();
    const Index last = cells.lags() - 1;
    if (fitted_.model.tail_lags() > 1 && cells.has(0, last) &&
        cells(0, last) >= cells(0, last - 1) && cells(0, last) > 0) {
      this->add_note(
          "The trend does not decay in the tail, so the reserve grows with the number of tail "
          "lags.");
    }
  }

 private:
  detail::FittedCells fitted_;
};

}  // namespace runoff

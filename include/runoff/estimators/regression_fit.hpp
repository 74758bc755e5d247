#pragma once

#include <optional>
#include <runoff/core/concepts.hpp>
#include <runoff/estimators/cell_model.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// A model of a triangle's cells with its estimates.
struct FittedCells {
  CellModel model;
  Regression regression;

  [[nodiscard]] double predictor(Index i, Index j) const {
    return model.terms().times(i, j, regression.estimates) + model.data().offsets(i, j);
  }

  /// The variance of the fitted predictor, at unit dispersion.
  [[nodiscard]] double spread(Index i, Index j) const {
    return model.terms().quadratic(i, j, regression.unscaled_covariance);
  }

  /// Takes each cell's value from `mean(origin, lag)` where the model has parameters for it.
  template <AnyBasis Basis, std::floating_point Real, class Mean>
  [[nodiscard]] Forecast<Real> forecast(const Triangle<Basis, Real>& triangle,
                                        const Mean& mean) const {
    return {triangle, [&](Index i, Index j) -> std::optional<Real> {
              const Level level = model.terms().level(i, j);
              if (level == Level::fitted) return static_cast<Real>(mean(i, j));
              if (level == Level::zero) return Real{0};
              if (AdditiveBasis<Basis>) model.fail_missing(i, j);
              return std::nullopt;
            }};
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

  /// "intercept", then "origin=2020", "lag=24" and so on. The first origin and lag are the base.
  [[nodiscard]] std::vector<Coefficient> coefficients() const {
    std::vector<Coefficient> all;
    for (Index k = 0; k < regression().estimates.size(); ++k) {
      all.push_back(
          {fitted_.model.terms().names[k], regression().estimates[k], regression().se(k)});
    }
    return all;
  }

  [[nodiscard]] std::optional<double> dispersion() const { return regression().dispersion; }
  [[nodiscard]] std::optional<double> deviance() const { return regression().deviance(); }
  [[nodiscard]] Index degrees_of_freedom() const { return regression().degrees_of_freedom; }
  [[nodiscard]] const Convergence& convergence() const { return regression().convergence; }
  [[nodiscard]] Values residuals(Residual kind = Residual::pearson) const {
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
  }

 private:
  detail::FittedCells fitted_;
};

}  // namespace runoff

#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/concepts.hpp>
#include <runoff/core/residuals.hpp>
#include <runoff/estimators/detail/cell_model.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/structure.hpp>
#include <runoff/regression/coded_design.hpp>
#include <runoff/regression/detail/coefficient_table.hpp>
#include <runoff/regression/power_profile.hpp>
#include <runoff/regression/random_effects.hpp>
#include <runoff/regression/two_way_design.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// What GLM and log-normal fits have in common. Figures by cell are in the order of `cells()`.
/// They compute in double, whatever the triangle's type.
template <std::floating_point Real = double>
class RegressionFit : public detail::FitBase<Real> {
 public:
  [[nodiscard]] const Regression& regression() const { return fitted_->regression; }

  /// The cells that were fitted.
  [[nodiscard]] const std::vector<Cell>& cells() const { return fitted_->model.data.cells; }

  /// "intercept", then the terms of origin, lag and calendar period: "origin=2020" for a level of a
  /// factor, "lag" or "lag 12 to 36" for a slope. Aliased terms are left out.
  [[nodiscard]] std::vector<Coefficient> coefficients() const { return fitted_->coefficients(); }

  /// The terms that are combinations of earlier ones, and so are held at zero.
  [[nodiscard]] const std::vector<std::string>& aliased() const { return fitted_->model.aliased; }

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
      out[k] *= fitted_->spread(cells()[k].origin, cells()[k].lag);
    return out;
  }

  /// Each is divided by sqrt(dispersion (1 - leverage)). For a log-normal fit, `fitted` is a
  /// logarithm.
  [[nodiscard]] Residuals standardised_residuals(ResidualKind kind = ResidualKind::pearson) const {
    Residuals found{this->forecast().axes()};
    const Values raw = residuals(kind);
    const Values leverage = leverages();
    const double scale = dispersion().value_or(0);
    for (Index k = 0; k < raw.size() && scale > 0; ++k) {
      if (const double free = 1 - leverage[k]; free > 1e-8)
        found.cells.push_back(
            {cells()[k], regression().fitted[k], raw[k] / std::sqrt(scale * free)});
    }
    return found;
  }

  /// Set if a Tweedie power was estimated.
  [[nodiscard]] const std::optional<PowerEstimate>& power_estimate() const {
    return fitted_->power;
  }
  /// Set if the origins are random.
  [[nodiscard]] std::optional<double> origin_variance() const { return fitted_->origin_variance; }

  /// For each level of an axis (0 is origin, 1 lag and 2 calendar period), about how far the
  /// deviance would fall if a trend changed its slope there.
  [[nodiscard]] std::vector<double> break_scores(std::size_t axis) const {
    return detail::break_scores(*fitted_, axis);
  }

  /// Whether another model of the same cells is a special case of this one.
  [[nodiscard]] bool nests(const RegressionFit& smaller) const {
    return cells() == smaller.cells() &&
           detail::is_nested(*smaller.shared_cells(), *shared_cells());
  }

  [[nodiscard]] NamedTables details() const {
    return {{"coefficients", detail::coefficient_table(coefficients())}};
  }

 protected:
  RegressionFit(std::string method, Forecast<Real> forecast, detail::SharedCells fitted,
                const Exclusions& exclude)
      : detail::FitBase<Real>(std::move(method), std::move(forecast), fitted->model.remarks),
        fitted_(std::move(fitted)) {
    if (!exclude.empty()) this->add_convention("excluded", detail::describe(exclude));
    for (auto& convention : detail::describe(fitted_->model.structure))
      this->add_convention(std::move(convention.name), std::move(convention.value));
    for (const auto& convention : fitted_->conventions)
      this->add_convention(convention.name, convention.value);
    const auto& cells = this->forecast();
    const Index last = cells.lags() - 1;
    if (fitted_->model.structure.tail_lags > 1 && cells.has(0, last) &&
        cells(0, last) >= cells(0, last - 1) && cells(0, last) > 0) {
      this->add_remark(
          Code::growing_tail,
          "The trend does not decay in the tail, so the reserve grows with the number of tail "
          "lags. Break the trend at a later lag, or give no tail.");
    }
  }

  [[nodiscard]] const detail::SharedCells& shared_cells() const { return fitted_; }

 private:
  detail::SharedCells fitted_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/cell_fits.ipp>
#endif

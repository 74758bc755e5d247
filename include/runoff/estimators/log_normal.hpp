#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/estimators/detail/log_normal_moments.hpp>
#include <runoff/estimators/regression_fit.hpp>
#include <runoff/numerics/finney.hpp>
#include <utility>
#include <vector>

/// Log-normal regression. Equation numbers are the log-normal paper's.
///
/// The logs of the cells are independent normals with one variance, fitted by least squares (6). A
/// cell has the row x and the fitted log e, and s² is the residual variance. For two cells,
/// h(a, b) = xa' (X'X)^-1 xb, and h is h(a, a). With Finney's g:
///
///     forecast     exp(e) g((1 - h) s²/2)                                                   (15)
///     process      exp(2e) [g(2 (1 - h) s²) - g((1 - 2h) s²)]                               (18)
///     covariance   exp(ea + eb) [g((1 - ha) s²/2) g((1 - hb) s²/2)
///                                - g((1 - (ha + hb)/2 - h(a, b)) s²)]
///
/// Equation 17 is that covariance for a = b, but is printed without the square on its first g.
namespace runoff {

/// How a fitted logarithm e becomes a forecast. h is the variance of e over s².
enum class Correction {
  finney,   ///< exp(e) g((1 - h) s²/2), which is unbiased.
  plug_in,  ///< exp(e + (1 + h) s²/2), the mean of the predictive log-normal (11).
  none      ///< exp(e), its median.
};

struct LogNormalOptions {
  Correction correction = Correction::finney;
  Structure structure = {};
  Exclusions exclude = {};
  /// Parameter error sums over all pairs of future cells. With more cells than this, no errors are
  /// given.
  Index most_future_cells = 50'000;
  IrlsOptions irls = {};

  void describe(Describer auto& list) {
    list.choice("correction", correction,
                {{"finney", Correction::finney},
                 {"plug-in", Correction::plug_in},
                 {"none", Correction::none}},
                "Of the forecasts");
    list.part(exclude);
    list.part(structure);
  }
};

/// Its coefficients, dispersion and residuals are those of the logarithms.
template <std::floating_point Real = double>
class LogNormalFit : public RegressionFit<Real> {
 public:
  template <AnyBasis Basis>
  LogNormalFit(const Triangle<Basis, Real>& triangle, const LogNormalOptions& options)
      : LogNormalFit(triangle,
                     detail::fit_logs(detail::cell_data(triangle, options.exclude, {}, {}),
                                      options.structure, options.irls),
                     options) {}

  /// The process variance of one future cell.
  [[nodiscard]] std::optional<Real> cell_variance(Index origin, Index lag) const {
    if (this->forecast()(origin, lag) == 0) return Real{0};
    const detail::FittedCells& fitted = *this->shared_cells();
    return static_cast<Real>(std::exp(2 * fitted.predictor(origin, lag)) *
                             moments_.process(fitted.spread(origin, lag)));
  }

  /// Unbiased under Finney's correction. Otherwise that of the predictive log-normal.
  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    if (too_large_) return std::nullopt;
    std::vector<WeightedCell<>> cells;
    for (const auto& cell : sum) {
      if (this->forecast()(cell.origin, cell.lag) != 0)
        cells.push_back({cell.origin, cell.lag, static_cast<double>(cell.weight)});
    }
    const auto found = detail::log_normal_variance(*this->shared_cells(), moments_, cells);
    return Variance<Real>{static_cast<Real>(found.process), static_cast<Real>(found.parameter)};
  }

  [[nodiscard]] Correction correction() const { return correction_; }

  /// Refits the model to pseudo-logs. Uncorrected forecasts are refused.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

 private:
  template <AnyBasis Basis>
  static Forecast<Real> forecast_of(const Triangle<Basis, Real>& triangle,
                                    const detail::FittedCells& fitted, Correction correction) {
    const detail::LogNormalMoments moments(fitted.regression, correction == Correction::finney);
    return fitted.forecast(triangle, [&](Index i, Index j) {
      const double factor = correction == Correction::none ? 1 : moments.mean(fitted.spread(i, j));
      if (factor > 0) return std::exp(fitted.predictor(i, j)) * factor;
      detail::fail<FitError>(Code::no_estimate, "log-normal regression: Finney's correction makes ",
                             detail::at_cell(triangle.axes(), i, j),
                             " negative, as the data are too scattered for it. Use another "
                             "correction or a gamma GLM.");
    });
  }

  template <AnyBasis Basis>
  LogNormalFit(const Triangle<Basis, Real>& triangle, const detail::SharedCells& fitted,
               const LogNormalOptions& options)
      : RegressionFit<Real>("log-normal", forecast_of(triangle, *fitted, options.correction),
                            fitted, options.exclude),
        correction_(options.correction),
        moments_(fitted->regression, correction_ == Correction::finney),
        too_large_(this->forecast().total_weights().size() > options.most_future_cells) {
    constexpr std::array names{"Finney", "plug-in", "none"};
    this->add_convention("correction", names.at(static_cast<std::size_t>(options.correction)));
    this->add_convention("residual variance", detail::text(this->dispersion().value_or(0)));
    if (too_large_) {
      this->add_remark(Code::too_many_future_cells, "There are more than ",
                       options.most_future_cells,
                       " future cells, so no errors are given. "
                       "Raise most_future_cells, or simulate.");
    }
  }

  Correction correction_;
  detail::LogNormalMoments moments_;
  bool too_large_;
};

/// Least squares on the logs of positive increments or averages. It computes in double, whatever
/// the triangle's type.
class LogNormal {
 public:
  LogNormal() = default;
  explicit LogNormal(LogNormalOptions options) : options_(std::move(options)) {}

  [[nodiscard]] const LogNormalOptions& options() const { return options_; }

  /// The same estimator with another structure.
  [[nodiscard]] LogNormal with(Structure structure) const {
    LogNormal other = *this;
    other.options_.structure = std::move(structure);
    return other;
  }

  template <AnyBasis Basis, std::floating_point Real>
  [[nodiscard]] LogNormalFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return {triangle, options_};
  }

 private:
  LogNormalOptions options_;
};

}  // namespace runoff

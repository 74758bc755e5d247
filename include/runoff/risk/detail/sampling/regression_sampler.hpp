#pragma once

#include <Eigen/Cholesky>
#include <cmath>
#include <memory>
#include <runoff/core/dense.hpp>
#include <runoff/estimators/regression_fit.hpp>
#include <runoff/risk/detail/sampling/noise.hpp>
#include <runoff/risk/payments.hpp>
#include <variant>
#include <vector>

namespace runoff::detail {

/// A matrix R with R R' equal to a covariance, which may be singular.
inline Matrix<> matrix_root(const Matrix<>& covariance) {
  const Eigen::LDLT<Matrix<>> parts(covariance);
  const Matrix<> lower =
      Matrix<>(parts.matrixL()) * parts.vectorD().cwiseMax(0).cwiseSqrt().asDiagonal();
  return parts.transpositionsP().transpose() * lower;
}

/// Draws pseudo-data in lanes, refits each lane by the IRLS loop, and draws the future in lanes.
/// With random origins it draws the coefficients from their normal law instead.
class RegressionSampler {
 public:
  /// `shift(origin, lag)` is added to a future cell's predictor. `of_logs` says that the model is
  /// of logarithms.
  template <std::floating_point Real, class Shift>
  RegressionSampler(const RegressionFit<Real>& fit, const SimulationOptions& options, bool of_logs,
                    const Shift& shift)
      : fit_(std::make_shared<const FittedCells>(fit.internals())),
        law_(options.process),
        of_logs_(of_logs),
        by_residuals_(options.resampling != Resampling::parametric && !fit_->model.random()),
        data_(fit.regression().data),
        pseudo_(lane_count, data_.response.size()),
        coefficients_(lane_count, fit.regression().estimates.size()) {
    const Regression& regression = fit.regression();
    if (!regression.dispersion) fail<FitError>("a simulation needs more cells than parameters.");
    if (law_ == ProcessLaw::poisson && regression.family.power() != 1)
      fail<OptionError>("a Poisson process is for the Poisson models only.");
    if (fit_->model.random()) {
      if (law_ != ProcessLaw::poisson) require_parametric(options, "a model with random origins");
      root_ = matrix_root(*regression.dispersion * regression.unscaled_covariance);
    } else {
      design_.emplace(fit_->model.design());
    }
    if (by_residuals_ || law_ == ProcessLaw::residual || !options.variance_groups.empty())
      fill_pool(fit, options);
    for (const auto& [i, j, weight] : fit.forecast().total_weights()) {
      if (fit_->model.terms().level(i, j) != Level::fitted) continue;
      // The exponential of a normal predictor would otherwise average above the forecast.
      const double excess = !design_ && regression.link.is_log()
                                ? *regression.dispersion * fit_->spread(i, j) / 2
                                : 0;
      future_.push_back({{i, j},
                         fit_->model.offset(i, j) + shift(i, j) - excess,
                         static_cast<double>(fit.forecast()(i, j))});
    }
  }

  [[nodiscard]] bool by_residuals() const { return by_residuals_; }

  /// A log link cannot fit a level whose cells sum below zero, which only this family can draw.
  [[nodiscard]] bool can_sum_below_zero() const {
    return by_residuals_ && fit_->regression.family.is(Family::Kind::overdispersed_poisson);
  }

  [[nodiscard]] std::vector<Cell> signature() const {
    std::vector<Cell> cells = fit_->model.data().cells;
    for (const auto& one : future_) cells.push_back(one.cell);
    return cells;
  }

  void draw(const Streams& streams, Payments& payments) {
    design_ ? refit(streams, payments) : draw_coefficients(streams.own);
    const Regression& regression = fit_->regression;
    const Link& link = regression.link;
    const bool linear = regression.family.power() == 0 && link == Link::identity();
    for (const auto& one : future_) {
      const auto [i, j] = one.cell;
      Lanes mean = Lanes::Constant(one.offset);
      fit_->model.terms().for_each(
          i, j, [&](Index column, double x) { mean += x * coefficients_.col(column); });
      if (!linear) {
        if (!link.is_log()) payments.require_positive(mean);
        mean = (link.is_log() ? mean : Lanes(mean.max(1e-300).log() / link.exponent()))
                   .max(-300)
                   .min(300)
                   .exp();
        payments.require_positive(1000 - mean / one.expected);
      }
      if (law_ != ProcessLaw::none)
        mean =
            noisy(streams, mean, j, fit_->model.data().weights(i, j), law_ == ProcessLaw::residual);
      payments.pay(i, j, of_logs_ ? Lanes(mean.exp()) : mean);
    }
  }

 private:
  static constexpr int most_iterations = 30;

  struct FutureCell {
    Cell cell;
    double offset;
    double expected;
  };

  template <std::floating_point Real>
  void fill_pool(const RegressionFit<Real>& fit, const SimulationOptions& options) {
    const Values raw = fit.residuals();
    Values free = Values::Constant(raw.size(), static_cast<double>(fit.degrees_of_freedom()) /
                                                   static_cast<double>(raw.size()));
    if (options.scaling == ResidualScaling::leverage) free = 1 - fit.leverages();
    // A Poisson model's residuals are brought to the dispersion that it assumes.
    const double own = fit.regression().pearson /
                       static_cast<double>(std::max<Index>(1, fit.degrees_of_freedom()));
    const double scale = fit.regression().family.unit_dispersion() && own > 0 ? 1 / own : 1;
    std::vector<ResidualPool::Entry> entries;
    for (Index k = 0; k < raw.size(); ++k) {
      if (free[k] > 1e-8) entries.push_back({fit.cells()[k], raw[k] * std::sqrt(scale / free[k])});
    }
    pool_ = {entries, fit.forecast().axes(), options.variance_groups};
  }

  /// A resampled residual can take a value out of the family's range. It stops at zero, or for a
  /// family without zeros at a hundredth of the mean.
  [[nodiscard]] Lanes noisy(const Streams& streams, const Lanes& mean, Index lag, double weight,
                            bool by_residuals) const {
    const Family& family = fit_->regression.family;
    const double scale = pool_.ratio(lag) / weight;
    Lanes values = by_residuals
                       ? Lanes(mean + (scale * variance_function(family, mean)).sqrt() *
                                          pool_.draw(streams.shared))
                       : family_noise(streams.own, family, mean,
                                      scale * fit_->regression.dispersion.value_or(0), law_);
    if (family.admits(-1)) return values;
    return values.max((family.admits(0) ? 0 : (by_residuals ? 0.01 : 1e-12)) * mean);
  }

  void refit(const Streams& streams, Payments& payments) {
    const Regression& regression = fit_->regression;
    for (Index k = 0; k < pseudo_.cols(); ++k) {
      pseudo_.col(k) = noisy(streams, Lanes::Constant(regression.fitted[k]),
                             fit_->model.data().cells[k].lag, data_.weights[k], by_residuals_);
    }
    Likelihood likelihood(data_, regression.family, regression.link);
    Lanes settled;
    for (int lane = 0; lane < lane_count; ++lane) {
      data_.response = pseudo_.row(lane).transpose();
      estimates_ = regression.estimates;
      const auto report = std::visit(
          [&](auto& design) {
            return irls_.run(design, likelihood, estimates_,
                             {.tolerance = 1e-6, .most_iterations = most_iterations});
          },
          design_.value());
      // A level that drew only zeros has no optimum, but a limit, and the fit is as good as there.
      const bool vanished = report.iterations == most_iterations &&
                            report.slowest_mean < 1e-9 * regression.fitted[report.slowest_row] &&
                            data_.response.minCoeff() >= 0;
      settled[lane] = report.converged || vanished ? 1 : 0;
      coefficients_.row(lane) = (settled[lane] > 0 ? estimates_ : regression.estimates).transpose();
    }
    payments.require_positive(settled);
  }

  void draw_coefficients(Stream& stream) {
    coefficients_.rowwise() = fit_->regression.estimates.transpose().array();
    for (Index k = 0; k < root_.cols(); ++k) {
      const Lanes shock = draw_normals(stream);
      for (Index column = 0; column < root_.rows(); ++column)
        coefficients_.col(column) += root_(column, k) * shock;
    }
  }

  std::shared_ptr<const FittedCells> fit_;
  ProcessLaw law_;
  bool of_logs_;
  bool by_residuals_;
  ResidualPool pool_;
  std::vector<FutureCell> future_;
  std::optional<CellDesign> design_;
  Matrix<> root_;
  Observations data_;
  Irls irls_;
  Vector<> estimates_;
  LaneTable pseudo_;
  LaneTable coefficients_;
};

inline Sampler sampler_of(const RegressionSampler& model, const SimulationOptions& options,
                          const std::string& law) {
  return {
      drawing(model), model.signature(), describe(options, model.by_residuals(), law),
      model.can_sum_below_zero()
          ? "the refit failed, as when a lag sums below zero, which --resampling parametric avoids"
          : "the refit failed, or a mean left its range or rose a thousandfold"};
}

}  // namespace runoff::detail

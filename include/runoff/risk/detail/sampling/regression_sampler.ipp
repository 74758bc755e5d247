#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/detail/cell_regression.hpp>
#include <runoff/risk/detail/sampling/lane_refit.hpp>
#include <runoff/risk/detail/sampling/ledger.hpp>
#include <runoff/risk/detail/sampling/noise.hpp>
#include <type_traits>
#include <variant>
#include <vector>

namespace runoff::detail {

/// Draws pseudo-data, refits the model to them, and draws the future, all in lanes.
/// With random origins it draws the coefficients from their normal law instead.
template <Deferred Real = double>
class RegressionSampler {
 public:
  RegressionSampler(const RegressionModel& model, const SimulationOptions& options)
      : fit_(model.fit),
        law_(options.process),
        of_logs_(model.of_logs),
        linear_(fit_->regression.family.power() == 0 && fit_->regression.link == Link::identity()),
        by_residuals_(options.resampling != Resampling::parametric && !fit_->model.random),
        data_(fit_->regression.data),
        pseudo_(data_.response.size()),
        coefficients_(fit_->regression.estimates.size()) {
    const Regression& regression = fit_->regression;
    if (!regression.dispersion)
      fail<FitError>(Code::too_little_data, "a simulation needs more cells than parameters.");
    if (law_ == ProcessLaw::poisson && regression.family.power() != 1)
      fail<OptionError>(Code::not_applicable, "a Poisson process is for the Poisson models only.");
    if (fit_->model.random) {
      SimulationOptions others = options;
      if (law_ == ProcessLaw::poisson) others.process = ProcessLaw::model;
      require_parametric(others, "a model with random origins");
      Matrix<> covariance = regression.unscaled_covariance;
      for (Index k = 0; k < covariance.size(); ++k) covariance(k) *= *regression.dispersion;
      root_ = matrix_root(covariance);
    } else {
      design_.emplace(design_of<Real>(fit_->model));
      by_factors_ = in_lanes_.emplace(fit_).gives_factors();
    }
    if (by_residuals_ || law_ == ProcessLaw::residual || !options.variance_groups.empty())
      fill_pool(options);
    for (const auto& one : model.future) {
      const auto [i, j] = one.cell;
      if (fit_->model.terms.level(i, j) != Level::fitted) continue;
      // The exponential of a normal predictor would otherwise average above the forecast.
      const double excess = !design_ && regression.link.is_log()
                                ? *regression.dispersion * fit_->spread(i, j) / 2
                                : 0;
      const double offset = fit_->model.offset(i, j) + one.shift - excess;
      future_.push_back({{i, j}, offset, std::exp(offset), one.expected});
    }
  }

  [[nodiscard]] bool by_residuals() const { return by_residuals_; }

  /// A log link cannot fit a level whose cells sum below zero, which only this family can draw.
  [[nodiscard]] bool can_sum_below_zero() const {
    return by_residuals_ && fit_->regression.family.is(Family::Kind::overdispersed_poisson);
  }

  [[nodiscard]] std::vector<Cell> shared_cells() const {
    std::vector<Cell> cells = fit_->model.data.cells;
    for (const auto& one : future_) cells.push_back(one.cell);
    return cells;
  }

  void draw(const Streams& streams, Payments& payments) {
    if (design_) {
      refit(streams, payments);
    } else {
      draw_coefficients(streams.own);
    }
    for (const auto& one : future_) {
      const Lanes mean = by_factors_ ? product(one) : predicted(one, payments);
      if (!linear_) payments.require_positive((1000 * one.expected) - mean);
      const Lanes drawn = noisy(streams, mean, one.cell, law_);
      if (of_logs_) {
        payments.pay(one.cell.origin, one.cell.lag, drawn.exp());
      } else {
        payments.pay(one.cell.origin, one.cell.lag, drawn);
      }
    }
  }

 private:
  static constexpr int most_iterations = 30;

  struct FutureCell {
    Cell cell;
    double offset;
    double factor;  ///< Its exponential.
    double expected;
  };

  [[nodiscard]] Lanes product(const FutureCell& one) const {
    Lanes mean(one.factor);
    fit_->model.terms.for_each(one.cell.origin, one.cell.lag, [&](Index column, double /*one*/) {
      for_lanes(lane_count, [&](int k) { mean[k] *= coefficients_[column][k]; });
    });
    return mean.at_least(1e-130).at_most(1e130);
  }

  [[nodiscard]] Lanes predicted(const FutureCell& one, Payments& payments) const {
    Lanes sum(one.offset);
    fit_->model.terms.for_each(one.cell.origin, one.cell.lag,
                               [&](Index column, double x) { sum.add(x, coefficients_[column]); });
    if (linear_) return sum;
    if (const Link& link = fit_->regression.link; !link.is_log()) {
      payments.require_positive(sum);
      sum = sum.at_least(1e-300).log() / link.exponent();
    }
    return sum.at_least(-300).at_most(300).exp();
  }

  void fill_pool(const SimulationOptions& options) {
    const Regression& regression = fit_->regression;
    const Values raw = regression.residuals();
    const auto freedom = static_cast<double>(regression.degrees_of_freedom);
    // A Poisson model's residuals are brought to the dispersion that it assumes.
    const double own = regression.pearson / std::max(1.0, freedom);
    const double scale = regression.family.unit_dispersion() && own > 0 ? 1 / own : 1;
    std::vector<PoolEntry> entries;
    for (Index k = 0; k < raw.size(); ++k) {
      const Cell cell = fit_->model.data.cells[k];
      const double free =
          options.scaling == ResidualScaling::leverage
              ? 1 - (regression.information[k] * fit_->spread(cell.origin, cell.lag))
              : freedom / static_cast<double>(raw.size());
      if (free > 1e-8) entries.push_back({cell, raw[k] * std::sqrt(scale / free)});
    }
    pool_ = {entries, fit_->model.data.axes, options.variance_groups};
  }

  /// A resampled residual can take a value out of the family's range. It stops at zero, or for a
  /// family without zeros at a hundredth of the mean.
  /// `mean` is a Lanes, or one number for all.
  template <class Mean>
  [[nodiscard]] Lanes noisy(const Streams& streams, const Mean& mean, Cell cell,
                            ProcessLaw law) const {
    const bool by_residuals = law == ProcessLaw::residual;
    const Family& family = fit_->regression.family;
    const double scale = pool_.ratio(cell.lag) / fit_->model.data.weights(cell.origin, cell.lag);
    const auto drawn = [&]() -> Lanes {
      std::conditional_t<std::is_same_v<Mean, Lanes>, const Lanes&, Lanes> means(mean);
      if (law == ProcessLaw::none) return means;
      if (!by_residuals)
        return family_noise(streams.own, family, means,
                            scale * fit_->regression.dispersion.value_or(0), law);
      return mean + deviation(family, mean, scale) * pool_.draw(streams, cell);
    };
    Lanes values = drawn();
    if (!family.admits(-1)) {
      const double least = by_residuals ? 0.01 : 1e-12;
      const Lanes floor((family.admits(0) ? 0 : least) * mean);
      for_lanes(lane_count,
                [&](int k) { values[k] = values[k] < floor[k] ? floor[k] : values[k]; });
    }
    return values;
  }

  static double deviation(const Family& family, double mean, double scale) {
    return std::sqrt(scale * family.variance(mean));
  }
  static Lanes deviation(const Family& family, const Lanes& mean, double scale) {
    return (scale * variance_function(family, mean)).sqrt();
  }

  void refit(const Streams& streams, Payments& payments) {
    const Regression& regression = fit_->regression;
    // The past has noise even where the future is to have none.
    ProcessLaw past_law = law_ == ProcessLaw::poisson ? law_ : ProcessLaw::model;
    if (by_residuals_) past_law = ProcessLaw::residual;
    for (Index k = 0; k < std::ssize(pseudo_); ++k)
      pseudo_[k] = noisy(streams, regression.fitted[k], fit_->model.data.cells[k], past_law);

    Lanes settled = in_lanes_->run(pseudo_, coefficients_);
    Likelihood<Real> likelihood(data_, regression.family, regression.link);
    for (int lane = 0; lane < lane_count; ++lane) {
      if (settled[lane] < 0) keep(regression.estimates, lane);
      if (settled[lane] != 0) continue;
      for (Index k = 0; k < data_.response.size(); ++k) data_.response[k] = pseudo_[k][lane];
      estimates_ = regression.estimates;
      const auto report = std::visit(
          [&](auto& design) {
            DesignView view(design);
            return irls_.run(view, likelihood, estimates_,
                             {.tolerance = 1e-6, .most_iterations = most_iterations});
          },
          design_.value());
      // Where a level drew only zeros, its mean heads for zero and never converges. A fit that has
      // all but reached that limit is kept.
      const bool vanished = report.iterations == most_iterations &&
                            report.slowest_mean < 1e-9 * regression.fitted[report.slowest_row] &&
                            all_values(data_.response, [](double y) { return y >= 0; });
      settled[lane] = report.converged || vanished ? 1 : 0;
      keep(settled[lane] > 0 ? estimates_ : regression.estimates, lane);
    }
    payments.require_positive(settled);
  }

  void keep(const Vector<>& estimates, int lane) {
    for (Index k = 0; k < estimates.size(); ++k)
      coefficients_[k][lane] = by_factors_ ? std::exp(estimates[k]) : estimates[k];
  }

  void draw_coefficients(Stream& stream) {
    for (Index k = 0; k < root_.rows(); ++k)
      coefficients_[k] = Lanes(fit_->regression.estimates[k]);
    for (Index k = 0; k < root_.cols(); ++k) {
      const Lanes shock = draw_normals(stream);
      for (Index column = 0; column < root_.rows(); ++column)
        coefficients_[column].add(root_(column, k), shock);
    }
  }

  SharedCells fit_;
  ProcessLaw law_;
  bool of_logs_;
  bool linear_;
  bool by_factors_ = false;  ///< `coefficients_` then holds their exponentials.
  bool by_residuals_;
  ResidualPool pool_;
  std::vector<FutureCell> future_;
  std::optional<CellDesign<Real>> design_;
  std::optional<LaneRefit<Real>> in_lanes_;
  Matrix<> root_;
  Observations data_;
  Irls<Real> irls_;
  Vector<> estimates_;
  std::vector<Lanes> pseudo_;
  std::vector<Lanes> coefficients_;
};

template <Deferred Real>
Sampler regression_sampler(const RegressionModel& model, const SimulationOptions& options) {
  const RegressionSampler<Real> sampler(model, options);
  return {
      drawing(sampler), sampler.shared_cells(),
      describe(options, sampler.by_residuals(), model.law),
      sampler.can_sum_below_zero()
          ? "the refit failed, as when a lag sums below zero, which parametric resampling avoids"
          : "the refit failed, or a mean left its range or rose a thousandfold",
      true};
}

}  // namespace runoff::detail

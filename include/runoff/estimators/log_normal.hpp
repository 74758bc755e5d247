#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/estimators/regression_fit.hpp>
#include <runoff/numerics/finney.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// How a fitted logarithm e becomes a forecast. h is the variance of e over s².
enum class Correction {
  finney,   ///< exp(e) g((1 - h) s²/2), which is unbiased.
  plug_in,  ///< exp(e + (1 + h) s²/2), the mean of the predictive log-normal.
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
};

namespace detail {

/// Stands for exp(c σ²) in the moments of a log-normal, given t = c s².
class LogNormalMoments {
 public:
  LogNormalMoments(const Regression& regression, Correction correction)
      : correction_(correction),
        m_(static_cast<double>(regression.degrees_of_freedom)),
        s2_(regression.dispersion.value_or(0)) {
    double coefficient = 1;
    for (int k = 0; k < most_terms; ++k) {
      series_[k] = coefficient;
      coefficient *= (finney() ? m_ / (m_ + (2 * k)) : 1) / (k + 1);
    }
  }

  [[nodiscard]] Correction correction() const { return correction_; }
  [[nodiscard]] bool finney() const { return correction_ == Correction::finney; }

  /// The forecast over exp(e).
  [[nodiscard]] double forecast(double h) const {
    return correction_ == Correction::none ? 1 : mean(h);
  }

  /// The mean that the errors are about, over exp(e).
  [[nodiscard]] double mean(double h) const { return at(half(h)); }

  /// The process variance over exp(2e).
  [[nodiscard]] double process(double h) const {
    if (finney()) return at(2 * (1 - h) * s2_) - at((1 - (2 * h)) * s2_);
    return std::exp((1 + (2 * h)) * s2_) * std::expm1(s2_);
  }

  /// The covariance of two forecasts over exp(ea + eb) is
  /// `sign() * (at(half(ha) + half(hb) + cross() * hab) - mean(ha) * mean(hb))`.
  [[nodiscard]] double sign() const { return finney() ? -1 : 1; }
  [[nodiscard]] double half(double h) const { return (1 + (sign() * h)) * s2_ / 2; }
  [[nodiscard]] double cross() const { return sign() * s2_; }

  [[nodiscard]] double at(double t) const { return finney() ? finney_g(m_, t) : std::exp(t); }

  /// `at` for many arguments: by Horner's rule in vector lanes where the series is short.
  void at(const Eigen::Ref<const Values>& t, Eigen::Ref<Values> out) const {
    const double reach = t.abs().maxCoeff();
    if (reach > 2) {
      out = t.unaryExpr([&](double one) { return at(one); });
      return;
    }
    int last = 1;
    for (double power = reach; last + 1 < most_terms && series_[last] * power > 1e-17;
         power *= reach)
      ++last;
    out.setConstant(series_[last]);
    for (int k = last - 1; k >= 0; --k) out = out * t + series_[k];
  }

 private:
  static constexpr int most_terms = 28;

  Correction correction_;
  double m_;
  double s2_;
  std::array<double, most_terms> series_{};
};

inline FittedCells fit_logs(CellData data, const LogNormalOptions& options) {
  constexpr const char* method = "log-normal regression";
  data.cut_lags(options.structure.last_lag);
  data.require([](double value) { return value > 0; }, method, "positive");
  for (double& value : data.values) value = std::log(value);
  CellModel model(std::move(data), options.structure, Normal{}, Link::identity(), method, true);
  Regression regression = model.regress(Normal{}, Link::identity(), options.irls);
  if (!regression.dispersion) {
    fail<FitError>(method, ": too few cells. It needs more than its ",
                   counted(regression.estimates.size(), "parameter"), " to estimate the variance.");
  }
  return {std::move(model), std::move(regression)};
}

/// The variance of a weighted sum, with the covariance of every pair of cells (Verrall 1991).
inline Variance<> log_normal_variance(const FittedCells& fitted, const LogNormalMoments& moments,
                                      const std::vector<WeightedCell<>>& sum) {
  const CellTerms& terms = fitted.model.terms();
  const Index count = std::ssize(sum);
  Values scale(count);
  Values half(count);
  Values mean(count);
  std::vector<std::array<Index, 3>> places;
  Variance<> variance;
  for (Index a = 0; a < count; ++a) {
    const auto [i, j, weight] = sum[a];
    const double h = fitted.spread(i, j);
    places.push_back(terms.place(i, j));
    scale[a] = terms.level(i, j) == Level::fitted ? weight * std::exp(fitted.predictor(i, j)) : 0;
    half[a] = moments.half(h);
    mean[a] = moments.mean(h);
    variance.process += scale[a] * scale[a] * moments.process(h);
  }

  constexpr Index run = 512;  // Short enough to stay in the first-level cache.
  Values argument(run);
  Values joint(run);
  Vector<> row(terms.columns());
  std::array<Values, 3> effect;
  for (Index a = 0; a < count; ++a) {
    // h(a, b) is the row of b times C x_a, so it splits into one effect for each axis.
    row.setZero();
    terms.for_each(sum[a].origin, sum[a].lag, [&](Index column, double x) {
      row += x * fitted.regression.unscaled_covariance.col(column);
    });
    for (std::size_t axis = 0; axis < 3; ++axis) {
      effect[axis].setZero(std::ssize(terms.by_axis[axis].levels));
      for (Index at = 0; at < effect[axis].size(); ++at) {
        terms.for_level(axis, at,
                        [&](Index column, double x) { effect[axis][at] += x * row[column]; });
      }
    }
    for (Index from = a; from < count; from += run) {
      const Index size = std::min(run, count - from);
      for (Index k = 0; k < size; ++k) {
        const auto& at = places[from + k];
        argument[k] = effect[0][at[0]] + effect[1][at[1]] + effect[2][at[2]];
      }
      argument.head(size) =
          half[a] + half.segment(from, size) + moments.cross() * (argument.head(size) + row[0]);
      moments.at(argument.head(size), joint.head(size));
      joint.head(size) =
          scale.segment(from, size) * (joint.head(size) - mean[a] * mean.segment(from, size));
      variance.parameter +=
          moments.sign() * scale[a] * ((2 * joint.head(size).sum()) - (from == a ? joint[0] : 0));
    }
  }
  // A perfect fit leaves rounding of either sign.
  if (std::abs(variance.parameter) < 1e-15 * std::pow(scale.abs().sum(), 2)) variance.parameter = 0;
  return variance;
}

}  // namespace detail

/// Its coefficients, dispersion and residuals are those of the logarithms.
template <std::floating_point Real = double>
class LogNormalFit : public RegressionFit<Real> {
 public:
  template <AnyBasis Basis>
  LogNormalFit(const Triangle<Basis, Real>& triangle, const LogNormalOptions& options)
      : LogNormalFit(
            triangle,
            detail::fit_logs(detail::cell_data(triangle, options.exclude, {}, {}), options),
            options) {}

  /// The process variance of one future cell.
  [[nodiscard]] std::optional<Real> cell_variance(Index origin, Index lag) const {
    if (this->forecast()(origin, lag) == 0) return Real{0};
    const auto& fitted = this->internals();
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
    const auto found = detail::log_normal_variance(this->internals(), moments_, cells);
    return Variance<Real>{static_cast<Real>(found.process), static_cast<Real>(found.parameter)};
  }

  [[nodiscard]] Correction correction() const { return moments_.correction(); }

 private:
  template <AnyBasis Basis>
  static Forecast<Real> forecast_of(const Triangle<Basis, Real>& triangle,
                                    const detail::FittedCells& fitted, Correction correction) {
    const detail::LogNormalMoments moments(fitted.regression, correction);
    return fitted.forecast(triangle, [&](Index i, Index j) {
      const double factor = moments.forecast(fitted.spread(i, j));
      if (factor > 0) return std::exp(fitted.predictor(i, j)) * factor;
      detail::fail<FitError>("log-normal regression: Finney's correction makes ",
                             triangle.axes().cell_name(i, j),
                             " negative, as the data are too scattered for it. Use another "
                             "correction or a gamma GLM.");
    });
  }

  template <AnyBasis Basis>
  LogNormalFit(const Triangle<Basis, Real>& triangle, detail::FittedCells&& fitted,
               const LogNormalOptions& options)
      : LogNormalFit(forecast_of(triangle, fitted, options.correction), std::move(fitted),
                     options) {}

  LogNormalFit(Forecast<Real> forecast, detail::FittedCells&& fitted,
               const LogNormalOptions& options)
      : RegressionFit<Real>("log-normal", std::move(forecast), std::move(fitted), options.exclude),
        moments_(this->regression(), options.correction),
        too_large_(this->forecast().total_weights().size() > options.most_future_cells) {
    constexpr std::array names{"Finney", "plug-in", "none"};
    this->add_convention("correction", names.at(static_cast<std::size_t>(options.correction)));
    this->add_convention("residual variance", detail::text(this->dispersion().value_or(0)));
    if (too_large_) {
      this->add_note("There are more than ", options.most_future_cells,
                     " future cells, so no errors are given. "
                     "Raise most_future_cells, or simulate.");
    }
  }

  detail::LogNormalMoments moments_;
  bool too_large_;
};

/// Least squares on the logs of positive increments or averages.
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

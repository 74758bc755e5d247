#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/estimators/glm_options.hpp>
#include <runoff/estimators/regression_fit.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <string>
#include <utility>
#include <vector>

/// Generalised linear models of independent increments or averages Y (England and Verrall 1999):
///
///     link(E Y) = x'b + offset        Var Y = dispersion V(E Y) / weight
///
/// x is the cell's row under the Structure, b the coefficients, and V the family's variance
/// function. These are equations 2 and 6 of the collective paper, and its 13 is the forecast.
namespace runoff {

template <std::floating_point Real = double>
class GlmFit : public RegressionFit<Real> {
 public:
  template <AnyBasis Basis>
  GlmFit(const Triangle<Basis, Real>& triangle, const Family& family, const GlmOptions& options)
      : GlmFit(triangle,
               detail::fit_glm(
                   detail::cell_data(triangle, options.exclude, options.weights, options.offsets),
                   family, options),
               options) {}

  [[nodiscard]] const Family& family() const { return this->regression().family; }
  [[nodiscard]] const Link& link() const { return this->regression().link; }

  /// The fitted mean of any cell, past or future.
  [[nodiscard]] double expected(Index origin, Index lag) const {
    if (origin < 0 || origin >= this->forecast().origins() || lag < 0 ||
        lag >= this->forecast().lags()) {
      detail::fail<OptionError>(Code::out_of_range, "there is no cell in row ", origin,
                                " and column ", lag, ".");
    }
    const detail::FittedCells& fitted = *this->shared_cells();
    const auto level = fitted.model.terms.level(origin, lag);
    if (level == detail::Level::missing) fitted.model.fail_missing(origin, lag);
    return level == detail::Level::zero ? 0 : mean_of(fitted, origin, lag);
  }

  /// The process variance of one future cell.
  [[nodiscard]] std::optional<Real> cell_variance(Index origin, Index lag) const {
    const auto dispersion = this->dispersion();
    if (!dispersion) return std::nullopt;
    return static_cast<Real>(
        *dispersion *
        unit_variance(origin, lag, static_cast<double>(this->forecast()(origin, lag))));
  }

  /// For weights w on future cells with means m, by the delta method:
  ///
  ///     process = sum of w² Var Y        parameter = g' Cov(b) g        g = sum of w x dm/d(x'b)
  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    if (sum.empty()) return Variance<Real>{};
    const auto dispersion = this->dispersion();
    if (!dispersion) return std::nullopt;
    const auto& terms = this->shared_cells()->model.terms;
    std::vector<double> gradient(terms.columns(), 0);
    const bool by_calendar =
        !std::holds_alternative<Absent>(this->shared_cells()->model.structure.calendar);
    const Family own_family = family();
    const Link own_link = link();
    const detail::CellTable& weights = this->shared_cells()->model.data.weights;
    double process = 0;
    const auto add = [&](std::size_t axis, Index at, double slope) {
      terms.for_level(axis, at, [&](Index column, double x) { gradient[column] += slope * x; });
    };
    for (auto cell = sum.begin(); cell != sum.end();) {
      const Index i = cell->origin;
      const Index first_period = terms.place(i, 0)[detail::CellTerms::calendar];
      double slopes = 0;
      for (; cell != sum.end() && cell->origin == i; ++cell) {
        const auto mean = static_cast<double>(this->forecast()(i, cell->lag));
        if (fixed_at_zero(i, cell->lag, mean)) continue;
        const auto weight = static_cast<double>(cell->weight);
        const double noise = weight * weight * own_family.variance(mean);
        process += weights.given() ? noise / weights(i, cell->lag) : noise;
        const double slope = weight * own_link.slope(mean);
        slopes += slope;
        add(detail::CellTerms::lag, cell->lag, slope);
        if (by_calendar) add(detail::CellTerms::calendar, first_period + cell->lag, slope);
      }
      gradient[0] += slopes;
      add(detail::CellTerms::origin, i, slopes);
    }
    const double parameter =
        detail::quadratic_form(this->regression().unscaled_covariance, gradient);
    return Variance<Real>{static_cast<Real>(*dispersion * process),
                          static_cast<Real>(*dispersion * detail::not_below_zero(parameter))};
  }

  /// Refits the model to pseudo-data. Where it is chain ladder, that is the ODP bootstrap.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

 private:
  static double mean_of(const detail::FittedCells& fitted, Index i, Index j) {
    const Regression& regression = fitted.regression;
    const double predictor = fitted.predictor(i, j);
    if (regression.link.is_log() || predictor > 0) return regression.link.mean(predictor);
    if (regression.family.power() == 0 && regression.link == Link::identity()) return predictor;
    detail::fail<FitError>(
        Code::no_estimate, fitted.model.method, ": the linear predictor of ",
        detail::at_cell(fitted.model.data.axes, i, j), " is ", predictor, ", where the ",
        regression.link.name(),
        " link has no positive mean. Use the log link, or cut the lags shorter.");
  }

  /// Under the log link a mean is a product of one factor for each axis, which spares an
  /// exponential for each cell.
  template <AnyBasis Basis>
  static Forecast<Real> forecast_of(const Triangle<Basis, Real>& triangle,
                                    const detail::FittedCells& fitted) {
    const auto factors = fitted.axis_factors();
    const bool by_factors = !factors[0].empty();
    return fitted.forecast(triangle, [&](Index i, Index j) {
      if (!by_factors) return mean_of(fitted, i, j);
      const auto at = fitted.model.terms.place(i, j);
      return factors[0][at[0]] * factors[1][at[1]] * factors[2][at[2]];
    });
  }

  static std::string method_of(const Family& family) {
    constexpr std::array names{"normal", "poisson", "odp", "gamma", "tweedie", "negative-binomial"};
    return names.at(static_cast<std::size_t>(family.kind()));
  }

  template <AnyBasis Basis>
  GlmFit(const Triangle<Basis, Real>& triangle, const detail::SharedCells& fitted,
         const GlmOptions& options)
      : RegressionFit<Real>(method_of(fitted->regression.family), forecast_of(triangle, *fitted),
                            fitted, options.exclude) {
    describe(options);
    if constexpr (AdditiveBasis<Basis>) {
      if (!is_chain_ladder(options)) return;
      Index recorded = 0;
      for (Index i = 0; i < triangle.origins(); ++i) recorded += triangle.latest_lag(i) + 1;
      if (std::ssize(triangle.cells()) == recorded) plain_ = incremental(triangle);
    }
  }

  [[nodiscard]] bool is_chain_ladder(const GlmOptions& options) const {
    const bool odp = family().is(Family::Kind::overdispersed_poisson) && link().is_log();
    const bool cells_alike = options.exclude.empty() && !options.weights && !options.offsets;
    return odp && cells_alike && !options.random_origins && options.structure.is_chain_ladder();
  }

  void describe(const GlmOptions& options) {
    this->add_convention("link", link().name());
    if (family().is(Family::Kind::tweedie))
      this->add_convention("power", detail::text(family().power()));
    if (const auto dispersion = this->dispersion()) {
      const bool by_pearson = !family().unit_dispersion() && !options.random_origins;
      this->add_convention("dispersion", detail::text(*dispersion, by_pearson ? ", Pearson" : ""));
    } else {
      this->add_remark(
          Code::no_dispersion,
          "There are as many parameters as cells, so the dispersion and the errors cannot be "
          "estimated.");
    }
    if (family().unit_dispersion()) check_unit_dispersion(options);
  }

  void check_unit_dispersion(const GlmOptions& options) {
    const Regression& fit = this->regression();
    const auto whole = [](double y) { return y == std::round(y); };
    const double pearson =
        fit.pearson / static_cast<double>(std::max<Index>(1, fit.degrees_of_freedom));
    if (!options.weights && !detail::all_values(fit.data.response, whole)) {
      this->add_remark(
          Code::not_whole_counts,
          "The values are not whole counts, yet the dispersion is fixed at 1. For amounts, use the "
          "over-dispersed Poisson model.");
    } else if (pearson > 4 && fit.pearson > 20) {
      this->add_remark(
          Code::excess_dispersion, "The dispersion is fixed at 1, but the data put it at ",
          detail::roughly(pearson),
          ", so the errors are too small. Use the over-dispersed Poisson model (odp).");
    }
  }

  /// Such a cell is not estimated, so it has no error of either kind.
  [[nodiscard]] bool fixed_at_zero(Index origin, Index lag, double mean) const {
    return mean == 0 && this->shared_cells()->model.terms.level(origin, lag) == detail::Level::zero;
  }

  [[nodiscard]] double unit_variance(Index origin, Index lag, double mean) const {
    if (fixed_at_zero(origin, lag, mean)) return 0;
    return family().variance(mean) / this->shared_cells()->model.data.weights(origin, lag);
  }

  /// Set if the fit is chain ladder under another name: an over-dispersed Poisson model with a log
  /// link on origin and lag, unweighted, with every past cell known and included.
  std::optional<Triangle<Incremental, Real>> plain_;
};

/// A generalised linear model of increments or averages: `Glm{Gamma{}}`, `Glm{Tweedie{1.5}}`.
/// It computes in double, whatever the triangle's type.
class Glm {
 public:
  explicit Glm(Family family, GlmOptions options = {})
      : family_(family), options_(std::move(options)) {}

  [[nodiscard]] const Family& family() const { return family_; }
  [[nodiscard]] const GlmOptions& options() const { return options_; }

  /// The same estimator with another structure.
  [[nodiscard]] Glm with(Structure structure) const {
    Glm other = *this;
    other.options_.structure = std::move(structure);
    return other;
  }

  template <AnyBasis Basis, std::floating_point Real>
  [[nodiscard]] GlmFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return {triangle, family_, options_};
  }

  /// Weights each average by its number of claims, so that variances are those of one claim.
  template <std::floating_point Real>
  [[nodiscard]] GlmFit<Real> fit(const Triangle<Average, Real>& averages,
                                 const Triangle<Incremental, Real>& counts) const {
    if (averages.axes().labels().origins != counts.axes().labels().origins ||
        averages.axes().labels().lags != counts.axes().labels().lags) {
      detail::fail<InputError>(
          Code::mismatched_data,
          "the averages and the counts that weight them have different origins or lags.");
    }
    if (options_.weights)
      detail::fail<OptionError>(Code::conflicting_options,
                                "a GLM takes weights or counts, not both.");
    GlmOptions options = options_;
    Matrix<>& weights = options.weights.emplace(averages.origins(), averages.lags());
    std::fill_n(weights.data(), weights.size(), 1);
    for (const auto [i, j] : averages.cells())
      weights(i, j) = static_cast<double>(counts(i, j).value_or(0));
    return {averages, family_, options};
  }

 private:
  Family family_;
  GlmOptions options_;
};

}  // namespace runoff

#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/estimators/regression_fit.hpp>
#include <string>
#include <utility>

namespace runoff {

struct GlmOptions {
  Link link = Link::log();
  Structure structure = {};
  Exclusions exclude = {};
  /// Origins by lags, future cells included. A cell's variance is divided by its weight.
  std::optional<Matrix<>> weights = std::nullopt;
  /// Origins by lags, future cells included. Added to the linear predictor.
  std::optional<Matrix<>> offsets = std::nullopt;
  /// Makes the origins' levels random, in place of a factor, which draws thin origins towards the
  /// rest.
  std::optional<RandomEffects> random_origins = std::nullopt;
  IrlsOptions irls = {};
};

template <std::floating_point Real = double>
class GlmFit;

namespace detail {

/// The triangle, if the fit is chain ladder under another name: an over-dispersed Poisson model
/// with a log link on origin and lag, unweighted, with every past cell known and included.
template <std::floating_point Real>
const std::optional<Triangle<Incremental, Real>>& as_chain_ladder(const GlmFit<Real>& fit) {
  return fit.plain_;
}

inline std::string glm_method(const Family& family) {
  constexpr std::array names{"normal", "poisson", "odp", "gamma", "tweedie", "negative-binomial"};
  return names.at(static_cast<std::size_t>(family.kind()));
}

/// x' M x for a symmetric M, skipping the zeros of x, which in one origin's gradient are most.
inline double quadratic_form(const Matrix<>& matrix, const Vector<>& x) {
  double sum = 0;
  for (Index k = 0; k < x.size(); ++k) {
    if (x[k] == 0) continue;
    const Index rest = x.size() - k - 1;
    sum += x[k] * ((x[k] * matrix(k, k)) + (2 * matrix.col(k).tail(rest).dot(x.tail(rest))));
  }
  return sum;
}

inline FittedCells fit_glm(CellData data, const Family& family, const GlmOptions& options) {
  std::string method = text(family.name(), " GLM");
  data.cut_lags(options.structure.last_lag);
  data.require([&](double value) { return family.admits(value); }, method, family.domain());
  Structure structure = options.structure;
  if (options.random_origins && !options.link.is_log())
    fail<OptionError>("random origins need the log link.");
  if (options.random_origins && std::holds_alternative<Factor>(structure.origin))
    structure.origin = Absent{};
  FittedCells fitted{
      CellModel(std::move(data), std::move(structure), family, options.link, std::move(method)),
      {family, options.link}};
  const auto fit_at = [&](const Family& given) {
    if (!options.random_origins) return fitted.model.regress(given, options.link, options.irls);
    return CellModel(fitted.model).regress(given, *options.random_origins, options.irls).first;
  };
  Family chosen = family;
  if (family.open() && family.is(Family::Kind::tweedie)) {
    const auto deviance_at = [&](double power) {
      return fit_at(Tweedie{power}).deviance().value_or(0);
    };
    if (fit_at(Tweedie{1.5}).degrees_of_freedom == 0)
      fail<FitError>(fitted.model.method(), ": too few cells to estimate the power.");
    chosen = Tweedie{
        fitted.power.emplace(PowerProfile(fitted.model.observations(), deviance_at).estimate())
            .power};
    fitted.conventions = describe(*fitted.power);
    fitted.notes = notes_on(*fitted.power);
  }
  if (const auto& effects = options.random_origins) {
    HglmEstimate found;
    std::tie(fitted.regression, found) = fitted.model.regress(chosen, *effects, options.irls);
    fitted.origin_variance = found.variance;
    append(fitted.conventions, describe(*effects, found));
    merge(fitted.notes, notes_on(*effects, chosen, found));
  } else {
    fitted.regression = fit_at(chosen);
  }
  return fitted;
}

inline double glm_mean(const FittedCells& fitted, Index i, Index j) {
  const Regression& regression = fitted.regression;
  const double predictor = fitted.predictor(i, j);
  if (regression.link.is_log() || predictor > 0) return regression.link.mean(predictor);
  if (regression.family.power() == 0 && regression.link == Link::identity()) return predictor;
  fail<FitError>(fitted.model.method(), ": the linear predictor of ",
                 fitted.model.data().axes.cell_name(i, j), " is ", predictor, ", where the ",
                 regression.link.name(),
                 " link has no positive mean. Use the log link, or cut the lags shorter.");
}

}  // namespace detail

template <std::floating_point Real>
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

  /// Set if the Tweedie power was estimated.
  [[nodiscard]] const std::optional<PowerEstimate>& power_estimate() const {
    return this->internals().power;
  }
  /// Set if the origins are random.
  [[nodiscard]] std::optional<double> origin_variance() const {
    return this->internals().origin_variance;
  }

  /// The fitted mean of any cell, past or future.
  [[nodiscard]] double expected(Index origin, Index lag) const {
    const auto& fitted = this->internals();
    if (origin < 0 || origin >= this->forecast().origins() || lag < 0 ||
        lag >= this->forecast().lags()) {
      detail::fail<OptionError>("there is no cell in row ", origin, " and column ", lag, ".");
    }
    const auto level = fitted.model.terms().level(origin, lag);
    if (level == detail::Level::missing) fitted.model.fail_missing(origin, lag);
    return level == detail::Level::zero ? 0 : detail::glm_mean(fitted, origin, lag);
  }

  /// The process variance of one future cell.
  [[nodiscard]] std::optional<Real> cell_variance(Index origin, Index lag) const {
    const auto dispersion = this->dispersion();
    if (!dispersion) return std::nullopt;
    return static_cast<Real>(
        *dispersion *
        unit_variance(origin, lag, static_cast<double>(this->forecast()(origin, lag))));
  }

  /// Future cells are independent, and parameter error is by the delta method (England and Verrall
  /// 1999).
  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    if (sum.empty()) return Variance<Real>{};
    const auto dispersion = this->dispersion();
    if (!dispersion) return std::nullopt;
    const auto& terms = this->internals().model.terms();
    Vector<> gradient = Vector<>::Zero(terms.columns());
    const bool by_calendar =
        !std::holds_alternative<Absent>(this->internals().model.structure().calendar);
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
        const auto weight = static_cast<double>(cell->weight);
        process += weight * weight * unit_variance(i, cell->lag, mean);
        const double slope = weight * link().slope(mean);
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
                          static_cast<Real>(*dispersion * std::max(0.0, parameter))};
  }

 private:
  friend const std::optional<Triangle<Incremental, Real>>& detail::as_chain_ladder<>(const GlmFit&);

  template <AnyBasis Basis>
  GlmFit(const Triangle<Basis, Real>& triangle, detail::FittedCells&& fitted,
         const GlmOptions& options)
      : GlmFit(fitted.forecast(triangle,
                               [&](Index i, Index j) { return detail::glm_mean(fitted, i, j); }),
               std::move(fitted), options) {
    if constexpr (AdditiveBasis<Basis>) {
      if (!family().is(Family::Kind::overdispersed_poisson) || !link().is_log() ||
          !options.exclude.empty() || options.weights || options.offsets ||
          options.random_origins || !options.structure.is_chain_ladder())
        return;
      Index recorded = 0;
      for (Index i = 0; i < triangle.origins(); ++i) recorded += triangle.latest_lag(i) + 1;
      if (std::ssize(triangle.cells()) == recorded) plain_ = incremental(triangle);
    }
  }

  GlmFit(Forecast<Real> forecast, detail::FittedCells&& fitted, const GlmOptions& options)
      : GlmFit(detail::glm_method(fitted.regression.family), std::move(forecast), std::move(fitted),
               options) {}

  GlmFit(std::string method, Forecast<Real> forecast, detail::FittedCells&& fitted,
         const GlmOptions& options)
      : RegressionFit<Real>(std::move(method), std::move(forecast), std::move(fitted),
                            options.exclude) {
    this->add_convention("link", link().name());
    if (family().is(Family::Kind::tweedie))
      this->add_convention("power", detail::text(family().power()));
    if (const auto dispersion = this->dispersion()) {
      this->add_convention(
          "dispersion",
          detail::text(*dispersion,
                       family().unit_dispersion() || options.random_origins ? "" : ", Pearson"));
    } else {
      this->add_note(
          "There are as many parameters as cells, so the dispersion and the errors cannot be "
          "estimated.");
    }
    const Values& values = this->regression().data.response;
    if (family().unit_dispersion() && !options.weights && (values != values.round()).any()) {
      this->add_note(
          "The values are not whole counts, yet the dispersion is fixed at 1. For amounts, use the "
          "over-dispersed Poisson model.");
    }
  }

  [[nodiscard]] double unit_variance(Index origin, Index lag, double mean) const {
    return family().variance(mean) / this->internals().model.data().weights(origin, lag);
  }

  std::optional<Triangle<Incremental, Real>> plain_;
};

/// A generalised linear model of increments or averages: `Glm{Gamma{}}`, `Glm{Tweedie{1.5}}`.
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
          "the averages and the counts that weight them have different origins or lags.");
    }
    if (options_.weights) detail::fail<OptionError>("a GLM takes weights or counts, not both.");
    GlmOptions options = options_;
    options.weights =
        Matrix<>::NullaryExpr(averages.origins(), averages.lags(), [&](Index i, Index j) {
          return averages.observed(i, j) ? static_cast<double>(counts(i, j).value_or(0)) : 1.0;
        });
    return {averages, family_, options};
  }

 private:
  Family family_;
  GlmOptions options_;
};

}  // namespace runoff

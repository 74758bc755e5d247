#pragma once

#include <runoff/core/describer.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/table.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/growth_model.hpp>
#include <runoff/estimators/detail/mirrored_increments.hpp>
#include <runoff/numerics/samplers.hpp>
#include <vector>

/// Clark's (2003) growth curves. An increment X is over-dispersed Poisson, with the mean
///
///     mu = U (G(its end) - G(its start))
///
/// G is a GrowthCurve. U is a parameter for each origin in the LDF form, and premium times one loss
/// ratio in the Cape Cod form. They maximise the sum of X log mu - mu. With H its observed Hessian,
/// and g the gradient of a reserve,
///
///     dispersion = sum of (X - mu)² / mu over (cells - parameters)
///     process variance = dispersion x reserve        parameter variance = dispersion x g'(-H)^-1 g
///
/// Both forms compute in double, whatever the triangle's type.
namespace runoff {

struct ClarkOptions {
  Curve curve = Curve::loglogistic;
  /// The age in months at which development stops. It does not alter the fit. Empty: never.
  std::optional<double> truncate = std::nullopt;
  Exclusions exclude = {};
  /// Both or neither: a curve that was fitted elsewhere, such as at the last year end, and is taken
  /// as exact.
  std::optional<double> omega = std::nullopt;
  std::optional<double> theta = std::nullopt;
  OriginValues premiums = {};  ///< For the Cape Cod form.

  /// The LDF form offers all but "premiums".
  void describe(Describer auto& list) {
    list.choice("curve", curve, {{"loglogistic", Curve::loglogistic}, {"weibull", Curve::weibull}},
                "The first has the longer tail");
    list.option("truncate", truncate, "The age at which development stops")
        .form("MONTHS")
        .scope(OptionScope::beyond_last_lag);
    list.option("omega", omega, "The shape of a curve that was fitted elsewhere")
        .form("X")
        .needs("theta");
    list.option("theta", theta, "Its scale").form("MONTHS").needs("omega");
    list.option("premiums", premiums, "A premium for each origin").form("FILE").group("Priors");
    list.part(exclude);
  }
};

namespace detail {

void check(const ClarkOptions& options);

/// Warns of origins that get no reserve. `premiums` is empty for the LDF form.
Remarks remarks_on_empty_origins(const Axes& axes, const std::vector<bool>& has_claims,
                                 const std::vector<double>& premiums);

/// Estimates the model's curve, or follows the one that is given.
void fit_curve(GrowthModel& model, Index lags, const ClarkOptions& options, Remarks& remarks);

}  // namespace detail

/// Its tail is paid lag by lag up to the truncation. Without one it runs for as many lags again as
/// the triangle has, and the last takes all that is left.
template <std::floating_point Real = double>
class ClarkFit : public detail::FitBase<Real> {
  using Model = detail::GrowthModel;

 public:
  template <AdditiveBasis Basis>
  ClarkFit(std::string method, const Triangle<Basis, Real>& triangle, Model model,
           const ClarkOptions& options, Remarks remarks)
      : ClarkFit(std::move(method), triangle, model.rises(triangle.lags(), options.truncate), model,
                 options, std::move(remarks)) {}

  [[nodiscard]] const GrowthCurve& curve() const { return curve_; }
  [[nodiscard]] std::optional<double> dispersion() const { return model_.dispersion; }
  /// Before any truncation. Under Cape Cod it is the premium times the loss ratio.
  [[nodiscard]] double expected_ultimate(Index origin) const { return model_.ultimate(origin); }

  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    if (!model_.dispersion) return std::nullopt;
    Variance<> unit;  // At a dispersion of 1.
    std::array<double, 2> gradient{};
    double on_level = 0;  // The sum's derivative by the level at hand.
    for (Index k = 0; k < sum.size(); ++k) {
      const Index i = sum[k].origin;
      const Index j = sum[k].lag;
      const auto weight = static_cast<double>(sum[k].weight);
      const auto& level = model_.levels[model_.level_of(i)];
      unit.process += weight * weight * static_cast<double>(this->forecast()(i, j));
      on_level += weight * model_.weight(i) * rises_[j].value;
      for (std::size_t p = 0; p < 2; ++p)
        gradient[p] += weight * expected_ultimate(i) * slope(level, j, p);
      if (k + 1 < sum.size() && model_.level_of(sum[k + 1].origin) == model_.level_of(i)) continue;
      if (level.amount > 0)
        unit.parameter += on_level * on_level * level.value() / level.exposure.value;
      on_level = 0;
    }
    if (estimated_) {
      const auto moved = model_.likelihood.solved(gradient);  // (-H)^-1 g
      unit.parameter += (moved[0] * gradient[0]) + (moved[1] * gradient[1]);
    }
    const double phi = *model_.dispersion;
    return Variance<Real>{static_cast<Real>(phi * unit.process),
                          static_cast<Real>(phi * unit.parameter)};
  }

  /// The parameters are normal and move the means linearly, as the errors assume. The cells are
  /// gammas.
  template <std::same_as<DrawnFuture> Future>
  void draw(Stream& stream, Future& future, bool process = true) const {
    if (!model_.dispersion)
      detail::fail<FitError>(
          Code::too_little_data,
          "Clark: there are too few cells to estimate the dispersion, so nothing can be drawn.");
    const double phi = *model_.dispersion;
    const std::array<double, 2> error = draw_curve_error(stream, phi);
    double level_error = 0;
    for (Index i = 0; i < this->forecast().origins(); ++i) {
      const auto& level = model_.levels[model_.level_of(i)];
      if (level.amount == 0) continue;
      if (i == 0 || model_.level_of(i) > 0)
        level_error = std::sqrt(phi / level.amount) * draw_normal(stream);
      for (Index j = this->forecast().first_lag(i); j < std::ssize(rises_); ++j) {
        const double share = (rises_[j].value * (1 + level_error)) +
                             (error[0] * slope(level, j, 0)) + (error[1] * slope(level, j, 1));
        double amount = expected_ultimate(i) * share;
        if (process && phi > 0)
          amount = std::copysign(phi * draw_gamma(stream, std::abs(amount) / phi), amount);
        future.pay(i, j, amount);
      }
    }
  }

  [[nodiscard]] NamedTables details() const {
    const Axes& axes = this->forecast().axes();
    Table origins("origin", axes.labels().origins);
    origins.add("expected_ultimate",
                [&](std::size_t i) { return expected_ultimate(static_cast<Index>(i)); });
    const Pattern pattern = curve_.pattern(axes);
    Table lags("lag", pattern.lags);
    lags.add(
        "developed", [&](std::size_t j) { return pattern.developed[j]; }, NumberStyle::percent);
    return {{"ultimates", std::move(origins)}, {"pattern", std::move(lags)}};
  }

 private:
  template <AdditiveBasis Basis>
  ClarkFit(std::string method, const Triangle<Basis, Real>& triangle,
           std::vector<detail::Jet> rises, Model& model, const ClarkOptions& options,
           Remarks remarks)
      : detail::FitBase<Real>(std::move(method), spread(triangle, model, rises),
                              std::move(remarks)),
        model_(std::move(model)),
        rises_(std::move(rises)),
        curve_{options.curve, model_.parameters[0],
               std::exp(model_.parameters[1] / model_.parameters[0]), options.truncate},
        estimated_(!options.omega) {
    add_conventions(options.exclude);
    if (!dispersion()) {
      this->add_remark(
          Code::no_dispersion,
          "There are too few cells to estimate the dispersion, so there is no error estimate.");
    }
    remark_on_tail(triangle.lags());
    remark_on_reserve(triangle.lags());
  }

  template <AdditiveBasis Basis>
  static Forecast<Real> spread(const Triangle<Basis, Real>& triangle, const Model& model,
                               const std::vector<detail::Jet>& rises) {
    const auto cell = [&](Index i, Index j) {
      return static_cast<Real>(model.ultimate(i) * rises[j].value);
    };
    double emerging = 0;
    for (const detail::Jet& rise : rises) emerging += rise.value;
    return Forecast<Real>(triangle, cell, std::ssize(rises) - triangle.lags())
        .with_priors([&](Index i) { return model.ultimate(i) * emerging; });
  }

  void add_conventions(const Exclusions& exclude) {
    const char* name = curve_.curve == Curve::weibull ? "Weibull" : "log-logistic";
    this->add_convention("curve", detail::text(name, estimated_ ? "" : ", given"));
    this->add_convention("omega", detail::text(curve_.omega));
    this->add_convention("theta", detail::text(curve_.theta));
    this->add_convention("truncated",
                         curve_.truncate ? detail::text("at ", *curve_.truncate, " months") : "no");
    if (model_.levels.size() == 1 && this->method() != "clark")
      this->add_convention("loss ratio", detail::text(model_.levels[0].value()));
    if (!exclude.empty()) this->add_convention("excluded", detail::describe(exclude));
  }

  void remark_on_tail(Index lags) {
    double tail = 0;
    for (Index j = lags; j < std::ssize(rises_); ++j) tail += rises_[j].value;
    const double within = 1 - model_.rest(model_.ages()(lags - 1)).value;
    if (tail > within / 2) {
      this->add_remark(Code::long_curve_tail, "The curve puts ",
                       std::round(100 * tail / (tail + within)),
                       "% of the ultimate after the last lag, where there are no data. Give ",
                       mention("truncate"), ", or ", mention("curve", "weibull"), ".");
    }
    if (!curve_.truncate && rises_.back().value > 0.001) {
      this->add_remark(
          Code::curve_remainder,
          "The last period of the tail also takes all later payments. For cash flows, discounting "
          "or inflation, give ",
          mention("truncate"), ".");
    }
  }

  void remark_on_reserve(Index lags) {
    const auto all = this->forecast().total_weights();
    const auto beyond =
        all.scaled([&](Index /*origin*/, Index j) { return j >= lags ? Real{1} : Real{0}; });
    const Real reserve = this->forecast().mean(all);
    const Real unseen = this->forecast().mean(beyond);
    if (reserve > 0 && unseen > reserve / 4) {
      this->add_remark(Code::reserve_beyond_data, std::round(100 * unseen / reserve),
                       "% of the reserve falls after the last lag, and rests on the curve alone. "
                       "Chain ladder without a tail leaves that part out.");
    }
    if (const auto risk = variance(all); risk && 4 * risk->parameter > reserve * reserve) {
      this->add_remark(
          Code::rough_parameter_error,
          "The parameter error is over half the reserve. It is a linear approximation, so it is "
          "rough here, and a simulation draws negative reserves.");
    }
  }

  /// The first parameter's error, then the second's given that.
  std::array<double, 2> draw_curve_error(Stream& stream, double phi) const {
    if (!estimated_) return {};
    const auto [first, cross] = model_.likelihood.solved({1, 0});
    const double error = std::sqrt(phi * first) * draw_normal(stream);
    const double rest = std::sqrt(-phi / model_.likelihood.curvature[2]) * draw_normal(stream);
    return {error, (cross / first * error) + rest};
  }

  /// The derivative of a lag's mean, per unit of ultimate, as the level follows the curve.
  [[nodiscard]] double slope(const Model::Level& level, Index lag, std::size_t parameter) const {
    const detail::Jet& rise = rises_[lag];
    if (!(level.amount > 0)) return rise.slope[parameter];
    return rise.slope[parameter] -
           (rise.value * level.exposure.slope[parameter] / level.exposure.value);
  }

  Model model_;
  std::vector<detail::Jet> rises_;
  GrowthCurve curve_;
  bool estimated_;
};

namespace detail {

template <AdditiveBasis Basis, std::floating_point Real>
ClarkFit<Real> fit_clark(std::string method, const Triangle<Basis, Real>& triangle,
                         std::vector<double> premiums, const ClarkOptions& options,
                         Remarks remarks) {
  check(options);
  premiums = whole_premiums(std::move(premiums), triangle.axes(), remarks);
  std::vector<bool> has_claims(triangle.origins());
  for (Index i = 0; i < triangle.origins(); ++i) has_claims[i] = latest(triangle, i) != Real{0};
  remarks.merge(remarks_on_empty_origins(triangle.axes(), has_claims, premiums));
  GrowthModel model(triangle, std::move(premiums), options.curve, options.exclude);
  remarks.merge(mirrored_increments(triangle, options.exclude));
  fit_curve(model, triangle.lags(), options, remarks);
  return {std::move(method), triangle, std::move(model), options, std::move(remarks)};
}

}  // namespace detail

/// The LDF form.
class Clark {
 public:
  explicit Clark(ClarkOptions options = {}) : options_(std::move(options)) {
    if (!options_.premiums.empty())
      detail::fail<OptionError>(Code::not_applicable, "premiums are for ClarkCapeCod.");
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ClarkFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return detail::fit_clark("clark", triangle, {}, options_, {});
  }

 private:
  ClarkOptions options_;
};

/// The Cape Cod form.
class ClarkCapeCod {
 public:
  explicit ClarkCapeCod(ClarkOptions options = {}) : options_(std::move(options)) {}

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ClarkFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ClarkFit<Real> fit(const Triangle<Basis, Real>& triangle,
                                   const OriginValues& premiums) const {
    detail::require_premiums(premiums, "Clark's Cape Cod form");
    return detail::fit_clark("clark-cape-cod", triangle,
                             detail::for_origins(premiums, triangle, "premium", true), options_,
                             detail::remarks_on(premiums, triangle.context(), "premium"));
  }

 private:
  ClarkOptions options_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/clark.ipp>
#endif

#pragma once

#include <runoff/core/describer.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/table.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/growth_model.hpp>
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

/// Its tail is paid lag by lag up to the truncation. Without one it runs for as many lags again as
/// the triangle has, and the last takes all that is left.
template <detail::Deferred Real = double>
class ClarkFit : public detail::FitBase<Real> {
  using Model = detail::GrowthModel;

 public:
  template <AdditiveBasis Basis>
  ClarkFit(std::string method, const Triangle<Basis, Real>& triangle, Model model,
           const ClarkOptions& options, Notes notes)
      : ClarkFit(std::move(method), triangle, rises_of(model, triangle.lags(), options.truncate),
                 model, options, std::move(notes)) {}

  [[nodiscard]] const GrowthCurve& curve() const { return curve_; }
  [[nodiscard]] std::optional<double> dispersion() const {
    return model_.dispersion < 0 ? std::nullopt : std::optional(model_.dispersion);
  }
  /// Before any truncation. Under Cape Cod it is the premium times the loss ratio.
  [[nodiscard]] double expected_ultimate(Index origin) const { return ultimate_in(model_, origin); }

  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    if (!dispersion()) return std::nullopt;
    Variance<Real> found;
    std::array<double, 2> gradient{};
    double on_level = 0;  // The sum's derivative by the level at hand.
    for (Index k = 0; k < sum.size(); ++k) {
      const auto& [i, j, weight] = sum[k];
      const auto& level = model_.levels[model_.level_of(i)];
      found.process += weight * weight * this->forecast()(i, j);
      on_level += weight * model_.weight(i) * rises_[j].value;
      for (std::size_t p = 0; p < 2; ++p)
        gradient[p] += weight * expected_ultimate(i) * slope(level, j, p);
      if (k + 1 < sum.size() && model_.level_of(sum[k + 1].origin) == model_.level_of(i)) continue;
      found.parameter +=
          level.amount > 0 ? on_level * on_level * level.value() / level.exposure.value : 0;
      on_level = 0;
    }
    const auto moved = estimated_ ? model_.likelihood.solved(gradient) : std::array<double, 2>{};
    found.parameter += (moved[0] * gradient[0]) + (moved[1] * gradient[1]);
    return Variance<Real>{model_.dispersion * found.process, model_.dispersion * found.parameter};
  }

  /// The parameters are normal and move the means linearly, as the errors assume. The cells are
  /// gammas.
  template <std::same_as<DrawnFuture> Future>
  void draw(Stream& stream, Future& future, bool process = true) const {
    const double phi = model_.dispersion;
    std::array<double, 2> error{};
    if (estimated_) {
      const auto [first, cross] = model_.likelihood.solved({1, 0});
      error[0] = std::sqrt(phi * first) * draw_normal(stream);
      error[1] = (cross / first * error[0]) +
                 (std::sqrt(-phi / model_.likelihood.curvature[2]) * draw_normal(stream));
    }
    double level_error = 0;
    for (Index i = 0; i < this->forecast().origins(); ++i) {
      const auto& level = model_.levels[model_.level_of(i)];
      if (level.amount == 0) continue;
      if (i == 0 || model_.level_of(i) > 0)
        level_error = std::sqrt(phi / level.amount) * draw_normal(stream);
      for (Index j = this->forecast().first_lag(i); j < std::ssize(rises_); ++j) {
        const double mean = expected_ultimate(i) *
                            ((rises_[j].value * (1 + level_error)) +
                             (error[0] * slope(level, j, 0)) + (error[1] * slope(level, j, 1)));
        future.pay(i, j,
                   process && phi > 0
                       ? std::copysign(phi * draw_gamma(stream, std::abs(mean) / phi), mean)
                       : mean);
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
           std::vector<detail::Jet> rises, Model& model, const ClarkOptions& options, Notes notes)
      : detail::FitBase<Real>(
            std::move(method),
            {triangle, [&](Index i, Index j) { return ultimate_in(model, i) * rises[j].value; },
             std::ssize(rises) - triangle.lags()},
            std::move(notes)),
        model_(std::move(model)),
        rises_(std::move(rises)),
        curve_{options.curve, model_.parameters[0],
               std::exp(model_.parameters[1] / model_.parameters[0]), options.truncate},
        estimated_(!options.omega) {
    this->add_convention("curve",
                         detail::text(curve_.curve == Curve::weibull ? "Weibull" : "log-logistic",
                                      estimated_ ? "" : ", given"));
    this->add_convention("omega", detail::text(curve_.omega));
    this->add_convention("theta", detail::text(curve_.theta));
    this->add_convention("truncated",
                         curve_.truncate ? detail::text("at ", *curve_.truncate, " months") : "no");
    if (model_.levels.size() == 1 && this->method() != "clark")
      this->add_convention("loss ratio", detail::text(model_.levels[0].value()));
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
    if (!dispersion())
      this->add_note(
          "There are too few cells to estimate the dispersion, so there is no error estimate.");
    double tail = 0;
    for (Index j = triangle.lags(); j < std::ssize(rises_); ++j) tail += rises_[j].value;
    if (const double within = 1 - model_.rest(model_.ages()(triangle.lags() - 1)).value;
        tail > within / 2)
      this->add_warning("The curve puts ", std::round(100 * tail / (tail + within)),
                        "% of the ultimate after the last lag, where there are no data. Give "
                        "--truncate, or --curve weibull.");
    if (!curve_.truncate && rises_.back().value > 0.001)
      this->add_note(
          "The last period of the tail also takes all later payments. For cash flows, discounting "
          "or inflation, give --truncate.");
    const auto all = this->forecast().total_weights();
    const double reserve = this->forecast().mean(all);
    const double unseen = this->forecast().mean(
        all.scaled([&](Index /*origin*/, Index j) { return j >= triangle.lags() ? 1 : 0; }));
    if (reserve > 0 && unseen > reserve / 4)
      this->add_note(std::round(100 * unseen / reserve),
                     "% of the reserve falls after the last lag, and rests on the curve alone. "
                     "Chain ladder without a tail leaves that part out.");
    if (const auto risk = variance(all); risk && 4 * risk->parameter > reserve * reserve)
      this->add_warning(
          "The parameter error is over half the reserve. It is a linear approximation, so it is "
          "rough here, and a simulation draws negative reserves.");
  }

  static double ultimate_in(const Model& model, Index origin) {
    return model.levels[model.level_of(origin)].value() * model.weight(origin);
  }

  static std::vector<detail::Jet> rises_of(const Model& model, Index lags,
                                           std::optional<double> truncate) {
    const detail::LagAges& ages = model.ages();
    const double end = truncate.value_or(HUGE_VAL);
    const double wanted =
        truncate ? std::ceil((end - ages.first) / ages.step) + 1 : 2 * static_cast<double>(lags);
    const auto count = static_cast<Index>(
        std::clamp(wanted, static_cast<double>(lags), static_cast<double>(lags + limits::periods)));
    std::vector<detail::Jet> rises(count);
    detail::Jet before{1};
    for (Index j = 0; j < count; ++j) {
      rises[j] = before;
      before = model.rest(j + 1 < count ? std::min(end, ages(j)) : end);
      rises[j].add(-1, before);
    }
    return rises;
  }

  /// The derivative of a lag's mean, per unit of ultimate, as the level follows the curve.
  [[nodiscard]] double slope(const typename Model::Level& level, Index lag,
                             std::size_t parameter) const {
    return rises_[lag].slope[parameter] -
           (level.amount > 0
                ? rises_[lag].value * level.exposure.slope[parameter] / level.exposure.value
                : 0);
  }

  Model model_;
  std::vector<detail::Jet> rises_;
  GrowthCurve curve_;
  bool estimated_;
};

namespace detail {

template <AdditiveBasis Basis, Deferred Real>
ClarkFit<Real> fit_clark(std::string method, const Triangle<Basis, Real>& triangle,
                         std::vector<double> premiums, const ClarkOptions& options, Notes notes) {
  if (options.omega.has_value() != options.theta.has_value())
    fail<OptionError>("give both omega and theta, or neither.");
  for (const double value :
       {options.omega.value_or(1), options.theta.value_or(1), options.truncate.value_or(1)}) {
    if (!(value > 0 && std::isfinite(value)))
      fail<OptionError>("omega, theta and the age of truncation must be positive, not ", value,
                        ".");
  }
  std::vector<std::string> empty;
  bool begun = false;
  for (Index i = 0; i < triangle.origins(); ++i) {
    const bool claims = latest(triangle, i) != 0;
    if (premiums.empty() ? begun && !claims : claims && premiums[i] == 0)
      empty.push_back(triangle.axes().origin_label(i));
    begun = begun || claims;
  }
  if (!empty.empty())
    notes.push_back(
        warning("Origin ", listed(empty),
                premiums.empty()
                    ? " has no claims yet, and so gets no reserve. If it has exposure, use "
                      "--method clark-cape-cod."
                    : " has claims but a premium of zero, and so gets no reserve. Fill it in."));
  GrowthModel model(triangle, std::move(premiums), options.curve, options.exclude);
  if (options.truncate < model.ages()(triangle.lags() - 1) && options.truncate)
    notes.push_back(warning("Development is cut off at ", *options.truncate,
                            " months, before the last lag. The age is in months, not years."));
  if (options.omega && options.theta) {
    model.follow(*options.omega, *options.theta);
  } else {
    model.estimate();
  }
  return {std::move(method), triangle, std::move(model), options, std::move(notes)};
}

}  // namespace detail

/// The LDF form.
class Clark {
 public:
  explicit Clark(ClarkOptions options = {}) : options_(std::move(options)) {
    if (!options_.premiums.empty()) detail::fail<OptionError>("premiums are for ClarkCapeCod.");
  }

  template <AdditiveBasis Basis, detail::Deferred Real>
  [[nodiscard]] ClarkFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return detail::fit_clark("clark", triangle, {}, options_, {});
  }

 private:
  ClarkOptions options_;
};

class ClarkCapeCod {
 public:
  explicit ClarkCapeCod(ClarkOptions options = {}) : options_(std::move(options)) {}

  template <AdditiveBasis Basis, detail::Deferred Real>
  [[nodiscard]] ClarkFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  template <AdditiveBasis Basis, detail::Deferred Real>
  [[nodiscard]] ClarkFit<Real> fit(const Triangle<Basis, Real>& triangle,
                                   const OriginValues& premiums) const {
    detail::require_premiums(premiums, "Clark's Cape Cod form");
    return detail::fit_clark("clark-cape-cod", triangle,
                             detail::for_origins(premiums, triangle, "premium", true), options_,
                             detail::notes_on(premiums, triangle, "premium"));
  }

 private:
  ClarkOptions options_;
};

}  // namespace runoff

#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <runoff/risk/simulate.hpp>
#include <runoff/validation/diagnostics.hpp>
#include <runoff/validation/mack_tests.hpp>
#include <runoff/validation/model_tests.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// An origin's expected cumulative amount at a future lag.
struct CurvePoint {
  Index lag = 0;
  double amount = 0;
  std::optional<double> se = std::nullopt;
};

/// For each origin, its latest amount and its forecast from there on.
template <Fit F>
std::vector<std::vector<CurvePoint>> development_curves(const F& fit) {
  using Real = RealOf<F>;
  const auto& forecast = fit.forecast();
  std::vector<std::vector<CurvePoint>> curves(forecast.origins());
  for (Index i = 0; i < forecast.origins(); ++i) {
    const auto latest = forecast.latest(i);
    const auto all = forecast.origin_weights(i);
    for (Index j = std::max<Index>(0, forecast.first_lag(i) - 1); j < forecast.lags() && latest;
         ++j) {
      const auto line = evaluate(fit, all.scaled([&](Index /*origin*/, Index lag) {
        return lag <= j ? Real{1} : Real{0};
      }));
      curves[i].push_back({j, static_cast<double>(*latest + line.reserve),
                           line.se ? std::optional(static_cast<double>(*line.se)) : std::nullopt});
    }
  }
  return curves;
}

/// The part of the reserve that is paid after the triangle's last lag.
template <std::floating_point Real>
Real tail_reserve(const Forecast<Real>& forecast) {
  return forecast.mean(forecast.weights(
      [&](Index /*origin*/, Index lag) { return lag >= forecast.axes().lags() ? 1 : 0; }));
}

struct ReviewOptions {
  /// The judgement behind the link ratios that are shown and tested.
  DevelopmentOptions development = {};
  SimulationOptions simulation = {};
  /// Its discount, if it has rates, also gives a discounted reserve.
  RiskMarginOptions margin = {};
};

/// Several methods on one triangle, with what a report shows of them. The first method that fits is
/// the lead, which the curves, the cash flow and the draws are of. Residuals come from the first
/// that has any.
template <detail::Deferred = double>
class BasicReview {
 public:
  struct Lead {
    Summary<> summary;
    CashFlow<> cash_flow;
    std::vector<std::vector<CurvePoint>> curves;
    Attempt<std::vector<ActualAndExpected>> latest_diagonal;
    std::optional<Reserve<>> discounted = std::nullopt;
    std::optional<OneYearView> one_year = std::nullopt;
    Attempt<RiskMargin> margin = {};
    NamedTables details = {};
    std::string description = {};
  };

  /// Takes a triangle too. The triangle that is shown is that of the experience's chosen measure.
  explicit BasicReview(const Experience& experience, const ReviewOptions& options = {})
      : experience_(experience),
        ratios_(experience.triangle(experience.measure()), options.development),
        increments_(on_basis<Incremental>(experience.as_given(experience.measure()))),
        simulation_(options.simulation),
        margin_(options.margin) {
    detail::check(margin_);
    if (std::max(increments_.origins(), increments_.lags()) > 240) {
      detail::fail<LimitError>(
          "a report can draw up to 240 origins and lags. Use a coarser grain.");
    }
  }

  /// Fits a method. If it cannot be fitted, the reason is kept in its place.
  /// `description` says in a few words what it is.
  template <class E>
    requires Estimator<E, Triangle<Cumulative>> && Estimator<E, Triangle<Incremental>>
  BasicReview& add(const std::string& name, const E& estimator,
                   const std::string& description = {}) {
    tails_.push_back(0);
    methods_.push_back(detail::attempt(name, [&] {
      const auto fit = fit_experience(estimator, experience_);
      auto result = summary(fit);
      tails_.back() = tail_reserve(fit.forecast());
      if (!lead_) {
        const auto compare = [&] { return actual_against_expected(estimator, experience_); };
        lead_ = Lead{result, runoff::cash_flow(fit), development_curves(fit),
                     detail::attempt(name, compare)};
        lead_->summary.method = name;
        lead_->details = details_of(fit);
        lead_->description = description;
        if (!margin_.discount.rates.empty()) {
          const auto present = discounted(fit, margin_.discount);
          lead_->discounted = total(present);
          detail::merge(lead_->summary.notes, warnings_in(present.notes()));
        }
        if constexpr (requires { one_year_view(fit); })
          lead_->one_year = detail::attempt(name, [&] { return one_year_view(fit, 1); }).result;
        lead_->margin = detail::attempt(name, [&] { return risk_margin(fit, margin_); });
        draws_ = {name, std::nullopt, "It makes no draws."};
        if constexpr (SimulatedFit<std::remove_const_t<decltype(fit)>>)
          draws_ = detail::attempt(name, [&] { return simulate(fit, simulation_); });
      }
      if constexpr (requires { standardised_residuals(fit); }) {
        if (!residuals_.result || residuals_.result->cells.empty())
          residuals_ = detail::attempt(name, [&] { return standardised_residuals(fit); });
      }
      return result;
    }));
    return *this;
  }

  /// Adds Mack, the three GLMs and log-normal regression, except those whose names are there
  /// already.
  BasicReview& add_usual_methods(const DevelopmentOptions& development = {});

  [[nodiscard]] const LinkRatios<>& link_ratios() const { return ratios_; }
  [[nodiscard]] const Triangle<Incremental>& increments() const { return increments_; }
  [[nodiscard]] const std::vector<Attempt<Summary<>>>& methods() const { return methods_; }
  /// The `tail_reserve` of each of those.
  [[nodiscard]] const std::vector<double>& tails() const { return tails_; }
  [[nodiscard]] const std::optional<Lead>& lead() const { return lead_; }
  [[nodiscard]] const Attempt<Residuals>& residuals() const { return residuals_; }
  [[nodiscard]] const RiskMarginOptions& margin_options() const { return margin_; }
  [[nodiscard]] const Attempt<Draws>& draws() const { return draws_; }

  /// Those on the data, the lead and its draws, and one if the lead is not the method added first.
  [[nodiscard]] Notes warnings() const {
    Notes all;
    if (!methods_.empty() && !methods_[0].result) {
      all.push_back(
          detail::warning(methods_[0].name, " could not be fitted",
                          lead_ ? ", so " + lead_->summary.method + " leads in its place" : "",
                          ": ", methods_[0].error));
    }
    detail::merge(all, increments_.notes());
    if (lead_) detail::merge(all, lead_->summary.notes);
    if (draws_.result) detail::merge(all, draws_.result->notes());
    return warnings_in(all);
  }

 private:
  Experience experience_;
  LinkRatios<> ratios_;
  Triangle<Incremental> increments_;

  SimulationOptions simulation_;
  RiskMarginOptions margin_;
  std::vector<Attempt<Summary<>>> methods_;
  std::vector<double> tails_;
  std::optional<Lead> lead_;
  Attempt<Residuals> residuals_;
  Attempt<Draws> draws_;
};

using Review = BasicReview<>;

template <detail::Deferred Real = double>
BasicReview<Real> review(const Experience& experience, const ReviewOptions& options = {}) {
  return BasicReview<Real>(experience, options).add_usual_methods(options.development);
}

/// The usual methods, with Mack in the lead.
template <AdditiveBasis Basis>
Review review(const Triangle<Basis>& triangle, const ReviewOptions& options = {}) {
  return Review(triangle, options).add_usual_methods(options.development);
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/validation/detail/usual_methods.ipp>
#endif

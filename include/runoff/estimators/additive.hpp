#pragma once

#include <cmath>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/table.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/option_parts.hpp>
#include <runoff/estimators/detail/sigmas.hpp>
#include <runoff/numerics/samplers.hpp>
#include <vector>

/// The additive, or incremental loss ratio, method (Schmidt 2006; Merz and Wüthrich 2009). Each
/// increment X is a share of its origin's premium v, whatever has been paid so far:
///
///     E X(i, j) = z(j) v(i)        Var X = sigma²(j) v(i)
///     z = sum of X / sum of v      sigma² = sum of (X - z v)² / v over (m - 1), for m origins
///
/// With a trend, X is first brought to the latest calendar period, and each future cell is then
/// grown to its own.
namespace runoff {

struct AdditiveOptions {
  OriginValues premiums = {};
  double trend = 0;  ///< By year. It is taken as exact.
  LastSigma last_sigma = LastSigma::mack;
  Exclusions exclude = {};

  void describe(Describer auto& list) {
    list.option("trend", trend, "Growth of the increments from one calendar year to the next")
        .form("X")
        .default_value(trend);
    detail::describe_last_sigma(list, last_sigma);
    detail::describe_premiums(list, premiums);
    list.part(exclude);
  }
};

namespace detail {

/// The cost of a cell over its cost in the latest calendar period.
inline double cost_growth(const Axes& axes, double trend, Index origin, Index lag) {
  return trend == 0
             ? 1
             : std::pow(1 + trend,
                        static_cast<double>(axes.calendar(origin, lag) * axes.lag_months()) / 12);
}

}  // namespace detail

template <detail::Deferred Real = double>
class AdditiveFit : public detail::FitBase<Real> {
 public:
  struct Lag {
    double ratio = 0;
    double premiums = 0;  ///< Behind the ratio.
    std::optional<double> sigma_squared = std::nullopt;
  };

  AdditiveFit(const Triangle<Incremental, Real>& increments, std::vector<double> premiums,
              std::vector<Lag> lags, const AdditiveOptions& options, Notes notes)
      : detail::FitBase<Real>("additive",
                              {increments,
                               [&](Index i, Index j) {
                                 return lags[j].ratio * premiums[i] *
                                        detail::cost_growth(increments.axes(), options.trend, i, j);
                               }},
                              std::move(notes)),
        premiums_(std::move(premiums)),
        lags_(std::move(lags)),
        trend_(options.trend) {
    if (trend_ != 0) this->add_convention("trend", detail::text(trend_));
    this->add_convention("last sigma",
                         options.last_sigma == LastSigma::mack ? "Mack's rule" : "log-linear");
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
  }

  [[nodiscard]] const std::vector<Lag>& lags() const { return lags_; }

  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    Variance<Real> found;
    std::vector<double> exposures(lags_.size(), 0);
    for (const auto& [i, j, weight] : sum) {
      if (premiums_[i] > 0 && !lags_[j].sigma_squared) return std::nullopt;
      const double grown = weight * detail::cost_growth(this->forecast().axes(), trend_, i, j);
      found.process += grown * grown * premiums_[i] * lags_[j].sigma_squared.value_or(0);
      exposures[j] += grown * premiums_[i];
    }
    for (std::size_t j = 0; j < lags_.size(); ++j)
      found.parameter += exposures[j] == 0 || lags_[j].premiums == 0
                             ? 0
                             : exposures[j] * exposures[j] * lags_[j].sigma_squared.value_or(0) /
                                   lags_[j].premiums;
    return found;
  }

  /// The ratios and the cells are normal.
  template <std::same_as<DrawnFuture> Future>
  void draw(Stream& stream, Future& future, bool process = true) const {
    const Forecast<Real>& cells = this->forecast();
    for (Index j = 0; j < cells.lags(); ++j) {
      const double sigma = std::sqrt(lags_[j].sigma_squared.value_or(0));
      const double ratio =
          lags_[j].ratio +
          (sigma > 0 ? sigma / std::sqrt(lags_[j].premiums) * draw_normal(stream) : 0);
      for (Index i = 0; i < cells.origins(); ++i) {
        if (!cells.has(i, j)) continue;
        const double noise = process ? sigma * std::sqrt(premiums_[i]) * draw_normal(stream) : 0;
        future.pay(
            i, j,
            ((ratio * premiums_[i]) + noise) * detail::cost_growth(cells.axes(), trend_, i, j));
      }
    }
  }

  [[nodiscard]] NamedTables details() const {
    Table table("lag", this->forecast().axes().labels().lags);
    table.add(
             "loss_ratio", [&](std::size_t j) { return lags_[j].ratio; }, NumberStyle::percent)
        .add(
            "sigma", [&](std::size_t j) { return detail::root_of(lags_[j].sigma_squared); },
            NumberStyle::general);
    return {{"ratios", std::move(table)}};
  }

 private:
  std::vector<double> premiums_;
  std::vector<Lag> lags_;
  double trend_;
};

class Additive {
 public:
  explicit Additive(AdditiveOptions options = {}) : options_(std::move(options)) {
    if (!(options_.trend > -1 && std::isfinite(options_.trend)))
      detail::fail<OptionError>("a trend must be above -1, not ", options_.trend, ".");
  }

  template <AdditiveBasis Basis>
  [[nodiscard]] AdditiveFit<double> fit(const Triangle<Basis>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  /// An origin without premium is left out of the ratios, and has no reserve.
  template <AdditiveBasis Basis>
  [[nodiscard]] AdditiveFit<double> fit(const Triangle<Basis>& triangle,
                                        const OriginValues& given) const {
    detail::require_premiums(given, "the additive method");
    const auto increments = incremental(triangle);
    const Axes& axes = triangle.axes();
    const std::vector<double> premiums = detail::for_origins(given, triangle, "premium", true);
    Notes notes = detail::notes_on(given, triangle, "premium");
    detail::warn_if_percent(notes, "trend", options_.trend, 1);
    std::vector<std::string> without;
    for (Index i = 0; i < axes.origins(); ++i) {
      if (premiums[i] == 0 && latest(triangle, i) > 0 && triangle.latest_lag(i) + 1 < axes.lags())
        without.push_back(axes.origin_label(i));
    }
    if (!without.empty())
      notes.push_back(detail::warning(
          "Origin ", detail::listed(without),
          " has claims but a premium of zero, and so gets no reserve. Fill it in."));
    auto lags = estimate(increments, premiums, notes);
    if (std::any_of(lags.begin(), lags.end(), [](const auto& lag) { return !lag.sigma_squared; }))
      notes.emplace_back(
          "There are too few origins to estimate the variance at every lag. A reserve that depends "
          "on such a lag has no error estimate.");
    return {increments, premiums, std::move(lags), options_, std::move(notes)};
  }

 private:
  [[nodiscard]] std::vector<AdditiveFit<>::Lag> estimate(const Triangle<Incremental>& increments,
                                                         const std::vector<double>& premiums,
                                                         Notes& notes) const {
    const Axes& axes = increments.axes();
    const detail::ExcludedMovements excluded(options_.exclude, increments,
                                             detail::ExcludedMovements::Of::increments);
    std::vector<typename AdditiveFit<double>::Lag> lags(axes.lags());
    std::vector<detail::StepRisk<double>> risks(axes.lags());
    std::vector<std::string> unseen;
    for (Index j = 0; j < axes.lags(); ++j) {
      std::vector<std::pair<double, double>> cells;
      bool needed = false;
      bool seen = false;
      for (Index i = 0; i < axes.origins(); ++i) {
        needed = needed || (premiums[i] > 0 && j > increments.latest_lag(i));
        if (!increments.observed(i, j) || excluded(i, j)) continue;
        seen = true;
        if (premiums[i] == 0) continue;
        const double amount = increments.at(i, j) / detail::cost_growth(axes, options_.trend, i, j);
        cells.emplace_back(amount, premiums[i]);
        lags[j].ratio += amount;
        lags[j].premiums += premiums[i];
      }
      if (needed && !seen)
        detail::fail<FitError>("additive method: no origin has a known, included increment at lag ",
                               axes.lag_label(j), ".");
      if (needed && cells.empty()) unseen.push_back(axes.lag_label(j));
      if (!cells.empty()) lags[j].ratio /= lags[j].premiums;
      double squares = 0;
      for (const auto& [amount, premium] : cells)
        squares += std::pow(amount - (lags[j].ratio * premium), 2) / premium;
      if (cells.size() > 1)
        risks[j].sigma_squared = squares / static_cast<double>(cells.size() - 1);
    }
    if (!unseen.empty())
      notes.push_back(detail::warning(
          "No origin with a premium has reached lag ", detail::listed(unseen),
          ", so nothing is forecast there. Give --tail if claims go on that long."));
    detail::extrapolate_sigmas(risks, axes.lags(), options_.last_sigma);
    for (Index j = 0; j < axes.lags(); ++j)
      lags[j].sigma_squared = lags[j].premiums > 0 ? risks[j].sigma_squared : 0;
    return lags;
  }

  AdditiveOptions options_;
};

/// An earlier spelling of Additive.
template <std::same_as<double> = double>
using BasicAdditive = Additive;

}  // namespace runoff

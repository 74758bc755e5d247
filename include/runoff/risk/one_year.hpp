#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/risk/detail/sampling/rereserving.hpp>
#include <string>
#include <vector>

namespace runoff {

/// The prediction error of each future year's claims development result. Their squares add up to
/// that of the whole reserve. All are empty where the fit has no error.
struct OneYearView {
  struct Line {
    std::string label = {};
    std::vector<double> se = {};  ///< For years 1, 2, ...

    [[nodiscard]] std::optional<double> next_year() const {
      return se.empty() ? std::nullopt : std::optional(se[0]);
    }
  };

  std::vector<Line> origins = {};
  Line total = {"total"};
};

namespace detail {

/// What some origins have at stake in one step during one year.
struct Stake {
  double noise =
      0;  ///< Over those that take the step in the year: the sum of effect² times unit variance,
  double now = 0;    ///< and of effect times amount.
  double later = 0;  ///< The latter sum over those that take it afterwards.
};

/// A year's link ratios move the factor by `gain` times the sum of their weighted surprises.
/// `volume` is their total weight and `variance` that of today's factor.
inline double development_variance(const Stake& stake, double sigma, double variance, double volume,
                                   double gain) {
  const double moved = stake.later * gain;
  return (sigma * sigma * (stake.noise + (2 * moved * stake.now) + (moved * moved * volume))) +
         (variance * std::pow(stake.now + (moved * volume), 2));
}

}  // namespace detail

/// Merz and Wüthrich's (2008, 2014) linear approximation, for the first `years` or for all. A
/// selected factor or a tail learns from new link ratios in proportion to its error, as an
/// estimated one does.
template <LadderFit F>
OneYearView one_year_view(const F& fit, std::optional<Index> years = std::nullopt) {
  const auto& forecast = fit.forecast();
  const auto& projection = fit.internals();
  const detail::LadderModel model(fit);
  const Index per_year = detail::periods_a_year(forecast.axes());
  const Index count =
      std::max<Index>(1, years.value_or((forecast.periods() + per_year - 1) / per_year));
  Matrix<> variances = Matrix<>::Zero(model.origins() + 1, count);
  double effect = 1;  // Of one unit after the step on the ultimate.
  for (Index j = model.steps() - 1; j >= 0; effect *= model.links[j--].factor) {
    const double sigma = model.links[j].sigma;
    double variance = std::pow(model.links[j].se, 2);
    const auto year_of = [&](Index i) {
      return model.first_step(i) > j ? -1 : (model.future[i].period(j + 1) - 1) / per_year;
    };
    const auto amount = [&](Index i) { return static_cast<double>(projection(i, j)); };
    for (Index year = 0; year < count; ++year) {
      double volume = 0;
      for (Index i = 0; i < model.origins(); ++i)
        volume += year_of(i) == year && amount(i) != 0 ? model.weight(amount(i)) : 0;
      const double gain =
          variance * volume > 0 ? variance / ((sigma * sigma) + (variance * volume)) : 0;
      detail::Stake all;
      for (Index i = 0; i < model.origins(); ++i) {
        if (year_of(i) < year) continue;
        const auto own = year_of(i) == year
                             ? detail::Stake{effect * effect * model.unit_variance(amount(i)),
                                             effect * amount(i)}
                             : detail::Stake{.later = effect * amount(i)};
        all = {all.noise + own.noise, all.now + own.now, all.later + own.later};
        variances(i, year) += detail::development_variance(own, sigma, variance, volume, gain);
      }
      variances(model.origins(), year) +=
          detail::development_variance(all, sigma, variance, volume, gain);
      variance *= std::max(0.0, 1 - (gain * volume));
    }
  }
  const auto line = [&](Index row, const std::string& label, const auto& sum) {
    OneYearView::Line found{label};
    if (!fit.variance(sum)) return found;
    for (const double variance : variances.row(row))
      found.se.push_back(std::sqrt(std::max(0.0, variance)));
    return found;
  };
  OneYearView view{.total = line(model.origins(), "total", forecast.total_weights())};
  for (Index i = 0; i < model.origins(); ++i)
    view.origins.push_back(line(i, forecast.axes().origin_label(i), forecast.origin_weights(i)));
  return view;
}

}  // namespace runoff

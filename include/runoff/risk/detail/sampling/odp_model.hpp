#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/risk/detail/ladder_figures.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The over-dispersed Poisson reading of a chain-ladder fit: fitted increments by backward
/// recursion from the latest diagonal, and Pearson residuals where the mask of link ratios keeps
/// the cell. As in England and Verrall (2002), a negative mean has the variance of its size.
struct OdpModel {
  struct Past {
    Cell cell;
    double mean = 0;
    bool counts = false;  ///< Whether the link ratio from here is used.
    std::optional<double> residual = std::nullopt;
  };

  struct Step {
    double shift = 0;  ///< From the average of the link ratios to the factor that is used.
    bool estimated = false;
    bool tail = false;
  };

  Axes axes;
  std::vector<Past> past;  ///< Origin by origin, and lag by lag.
  std::vector<Index> latest_lags;
  std::vector<Step> steps;
  OriginShifts shifts;
  double tail_se;
  Index residuals = 0;
  Index parameters = 0;
  double dispersion = 0;
  std::vector<double> leverages;  ///< One for each residual, if they are to be scaled by these.

  template <std::floating_point Real>
  explicit OdpModel(const ChainLadderFit<Real>& fit)
      : axes(fit.triangle().axes()), shifts(fit.projection()), tail_se(fit.tail().se.value_or(0)) {
    if (fit.link_ratios().averaging() != Averaging::volume) {
      fail<OptionError>(
          Code::not_applicable,
          "the ODP bootstrap needs volume-weighted factors. Simulate Mack's model instead.");
    }
    for (Index i = 0; i < fit.triangle().origins(); ++i) add_origin(fit, i);
    for (const auto& step : fit.steps()) {
      steps.push_back({static_cast<double>(step.factor - step.average.value_or(1)),
                       step.average.has_value(), step.source == FactorSource::tail});
    }
    for (const Past& one : past) {
      if (!one.residual) continue;
      ++residuals;
      dispersion += *one.residual * *one.residual;
    }
    parameters = std::ssize(levels(&Cell::origin)) + std::ssize(levels(&Cell::lag)) - 1;
    if (residuals <= std::max<Index>(parameters, 0)) {
      fail<FitError>(Code::too_little_data, "ODP bootstrap: too few cells. It has ",
                     counted(residuals, "residual"), " for ",
                     counted(std::max<Index>(parameters, 0), "parameter"), ", and needs more.");
    }
    dispersion /= static_cast<double>(residuals - parameters);
  }

  /// The origins or lags that have a residual, in order.
  [[nodiscard]] std::vector<Index> levels(Index Cell::* axis) const {
    std::vector<Index> found;
    for (const Past& one : past) {
      if (one.residual) found.push_back(one.cell.*axis);
    }
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

 private:
  /// An origin's fitted cumulative amounts, back from its latest.
  template <std::floating_point Real>
  [[nodiscard]] std::vector<double> fitted_totals(const ChainLadderFit<Real>& fit, Index i) const {
    const Index last = fit.triangle().latest_lag(i);
    std::vector<double> total(last + 1, static_cast<double>(fit.triangle().at(i, last)));
    for (Index j = last - 1; j >= 0; --j) {
      const DevelopmentStep<Real>& step = fit.steps()[j];
      const auto factor = static_cast<double>(step.average.value_or(step.factor));
      // Where the amounts before a step sum to zero, it has no factor to divide by. The amount
      // before it is then fitted as zero, and the whole amount after it as one increment.
      const bool from_zero = step.source == FactorSource::undefined && fit.link_ratios().used(i, j);
      total[j] = from_zero ? 0 : total[j + 1] / factor;
      if (!std::isfinite(total[j]))
        fail<FitError>(Code::invalid_value, "ODP bootstrap: the factor ", at_step(axes, j),
                       " is zero. Use Mack.");
    }
    return total;
  }

  template <std::floating_point Real>
  void add_origin(const ChainLadderFit<Real>& fit, Index i) {
    const auto& triangle = fit.triangle();
    const auto& ratios = fit.link_ratios();
    const Index last = triangle.latest_lag(i);
    const std::vector<double> total = fitted_totals(fit, i);
    latest_lags.push_back(last);
    for (Index j = 0; j <= last; ++j) {
      Past one{.cell = {i, j},
               .mean = total[j] - (j > 0 ? total[j - 1] : 0),
               .counts = j < last && ratios.used(i, j)};
      const bool kept = j > 0 ? ratios.used(i, j - 1) : one.counts || last == 0;
      if (std::abs(one.mean) <= 1e-14 * std::abs(total[j])) one.mean = 0;
      if (kept && one.mean != 0) {
        const auto actual = static_cast<double>(
            j > 0 ? ratios.end_of(i, j - 1) - triangle.at(i, j - 1) : triangle.at(i, 0));
        one.residual = (actual - one.mean) / std::sqrt(std::abs(one.mean));
      }
      past.push_back(one);
    }
  }
};

}  // namespace runoff::detail

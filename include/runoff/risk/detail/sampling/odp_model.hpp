#pragma once

#include <cmath>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/regression/two_way_design.hpp>
#include <runoff/risk/detail/sampling/noise.hpp>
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

  std::vector<Past> past;
  Index residuals = 0;
  Index parameters = 0;
  double dispersion = 0;

  template <std::floating_point Real>
  explicit OdpModel(const ChainLadderFit<Real>& fit) {
    if (fit.link_ratios().averaging() != Averaging::volume) {
      fail<OptionError>(
          "the ODP bootstrap needs volume-weighted factors. Simulate Mack's model instead.");
    }
    for (Index i = 0; i < fit.triangle().origins(); ++i) add_origin(fit, i);
    for (const Past& one : past) {
      if (!one.residual) continue;
      ++residuals;
      dispersion += *one.residual * *one.residual;
    }
    parameters = std::ssize(levels(&Cell::origin)) + std::ssize(levels(&Cell::lag)) - 1;
    if (residuals <= std::max<Index>(parameters, 0)) {
      fail<FitError>("ODP bootstrap: too few cells. It has ", counted(residuals, "residual"),
                     " for ", counted(std::max<Index>(parameters, 0), "parameter"),
                     ", and needs more.");
    }
    dispersion /= static_cast<double>(residuals - parameters);
  }

  /// Leverage scaling drops the residuals that are zero by construction.
  [[nodiscard]] std::vector<ResidualPool::Entry> scaled(ResidualScaling scaling) const {
    std::vector<ResidualPool::Entry> out;
    const bool by_leverage = scaling == ResidualScaling::leverage;
    const Values share = by_leverage
                             ? leverages()
                             : Values::Constant(residuals, static_cast<double>(parameters) /
                                                               static_cast<double>(residuals));
    Index k = 0;
    for (const Past& one : past) {
      const double free = one.residual ? 1 - share[k++] : 0;
      if (one.residual && free > 1e-8) out.push_back({one.cell, *one.residual / std::sqrt(free)});
    }
    return out;
  }

 private:
  template <std::floating_point Real>
  void add_origin(const ChainLadderFit<Real>& fit, Index i) {
    const auto& triangle = fit.triangle();
    const auto& ratios = fit.link_ratios();
    const Index last = triangle.latest_lag(i);
    std::vector<double> total(last + 1, static_cast<double>(triangle.at(i, last)));
    for (Index j = last - 1; j >= 0; --j) {
      const DevelopmentStep<Real>& step = fit.steps()[j];
      const auto factor = static_cast<double>(step.average.value_or(step.factor));
      // After a step with no denominator, everything is new.
      total[j] =
          step.source == FactorSource::undefined && ratios.used(i, j) ? 0 : total[j + 1] / factor;
      if (!std::isfinite(total[j]))
        fail<FitError>("ODP bootstrap: the factor ", ratios.step_label(j), " is zero. Use Mack.");
    }
    for (Index j = 0; j <= last; ++j) {
      Past one{.cell = {i, j},
               .mean = total[j] - (j > 0 ? total[j - 1] : 0),
               .counts = j < last && ratios.used(i, j)};
      const bool kept = j > 0 ? ratios.used(i, j - 1) : one.counts || last == 0;
      if (std::abs(one.mean) <= 1e-14 * std::abs(total[j])) one.mean = 0;
      if (kept && one.mean != 0) {
        const auto actual =
            static_cast<double>(triangle.at(i, j) - (j > 0 ? triangle.at(i, j - 1) : 0));
        one.residual = (actual - one.mean) / std::sqrt(std::abs(one.mean));
      }
      past.push_back(one);
    }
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

  [[nodiscard]] Values leverages() const {
    const auto origins = levels(&Cell::origin);
    const auto lags = levels(&Cell::lag);
    const auto rank = [](const std::vector<Index>& all, Index one) {
      return static_cast<int>(std::lower_bound(all.begin(), all.end(), one) - all.begin());
    };
    std::vector<TwoWayDesign::Levels> rows;
    Values weights(residuals);
    for (const Past& one : past) {
      if (!one.residual) continue;
      weights[std::ssize(rows)] = std::abs(one.mean);
      rows.push_back({rank(origins, one.cell.origin), rank(lags, one.cell.lag)});
    }
    TwoWayDesign design(std::move(rows), std::ssize(origins), std::ssize(lags));
    if (design.unconnected() || !factor_with(design, weights)) {
      fail<FitError>(
          "ODP bootstrap: the cells that are left have no leverages. Scale by degrees of freedom.");
    }
    return weights * design.spreads();
  }
};

}  // namespace runoff::detail

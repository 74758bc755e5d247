#pragma once

#include <cmath>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/regression/two_way_design.hpp>
#include <runoff/risk/driver.hpp>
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

  /// The scaled residuals, in the order of `past`. Leverage scaling drops those that are zero by
  /// construction.
  [[nodiscard]] std::vector<std::optional<double>> scaled(ResidualScaling scaling) const {
    std::vector<std::optional<double>> out;
    const bool by_leverage = scaling == ResidualScaling::leverage;
    const Values share = by_leverage
                             ? leverages()
                             : Values::Constant(residuals, static_cast<double>(parameters) /
                                                               static_cast<double>(residuals));
    Index k = 0;
    for (const Past& one : past) {
      const double free = one.residual ? 1 - share[k++] : 0;
      out.push_back(one.residual && free > 1e-8 ? std::optional(*one.residual / std::sqrt(free))
                                                : std::nullopt);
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
      const Step<Real>& step = fit.steps()[j];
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

/// Noise with variance `dispersion` times the mean, for means of zero or more.
inline Lanes odp_process(Stream& stream, const Lanes& mean, double dispersion, ProcessLaw law) {
  // Below that, the noise is lost in the rounding of the mean.
  if (law == ProcessLaw::none || !(dispersion > 1e-30 * mean.maxCoeff())) return mean;
  const Lanes units = mean * (1 / dispersion);
  return dispersion *
         (law == ProcessLaw::gamma ? draw_gammas(stream, units) : draw_poissons(stream, units));
}

/// England and Verrall's bootstrap. Refitting the model to a pseudo-triangle is chain ladder.
class OdpSampler {
 public:
  template <std::floating_point Real>
  OdpSampler(const ChainLadderFit<Real>& fit, const SimulationOptions& options)
      : law_(options.process),
        tail_se_(fit.tail().se.value_or(0)),
        latest_(lane_count, fit.triangle().origins()),
        growth_(lane_count, std::ssize(fit.steps())),
        base_(lane_count, std::ssize(fit.steps())) {
    if (!(options.least_denominator >= 0 && options.least_denominator < 1)) {
      fail<OptionError>("the least denominator must be a fraction from 0 to below 1, not ",
                        options.least_denominator, ".");
    }
    const OdpModel model(fit);
    dispersion_ = model.dispersion;
    for (const auto& residual : model.scaled(options.scaling)) {
      if (residual) pool_.push_back(*residual);
    }
    // Residuals that do not average zero, as after dropping high ratios, would shift every cell.
    Eigen::Map<Values> pool(pool_.data(), std::ssize(pool_));
    pool -= pool.mean();
    for (const auto& step : fit.steps()) {
      steps_.push_back({.shift = static_cast<double>(step.factor - step.average.value_or(1)),
                        .least = options.least_denominator,
                        .tail = step.source == FactorSource::tail});
    }
    double total = 0;
    for (const auto& one : model.past) {
      const auto [i, j] = one.cell;
      total = (j == 0 ? 0 : total) + one.mean;
      const bool counts = one.counts && fit.steps()[j].average;
      if (counts) steps_[j].base += total;
      cells_.push_back({one.mean, std::sqrt(std::abs(one.mean)), counts});
    }
    for (Index i = 0; i < latest_.cols(); ++i) {
      origins_.push_back({fit.triangle().latest_lag(i), fit.triangle().axes().age(i)});
    }
  }

  [[nodiscard]] double dispersion() const { return dispersion_; }

  void draw(Stream& stream, Payments& payments) {
    resample(stream);
    refit(stream, payments);
    for (Index i = 0; i < latest_.cols(); ++i) {
      if (origins_[i].last == growth_.cols()) continue;
      payments.timed() ? pay_cells(stream, i, payments) : pay_origin(stream, i, payments);
    }
  }

 private:
  struct PastCell {
    double mean;
    double spread;
    bool counts;
  };
  struct Origin {
    Index last;
    Index age;
  };
  struct StepRule {
    double shift = 0;  ///< From the average of the link ratios to the factor that is used.
    double base = 0;   ///< The expected denominator; 0 if the factor is not estimated.
    double least = 0;
    bool tail = false;
  };

  /// Builds a pseudo-triangle origin by origin, keeping only the sums that chain ladder needs.
  void resample(Stream& stream) {
    growth_.setZero();
    base_.setZero();
    auto cell = cells_.begin();
    for (Index i = 0; i < latest_.cols(); ++i) {
      Lanes total = Lanes::Zero();
      bool counts = false;
      for (Index j = 0; j <= origins_[i].last; ++j, ++cell) {
        const Lanes increment =
            cell->mean + cell->spread * picked(pool_, draw_picks(stream, pool_.size()));
        if (counts) {
          base_.col(j - 1) += total;
          growth_.col(j - 1) += increment;
        }
        total += increment;
        counts = cell->counts;
      }
      latest_.col(i) = total;
    }
  }

  /// Leaves each factor, less 1, in `growth_`.
  void refit(Stream& stream, Payments& payments) {
    for (Index j = 0; j < growth_.cols(); ++j) {
      const StepRule& step = steps_[j];
      if (step.base != 0) {
        payments.require_positive(base_.col(j) * (1 / step.base) - step.least);
        growth_.col(j) /= base_.col(j);
      }
      if (step.tail && tail_se_ > 0) growth_.col(j) = tail_se_ * draw_normals(stream);
      growth_.col(j) += step.shift;
    }
  }

  void pay_cells(Stream& stream, Index i, Payments& payments) const {
    Lanes total = latest_.col(i);
    for (Index j = origins_[i].last; j < growth_.cols(); ++j) {
      const Lanes mean = total * growth_.col(j);
      total += mean;
      Lanes paid = odp_process(stream, mean.abs(), dispersion_, law_);
      for (int k = 0; k < lane_count; ++k) paid[k] = std::copysign(paid[k], mean[k]);
      payments.pay(i, std::max<Index>(1, j + 2 - origins_[i].age), paid);
    }
  }

  /// Gammas that share a scale add exactly, as do Poissons, so the rises take one draw and the
  /// falls one.
  void pay_origin(Stream& stream, Index i, Payments& payments) const {
    Lanes total = latest_.col(i);
    Lanes rises = Lanes::Zero();
    Lanes falls = Lanes::Zero();
    for (Index j = origins_[i].last; j < growth_.cols(); ++j) {
      for (int k = 0; k < lane_count; ++k) {
        const double mean = total[k] * growth_(k, j);
        total[k] += mean;
        rises[k] += std::abs(mean) + mean;
        falls[k] += std::abs(mean) - mean;
      }
    }
    const Lanes paid = odp_process(stream, rises / 2, dispersion_, law_);
    payments.pay(i, 1, paid - odp_process(stream, falls / 2, dispersion_, law_));
  }

  ProcessLaw law_;
  double dispersion_ = 0;
  double tail_se_;
  std::vector<double> pool_;
  std::vector<PastCell> cells_;
  std::vector<Origin> origins_;
  std::vector<StepRule> steps_;
  LaneTable latest_;
  LaneTable growth_;
  LaneTable base_;
};

}  // namespace runoff::detail

#pragma once

#include <runoff/estimators/collective.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/estimators/settlement_rate.hpp>
#include <runoff/risk/detail/sampling/ladder_sampler.hpp>
#include <runoff/risk/detail/sampling/odp_bootstrap.hpp>
#include <runoff/risk/detail/sampling/regression_sampler.hpp>
#include <runoff/risk/detail/sampling/rereserving.hpp>
#include <utility>

/// The sampler of each kind of fit. `SamplerTag` lets argument-dependent lookup find these
/// overloads.
namespace runoff::detail {

struct SamplerTag {};

template <std::floating_point Real>
Sampler sampler_for(SamplerTag /*tag*/, const ChainLadderFit<Real>& fit,
                    const SimulationOptions& options) {
  return at_horizon(odp_sampler(fit, options), fit, options);
}

template <std::floating_point Real>
Sampler sampler_for(SamplerTag /*tag*/, const MackFit<Real>& fit,
                    const SimulationOptions& options) {
  return at_horizon(mack_sampler(fit, options), fit, options);
}

template <std::floating_point Real>
Sampler sampler_for(SamplerTag /*tag*/, const FactorFit<Real>& fit,
                    const SimulationOptions& options) {
  return at_horizon(factor_sampler(fit, options), fit, options);
}

template <std::floating_point Real>
Sampler sampler_for(SamplerTag tag, const GlmFit<Real>& fit, const SimulationOptions& options) {
  if (const auto& triangle = as_chain_ladder(fit))
    return sampler_for(tag, ChainLadder{}.fit(*triangle), options);
  require_ultimate(options);
  const Family& family = fit.family();
  const bool moments_only =
      family.power() > 2 || (family.power() == 1 && !family.unit_dispersion());
  return sampler_of({fit, options, false, [](Index /*origin*/, Index /*lag*/) { return 0.0; }},
                    options, moments_only ? "gamma" : family.name());
}

/// Left alone, the draws have the plug-in mean. Under Finney's correction they are scaled to the
/// unbiased one.
template <std::floating_point Real>
Sampler sampler_for(SamplerTag /*tag*/, const LogNormalFit<Real>& fit,
                    const SimulationOptions& options) {
  require_ultimate(options);
  if (fit.correction() == Correction::none)
    fail<OptionError>(
        "uncorrected log-normal forecasts are medians, not the mean of any simulation. Choose a "
        "correction.");
  const LogNormalMoments moments(fit.regression(), fit.correction());
  const double variance = fit.dispersion().value_or(0);
  const auto shift = [&](Index i, Index j) {
    const double h = fit.internals().spread(i, j);
    return std::log(moments.mean(h)) -
           ((h + (options.process == ProcessLaw::none ? 0 : 1)) * variance / 2);
  };
  return sampler_of({fit, options, true, shift}, options, "log-normal");
}

template <std::floating_point Real>
Sampler sampler_for(SamplerTag /*tag*/, const SettlementRateFit<Real>& fit,
                    const SimulationOptions& options) {
  require_ultimate(options);
  require_parametric(options, "the settlement rate model");
  std::vector<double> latest;
  for (Index i = 0; i < fit.forecast().origins(); ++i)
    latest.push_back(static_cast<double>(fit.forecast().latest(i).value_or(0)));
  const auto draw = [posterior = fit.internals(), future = future_of(fit.forecast()), latest,
                     noisy = options.process != ProcessLaw::none](const Streams& streams,
                                                                  Payments& payments) {
    const auto rows = static_cast<std::size_t>(posterior->draws.rows());
    const LanePicks picks = draw_picks(streams.own, rows);
    const auto column = [&](Index k) {
      return picked({posterior->draws.col(k).data(), rows}, picks);
    };
    const Index origins = posterior->origins();
    const Index lags = posterior->lags;
    const Lanes slowing = 1 - column(origins + (2 * lags));
    Lanes speed = Lanes::Ones();
    for (Index i = 0; i < origins; ++i, speed *= slowing) {
      Lanes before = Lanes::Constant(latest[i]);
      for (Index j = std::max(future[i].first_lag, payments.timed() ? 0 : lags - 1); j < lags;
           ++j) {
        const Lanes variance = column(origins + lags + j);
        const Lanes noise =
            noisy ? Lanes(variance.sqrt() * draw_normals(streams.own)) : Lanes(variance / 2);
        const Lanes amount =
            posterior->premiums[i] * (column(i) + column(origins + j) * speed + noise).exp();
        payments.pay(i, j, amount - before);
        before = amount;
      }
    }
  };
  return {draw, {}, describe(options, false, "log-normal")};
}

template <class F>
concept HasSampler = Fit<F> && requires(const F& fit, const SimulationOptions& options) {
  sampler_for(SamplerTag{}, fit, options);
};

/// Counts times averages, cell by cell. Where the severity's variance is that of one claim, the
/// cell's total is a gamma with the count times that variance, scaled with the drawn mean.
template <HasSampler Frequency, HasSampler Severity>
Sampler sampler_for(SamplerTag tag, const CollectiveFit<Frequency, Severity>& fit,
                    const SimulationOptions& options) {
  require_ultimate(options);
  const bool per_claim = fit.options().severity == SeverityOf::one_claim;
  SimulationOptions for_sizes = options;
  if (options.process == ProcessLaw::poisson) for_sizes.process = ProcessLaw::model;
  if (per_claim) for_sizes.process = ProcessLaw::none;
  const Sampler counts = sampler_for(tag, fit.frequency(), options);
  const Sampler sizes = sampler_for(tag, fit.severity(), for_sizes);
  std::vector<WeightedCell<>> cells;  // Weighted by one claim's squared coefficient of variation.
  for (const auto& [i, j, weight] : fit.forecast().total_weights()) {
    if (fit.forecast()(i, j) == 0) continue;
    const auto variance = per_claim && options.process != ProcessLaw::none
                              ? cell_variance_of(fit.severity(), i, j).value_or(0)
                              : 0;
    cells.push_back({i, j,
                     static_cast<double>(variance) /
                         std::pow(static_cast<double>(fit.severity().forecast()(i, j)), 2)});
  }
  auto draw = [counts, sizes, cells,
               numbers = Payments::by_cell(future_of(fit.frequency().forecast())),
               averages = Payments::by_cell(future_of(fit.severity().forecast()))](
                  const Streams& streams, Payments& payments) mutable {
    numbers.clear();
    averages.clear();
    counts.draw(streams, numbers);
    sizes.draw(streams, averages);
    payments.require_positive(numbers.margin().min(averages.margin()));
    for (const auto& [i, j, spread] : cells) {
      const Lanes mean = numbers.cell(i, j) * averages.cell(i, j);
      payments.pay(i, j,
                   spread > 0
                       ? gamma_noise(streams.own, mean, spread * (mean * averages.cell(i, j)).abs())
                       : mean);
    }
  };
  Sampler both{std::move(draw), counts.signature, counts.conventions, "either model's draw failed"};
  both.signature.insert(both.signature.end(), sizes.signature.begin(), sizes.signature.end());
  return both;
}

}  // namespace runoff::detail

#pragma once

#include <runoff/risk/detail/sampling/driver.hpp>
#include <runoff/risk/detail/sampling/samplers.hpp>

namespace runoff {

/// Every stochastic fit of runoff's, and a ChainLadderFit, whose simulation is the ODP bootstrap.
template <class F>
concept SimulatedFit = detail::HasSampler<F>;

namespace detail {

template <Fit F>
Subject subject_of(const F& fit, const SimulationOptions& options) {
  return options.discount ? subject_of(discounted(fit, *options.discount)) : subject_of(fit);
}

}  // namespace detail

/// Draws the reserve with its parameter and process error, honouring the fit's exclusions and tail.
template <SimulatedFit F>
Draws simulate(const F& fit, const SimulationOptions& options = {}) {
  if (options.in_step) detail::fail<OptionError>("resampling in step is for a portfolio.");
  detail::Subject subject = detail::subject_of(fit, options);
  return detail::run_simulation(sampler_for(detail::SamplerTag{}, fit, options), std::move(subject),
                                detail::future_of(fit.forecast()), fit.forecast().axes(), options);
}

}  // namespace runoff

#pragma once

#include <runoff/risk/detail/sampling/fit_samplers.hpp>
#include <runoff/risk/detail/sampling/subject.hpp>
#include <runoff/risk/draws.hpp>
#include <runoff/risk/sampler.hpp>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// The one simulation driver. Block b draws from `Stream(seed, b)`, whichever thread runs it.
Draws run_simulation(const Sampler& sampler, Subject subject, const std::vector<FutureOf>& future,
                     const Axes& axes, const SimulationOptions& options);

}  // namespace detail

/// Draws the reserve with its parameter and process error, honouring the fit's exclusions and tail.
/// It takes any SimulatedFit, and computes in double.
template <Fit F>
  requires detail::CanBeDrawn<F>
Draws simulate(const F& fit, const SimulationOptions& options = {}) {
  if (options.in_step)
    detail::fail<OptionError>(Code::not_applicable, "resampling in step is for a portfolio.");
  detail::Subject subject = detail::subject_of(fit, options);
  return detail::run_simulation(sampler_of(fit, options), std::move(subject),
                                detail::future_of(fit.forecast()), fit.forecast().axes(), options);
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/sampling/consensus_sampler.ipp>
#include <runoff/risk/detail/sampling/driver.ipp>
#include <runoff/risk/detail/sampling/odp_leverages.ipp>
#include <runoff/risk/detail/sampling/regression_sampler.ipp>
#include <runoff/risk/detail/sampling/samplers.ipp>
#endif

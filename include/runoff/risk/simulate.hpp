#pragma once

#include <runoff/estimators/glm.hpp>
#include <runoff/risk/odp_bootstrap.hpp>
#include <utility>

namespace runoff {

namespace detail {

template <std::floating_point Real>
Draws bootstrap(const ChainLadderFit<Real>& fit, Subject subject,
                const SimulationOptions& options) {
  constexpr std::array laws{"gamma", "Poisson", "none"};
  subject.conventions.push_back({"residual scaling", options.scaling == ResidualScaling::leverage
                                                         ? "leverage"
                                                         : "degrees of freedom"});
  subject.conventions.push_back({"process", laws.at(static_cast<std::size_t>(options.process))});
  subject.degenerate_when = text("a factor's denominator fell to ", 100 * options.least_denominator,
                                 "% of its expected value");
  return run_simulation(OdpSampler(fit, options), std::move(subject), options);
}

}  // namespace detail

/// The ODP bootstrap of a chain ladder, with its exclusions, selected factors and tail.
template <std::floating_point Real>
Draws simulate(const ChainLadderFit<Real>& fit, const SimulationOptions& options = {}) {
  return detail::bootstrap(fit, detail::subject_of(fit), options);
}

/// England and Verrall's bootstrap of an over-dispersed Poisson model.
template <std::floating_point Real>
Draws simulate(const GlmFit<Real>& fit, const SimulationOptions& options = {}) {
  const auto& triangle = fit.as_chain_ladder();
  if (!triangle)
    detail::fail<OptionError>(
        "the bootstrap needs an over-dispersed Poisson model with a log link and every past cell.");
  return detail::bootstrap(ChainLadder{}.fit(*triangle), detail::subject_of(fit), options);
}

}  // namespace runoff

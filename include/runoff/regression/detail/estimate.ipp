#pragma once

#include <runoff/regression/detail/irls_loop.hpp>
#include <runoff/regression/regression.hpp>

namespace runoff::detail {

template <Deferred Real>
double estimate(Regression& fit, AnyDesign& design, const Observations& data,
                const IrlsOptions& options, const RowNamer& name) {
  if (fit.family.open())
    fail<OptionError>(Code::missing_option, "regress needs a given power or theta.");
  if (data.response.size() != design.rows() || design.rows() < design.columns()) {
    fail<FitError>(Code::too_little_data, "the model has ", counted(design.columns(), "parameter"),
                   " and ", counted(design.rows(), "row"), " for ",
                   counted(data.response.size(), "observation"), ".");
  }
  check(data, fit.family);
  Likelihood<Real> likelihood(data, fit.family, fit.link);
  const bool started = fit.estimates.size() == design.columns();
  const auto loss = started ? std::nullopt : find_start(design, likelihood, fit.estimates);
  fit.convergence = Irls<Real>{}.run(design, likelihood, fit.estimates, options, {}, loss);
  if (!fit.convergence.converged) fail_to_converge(fit.convergence, name);

  fit.pearson = 0;
  double deviance = 0;
  design.clear();
  sweep(design, likelihood, fit.estimates, [&](Index first, Index size) {
    const BlockOf<Real> information = likelihood.information();
    design.add(first, block_of(size, 0), information);
    fit.pearson += likelihood.pearson().sum();
    if (fit.data.response.size() == 0) deviance += likelihood.deviance();
    if (fit.fitted.size() == 0) return;
    std::copy_n(likelihood.mean().data(), size, &fit.fitted[first]);
    std::copy_n(information.data(), size, &fit.information[first]);
  });
  if (!design.factor()) fail_to_converge({}, name);
  fit.unscaled_covariance = design.inverse();
  fit.degrees_of_freedom = design.rows() - design.columns();
  if (fit.family.unit_dispersion()) {
    fit.dispersion = 1;
  } else if (fit.degrees_of_freedom > 0) {
    fit.dispersion = fit.pearson / static_cast<double>(fit.degrees_of_freedom);
  }
  return deviance;
}

}  // namespace runoff::detail

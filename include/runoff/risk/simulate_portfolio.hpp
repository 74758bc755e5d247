#pragma once

#include <cmath>
#include <runoff/core/dense.hpp>
#include <runoff/estimators/credibility.hpp>
#include <runoff/estimators/multivariate.hpp>
#include <runoff/risk/simulate.hpp>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// `sampler_of(k)` is segment k's. If `together`, all draw on copies of one shared stream.
template <Fit F, class SamplerOf>
Draws simulate_segments(const PortfolioFit<F>& all, const SimulationOptions& options, bool together,
                        const SamplerOf& sampler_of) {
  require_any(all.segments);
  Subject whole{.notes = all.notes, .by_segment = true};
  std::vector<Sampler> samplers;
  std::vector<std::vector<FutureOf>> futures;
  const Axes* axes = nullptr;
  for (Index k = 0; k < std::ssize(all.segments); ++k) {
    const auto& [name, fit, error] = all.segments[k];
    if (!fit) {
      whole.notes.push_back(
          text("The total leaves out ", in_quotes(name), ", which could not be fitted: ", error));
      continue;
    }
    try {
      samplers.push_back(sampler_of(k));
    } catch (const FitError& problem) {
      fail<FitError>("segment ", in_quotes(name), ": ", problem.what());
    }
    futures.push_back(future_of(fit->forecast()));
    const bool same_cells =
        samplers.back().signature == samplers[0].signature && futures.back() == futures[0];
    if (together && !same_cells && !(samplers[0].signature.empty() && !options.in_step)) {
      fail<FitError>("lines in step need residuals in the same cells, and ", in_quotes(name),
                     " differs from ", in_quotes(whole.origins[0]), ".");
    }
    const Subject own = subject_of(*fit, options);
    if (axes == nullptr) whole.conventions = own.conventions;
    std::erase_if(whole.conventions, [&](const Convention& one) {
      return std::find(own.conventions.begin(), own.conventions.end(), one) ==
             own.conventions.end();
    });
    axes = &fit->forecast().axes();
    whole.method = own.method;
    whole.origins.push_back(name);
    whole.latest.emplace_back(0);
    for (const auto& latest : own.latest) whole.latest.back() = plus(whole.latest.back(), latest);
    if (own.periods.size() > whole.periods.size()) whole.periods = own.periods;
    whole.expected += own.expected;
    merge(whole.notes, own.notes, name + ": ");
  }
  Sampler joint = samplers.at(0);
  joint.conventions.push_back({"segments", together ? "drawn together" : "independent"});
  joint.draw = [samplers, futures, together, parts = std::vector<Payments>()](
                   const Streams& streams, Payments& payments) mutable {
    for (std::size_t k = parts.size(); k < futures.size(); ++k)
      parts.emplace_back(futures[k], payments.periods(), payments.discount());
    const std::uint64_t key = streams.own();
    for (std::size_t k = 0; k < parts.size(); ++k) {
      Stream shared(key, together ? 0 : k);
      parts[k].clear();
      samplers[k].draw({shared, streams.own}, parts[k]);
      parts[k].close();
      payments.add_segment(static_cast<Index>(k), parts[k]);
    }
  };
  const std::vector<FutureOf> places(samplers.size());
  return run_simulation(joint, std::move(whole), places, *axes, options);
}

inline void require_own_dependence(const SimulationOptions& options) {
  if (options.in_step || options.horizon == Horizon::one_year) {
    fail<OptionError>(
        "this model joins its segments by itself. It takes no resampling in step, and has no joint "
        "one-year view.");
  }
}

inline std::vector<double> row_of(const Matrix<>& matrix, Index row) {
  return {matrix.row(row).begin(), matrix.row(row).end()};
}

}  // namespace detail

/// In these draws `origin(k)` is the k-th segment that was fitted. Segments are independent unless
/// `in_step`.
template <SimulatedFit F>
Draws simulate(const PortfolioFit<F>& all, const SimulationOptions& options = {}) {
  if (all.between)
    detail::fail<OptionError>(
        "these segments are not independent, so their own kind of fit must be simulated.");
  return detail::simulate_segments(all, options, options.in_step, [&](Index k) {
    detail::Sampler sampler = sampler_for(detail::SamplerTag{}, all.segments[k].value(), options);
    if (options.in_step &&
        (sampler.signature.empty() || options.resampling == Resampling::parametric)) {
      detail::fail<OptionError>("only residuals can be resampled in step.");
    }
    return sampler;
  });
}

/// The segments share the error of each collective factor.
template <std::floating_point Real>
Draws simulate(const PortfolioFit<CredibilityFit<Real>>& all,
               const SimulationOptions& options = {}) {
  detail::require_own_dependence(options);
  return detail::simulate_segments(all, options, true, [&](Index k) {
    const auto& fit = all.segments[k].value();
    return detail::factor_sampler(
        fit, options, [&](Index j, detail::LadderSampler::Shocks& shocks) {
          if (j >= std::ssize(fit.steps())) return;
          const double common =
              (1 - fit.steps()[j].weight) * std::sqrt(fit.steps()[j].collective_variance);
          shocks = {std::sqrt(std::max(0.0, (shocks.own * shocks.own) - (common * common))),
                    {common}};
        });
  });
}

/// Factors and future cells are correlated normals.
template <std::floating_point Real>
Draws simulate(const MultivariateFit<Real>& all, const SimulationOptions& options = {}) {
  detail::require_own_dependence(options);
  return detail::simulate_segments(all, options, true, [&](Index k) {
    const auto& fit = all.segments[k].value();
    detail::Sampler sampler =
        detail::factor_sampler(fit, options, [&](Index j, detail::LadderSampler::Shocks& shocks) {
          const JointStep& step = all.steps[j];
          if (!step.covariance || !step.factor_covariance) return;
          shocks = {0,
                    detail::row_of(detail::matrix_root(*step.factor_covariance), k),
                    {},
                    detail::row_of(detail::matrix_root(*step.covariance), k)};
        });
    sampler.signature = {Cell{}};  // So that the lines must have the same future cells.
    return sampler;
  });
}

}  // namespace runoff

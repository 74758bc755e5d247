#pragma once

#include <algorithm>
#include <concepts>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <runoff/risk/simulate.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// `segment_sampler(k)` is segment k's. If `together`, all draw on copies of one shared stream.
template <Fit F, std::invocable<Index> SamplerOf>
Draws simulate_segments(const PortfolioFit<F>& all, const SimulationOptions& options, bool together,
                        const SamplerOf& segment_sampler) {
  require_any(all.segments);
  Subject whole{.notes = all.notes, .by_segment = true};
  std::vector<PartSampler> parts;
  const Axes* axes = nullptr;
  for (Index k = 0; k < std::ssize(all.segments); ++k) {
    const auto& [name, fit, error] = all.segments[k];
    if (!fit) {
      whole.notes.push_back(
          text("The total leaves out ", in_quotes(name), ", which could not be fitted: ", error));
      continue;
    }
    try {
      parts.push_back({segment_sampler(k), future_of(fit->forecast())});
    } catch (const FitError& problem) {
      fail<FitError>("segment ", in_quotes(name), ": ", problem.what());
    }
    const PartSampler& first = parts[0];
    const bool must_match = together && (options.in_step || !first.sampler.shared_cells.empty());
    if (must_match && (parts.back().sampler.shared_cells != first.sampler.shared_cells ||
                       parts.back().future != first.future)) {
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
  const std::vector<FutureOf> places(parts.size());
  return run_simulation(portfolio_sampler(std::move(parts), together), std::move(whole), places,
                        *axes, options);
}

inline void require_own_dependence(const SimulationOptions& options) {
  if (options.in_step || options.horizon == Horizon::one_year) {
    fail<OptionError>(
        "this model joins its segments by itself. It takes no resampling in step, and has no joint "
        "one-year view.");
  }
}

inline std::vector<double> row_of(const Matrix<>& matrix, Index row) {
  std::vector<double> values;
  for (Index k = 0; k < matrix.cols(); ++k) values.push_back(matrix(row, k));
  return values;
}

}  // namespace runoff::detail

#pragma once

#include <bit>
#include <cmath>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/estimators/collective.hpp>
#include <runoff/risk/grid_distribution.hpp>
#include <span>
#include <vector>

namespace runoff {

struct CompoundOptions {
  Index points = Index{1} << 15U;  ///< On each grid; a power of 2.
};

/// The distribution of a collective model's reserve at its fitted parameters: process risk only.
struct CompoundDistribution {
  std::vector<GridDistribution> origins = {};
  GridDistribution total = {};
  Notes notes = {};
  Remarks remarks = {};  ///< The notes as data.
};

namespace detail {

struct CompoundCell {
  double claims = 0;
  double dispersion = 1;
  double size = 0;
  /// The squared coefficient of variation of one claim, or of the cell's average.
  double spread = 0;
  bool per_claim = false;
};

template <Deferred = double>
GridDistribution sum_of(std::span<const CompoundCell> cells, Index points);

}  // namespace detail

/// By FFT. Counts are Poisson, or negative binomial with an over-dispersed fit's variance, and
/// sizes are gamma with the severity fit's two moments. The frequency's cells must be independent,
/// as a GLM's are.
template <StochasticFit Frequency, StochasticFit Severity>
CompoundDistribution compound_distribution(const CollectiveFit<Frequency, Severity>& fit,
                                           const CompoundOptions& options = {}) {
  if (options.points < 256 || options.points > (Index{1} << 24U) ||
      !std::has_single_bit(static_cast<std::size_t>(options.points))) {
    detail::fail<OptionError>("a grid needs a power of 2 from 256 to 16777216 points, not ",
                              options.points, ".");
  }
  const auto& forecast = fit.forecast();
  CompoundDistribution found{.notes = {"The FFT's distribution is process risk only, at the fitted "
                                       "parameters. Simulation adds parameter risk."}};
  std::vector<detail::CompoundCell> cells;
  double count_variance = 0;
  for (Index i = 0; i < forecast.origins(); ++i) {
    const std::size_t first = cells.size();
    for (const auto& cell : forecast.origin_weights(i)) {
      const auto claims = static_cast<double>(fit.frequency().forecast()(i, cell.lag));
      if (claims == 0) continue;
      const auto size = static_cast<double>(fit.severity().forecast()(i, cell.lag));
      const auto of_count = cell_variance_of(fit.frequency(), i, cell.lag);
      const auto of_size = cell_variance_of(fit.severity(), i, cell.lag);
      if (!of_count || !of_size || !(claims > 0 && size > 0)) {
        detail::fail<FitError>("the FFT needs a positive count and size, each with a variance, at ",
                               forecast.axes().cell_name(i, cell.lag), ".");
      }
      const double dispersion = static_cast<double>(*of_count) / claims;
      count_variance += static_cast<double>(*of_count);
      if (dispersion < 0.999)
        detail::merge(found.notes,
                      {"Counts that vary less than a Poisson's are taken as Poisson in the FFT."});
      cells.push_back({claims, dispersion, size, static_cast<double>(*of_size) / (size * size),
                       fit.options().severity == SeverityOf::one_claim});
    }
    found.origins.push_back(detail::sum_of(std::span(cells).subspan(first), options.points));
  }
  const auto together = fit.frequency().variance(fit.frequency().forecast().total_weights());
  if (!together ||
      std::abs(static_cast<double>(together->process) - count_variance) > 1e-4 * count_variance) {
    detail::fail<FitError>(
        "the FFT needs independent counts, which this frequency model does not give. Use a GLM, or "
        "simulate.");
  }
  found.total = detail::sum_of(cells, options.points);
  return found;
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/compound.ipp>
#endif

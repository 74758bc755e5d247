#pragma once

#include <optional>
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

void check(const CompoundOptions& options);
/// `variance` is that of the count in all the cells, or empty if the model gives none.
void require_independent_counts(const std::vector<CompoundCell>& cells,
                                std::optional<double> variance);
Remarks compound_remarks(const std::vector<CompoundCell>& cells);

/// An origin's future cells in which claims are expected.
template <StochasticFit Frequency, StochasticFit Severity>
std::vector<CompoundCell> compound_cells(const CollectiveFit<Frequency, Severity>& fit, Index i) {
  std::vector<CompoundCell> cells;
  for (const auto& cell : fit.forecast().origin_weights(i)) {
    const auto claims = static_cast<double>(fit.frequency().forecast()(i, cell.lag));
    if (claims == 0) continue;
    const auto size = static_cast<double>(fit.severity().forecast()(i, cell.lag));
    const auto of_count = cell_variance_of(fit.frequency(), i, cell.lag);
    const auto of_size = cell_variance_of(fit.severity(), i, cell.lag);
    if (!of_count || !of_size || !(claims > 0 && size > 0)) {
      fail<FitError>(Code::invalid_value,
                     "the FFT needs a positive count and size, each with a variance, at ",
                     at_cell(fit.forecast().axes(), i, cell.lag), ".");
    }
    cells.push_back({.claims = claims,
                     .dispersion = static_cast<double>(*of_count) / claims,
                     .size = size,
                     .spread = static_cast<double>(*of_size) / (size * size),
                     .per_claim = fit.options().severity == SeverityOf::one_claim});
  }
  return cells;
}

}  // namespace detail

/// By FFT. Counts are Poisson, or negative binomial with an over-dispersed fit's variance, and
/// sizes are gamma with the severity fit's two moments. The frequency's cells must be independent,
/// as a GLM's are.
template <StochasticFit Frequency, StochasticFit Severity>
CompoundDistribution compound_distribution(const CollectiveFit<Frequency, Severity>& fit,
                                           const CompoundOptions& options = {}) {
  detail::check(options);
  CompoundDistribution found;
  std::vector<detail::CompoundCell> cells;
  for (Index i = 0; i < fit.forecast().origins(); ++i) {
    const auto own = detail::compound_cells(fit, i);
    found.origins.push_back(detail::sum_of(own, options.points));
    cells.insert(cells.end(), own.begin(), own.end());
  }
  const auto counts = variance_of(fit.frequency(), fit.frequency().forecast().total_weights());
  detail::require_independent_counts(
      cells, counts ? std::optional<double>(counts->process) : std::nullopt);
  found.total = detail::sum_of(cells, options.points);
  set_remarks(found, detail::compound_remarks(cells));
  return found;
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/compound.ipp>
#endif

#pragma once

#include <cmath>
#include <concepts>
#include <numeric>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/estimators/detail/ladder_variance.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {
struct SettlementMixing;
struct SettlementRateOptions;
}  // namespace runoff

namespace runoff::detail {

/// Lags by origins. `seen` is 1 for the cells that count, and `logs` is 0 for the others.
struct SettlementData {
  Matrix<> logs;  ///< Of the cumulative amounts over the premiums.
  Matrix<> seen;
};

/// Draws of the model's parameters, one a row.
struct SettlementPosterior {
  /// The columns are each origin's l + a, each lag's b, each lag's variance, and g.
  Matrix<> draws;
  std::vector<double> premiums;
  Index lags = 0;

  [[nodiscard]] Index origins() const { return std::ssize(premiums); }
  [[nodiscard]] const double* level(Index origin) const { return &draws(0, origin); }
  [[nodiscard]] const double* pattern(Index lag) const { return &draws(0, origins() + lag); }
  [[nodiscard]] const double* variance(Index lag) const {
    return &draws(0, origins() + lags + lag);
  }
  [[nodiscard]] const double* rate() const { return &draws(0, origins() + (2 * lags)); }

  /// The mean of one value for each draw.
  [[nodiscard]] double mean(const double* values) const {
    return std::accumulate(values, values + draws.rows(), 0.0) / static_cast<double>(draws.rows());
  }
};

template <std::floating_point Real>
SettlementData settlement_data(const Triangle<Cumulative, Real>& triangle,
                               const std::vector<double>& premiums, const Exclusions& exclude) {
  if (triangle.origins() < 2 || triangle.lags() < 2)
    fail<FitError>(Code::too_little_data,
                   "settlement rate: too few cells. It needs two origins and two lags.");
  const ExcludedMovements excluded(exclude, triangle, ExcludedMovements::Of::increments);
  Matrix<> logs(triangle.lags(), triangle.origins());
  std::fill_n(logs.data(), logs.size(), 0);
  Matrix<> seen = logs;
  std::vector<bool> has_origin(triangle.origins(), false);
  std::vector<bool> has_lag(triangle.lags(), false);
  for (const auto [i, j] : triangle.cells()) {
    if (excluded(i, j)) continue;
    const auto amount = static_cast<double>(triangle.at(i, j));
    if (!(amount > 0)) {
      fail<FitError>(
          Code::invalid_value, "settlement rate: ", at_cell(triangle.axes(), i, j), " is ", amount,
          ", but the model needs positive cumulative amounts. Exclude the cell, or use Mack.");
    }
    logs(j, i) = std::log(amount / premiums[i]);
    seen(j, i) = 1;
    has_origin[i] = true;
    has_lag[j] = true;
  }
  const auto refuse = [](std::string_view axis, const std::string& label,
                         const RemarkPlace& place) {
    fail<FitError>(Code::missing_data, place, "settlement rate: ", axis, " ", label,
                   " has no cell to be estimated from.");
  };
  for (Index i = 0; i < triangle.origins(); ++i) {
    const std::string& label = triangle.axes().origin_label(i);
    if (!has_origin[i]) refuse("origin", label, {.origin = label});
  }
  for (Index j = 0; j < triangle.lags(); ++j) {
    const std::string& label = triangle.axes().lag_label(j);
    if (!has_lag[j]) refuse("lag", label, {.lag = label});
  }
  return {logs, seen};
}

template <Deferred = double>
SettlementPosterior sample_posterior(const SettlementData& data, std::vector<double> premiums,
                                     const SettlementRateOptions& options,
                                     SettlementMixing& mixing);

/// The expected cumulative amount of a cell, in each draw.
Eigen::ArrayXd expected_amounts(const SettlementPosterior& posterior, Index origin, Index lag);

/// Of a weighted sum of cumulative cells, which are independent log-normals in each draw.
Variance<> settlement_variance(const SettlementPosterior& posterior,
                               const std::vector<WeightedCell<>>& sum);

}  // namespace runoff::detail

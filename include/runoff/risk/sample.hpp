#pragma once

#include <memory>
#include <runoff/core/dense.hpp>
#include <runoff/core/distribution.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/types.hpp>
#include <span>
#include <vector>

namespace runoff {

/// The simulated values of one quantity. Shares its storage, so it is cheap to copy and outlives
/// the Draws that it came from.
class Sample {
 public:
  explicit Sample(std::span<const double> values);

  [[nodiscard]] Index size() const { return table_->rows(); }

  /// In the order of the replicates.
  [[nodiscard]] std::span<const double> values() const {
    return {&(*table_)(0, column_), static_cast<std::size_t>(size())};
  }

  [[nodiscard]] double mean() const;
  /// The standard deviation, which needs two values.
  [[nodiscard]] double deviation() const;

  [[nodiscard]] double quantile(double probability) const;
  /// Interpolates between order statistics, as R's default does (Hyndman and Fan's type 7).
  [[nodiscard]] std::vector<double> quantiles(const std::vector<double>& probabilities) const;

  /// The Monte Carlo standard error of a quantile: the binomial error of its rank, times the slope
  /// between the order statistics two such errors to either side.
  [[nodiscard]] double quantile_error(double probability) const;

  /// The mean of the worst 1 - probability of the values.
  [[nodiscard]] double tail_value_at_risk(double probability) const;

  /// The share of the values that are above an amount, such as a booked reserve.
  [[nodiscard]] double exceedance(double amount) const;

 private:
  friend class Draws;

  Sample(std::shared_ptr<const Matrix<>> table, Index column);

  std::shared_ptr<const Matrix<>> table_;
  Index column_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/sample.ipp>
#endif

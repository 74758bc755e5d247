#pragma once

#include <runoff/core/weights.hpp>
#include <runoff/risk/sample.hpp>
#include <vector>

namespace runoff {

/// The true chance of at most x lies within `probability` of the computed one at some amount within
/// `amount` of x.
struct GridError {
  double amount = 0;
  double probability = 0;
};

/// A distribution of zero or more: a mass at zero, and the rest in equal bins.
class GridDistribution {
 public:
  /// All at zero.
  GridDistribution() = default;

  /// Bin k starts at `start + k * step`, and `chances` has the chance of each.
  GridDistribution(double at_zero, double start, double step, const Eigen::ArrayXd& chances,
                   GridError error);

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double deviation() const { return deviation_; }
  [[nodiscard]] double chance_of_zero() const { return at_zero_; }
  [[nodiscard]] const GridError& error() const { return error_; }

  [[nodiscard]] double exceedance(double amount) const;
  [[nodiscard]] double quantile(double probability) const;
  [[nodiscard]] double tail_value_at_risk(double probability) const;

 private:
  /// The amount so many bins from the start.
  [[nodiscard]] double amount_at(double bins) const { return start_ + (step_ * bins); }

  double at_zero_ = 1;
  double start_ = 0;
  double step_ = 1;
  std::vector<double> below_ = {0};  ///< The chance in the bins before each edge.
  double mean_ = 0;
  double deviation_ = 0;
  GridError error_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/grid_distribution.ipp>
#endif

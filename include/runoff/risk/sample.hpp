#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <runoff/core/dense.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/types.hpp>
#include <span>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

inline void check_probability(double probability, bool ends_too = true) {
  if (ends_too ? probability >= 0 && probability <= 1 : probability > 0 && probability < 1) return;
  fail<OptionError>("a probability must be ", ends_too ? "from 0 to 1" : "between 0 and 1",
                    ", not ", probability, ".");
}

}  // namespace detail

/// The simulated values of one quantity. Shares its storage, so it is cheap to copy and outlives
/// the Draws that it came from.
class Sample {
 public:
  explicit Sample(std::span<const double> values)
      : Sample(std::make_shared<const Matrix<>>(
                   Eigen::Map<const Vector<>>(values.data(), std::ssize(values))),
               0) {
    if (!column().allFinite()) detail::fail<InputError>("a sample's values must be finite.");
  }

  [[nodiscard]] Index size() const { return table_->rows(); }

  /// In the order of the replicates.
  [[nodiscard]] std::span<const double> values() const {
    return {column().data(), static_cast<std::size_t>(size())};
  }

  [[nodiscard]] double mean() const { return column().mean(); }

  /// The standard deviation, which needs two values.
  [[nodiscard]] double deviation() const {
    if (size() < 2) detail::fail<OptionError>("a deviation needs two replicates or more.");
    return (column().array() - mean()).matrix().stableNorm() /
           std::sqrt(static_cast<double>(size() - 1));
  }

  [[nodiscard]] double quantile(double probability) const {
    return quantiles({probability}).front();
  }

  /// Interpolates between order statistics, as R's default does (Hyndman and Fan's type 7).
  [[nodiscard]] std::vector<double> quantiles(const std::vector<double>& probabilities) const {
    std::vector<double> sorted(values().begin(), values().end());
    std::vector<double> found;
    auto settled = sorted.begin();  // Nothing before this is larger than anything after.
    for (const double probability : probabilities) {
      detail::check_probability(probability);
      const double rank = probability * static_cast<double>(size() - 1);
      const auto below = sorted.begin() + static_cast<Index>(rank);
      std::nth_element(below < settled ? sorted.begin() : settled, below, sorted.end());
      settled = below;
      const double above =
          below + 1 == sorted.end() ? *below : *std::min_element(below + 1, sorted.end());
      found.push_back(*below + ((rank - std::floor(rank)) * (above - *below)));
    }
    return found;
  }

  /// The Monte Carlo standard error of a quantile: the binomial error of its rank, times the slope
  /// between the order statistics two such errors to either side.
  [[nodiscard]] double quantile_error(double probability) const {
    const double reach =
        2 * std::sqrt(probability * (1 - probability) / static_cast<double>(size()));
    const double low = std::max(0.0, probability - reach);
    const double high = std::min(1.0, probability + reach);
    const auto q = quantiles({low, probability, high});
    return reach > 0 ? (q[2] - q[0]) / (high - low) * reach / 2 : 0;
  }

  /// The mean of the worst 1 - probability of the values.
  [[nodiscard]] double tail_value_at_risk(double probability) const {
    const double edge = quantile(probability);
    return probability == 1 ? edge
                            : edge + ((column().array() - edge).max(0).mean() / (1 - probability));
  }

  /// The share of the values that are above an amount, such as a booked reserve.
  [[nodiscard]] double exceedance(double amount) const {
    return static_cast<double>((column().array() > amount).count()) / static_cast<double>(size());
  }

 private:
  friend class Draws;

  Sample(std::shared_ptr<const Matrix<>> table, Index column)
      : table_(std::move(table)), column_(column) {
    if (size() == 0) detail::fail<InputError>("a sample needs at least one value.");
  }

  [[nodiscard]] Eigen::Map<const Vector<>> column() const {
    return {table_->col(column_).data(), size()};
  }

  std::shared_ptr<const Matrix<>> table_;
  Index column_;
};

}  // namespace runoff

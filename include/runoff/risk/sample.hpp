#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <memory>
#include <numeric>
#include <runoff/core/dense.hpp>
#include <runoff/core/distribution.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/types.hpp>
#include <runoff/numerics/detail/order_statistics.hpp>
#include <span>
#include <utility>
#include <vector>

namespace runoff {

/// The simulated values of one quantity. Shares its storage, so it is cheap to copy and outlives
/// the Draws that it came from.
class Sample {
 public:
  explicit Sample(std::span<const double> values) : Sample(table_of(values), 0) {}

  [[nodiscard]] Index size() const { return table_->rows(); }

  /// In the order of the replicates.
  [[nodiscard]] std::span<const double> values() const {
    return {&(*table_)(0, column_), static_cast<std::size_t>(size())};
  }

  [[nodiscard]] double mean() const {
    return average([](double value) { return value; });
  }

  /// The standard deviation, which needs two values.
  [[nodiscard]] double deviation() const {
    if (size() < 2) detail::fail<OptionError>("a deviation needs two replicates or more.");
    const double centre = mean();
    const auto mean_square = [&](double scale) {
      return average([=](double value) {
        const double gap = (value - centre) * scale;
        return gap * gap;
      });
    };
    // Squares of extreme values would overflow or vanish, so those are scaled first.
    double scale = 1;
    double square = mean_square(scale);
    if (square > 1e280 || square < 1e-280) {
      scale = square > 1 ? 0x1p-600 : 0x1p600;
      square = mean_square(scale);
    }
    return std::sqrt(square * static_cast<double>(size()) / static_cast<double>(size() - 1)) /
           scale;
  }

  [[nodiscard]] double quantile(double probability) const {
    return quantiles({probability}).front();
  }

  /// Interpolates between order statistics, as R's default does (Hyndman and Fan's type 7).
  [[nodiscard]] std::vector<double> quantiles(const std::vector<double>& probabilities) const {
    const auto rank = [&](double probability) {
      return probability * static_cast<double>(size() - 1);
    };
    std::vector<Index> places;
    for (const double probability : probabilities) {
      detail::check_probability(probability);
      const auto below = static_cast<Index>(rank(probability));
      places.insert(places.end(), {below, std::min(below + 1, size() - 1)});
    }
    const std::vector<double> ends = detail::order_statistics(values(), places);
    std::vector<double> found;
    for (std::size_t k = 0; k < probabilities.size(); ++k) {
      const double part = rank(probabilities[k]) - static_cast<double>(places[2 * k]);
      found.push_back(ends[2 * k] + (part * (ends[(2 * k) + 1] - ends[2 * k])));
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
    return probability == 1
               ? edge
               : edge + (average([=](double value) { return std::max(value - edge, 0.0); }) /
                         (1 - probability));
  }

  /// The share of the values that are above an amount, such as a booked reserve.
  [[nodiscard]] double exceedance(double amount) const {
    detail::check_amount(amount);
    return average([=](double value) { return value > amount ? 1.0 : 0.0; });
  }

 private:
  friend class Draws;

  Sample(std::shared_ptr<const Matrix<>> table, Index column)
      : table_(std::move(table)), column_(column) {
    if (size() == 0) detail::fail<InputError>("a sample needs at least one value.");
  }

  static std::shared_ptr<const Matrix<>> table_of(std::span<const double> values) {
    const auto table = std::make_shared<Matrix<>>(std::ssize(values), Index{1});
    for (Index k = 0; k < table->rows(); ++k) {
      if (!std::isfinite(values[k])) detail::fail<InputError>("a sample's values must be finite.");
      (*table)(k) = values[k];
    }
    return table;
  }

  /// The mean of `term(value)`.
  template <std::invocable<double> Term>
  [[nodiscard]] double average(const Term& term) const {
    const double* const first = values().data();
    return std::transform_reduce(first, first + size(), 0.0, std::plus<>(), term) /
           static_cast<double>(size());
  }

  std::shared_ptr<const Matrix<>> table_;
  Index column_;
};

}  // namespace runoff

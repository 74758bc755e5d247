#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <numeric>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/order_statistics.hpp>
#include <runoff/risk/sample.hpp>
#include <utility>

namespace runoff {
namespace detail {

inline std::shared_ptr<const Matrix<>> column_of(std::span<const double> values) {
  const auto table = std::make_shared<Matrix<>>(std::ssize(values), Index{1});
  for (Index k = 0; k < table->rows(); ++k) {
    if (!std::isfinite(values[k]))
      fail<InputError>(Code::invalid_value, "a sample's values must be finite.");
    (*table)(k) = values[k];
  }
  return table;
}

/// The mean of `term(value)`.
template <std::invocable<double> Term>
double sample_average(const Sample& sample, const Term& term) {
  const double* const first = sample.values().data();
  const double sum = std::transform_reduce(first, first + sample.size(), 0.0, std::plus<>(), term);
  return sum / static_cast<double>(sample.size());
}

}  // namespace detail

RUNOFF_INLINE Sample::Sample(std::span<const double> values)
    : Sample(detail::column_of(values), 0) {}

RUNOFF_INLINE Sample::Sample(std::shared_ptr<const Matrix<>> table, Index column)
    : table_(std::move(table)), column_(column) {
  if (size() == 0) detail::fail<InputError>(Code::empty_data, "a sample needs at least one value.");
}

RUNOFF_INLINE double Sample::mean() const {
  return detail::sample_average(*this, [](double value) { return value; });
}

RUNOFF_INLINE double Sample::deviation() const {
  if (size() < 2)
    detail::fail<OptionError>(Code::too_little_data, "a deviation needs two replicates or more.");
  const double centre = mean();
  const auto mean_square = [&](double scale) {
    return detail::sample_average(*this, [=](double value) {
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
  const auto n = static_cast<double>(size());
  return std::sqrt(square * n / (n - 1)) / scale;
}

RUNOFF_INLINE double Sample::quantile(double probability) const {
  return quantiles({probability}).front();
}

RUNOFF_INLINE std::vector<double> Sample::quantiles(
    const std::vector<double>& probabilities) const {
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

RUNOFF_INLINE double Sample::quantile_error(double probability) const {
  const double reach = 2 * std::sqrt(probability * (1 - probability) / static_cast<double>(size()));
  const double low = std::max(0.0, probability - reach);
  const double high = std::min(1.0, probability + reach);
  const auto q = quantiles({low, probability, high});
  return reach > 0 ? (q[2] - q[0]) / (high - low) * reach / 2 : 0;
}

RUNOFF_INLINE double Sample::tail_value_at_risk(double probability) const {
  const double edge = quantile(probability);
  if (probability == 1) return edge;
  const auto excess = [=](double value) { return std::max(value - edge, 0.0); };
  return edge + (detail::sample_average(*this, excess) / (1 - probability));
}

RUNOFF_INLINE double Sample::exceedance(double amount) const {
  detail::check_amount(amount);
  return detail::sample_average(*this, [=](double value) { return value > amount ? 1.0 : 0.0; });
}

}  // namespace runoff

#pragma once

#include <boost/container/small_vector.hpp>
#include <concepts>
#include <runoff/core/types.hpp>
#include <utility>

namespace runoff {

template <std::floating_point Real>
class Forecast;

template <std::floating_point Real = double>
struct WeightedCell {
  Index origin = 0;
  Index lag = 0;
  Real weight = 0;
};

/// A weighted sum of future increments: an origin's reserve, a year's payments, a present value.
/// A Forecast makes it, so its cells are valid and in order of origin, then lag. No weight is zero.
template <std::floating_point Real = double>
class Weights {  // NOLINT(bugprone-exception-escape): moving a small_vector never allocates.
 public:
  Weights() = default;

  [[nodiscard]] const WeightedCell<Real>* begin() const { return cells_.data(); }
  [[nodiscard]] const WeightedCell<Real>* end() const { return begin() + size(); }
  [[nodiscard]] bool empty() const { return cells_.empty(); }
  [[nodiscard]] Index size() const { return std::ssize(cells_); }
  [[nodiscard]] const WeightedCell<Real>& operator[](Index k) const { return cells_[k]; }

  /// Each weight times `factor(origin, lag)`.
  template <std::invocable<Index, Index> Factor>
  [[nodiscard]] Weights scaled(const Factor& factor) const {
    return Weights(size(), [&](const auto& add) {
      for (const auto& cell : *this)
        add(cell.origin, cell.lag, cell.weight * factor(cell.origin, cell.lag));
    });
  }

 private:
  friend class Forecast<Real>;

  /// `fill(add)` calls `add(origin, lag, weight)` no more than `most` times.
  template <class Fill>
  Weights(Index most, const Fill& fill) {
    cells_.resize(most);
    WeightedCell<Real>* next = cells_.data();
    fill([&next](Index origin, Index lag, auto weight) {
      if (weight != 0) *next++ = {origin, lag, static_cast<Real>(weight)};
    });
    cells_.erase(cells_.begin() + (next - cells_.data()), cells_.end());
  }

  /// One origin's seldom need the heap.
  boost::container::small_vector<WeightedCell<Real>, 10> cells_;
};

namespace detail {

/// A weighted sum of increments as one of totals to date: calls `add(origin, lag, weight)` for each
/// total, including the last one before the sum's first increment.
template <std::floating_point Real, std::invocable<Index, Index, Real> Add>
void for_each_total(const Weights<Real>& sum, const Add& add) {
  const auto follows = [&](Index k) {
    return k > 0 && k < sum.size() && sum[k].origin == sum[k - 1].origin &&
           sum[k].lag == sum[k - 1].lag + 1;
  };
  for (Index k = 0; k < sum.size(); ++k) {
    if (!follows(k)) add(sum[k].origin, sum[k].lag - 1, -sum[k].weight);
    add(sum[k].origin, sum[k].lag, sum[k].weight - (follows(k + 1) ? sum[k + 1].weight : 0));
  }
}

/// For a variance that rounding may have taken below zero. Unlike `std::max(0.0, x)` it passes a
/// NaN on, to be refused.
inline double not_below_zero(double variance) { return variance < 0 ? 0 : variance; }

}  // namespace detail

/// The two parts of a mean squared error of prediction.
template <std::floating_point Real = double>
struct Variance {
  Real process = 0;    ///< From the randomness of future claims.
  Real parameter = 0;  ///< From having estimated the model.
};

}  // namespace runoff

#pragma once

#include <concepts>
#include <runoff/core/types.hpp>
#include <vector>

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
class Weights {
 public:
  [[nodiscard]] auto begin() const { return cells_.begin(); }
  [[nodiscard]] auto end() const { return cells_.end(); }
  [[nodiscard]] bool empty() const { return cells_.empty(); }
  [[nodiscard]] Index size() const { return std::ssize(cells_); }
  [[nodiscard]] const WeightedCell<Real>& operator[](Index k) const { return cells_[k]; }

  /// Each weight times `factor(origin, lag)`.
  template <std::invocable<Index, Index> Factor>
  [[nodiscard]] Weights scaled(const Factor& factor) const {
    Weights result;
    result.cells_.reserve(cells_.size());
    for (const auto& cell : cells_) {
      result.add(cell.origin, cell.lag, cell.weight * factor(cell.origin, cell.lag));
    }
    return result;
  }

 private:
  friend class Forecast<Real>;

  void add(Index origin, Index lag, Real weight) {
    if (weight == 0) return;
    auto& cell = cells_.emplace_back();
    cell.origin = origin;
    cell.lag = lag;
    cell.weight = weight;
  }

  std::vector<WeightedCell<Real>> cells_;
};

/// The two parts of a mean squared error of prediction.
template <std::floating_point Real = double>
struct Variance {
  Real process = 0;    ///< From the randomness of future claims.
  Real parameter = 0;  ///< From having estimated the model.
};

}  // namespace runoff

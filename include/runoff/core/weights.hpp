#pragma once

#include <array>
#include <concepts>
#include <runoff/core/types.hpp>
#include <utility>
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
  Weights() = default;
  Weights(const Weights&) = default;
  Weights(Weights&& other) noexcept
      : few_(other.few_), many_(std::move(other.many_)), size_(std::exchange(other.size_, 0)) {}
  Weights& operator=(Weights other) noexcept {
    few_ = other.few_;
    many_ = std::move(other.many_);
    size_ = other.size_;
    return *this;
  }
  ~Weights() = default;

  [[nodiscard]] const WeightedCell<Real>* begin() const {
    return many_.empty() ? few_.data() : many_.data();
  }
  [[nodiscard]] const WeightedCell<Real>* end() const { return begin() + size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] const WeightedCell<Real>& operator[](Index k) const { return begin()[k]; }

  /// Each weight times `factor(origin, lag)`.
  template <std::invocable<Index, Index> Factor>
  [[nodiscard]] Weights scaled(const Factor& factor) const {
    return Weights(size_, [&](const auto& add) {
      for (const auto& cell : *this)
        add(cell.origin, cell.lag, cell.weight * factor(cell.origin, cell.lag));
    });
  }

 private:
  friend class Forecast<Real>;

  /// `fill(add)` calls `add(origin, lag, weight)` no more than `most` times.
  template <class Fill>
  Weights(Index most, const Fill& fill) : many_(most > std::ssize(few_) ? most : 0) {
    WeightedCell<Real>* const first = many_.empty() ? few_.data() : many_.data();
    WeightedCell<Real>* next = first;
    fill([&next](Index origin, Index lag, auto weight) {
      if (weight != 0) *next++ = {origin, lag, static_cast<Real>(weight)};
    });
    size_ = next - first;
  }

  std::array<WeightedCell<Real>, 10> few_;  ///< Spares a short sum the heap.
  std::vector<WeightedCell<Real>> many_;
  Index size_ = 0;
};

/// The two parts of a mean squared error of prediction.
template <std::floating_point Real = double>
struct Variance {
  Real process = 0;    ///< From the randomness of future claims.
  Real parameter = 0;  ///< From having estimated the model.
};

}  // namespace runoff

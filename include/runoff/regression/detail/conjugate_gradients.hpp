#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <numeric>
#include <runoff/core/dense.hpp>
#include <vector>

namespace runoff::detail {

/// Solves A x = b for a positive definite A that is known only by its products. Holds its scratch,
/// which Eigen's solver would allocate in every refit, and tests each unknown on its own scale.
class ConjugateGradients {
 public:
  /// `times(x, out)` sets `out` to A x, and `diagonal` is roughly A's. Replaces b by x, or leaves
  /// it and returns false if a few dozen steps are not enough.
  template <std::invocable<const double*, double*> Times>
  bool solve(const std::vector<double>& diagonal, Vector<>& right, const Times& times) {
    const Index count = right.size();
    solution_.assign(count, 0);
    residual_.assign(right.data(), right.data() + count);
    scaled_.resize(count);
    image_.resize(count);
    double largest = 0;  // Of the residuals, each over its diagonal.
    const auto rescale = [&] {
      largest = 0;
      double size = 0;
      for (Index k = 0; k < count; ++k) {
        scaled_[k] = residual_[k] / diagonal[k];
        largest = std::max(largest, std::abs(scaled_[k]));
        size += residual_[k] * scaled_[k];
      }
      return size;
    };
    if (!std::all_of(diagonal.begin(), diagonal.end(), [](double one) { return one > 0; }))
      return false;
    double size = rescale();
    direction_ = scaled_;
    // IRLS mends in its next step whatever this leaves.
    const double enough = 1e-7 * largest;
    for (int step = 0; step < 40 && std::isfinite(size); ++step) {
      if (largest <= enough) {
        std::copy_n(solution_.data(), count, right.data());
        return true;
      }
      times(direction_.data(), image_.data());
      const double length =
          size / std::inner_product(image_.begin(), image_.end(), direction_.begin(), 0.0);
      if (!(length > 0)) return false;
      for (Index k = 0; k < count; ++k) {
        solution_[k] += length * direction_[k];
        residual_[k] -= length * image_[k];
      }
      const double next = rescale();
      for (Index k = 0; k < count; ++k) direction_[k] = scaled_[k] + (next / size * direction_[k]);
      size = next;
    }
    return false;
  }

 private:
  std::vector<double> solution_, residual_, scaled_, direction_, image_;
};

}  // namespace runoff::detail

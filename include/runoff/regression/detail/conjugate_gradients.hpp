#pragma once

#include <cmath>
#include <runoff/core/dense.hpp>

namespace runoff::detail {

/// Solves A x = b for a positive definite A that is known only by its products. Holds its scratch,
/// which Eigen's solver would allocate in every refit, and tests each unknown on its own scale.
class ConjugateGradients {
 public:
  /// `times(x, out)` sets `out` to A x, and `diagonal` is roughly A's. Replaces b by x, or leaves
  /// it and returns false if a few dozen steps are not enough.
  template <class Times>
  bool solve(const Vector<>& diagonal, Vector<>& right, const Times& times) {
    if (!(diagonal.array() > 0).all()) return false;
    solution_.setZero(right.size());
    residual_ = right;
    scaled_ = residual_.cwiseQuotient(diagonal);
    direction_ = scaled_;
    // IRLS mends in its next step whatever this leaves.
    const double enough = 1e-7 * scaled_.cwiseAbs().maxCoeff();
    double size = residual_.dot(scaled_);
    for (int step = 0; step < 40 && std::isfinite(size); ++step) {
      if (scaled_.cwiseAbs().maxCoeff() <= enough) {
        right = solution_;
        return true;
      }
      times(direction_, image_);
      const double length = size / direction_.dot(image_);
      if (!(length > 0)) return false;
      solution_ += length * direction_;
      residual_ -= length * image_;
      scaled_ = residual_.cwiseQuotient(diagonal);
      const double next = residual_.dot(scaled_);
      direction_ = scaled_ + (next / size) * direction_;
      size = next;
    }
    return false;
  }

 private:
  Vector<> solution_, residual_, scaled_, direction_, image_;
};

}  // namespace runoff::detail

#pragma once

#include <runoff/core/limits.hpp>
#include <runoff/regression/design.hpp>
#include <utility>

namespace runoff {

/// A model matrix stored in full. Its first column must be all ones.
class DenseDesign {
 public:
  explicit DenseDesign(Matrix<> x) : x_(std::move(x)) {
    detail::check_parameters(x_.cols());
    if (x_.size() == 0 || !x_.allFinite() || (x_.col(0).array() != 1).any()) {
      detail::fail<InputError>("a model matrix must be finite, with ones in its first column.");
    }
  }

  [[nodiscard]] Index rows() const { return x_.rows(); }
  [[nodiscard]] Index columns() const { return x_.cols(); }

  void times(const Vector<>& coefficients, Values& out) const {
    out.resize(rows());
    out.matrix().noalias() = x_ * coefficients;
  }

  void transpose_times(const Values& values, Vector<>& out) const {
    out.noalias() = x_.transpose() * values.matrix();
  }

  bool factor(const Values& weights) {
    weighted_ = x_.transpose() * weights.sqrt().matrix().asDiagonal();
    gram_.setZero(columns(), columns());
    gram_.selfadjointView<Eigen::Lower>().rankUpdate(weighted_);
    return cholesky_.factor(gram_);
  }

  void solve(Vector<>& right) const { cholesky_.solve(right); }
  [[nodiscard]] Matrix<> inverse() const { return cholesky_.inverse(); }

 private:
  Matrix<> x_;
  Matrix<> weighted_;
  Matrix<> gram_;
  detail::ScaledCholesky cholesky_;
};

}  // namespace runoff

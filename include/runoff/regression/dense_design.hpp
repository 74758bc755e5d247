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

  void times(const Vector<>& coefficients, Index first, RowBlock& out) const {
    out.matrix().noalias() = x_.middleRows(first, out.size()) * coefficients;
  }

  void clear() {
    gram_.setZero(columns(), columns());
    score_.setZero(columns());
    weighted_.resize(columns(), std::min(rows(), block_rows));
  }

  void add(Index first, const RowBlock& scores, const RowBlock& weights) {
    const auto part = x_.middleRows(first, scores.size()).transpose();
    const RowBlock roots = weights.sqrt();
    score_.noalias() += part * scores.matrix();
    weighted_.leftCols(scores.size()) = part * roots.matrix().asDiagonal();
    gram_.selfadjointView<Eigen::Lower>().rankUpdate(weighted_.leftCols(scores.size()));
  }

  bool factor() { return cholesky_.factor(gram_); }

  void solve(Vector<>& out) const {
    out = score_;
    cholesky_.solve(out);
  }

  [[nodiscard]] Matrix<> inverse() const { return cholesky_.inverse(); }

 private:
  Matrix<> x_;
  Matrix<> weighted_;
  Matrix<> gram_;
  Vector<> score_;
  detail::ScaledCholesky cholesky_;
};

}  // namespace runoff

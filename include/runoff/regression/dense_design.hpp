#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/regression/detail/blocks.hpp>
#include <runoff/regression/detail/scaled_cholesky.hpp>
#include <utility>

namespace runoff {

/// A model matrix stored in full. Its first column must be all ones.
template <detail::Deferred Real = double>
class BasicDenseDesign {
 public:
  explicit BasicDenseDesign(Matrix<> x) : x_(std::move(x)) {
    detail::check_parameters(x_.cols());
    if (x_.size() == 0 || !x_.allFinite() || (x_.col(0).array() != 1).any()) {
      detail::fail<InputError>(Code::invalid_value,
                               "a model matrix must be finite, with ones in its first column.");
    }
  }

  [[nodiscard]] Index rows() const { return x_.rows(); }
  [[nodiscard]] Index columns() const { return x_.cols(); }

  void times(const Vector<>& coefficients, Index first, RowBlock& out) const {
    std::fill_n(out.data(), out.size(), 0);
    detail::add_times(out.data(), 1, x_.middleRows(first, out.size()), coefficients.data());
  }

  void clear() {
    gram_.setZero(columns(), columns());
    score_.setZero(columns());
    weighted_.resize(columns(), std::min(rows(), block_rows));
  }

  void add(Index first, const RowBlock& scores, const RowBlock& weights) {
    const auto part = x_.middleRows(first, scores.size());
    detail::add_transposed_times(score_.data(), 1, part, scores.data());
    auto weighted = weighted_.leftCols(scores.size());
    for (Index k = 0; k < scores.size(); ++k)
      weighted.col(k) = std::sqrt(weights[k]) * part.row(k).transpose();
    detail::add_lower_product(gram_, 1, weighted, weighted);
  }

  bool factor() { return cholesky_.factor(gram_); }

  void solve(Vector<>& out) const {
    out = score_;
    cholesky_.solve(out);
  }

  [[nodiscard]] Matrix<> inverse() const { return cholesky_.inverse(); }

 private:
  Matrix<Real> x_;
  Matrix<Real> weighted_;
  Matrix<Real> gram_;
  Vector<Real> score_;
  detail::ScaledCholesky<Real> cholesky_;
};

using DenseDesign = BasicDenseDesign<>;

}  // namespace runoff

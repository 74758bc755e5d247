#pragma once

#include <cmath>
#include <runoff/core/dense.hpp>
#include <runoff/core/triangle.hpp>
#include <type_traits>
#include <utility>
#include <vector>

/// Triangles from and to Eigen's matrices: origins down, lags across.
namespace runoff {

/// NaN marks a cell that has no value.
template <AnyBasis Basis, std::floating_point Real = double, class Derived>
Triangle<Basis, Real> from_matrix(const Eigen::DenseBase<Derived>& values, Labels labels = {}) {
  detail::check_periods(values.rows(), "origins");
  detail::check_periods(values.cols(), "lags");
  using Row = typename Triangle<Basis, Real>::Row;
  std::vector<Row> rows(values.rows(), Row(values.cols()));
  for (Index i = 0; i < values.rows(); ++i) {
    for (Index j = 0; j < values.cols(); ++j) {
      const auto value = static_cast<Real>(values(i, j));
      if (!std::isnan(value)) rows[i][j] = value;
    }
  }
  return from_rows<Basis, Real>(rows, std::move(labels));
}

/// All cells, with `blank` where there is no value.
template <AnyBasis Basis, std::floating_point Real>
Matrix<Real> to_matrix(const Triangle<Basis, Real>& triangle, std::type_identity_t<Real> blank) {
  return Matrix<Real>::NullaryExpr(triangle.origins(), triangle.lags(), [&](Index i, Index j) {
    return triangle(i, j).value_or(blank);
  });
}

}  // namespace runoff

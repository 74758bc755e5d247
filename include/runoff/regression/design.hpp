#pragma once

#include <concepts>
#include <runoff/core/dense.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/types.hpp>

namespace runoff {

/// Regressions compute in double whatever the triangle's type: their accuracy is set by the
/// tolerance of the iteration.
using Values = Eigen::ArrayXd;

/// One value for each of some neighbouring rows. IRLS streams the rows in such blocks, so that its
/// memory does not grow with them.
inline constexpr Index block_rows = 512;
using RowBlock = Eigen::Array<double, Eigen::Dynamic, 1, Eigen::ColMajor, block_rows, 1>;

/// The operations that IRLS needs from a model matrix X, whose first column is the intercept.
/// None of them allocates after its first call.
template <class D>
concept Design = requires(D& design, Vector<>& coefficients, Index first, RowBlock& block) {
  { design.rows() } -> std::convertible_to<Index>;
  { design.columns() } -> std::convertible_to<Index>;
  design.times(coefficients, first, block);  // fills the block with X b, from row `first`
  design.clear();
  design.add(first, block, block);  // adds those rows' scores s and weights W to X's and X'WX
  { design.factor() } -> std::convertible_to<bool>;       // false if X'WX is singular
  design.solve(coefficients);                             // sets them to (X'WX)^-1 X's
  { design.inverse() } -> std::convertible_to<Matrix<>>;  // of X'WX
};

}  // namespace runoff

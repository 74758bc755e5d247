#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/nearest.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <runoff/risk/correlation.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// Eigenvalues of a correlation matrix that are above this are taken as zero or more.
inline constexpr double least_eigenvalue_allowed = -1e-10;

/// The nearest correlation matrix to four decimals, as it would be typed. Rounding could spoil it
/// again, so it is drawn towards independence as far as is needed.
template <Deferred Real = double>
std::string typed_nearest(const Matrix<>& matrix) {
  const Matrix<> nearest = nearest_correlation<Real>(matrix);
  const Index size = matrix.rows();
  Matrix<> rounded = nearest;
  for (int step = 0;; ++step) {
    for (Index k = 0; k < rounded.size(); ++k)
      rounded(k) = k % (size + 1) == 0 ? 1 : std::round(nearest(k) * (1e4 - (step / 4.0))) / 1e4;
    if (least_eigenvalue(rounded) >= least_eigenvalue_allowed) break;
  }
  std::vector<std::string> rows;
  for (Index k = 0; k < size; ++k) {
    std::vector<std::string> cells;
    for (Index l = 0; l < size; ++l) cells.push_back(text(rounded(k, l) + 0.0));
    rows.push_back(text("[", listed(cells, ", ", cells.size()), "]"));
  }
  return text("[", listed(rows, ", ", rows.size()), "]");
}

/// Each line's row in the matrix, or the number of rows if it has none.
inline std::vector<std::size_t> matrix_rows(const Dependence& dependence,
                                            const std::vector<std::string>& lines) {
  const bool in_order = dependence.lines.empty() && !dependence.matrix.empty();
  const std::vector<std::string>& named = in_order ? lines : dependence.lines;
  const auto fits = [&](const auto& row) { return row.size() == named.size(); };
  if (!fits(dependence.matrix) ||
      !std::all_of(dependence.matrix.begin(), dependence.matrix.end(), fits))
    fail<OptionError>("the correlations of ", counted(std::ssize(named), "line"), " need ",
                      named.size(), " rows of ", named.size(), ".");
  std::vector<std::size_t> rows(lines.size(), named.size());
  for (std::size_t row = 0; row < named.size(); ++row) {
    const auto at =
        static_cast<std::size_t>(std::find(lines.begin(), lines.end(), named[row]) - lines.begin());
    if (at == lines.size())
      fail<OptionError>("in the correlations, ", no_such("line", named[row], lines));
    if (std::exchange(rows[at], row) != named.size())
      fail<OptionError>("the correlations name ", in_quotes(named[row]), " twice.");
  }
  return rows;
}

RUNOFF_INLINE Dependence restricted(const Dependence& dependence,
                                    const std::vector<std::string>& all,
                                    const std::vector<std::string>& kept) {
  if (dependence.lines.empty() && dependence.matrix.size() == kept.size()) return dependence;
  const auto rows = matrix_rows(dependence, all);
  Dependence less{.correlation = dependence.correlation,
                  .degrees_of_freedom = dependence.degrees_of_freedom};
  std::vector<std::size_t> used;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (rows[k] == dependence.matrix.size() ||
        std::find(kept.begin(), kept.end(), all[k]) == kept.end())
      continue;
    less.lines.push_back(all[k]);
    used.push_back(rows[k]);
  }
  for (const std::size_t row : used) {
    auto& cells = less.matrix.emplace_back();
    for (const std::size_t column : used) cells.push_back(dependence.matrix[row][column]);
  }
  return less;
}

}  // namespace detail

template <detail::Deferred Real>
Matrix<> correlation_matrix(const Dependence& dependence, const std::vector<std::string>& lines) {
  using namespace detail;
  if (const double freedom = dependence.degrees_of_freedom.value_or(1);
      !(freedom >= 1 && freedom < 1e9))
    fail<OptionError>("a t copula needs 1 degree of freedom or more, not ", freedom, ".");
  const auto in_range = [](double value) {
    if (std::abs(value) <= 1) return value;
    fail<OptionError>("a correlation must be from -1 to 1, not ", value, ".");
  };
  const double others = in_range(dependence.correlation.value_or(0));
  const auto rows = matrix_rows(dependence, lines);
  const auto& given = dependence.matrix;
  const Index size = std::ssize(lines);
  if (size > limits::correlated_lines)
    fail<LimitError>("up to ", limits::correlated_lines, " lines can be correlated, not ", size,
                     ".");
  Matrix<> matrix(size, size);
  for (Index k = 0; k < size; ++k) {
    if (rows[k] == given.size() && !given.empty() && !dependence.correlation)
      fail<OptionError>("the correlations leave out ", in_quotes(lines[k]),
                        ". Add it, or give one correlation for all other pairs.");
    for (Index l = 0; l <= k; ++l) {
      matrix(k, l) = matrix(l, k) = k == l ? 1 : others;
      if (std::max(rows[k], rows[l]) == given.size()) continue;
      const double value = in_range(given[rows[k]][rows[l]]);
      if (const double wanted = k == l ? 1 : given[rows[l]][rows[k]];
          !(std::abs(value - wanted) < 1e-9))
        fail<OptionError>(
            "the correlation of ", in_quotes(lines[k]), " with ", in_quotes(lines[l]), " is ",
            value, k == l ? ", but it must be " : ", but the other way round it is ", wanted, ".");
      if (k != l) matrix(k, l) = matrix(l, k) = value;
    }
  }
  if ((given.empty() && others >= 0) || least_eigenvalue(matrix) >= least_eigenvalue_allowed)
    return matrix;
  fail<OptionError>(
      "these correlations contradict each other: the matrix is not positive semi-definite. ",
      size > 100 ? "nearest_correlation finds the nearest one that is."
                 : text("The nearest one that is, for ", listed(lines, ", ", lines.size()), ", is ",
                        typed_nearest<Real>(matrix), "."));
}

/// Projects in turn onto the positive semi-definite matrices and onto those with a diagonal of 1,
/// with Dykstra's correction, which makes the limit the nearest.
template <detail::Deferred>
Matrix<> nearest_correlation(const Matrix<>& matrix) {
  const Index size = matrix.rows();
  if (size != matrix.cols() || !std::all_of(matrix.data(), matrix.data() + matrix.size(),
                                            [](double x) { return std::isfinite(x); }))
    detail::fail<OptionError>("a correlation matrix must be square, and its cells finite.");
  Matrix<> shifted = matrix;
  for (Index k = 0; k < size; ++k) shifted(k, k) = 1;
  Matrix<> definite = shifted;
  double gap = size > 0 ? 1 : 0;
  for (int round = 0; round < 1000 && gap > 1e-10; ++round) {
    definite = detail::positive_power(shifted, 1);
    gap = 0;
    for (Index k = 0; k < size; ++k) {
      shifted(k, k) += 1 - definite(k, k);
      gap = std::max(gap, std::abs(1 - definite(k, k)));
    }
  }
  // Scaling to a diagonal of exactly 1 keeps it positive semi-definite.
  for (Index k = 0; k < size; ++k) {
    for (Index l = 0; l < size; ++l)
      shifted(k, l) = k == l ? 1
                             : definite(std::max(k, l), std::min(k, l)) /
                                   std::sqrt(definite(k, k) * definite(l, l));
  }
  return shifted;
}

}  // namespace runoff

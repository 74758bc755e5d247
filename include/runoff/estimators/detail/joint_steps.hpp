#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/estimators/joint_step.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <vector>

namespace runoff::detail {

template <std::invocable<Index, Index> Entry>
Matrix<> matrix_of(Index rows, Index columns, const Entry& entry) {
  Matrix<> out(rows, columns);
  for (Index b = 0; b < columns; ++b) {
    for (Index a = 0; a < rows; ++a) out(a, b) = entry(a, b);
  }
  return out;
}

/// X'Y.
template <Deferred = double>
Matrix<> cross_products(const Matrix<>& x, const Matrix<>& y) {
  return product(transposed(x), y);
}

inline Matrix<> correlation_of(const Matrix<>& covariance) {
  return matrix_of(covariance.rows(), covariance.cols(), [&](Index a, Index b) {
    return covariance(a, b) / std::sqrt(covariance(a, a)) / std::sqrt(covariance(b, b));
  });
}

/// One step as regressions through the origin with constant variance: y = C(j+1) / sqrt(C(j)) on
/// x = sqrt(C(j)). There is a column for each line, and a row for each origin whose pair is used
/// and starts above zero in all of them.
struct StepRegressions {
  Matrix<> x;
  Matrix<> y;

  template <std::floating_point Real>
  StepRegressions(const std::vector<MackFit<Real>>& lines, Index j) {
    std::vector<Index> origins;
    for (Index i = 0; i < lines[0].triangle().origins(); ++i) {
      const auto usable = [&](const MackFit<Real>& line) {
        return line.link_ratios().used(i, j) && line.triangle().at(i, j) > 0;
      };
      if (std::all_of(lines.begin(), lines.end(), usable)) origins.push_back(i);
    }
    const auto amount = [&](Index row, Index k, Index lag) {
      return static_cast<double>(lines[k].triangle().at(origins[row], lag));
    };
    x = matrix_of(std::ssize(origins), std::ssize(lines),
                  [&](Index row, Index k) { return std::sqrt(amount(row, k, j)); });
    y = matrix_of(x.rows(), x.cols(),
                  [&](Index row, Index k) { return amount(row, k, j + 1) / x(row, k); });
  }
};

/// Zellner's two-stage estimate. With P the inverse covariance of the residuals about each line's
/// own factor, and * the product entry by entry, the factors solve (P * X'X) f = (P * X'Y) 1.
/// Empty unless there are two more origins than lines, and P exists.
template <Deferred = double>
std::optional<JointStep> seemingly_unrelated(const StepRegressions& data) {
  const Index lines = data.x.cols();
  if (lines < 2 || data.x.rows() < lines + 2) return std::nullopt;
  const Matrix<> xx = cross_products(data.x, data.x);
  const Matrix<> xy = cross_products(data.x, data.y);
  Vector<> factors(lines);
  for (Index k = 0; k < lines; ++k) factors[k] = xy(k, k) / xx(k, k);
  const auto residual_covariance = [&] {
    const double root = std::sqrt(static_cast<double>(data.x.rows() - 1));
    const Matrix<> residuals = matrix_of(data.x.rows(), lines, [&](Index row, Index k) {
      return (data.y(row, k) - (data.x(row, k) * factors[k])) / root;
    });
    return cross_products(residuals, residuals);
  };
  const Matrix<> first = residual_covariance();
  Matrix<> lower = first;
  if (!cholesky(lower)) return std::nullopt;
  for (Index k = 0; k < lines; ++k) {
    const bool exact_fit = !(first(k, k) > 1e-24 * xx(k, k));
    const bool follows_others = lower(k, k) < 1e-4 * std::sqrt(first(k, k));
    if (exact_fit || follows_others) return std::nullopt;
  }

  const Matrix<> precision = inverse_from_cholesky(lower);
  lower = matrix_of(lines, lines, [&](Index a, Index b) { return precision(a, b) * xx(a, b); });
  if (!cholesky(lower)) return std::nullopt;
  for (Index a = 0; a < lines; ++a) {
    factors[a] = 0;
    for (Index b = 0; b < lines; ++b) factors[a] += precision(a, b) * xy(a, b);
  }
  solve_lower(lower, factors);
  solve_upper(lower, factors);
  const Matrix<> covariance = residual_covariance();
  return JointStep{factors, correlation_of(covariance), covariance, inverse_from_cholesky(lower),
                   true};
}

/// Whether two triangles have the same link ratios, to within rounding.
template <std::floating_point Real>
bool develop_alike(const Triangle<Cumulative, Real>& a, const Triangle<Cumulative, Real>& b) {
  for (const auto [i, j] : a.cells()) {
    if (!a.observed(i, j + 1) || !b.observed(i, j) || !b.observed(i, j + 1)) continue;
    const auto one = static_cast<double>(a.at(i, j + 1) * b.at(i, j));
    const auto other = static_cast<double>(b.at(i, j + 1) * a.at(i, j));
    if (std::abs(one - other) > 1e-6 * std::abs(one)) return false;
  }
  return true;
}

/// For lines that have no step at which a correlation can be estimated.
template <std::floating_point Real>
[[noreturn]] void refuse_uncorrelatable(const std::vector<MackFit<Real>>& lines) {
  const auto name = [&](std::size_t k) {
    return in_quotes(lines[k].triangle().context().segment.value_or(text(k + 1)));
  };
  for (std::size_t b = 1; b < lines.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      if (!develop_alike(lines[a].triangle(), lines[b].triangle())) continue;
      fail<FitError>(Code::too_little_data, "multivariate chain ladder: the lines ", name(a),
                     " and ", name(b),
                     " are the same, or have the same link ratios. Leave one out, or add them up.");
    }
  }
  fail<FitError>(Code::too_little_data,
                 "multivariate chain ladder: no step has enough varying link ratios to estimate a "
                 "correlation, or one line follows from the others.");
}

/// Each line's own factor and sigma, with a given correlation.
template <std::floating_point Real>
JointStep separate_step(const std::vector<MackFit<Real>>& lines, Index j,
                        const StepRegressions& data, const Matrix<>& correlation) {
  const Index count = std::ssize(lines);
  JointStep step{Vector<>(count), correlation};
  for (Index k = 0; k < count; ++k) step.factors[k] = static_cast<double>(lines[k].factors()[j]);
  const auto known = [&](const MackFit<Real>& line) { return line.sigma(j) && line.factor_se(j); };
  if (!std::all_of(lines.begin(), lines.end(), known)) return step;

  const auto sigma = [&](Index k) { return static_cast<double>(lines[k].sigma(j).value_or(0)); };
  const auto sigma_over_volume = [&](Index k) {
    const DevelopmentStep<Real>& own = lines[k].steps()[j];
    return own.average ? sigma(k) / static_cast<double>(own.weight) : 0;
  };
  const Matrix<> xx = cross_products(data.x, data.x);
  step.covariance = matrix_of(
      count, count, [&](Index a, Index b) { return sigma(a) * correlation(a, b) * sigma(b); });
  step.factor_covariance = matrix_of(count, count, [&](Index a, Index b) {
    if (a == b) return std::pow(static_cast<double>(lines[a].factor_se(j).value_or(0)), 2);
    return sigma_over_volume(a) * correlation(a, b) * xx(a, b) * sigma_over_volume(b);
  });
  return step;
}

/// Twice the covariances between the lines' sums: `ladder_variance` with each square replaced by
/// the product for two lines (Merz and Wüthrich 2008).
template <std::floating_point Real>
std::optional<Variance<Real>> covariance_of_lines(const std::vector<JointStep>& steps,
                                                  const PortfolioFit<FactorFit<Real>>& all,
                                                  const std::vector<Weights<Real>>& sums) {
  const Index lines = std::ssize(sums);
  const Index origins = all.segments[0].value().forecast().origins();
  const auto zero = [](Index /*row*/, Index /*column*/) { return 0.0; };
  std::vector<Matrix<>> noise(steps.size(), matrix_of(origins, lines, zero));
  Matrix<> gradient = matrix_of(lines, std::ssize(steps), zero);
  std::vector<bool> needed(steps.size(), false);
  for (Index k = 0; k < lines; ++k) {
    const auto& projection = all.segments[k].value().projection();
    projection.effects(sums[k], [&](Index i, Index j, Real effect) {
      noise[j](i, k) = static_cast<double>(effect * std::sqrt(std::abs(projection(i, j))));
      gradient(k, j) += static_cast<double>(effect * projection(i, j));
      if (noise[j](i, k) != 0) needed[j] = true;
    });
  }
  Variance<> between;
  for (Index j = 0; j < std::ssize(steps); ++j) {
    const JointStep& step = steps[j];
    if (!needed[j]) continue;
    if (!step.covariance || !step.factor_covariance) return std::nullopt;
    const Matrix<> shared = cross_products(noise[j], noise[j]);
    for (Index a = 0; a < lines; ++a) {
      for (Index b = 0; b < a; ++b) {
        between.process += 2 * (*step.covariance)(a, b) * shared(a, b);
        between.parameter += 2 * (*step.factor_covariance)(a, b) * gradient(a, j) * gradient(b, j);
      }
    }
  }
  return Variance<Real>{static_cast<Real>(between.process), static_cast<Real>(between.parameter)};
}

}  // namespace runoff::detail

#pragma once

#include <cmath>
#include <runoff/core/dense.hpp>
#include <runoff/core/dependence.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <string>
#include <vector>

namespace runoff {

/// The correlations of these lines, in their order. Throws an OptionError if they cannot be
/// correlations. For a matrix that is not positive semi-definite it gives the nearest one that is.
template <detail::Deferred = double>
Matrix<> correlation_matrix(const Dependence& dependence, const std::vector<std::string>& lines);

/// The positive semi-definite matrix with a diagonal of 1 that differs least, in the sum of
/// squares, from a symmetric one (Higham 2002).
template <detail::Deferred = double>
Matrix<> nearest_correlation(const Matrix<>& matrix);

/// The same fits, with a total whose error is that of correlated segments: the root of the sum of
/// correlation(k, l) se(k) se(l). This replaces any dependence that their model gave them.
template <Fit F>
  requires std::same_as<RealOf<F>, double>
PortfolioFit<F> correlated(PortfolioFit<F> all, const Dependence& dependence) {
  std::vector<std::string> names;
  for (const auto& segment : all.segments) names.push_back(segment.name);
  all.between = [matrix = correlation_matrix(dependence, names)](
                    const PortfolioFit<F>& fits,
                    const std::vector<Weights<>>& sums) -> std::optional<Variance<>> {
    std::vector<Variance<>> own(sums.size());
    for (std::size_t k = 0; k < sums.size(); ++k) {
      if (sums[k].empty()) continue;
      const auto variance = variance_of(fits.segments[k].value(), sums[k]);
      if (!variance) return std::nullopt;
      own[k] = *variance;
    }
    // A segment's covariances are split into process and parameter as its own variance is.
    Variance<> between;
    for (Index k = 0; k < matrix.rows(); ++k) {
      const double whole = own[k].process + own[k].parameter;
      for (Index l = 0; l < matrix.rows() && whole > 0; ++l) {
        const double share =
            l == k ? 0 : matrix(k, l) * std::sqrt((own[l].process + own[l].parameter) / whole);
        between.process += share * own[k].process;
        between.parameter += share * own[k].parameter;
      }
    }
    return between;
  };
  return all;
}

namespace detail {

/// "Gaussian copula, with a correlation of 0.25".
inline std::string describe(const Dependence& dependence) {
  if (!dependence.correlation && dependence.matrix.empty() && !dependence.degrees_of_freedom)
    return "independent";
  return text(
      dependence.degrees_of_freedom
          ? text("a t copula with ", *dependence.degrees_of_freedom, " degrees of freedom, and ")
          : "a Gaussian copula with ",
      dependence.matrix.empty() ? text("a correlation of ", dependence.correlation.value_or(0))
                                : "a matrix of correlations");
}

/// For some of the lines that it was written for.
template <Deferred = double>
Dependence restricted(const Dependence& dependence, const std::vector<std::string>& all,
                      const std::vector<std::string>& kept);

}  // namespace detail

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/correlation.ipp>
#endif

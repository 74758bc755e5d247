#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/dense.hpp>
#include <runoff/core/types.hpp>

namespace runoff {

/// How well some Markov chains have mixed (Gelman and others 2013, chapter 11).
struct Mixing {
  double r_hat = 1;  ///< Split R-hat: near 1 when the halves of all chains agree.
  double effective_draws = 0;
};

/// `chains` has one chain of eight draws or more in each column.
inline Mixing mixing_of(const Matrix<>& chains) {
  const Index n = chains.rows() / 2;
  Matrix<> halves(n, 2 * chains.cols());
  halves << chains.topRows(n), chains.bottomRows(n);
  const auto count = static_cast<double>(halves.size());
  const Eigen::RowVectorXd means = halves.colwise().mean();
  halves.rowwise() -= means;
  const auto autocovariance = [&](Index lag) {
    return halves.topRows(n - lag).cwiseProduct(halves.bottomRows(n - lag)).sum() / count;
  };
  const double within = autocovariance(0) * static_cast<double>(n) / static_cast<double>(n - 1);
  const double overall = autocovariance(0) + ((means.array() - means.mean()).square().sum() /
                                              static_cast<double>(means.size() - 1));
  if (!(within > 0)) return {overall > 0 ? 1e9 : 1, overall > 0 ? 1 : count};

  // Geyer's sum: pairs of autocorrelations, while they stay positive and never rising.
  const auto correlation = [&](Index lag) {
    return lag == 0 ? 1 : 1 - ((within - autocovariance(lag)) / overall);
  };
  double time = -1;
  double pair = 2;
  for (Index lag = 0; lag + 1 < n; lag += 2) {
    pair = std::min(pair, correlation(lag) + correlation(lag + 1));
    if (pair <= 0) break;
    time += 2 * pair;
  }
  return {std::sqrt(overall / within), count / std::max(1.0, time)};
}

}  // namespace runoff

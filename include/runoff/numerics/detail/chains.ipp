#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/chains.hpp>
#include <vector>

namespace runoff {

RUNOFF_INLINE Mixing mixing_of(const Matrix<>& chains) {
  const Index n = chains.rows() / 2;
  const auto length = static_cast<double>(n);
  const auto halves = static_cast<double>(2 * chains.cols());
  std::vector<double> means;
  std::vector<double> centred;  // Each half of each chain in turn, less its mean.
  for (Index k = 0; k < 2 * chains.cols(); ++k) {
    const double* const half = &chains(k % 2 == 0 ? 0 : chains.rows() - n, k / 2);
    means.push_back(std::accumulate(half, half + n, 0.0) / length);
    for (Index t = 0; t < n; ++t) centred.push_back(half[t] - means.back());
  }
  const double count = halves * length;
  const auto autocovariance = [&](Index lag) {
    double sum = 0;
    for (const double* half = centred.data(); half != centred.data() + centred.size(); half += n)
      sum += std::inner_product(half + lag, half + n, half, 0.0);
    return sum / count;
  };
  const double mean = std::accumulate(means.data(), means.data() + means.size(), 0.0) / halves;
  double between = 0;
  for (const double one : means) between += (one - mean) * (one - mean) / (halves - 1);
  const double within = autocovariance(0) * length / (length - 1);
  const double overall = autocovariance(0) + between;
  if (!(within > 0)) return overall > 0 ? Mixing{1e9, 1} : Mixing{1, count};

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

#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <runoff/core/types.hpp>
#include <span>
#include <vector>

/// The chances of each delay from a claim's report to its payment. `reported` and `paid` are each
/// lag's shares of the ultimate.
namespace runoff::detail {

/// The expected number of payments at a lag, from the claims reported at lag `from` or later.
inline double payments_at(Index lag, std::span<const double> counts,
                          const std::vector<double>& delays, Index from = 0) {
  double sum = 0;
  for (Index r = std::max(from, lag + 1 - std::ssize(delays)); r < std::ssize(counts) && r <= lag;
       ++r)
    sum += counts[r] * delays[lag - r];
  return sum;
}

/// The share of the claims that is paid by the last lag.
inline double paid_by_last_lag(const std::vector<double>& reported,
                               const std::vector<double>& delays) {
  double share = 0;
  for (Index j = 0; j < std::ssize(reported); ++j) share += payments_at(j, reported, delays);
  return share;
}

/// The delays p that solve paid(j) = the sum over l of reported(j - l) p(l).
inline std::vector<double> delays_between(const std::vector<double>& reported,
                                          const std::vector<double>& paid) {
  std::vector<double> delays;
  for (std::size_t j = 0; j < paid.size(); ++j) {
    double rest = paid[j];
    for (std::size_t l = 0; l < j; ++l) rest -= reported[j - l] * delays[l];
    delays.push_back(rest / reported[0]);
  }
  return delays;
}

/// The first term that is negative, brings the sum to 1 or is the last takes what is left of 1.
inline void truncate_delays(std::vector<double>& delays) {
  double sum = 0;
  auto at = delays.begin();
  for (; at + 1 != delays.end() && *at >= 0 && sum + *at < 1; ++at) sum += *at;
  *at = 1 - sum;
  std::fill(at + 1, delays.end(), 0);
}

inline void rescale_delays(std::vector<double>& delays) {
  for (double& delay : delays) delay = std::max(0.0, delay);
  const double sum = std::accumulate(delays.begin(), delays.end(), 0.0);
  for (double& delay : delays) delay /= sum;
}

/// The largest gap between the share paid to date and that which the delays imply.
inline double delay_misfit(const std::vector<double>& reported, const std::vector<double>& paid,
                           const std::vector<double>& delays) {
  const double whole = paid_by_last_lag(reported, delays);
  double gap = 0;
  double largest = 0;
  for (Index j = 0; j < std::ssize(paid); ++j) {
    gap += paid[j] - (payments_at(j, reported, delays) / whole);
    largest = std::max(largest, std::abs(gap));
  }
  return largest;
}

/// Whether the counts fall by over 2% of their rises, as when claims are withdrawn.
inline bool often_withdrawn(const std::vector<double>& reported) {
  double rises = 0;
  double falls = 0;
  for (const double share : reported) {
    rises += std::max(0.0, share);
    falls += std::max(0.0, -share);
  }
  return falls > 0.02 * rises;
}

/// Delays that are not negative, by the EM rounds of Richardson (1972) and Lucy (1974) from equal
/// chances. Later rounds than these would fit only noise. A negative share counts as zero.
inline std::vector<double> smooth_delays(std::vector<double> reported,
                                         const std::vector<double>& paid) {
  constexpr int rounds = 30;
  const Index lags = std::ssize(paid);
  for (double& share : reported) share = std::max(0.0, share);
  std::vector<double> delays(paid.size(), 1);
  std::vector<double> actual_over_expected(paid.size());
  for (int pass = 0; pass < rounds; ++pass) {
    for (Index j = 0; j < lags; ++j) {
      const double expected = payments_at(j, reported, delays);
      actual_over_expected[j] = expected > 0 ? std::max(0.0, paid[j]) / expected : 0;
    }
    for (Index l = 0; l < lags; ++l) {
      const auto seen_end = reported.end() - l;
      const double weighted =
          std::inner_product(reported.begin(), seen_end, actual_over_expected.begin() + l, 0.0);
      delays[l] *= weighted / std::accumulate(reported.begin(), seen_end, 0.0);
    }
  }
  rescale_delays(delays);
  return delays;
}

}  // namespace runoff::detail

#pragma once

#include <concepts>
#include <numeric>
#include <optional>
#include <runoff/estimators/link_ratios.hpp>
#include <vector>

namespace runoff::detail {

/// Ranks less their mean. Equal values share a rank.
inline std::vector<double> centred_ranks(const std::vector<double>& values) {
  std::vector<double> ranks(values.size(), 0);
  for (std::size_t k = 0; k < values.size(); ++k) {
    for (const double other : values) {
      if (other < values[k]) ranks[k] += 0.5;
      if (other > values[k]) ranks[k] -= 0.5;
    }
  }
  return ranks;
}

inline double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

template <std::floating_point Real>
std::optional<double> used_ratio(const LinkRatios<Real>& ratios, Index origin, Index step) {
  const auto ratio = ratios(origin, step);
  if (!ratio || !ratios.used(origin, step)) return std::nullopt;
  return static_cast<double>(*ratio);
}

}  // namespace runoff::detail

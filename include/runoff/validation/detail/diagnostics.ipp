#pragma once

#include <algorithm>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/validation/diagnostics.hpp>

namespace runoff {

RUNOFF_INLINE std::vector<QuantilePair> normal_quantiles(const Residuals& residuals) {
  std::vector<double> sorted;
  for (const auto& one : residuals.cells) sorted.push_back(one.residual);
  std::sort(sorted.begin(), sorted.end());
  std::vector<QuantilePair> pairs;
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    const double position =
        (static_cast<double>(k) + 0.625) / (static_cast<double>(sorted.size()) + 0.25);
    pairs.push_back({detail::normal_quantile(position), sorted[k]});
  }
  return pairs;
}

}  // namespace runoff

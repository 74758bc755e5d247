#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/regression/two_way_design.hpp>
#include <runoff/risk/detail/sampling/models.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

template <Deferred Real>
std::vector<double> leverages_of(const OdpModel& model) {
  const auto origins = model.levels(&Cell::origin);
  const auto lags = model.levels(&Cell::lag);
  const auto rank = [](const std::vector<Index>& all, Index one) {
    return static_cast<int>(std::lower_bound(all.begin(), all.end(), one) - all.begin());
  };
  std::vector<typename BasicTwoWayDesign<Real>::Levels> rows;
  std::vector<double> weights;
  for (const OdpModel::Past& one : model.past) {
    if (!one.residual) continue;
    weights.push_back(std::abs(one.mean));
    rows.push_back({rank(origins, one.cell.origin), rank(lags, one.cell.lag)});
  }
  BasicTwoWayDesign<Real> design(std::move(rows), std::ssize(origins), std::ssize(lags));
  design.clear();
  for_blocks(design.rows(), [&](Index first, Index size) {
    RowBlock block(size);
    std::copy_n(&weights[first], size, block.data());
    design.add(first, block_of(size, 0), block);
  });
  if (design.unconnected() || !design.factor()) {
    fail<FitError>(
        Code::no_estimate,
        "ODP bootstrap: the cells that are left have no leverages. Scale by degrees of freedom.");
  }
  const Values spreads = design.spreads();
  for (Index k = 0; k < spreads.size(); ++k) weights[k] *= spreads[k];
  return weights;
}

}  // namespace runoff::detail

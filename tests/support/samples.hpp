#pragma once

#include <cmath>
#include <cstdint>
#include <runoff/core/portfolio.hpp>
#include <runoff/numerics/samplers.hpp>
#include <vector>

/// Positive increments with gamma noise around a decaying pattern. `step` is the lags in an origin.
inline runoff::Triangle<runoff::Incremental> random_triangle(runoff::Index origins,
                                                             runoff::Index lags, std::uint64_t seed,
                                                             double shape = 20,
                                                             runoff::Index step = 1) {
  using namespace runoff;
  Stream stream(seed);
  std::vector<Triangle<Incremental>::Row> rows(origins);
  for (Index i = 0; i < origins; ++i) {
    const double level = 1000 * (1 + draw_uniform(stream));
    for (Index j = 0; j < std::min(lags, step * (origins - i)); ++j) {
      const double mean = level * std::exp(-3 * static_cast<double>(j) / static_cast<double>(lags));
      rows[i].emplace_back(mean * draw_gamma(stream, shape) / shape);
    }
  }
  return from_rows<Incremental>(rows);
}

/// Segments "0", "1", ... of that kind, each with its own noise.
inline runoff::Portfolio<runoff::Incremental> random_portfolio(int segments, runoff::Index size,
                                                               std::uint64_t seed) {
  std::vector<runoff::Segment<runoff::Incremental>> all;
  for (int k = 0; k < segments; ++k)
    all.push_back({std::to_string(k),
                   random_triangle(size, size, (seed << 32U) + static_cast<std::uint64_t>(k))});
  return runoff::Portfolio<runoff::Incremental>(std::move(all));
}

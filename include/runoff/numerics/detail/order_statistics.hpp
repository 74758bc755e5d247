#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <runoff/core/types.hpp>
#include <span>
#include <vector>

namespace runoff::detail {

/// Calls `visit(value, bin)` for each value. The bins are of equal width from `low` on, and the two
/// at the ends take all that lies beyond.
template <class Visit>
void for_binned(std::span<const double> values, double low, double per_unit, int bins,
                const Visit& visit) {
  // Finding a run of bins first lets that be done by vector instructions.
  constexpr std::size_t run = 256;
  std::array<int, run> found{};
  const double last = bins - 1;
  for (std::size_t first = 0; first < values.size(); first += run) {
    const std::span<const double> part =
        values.subspan(first, std::min(run, values.size() - first));
    for (std::size_t k = 0; k < part.size(); ++k) {
      const double at = (part[k] - low) * per_unit;
      const double capped = at < last ? at : last;
      found[k] = static_cast<int>(capped > 0 ? capped : 0);
    }
    for (std::size_t k = 0; k < part.size(); ++k) visit(part[k], found[k]);
  }
}

/// The values that would stand at these places, counted from 0, if all were sorted. They must be
/// finite. A histogram shows which bins hold the places, and only the values in those are ordered.
inline std::vector<double> order_statistics(std::span<const double> values,
                                            const std::vector<Index>& places) {
  const int bins = values.size() < 2000 ? 1 : 2048;
  const auto start = values.first(std::min<std::size_t>(values.size(), 500));
  const auto [low, high] = std::minmax_element(start.begin(), start.end());
  // An origin that has run off has one value throughout.
  if (*low == *high &&
      std::all_of(values.begin(), values.end(), [same = *low](double one) { return one == same; }))
    return std::vector<double>(places.size(), *low);  // NOLINT(modernize-return-braced-init-list)
  const double per_unit = bins / std::clamp(*high - *low, 1e-300, 1e300);

  std::vector<Index> before(bins + 1, 0);
  for_binned(values, *low, per_unit, bins,
             [counts = &before[1]](double /*value*/, int bin) { ++counts[bin]; });
  std::partial_sum(before.begin(), before.end(), before.begin());
  const auto bin_of = [&](Index place) {
    return std::upper_bound(before.begin(), before.end(), place) - before.begin() - 1;
  };
  std::vector<std::vector<double>> held(bins);
  std::vector<unsigned char> wanted(bins, 0);
  for (const Index place : places) wanted[bin_of(place)] = 1;
  for_binned(values, *low, per_unit, bins, [&held, flags = wanted.data()](double value, int bin) {
    if (flags[bin] != 0) held[bin].push_back(value);
  });

  std::vector<double> found;
  for (const Index place : places) {
    std::vector<double>& bin = held[bin_of(place)];
    const auto at = bin.begin() + (place - before[bin_of(place)]);
    std::nth_element(bin.begin(), at, bin.end());
    found.push_back(*at);
  }
  return found;
}

}  // namespace runoff::detail

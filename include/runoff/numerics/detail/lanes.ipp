#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/poisson_quantile.hpp>
#include <runoff/numerics/lanes.hpp>
#include <runoff/numerics/samplers.hpp>
#include <type_traits>
#include <utility>

/// Each draw takes a fast pass over all lanes without branches, then finishes the few that were
/// rejected one at a time.
namespace runoff {

namespace detail {

/// Eigen's view of some lanes, for the functions that a compiler does not vectorise by itself.
inline Eigen::Map<ArrayOf<double>> mapped(Lanes& lanes, int count = lane_count) {
  return {&lanes[0], count};
}

inline Eigen::Map<const ArrayOf<double>> mapped(const Lanes& lanes, int count = lane_count) {
  return {&lanes[0], count};
}

/// A count of lanes that is known at compile time, where the others are an int.
using AllLanes = std::integral_constant<int, lane_count>;

using LaneWords = std::array<std::uint64_t, lane_count>;

template <std::convertible_to<int> Count>
LaneWords take_words(Stream& stream, Count count) {
  LaneWords words;
  const auto taken = stream.take(count);
  for (int k = 0; k < count; k += 4) std::memcpy(&words[k], &taken[k], 4 * sizeof(words[0]));
  return words;
}

/// Calls `settle(lane)` where the margin is not positive, which is seldom.
template <std::convertible_to<int> Count, std::invocable<int> Settle>
void for_doubtful(const Lanes& margin, Count count, const Settle& settle) {
  if (mapped(margin, count).minCoeff() > 0) return;
  const LaneList doubtful(count, [&](int k) { return margin[k] <= 0; });
  for (int k = 0; k < doubtful.size(); ++k) settle(doubtful[k]);
}

/// `meanwhile(k)` is called for every fourth lane, so that slow arithmetic can overlap the lookups.
template <std::convertible_to<int> Count, std::invocable<int> Meanwhile>
void fill_normal(Stream& stream, const LaneWords& bits, Count count, Lanes& out,
                 const Meanwhile& meanwhile) {
  const Ziggurat& tables = Ziggurat::get();
  Lanes room;
  for (int first = 0; first < count; first += 4) {
    meanwhile(first);
    for (int k = first; k < first + 4; ++k) {
      out[k] = tables.width(bits[k]);
      room[k] = tables.safe_width(bits[k]);
    }
  }
  for_lanes(count, [&](int k) {
    out[k] *= Ziggurat::place(bits[k]);
    room[k] -= std::abs(out[k]);
  });
  for_doubtful(room, count, [&](int k) { out[k] = tables.finish(stream, bits[k]); });
}

/// A gamma of shape a below 1 is one of shape a + 1 times a uniform to the power 1/a.
inline void shrink_small_shapes(Stream& stream, const Lanes& shape, int count, Lanes& out) {
  const LaneList low(count, [&](int k) { return shape[k] < 1; });
  const auto bits = stream.take(padded(low.size()));
  Lanes power;
  auto packed = mapped(power, padded(low.size()));
  for (int k = 0; k < packed.size(); ++k) power[k] = open_unit(bits[k]);
  packed = packed.log();
  for (int k = 0; k < low.size(); ++k)
    power[k] = std::max(-700.0, power[k] / std::max(shape[low[k]], 1e-300));
  packed = packed.exp();
  for (int k = 0; k < low.size(); ++k) out[low[k]] *= shape[low[k]] > 0 ? power[k] : 0;
}

/// Marsaglia and Tsang's method, with d and t as in `gamma_accepts`.
template <std::convertible_to<int> Count>
void fill_gamma(Stream& stream, const Lanes& shape, double least_shape, Count count, Lanes& out) {
  using Four = Eigen::Map<Eigen::Array<double, 4, 1>>;
  Lanes d;
  Lanes t;
  Lanes margin;
  for_lanes(count, [&](int k) { d[k] = shape[k] + (shape[k] < 1 ? 2.0 / 3 : -1.0 / 3); });
  const LaneWords bits = take_words(stream, count);
  fill_normal(stream, bits, count, t, [&](int k) {
    Four spread(&out[k]);
    spread = (1.0 / 3) / Four(&d[k]).sqrt();
  });
  // The first 12 bits of the uniform nearly always decide, so the rest are drawn only if needed.
  constexpr double step = 1.0 / 4096;
  for_lanes(count, [&](int k) {
    t[k] *= out[k];
    out[k] = d[k] * ((1 + t[k]) * (1 + t[k]) * (1 + t[k]));
    margin[k] = gamma_margin(d[k], t[k], Ziggurat::spare(bits[k]) + step);
  });
  for_doubtful(margin, count, [&](int k) {
    if (!gamma_accepts(d[k], t[k], Ziggurat::spare(bits[k]) + (step * draw_uniform(stream))))
      out[k] = draw_gamma(stream, std::max(1.0, d[k] + (1.0 / 3)));
  });
  if (least_shape < 1) shrink_small_shapes(stream, shape, count, out);
}

inline Lanes draw_uniforms(Stream& stream) {
  const LaneWords bits = take_words(stream, AllLanes());
  return Lanes::of([&](int k) { return open_unit(bits[k]); });
}

/// By inversion: the count is the number of values of the distribution function below a uniform.
inline void fill_small_poissons(Stream& stream, const Lanes& all, Lanes& out) {
  const Lanes mean =
      Lanes::of([&](int k) { return all[k] > 0 && all[k] < least_expanded ? all[k] : 0; });
  Lanes chance = (-1 * mean).exp();
  Lanes rest = draw_uniforms(stream) - chance;
  // Rounding could leave a uniform above every value. The chance of 45 or more is under 1e-23.
  for (int count = 1; count < 45 && mapped(std::as_const(rest)).maxCoeff() > 0; ++count) {
    const double inverse = 1.0 / count;
    for_lanes(lane_count, [&](int k) {
      out[k] += rest[k] > 0 ? 1 : 0;
      chance[k] *= mean[k] * inverse;
      rest[k] -= chance[k];
    });
  }
}

inline void fill_large_poissons(Stream& stream, const Lanes& mean, Lanes& out) {
  const Lanes z = draw_normals(stream);
  const Lanes root = mean.at_least(least_expanded).sqrt();
  Lanes guess;
  Lanes margin;
  for_lanes(lane_count, [&](int k) {
    guess[k] = poisson_guess(mean[k], root[k], 1 / root[k], z[k]);
    margin[k] = 0.5 - poisson_doubt(1 / root[k], z[k]);
  });
  Lanes counts;
  mapped(counts) = mapped(guess).floor().max(0);
  for_lanes(lane_count, [&](int k) {
    out[k] = mean[k] < least_expanded ? out[k] : counts[k];
    margin[k] -= std::abs(guess[k] - counts[k] - 0.5);
  });
  // Beyond a mean of 1e10 the doubt is less than the rounding of the guess.
  for_doubtful(margin, AllLanes(), [&](int k) {
    if (mean[k] >= least_expanded && mean[k] < 1e10)
      out[k] = poisson_count(mean[k], z[k], guess[k]);
  });
}

}  // namespace detail

RUNOFF_INLINE Lanes Lanes::sqrt() const {
  Lanes out;
  detail::mapped(out) = detail::mapped(*this).sqrt();
  return out;
}

RUNOFF_INLINE Lanes Lanes::exp() const {
  Lanes out;
  detail::mapped(out) = detail::mapped(*this).exp();
  return out;
}

RUNOFF_INLINE Lanes Lanes::log() const {
  Lanes out;
  detail::mapped(out) = detail::mapped(*this).log();
  return out;
}

RUNOFF_INLINE Lanes draw_normals(Stream& stream) {
  constexpr detail::AllLanes all;
  Lanes out;
  detail::fill_normal(stream, detail::take_words(stream, all), all, out, [](int /*lane*/) {});
  return out;
}

RUNOFF_INLINE Lanes draw_gammas(Stream& stream, const Lanes& shape) {
  Lanes out;
  if (const double least = detail::mapped(shape).minCoeff(); least > 0) {
    detail::fill_gamma(stream, shape, least, detail::AllLanes(), out);
    return out;
  }
  out = Lanes(0);
  const detail::LaneList live(lane_count, [&](int k) { return shape[k] > 0; });
  if (live.size() == 0) return out;
  Lanes packed(1e6);
  Lanes drawn;
  for (int k = 0; k < live.size(); ++k) packed[k] = shape[live[k]];
  const int count = detail::padded(live.size());
  detail::fill_gamma(stream, packed, detail::mapped(std::as_const(packed), count).minCoeff(), count,
                     drawn);
  for (int k = 0; k < live.size(); ++k) out[live[k]] = drawn[k];
  return out;
}

RUNOFF_INLINE Lanes draw_poissons(Stream& stream, const Lanes& mean) {
  Lanes out(0);
  const auto values = detail::mapped(mean);
  if (!(values.minCoeff() >= detail::least_expanded))
    detail::fill_small_poissons(stream, mean, out);
  if (!(values.maxCoeff() < detail::least_expanded)) detail::fill_large_poissons(stream, mean, out);
  return out;
}

}  // namespace runoff

#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <runoff/numerics/samplers.hpp>
#include <span>

/// Draws for many replicates side by side. Each takes a fast pass over all lanes without branches,
/// then finishes the few that were rejected one at a time.
namespace runoff::detail {

/// The number of replicates in a block, which share one Stream.
inline constexpr int lane_count = 64;

/// One quantity in each replicate of a block.
using Lanes = Eigen::Array<double, lane_count, 1>;

/// Several quantities, one a column.
using LaneTable = Eigen::Array<double, lane_count, Eigen::Dynamic>;

/// Some of the lanes, packed together, without touching the heap.
using PackedLanes = Eigen::Array<double, Eigen::Dynamic, 1, Eigen::ColMajor, lane_count, 1>;

/// Packed lanes come in fours, which keeps the work on them in whole vectors.
constexpr int padded(int count) { return (count + 3) / 4 * 4; }

/// The lanes, out of the first `count`, that pass a test.
class LaneList {
 public:
  template <class Test>
  LaneList(Eigen::Index count, const Test& test) {
    std::uint64_t passed = 0;
    for (std::uint64_t k = 0; k < static_cast<std::uint64_t>(count); ++k)
      passed |= static_cast<std::uint64_t>(test(static_cast<Eigen::Index>(k))) << k;
    int found = 0;
    for (; passed != 0; passed &= passed - 1) lanes_[found++] = std::countr_zero(passed);
    size_ = found;
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int operator[](int k) const { return lanes_[k]; }

 private:
  std::array<int, lane_count> lanes_;
  int size_;
};

using LaneWords = std::array<std::uint64_t, lane_count>;

/// A word for each of an array's lanes.
template <class Array>
LaneWords take_words(Stream& stream, const Array& lanes) {
  LaneWords words;
  const auto taken = stream.take(lanes.size());
  for (int k = 0; k < lanes.size(); k += 4) std::memcpy(&words[k], &taken[k], 4 * sizeof(words[0]));
  return words;
}

/// Calls `settle(lane)` where the margin is not positive, which is seldom.
template <class Array, class Settle>
void for_doubtful(const Array& margin, const Settle& settle) {
  if (margin.minCoeff() > 0) return;
  const LaneList doubtful(margin.size(), [&](Eigen::Index k) { return margin[k] <= 0; });
  for (int k = 0; k < doubtful.size(); ++k) settle(doubtful[k]);
}

template <class Array>
void fill_uniform(Stream& stream, Array& out) {
  const auto bits = stream.take(out.size());
  for (int k = 0; k < out.size(); ++k) out[k] = open_unit(bits[k]);
}

/// `meanwhile(k)` is called for every fourth lane, so that slow arithmetic can overlap the lookups.
template <class Array, class Meanwhile>
void fill_normal(Stream& stream, const LaneWords& bits, Array& out, const Meanwhile& meanwhile) {
  const Ziggurat& tables = Ziggurat::get();
  const Eigen::Index count = out.size();
  Array room(count);
  for (int first = 0; first < count; first += 4) {
    meanwhile(first);
    for (int k = first; k < first + 4; ++k) {
      out[k] = tables.width(bits[k]);
      room[k] = tables.safe_width(bits[k]);
    }
  }
  for (int k = 0; k < count; ++k) {
    out[k] *= Ziggurat::place(bits[k]);
    room[k] -= std::abs(out[k]);
  }
  for_doubtful(room, [&](int k) { out[k] = tables.finish(stream, bits[k]); });
}

/// A gamma of shape a below 1 is one of shape a + 1 times a uniform to the power 1/a.
template <class Array>
void shrink_small_shapes(Stream& stream, const Array& shape, Array& out) {
  const LaneList small(shape.size(), [&](Eigen::Index k) { return shape[k] < 1; });
  PackedLanes power(padded(small.size()));
  fill_uniform(stream, power);
  power = power.log();
  for (int k = 0; k < small.size(); ++k) power[k] /= std::max(shape[small[k]], 1e-300);
  power = power.max(-700).exp();
  for (int k = 0; k < small.size(); ++k) out[small[k]] *= shape[small[k]] > 0 ? power[k] : 0;
}

template <class Array>
void fill_gamma(Stream& stream, const Array& shape, double least_shape, Array& out) {
  const Eigen::Index count = shape.size();
  Array d(count);
  Array t(count);
  Array margin(count);
  for (int k = 0; k < count; ++k) d[k] = shape[k] + (shape[k] < 1 ? 2.0 / 3 : -1.0 / 3);
  const LaneWords bits = take_words(stream, shape);
  fill_normal(stream, bits, t, [&](int k) {
    out.template segment<4>(k) = (1.0 / 3) / d.template segment<4>(k).sqrt();
  });
  t *= out;
  out = d * (1 + t).cube();
  // The first 12 bits of the uniform nearly always decide, so the rest are drawn only if needed.
  constexpr double step = 1.0 / 4096;
  for (int k = 0; k < count; ++k)
    margin[k] = gamma_margin(d[k], t[k], Ziggurat::spare(bits[k]) + step);
  for_doubtful(margin, [&](int k) {
    if (!gamma_accepts(d[k], t[k], Ziggurat::spare(bits[k]) + (step * draw_uniform(stream))))
      out[k] = draw_gamma(stream, std::max(1.0, d[k] + (1.0 / 3)));
  });
  if (least_shape < 1) shrink_small_shapes(stream, shape, out);
}

inline Lanes draw_normals(Stream& stream) {
  Lanes out;
  fill_normal(stream, take_words(stream, out), out, [](int /*lane*/) {});
  return out;
}

/// Gammas with scale 1, for shapes of zero or more. Lanes of shape zero give 0, and cost little
/// when they are the most.
inline Lanes draw_gammas(Stream& stream, const Lanes& shape) {
  Lanes out;
  if (const double least = shape.minCoeff(); least > 0) {
    fill_gamma(stream, shape, least, out);
    return out;
  }
  out.setZero();
  const LaneList live(lane_count, [&](Eigen::Index k) { return shape[k] > 0; });
  if (live.size() == 0) return out;
  PackedLanes packed = PackedLanes::Constant(padded(live.size()), 1e6);
  PackedLanes drawn(packed.size());
  for (int k = 0; k < live.size(); ++k) packed[k] = shape[live[k]];
  fill_gamma(stream, packed, packed.minCoeff(), drawn);
  for (int k = 0; k < live.size(); ++k) out[live[k]] = drawn[k];
  return out;
}

inline Lanes draw_poissons(Stream& stream, const Lanes& mean) {
  Lanes out;
  for (int k = 0; k < lane_count; ++k) out[k] = draw_poisson(stream, mean[k]);
  return out;
}

/// Reads a word as a fraction and multiplies it by `size`, which is below 2^32. Returns the whole
/// part and leaves the rest.
inline std::uint64_t next_digit_by_halves(std::uint64_t& fraction, std::uint64_t size) {
  const std::uint64_t upper =
      ((fraction >> 32U) * size) + (((fraction & 0xFFFFFFFFU) * size) >> 32U);
  fraction *= size;
  return upper >> 32U;
}

/// The same in one multiplication, where the compiler has it.
inline std::uint64_t next_digit(std::uint64_t& fraction, std::uint64_t size) {
#ifdef __SIZEOF_INT128__
  const auto product = static_cast<__uint128_t>(fraction) * size;
  fraction = static_cast<std::uint64_t>(product);
  return static_cast<std::uint64_t>(product >> 64U);
#else
  return next_digit_by_halves(fraction, size);
#endif
}

template <int EachWord, class Use>
void for_digits(Stream& stream, std::uint64_t size, const Use& use) {
  const auto bits = stream.take(lane_count / EachWord);
  for (int k = 0; k < lane_count / EachWord; ++k) {
    std::uint64_t fraction = bits[k];
    for (int digit = 0; digit < EachWord; ++digit)
      use((EachWord * k) + digit, next_digit(fraction, size));
  }
}

/// Calls `use(lane, position)` with a random position below `size`, for each lane. A word gives
/// only as many as keeps their joint chances equal to within a part in four billion.
template <class Use>
void for_picks(Stream& stream, std::size_t size, const Use& use) {
  if (size <= 256) return for_digits<4>(stream, size, use);
  if (size <= 65536) return for_digits<2>(stream, size, use);
  for_digits<1>(stream, size, use);
}

using LanePicks = std::array<std::uint64_t, lane_count>;

inline LanePicks draw_picks(Stream& stream, std::size_t size) {
  LanePicks picks;
  for_picks(stream, size, [&](int lane, std::uint64_t position) { picks[lane] = position; });
  return picks;
}

inline Lanes picked(std::span<const double> pool, const LanePicks& picks) {
  Lanes out;
  for (int k = 0; k < lane_count; ++k) out[k] = pool[picks[k]];
  return out;
}

}  // namespace runoff::detail

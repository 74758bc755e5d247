#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <runoff/numerics/lanes.hpp>

/// Picks a random position for each lane.
namespace runoff::detail {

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

template <int EachWord, int Count = lane_count, class Use>
void for_digits(Stream& stream, std::uint64_t size, const Use& use) {
  const auto bits = stream.take(Count / EachWord);
  for (int k = 0; k < Count / EachWord; ++k) {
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

inline Lanes picked(const double* pool, const LanePicks& picks) {
  return Lanes::of([&](int k) { return pool[picks[k]]; });
}

}  // namespace runoff::detail

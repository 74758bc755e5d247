#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <runoff/numerics/lanes.hpp>

/// Picks out lanes by a test, and positions at random.
namespace runoff::detail {

/// The lanes, out of the first `count`, that pass a test.
class LaneList {
 public:
  template <class Test>
  LaneList(int count, const Test& test) {
    std::uint64_t passed = 0;
    for (std::uint64_t k = 0; k < static_cast<std::uint64_t>(count); ++k)
      passed |= static_cast<std::uint64_t>(test(static_cast<int>(k))) << k;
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

inline Lanes picked(const double* pool, const LanePicks& picks) {
  return Lanes::of([&](int k) { return pool[picks[k]]; });
}

}  // namespace runoff::detail

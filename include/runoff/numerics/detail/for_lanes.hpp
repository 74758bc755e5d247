#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>

namespace runoff::detail {

/// Calls `work(k)` for each k below `count`. A call must touch its own lane only, which lets the
/// compiler use vector instructions without first checking for overlap.
template <std::convertible_to<int> Count, std::invocable<int> Work>
[[gnu::always_inline]] inline void for_lanes(Count count, const Work& work) {
  const int end = count;
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
  for (int k = 0; k < end; ++k) work(k);
}

/// The next multiple of four. Work on so many numbers is done in whole vectors.
template <std::integral Count>
constexpr Count padded(Count count) {
  return (count + 3) / 4 * 4;
}

/// The lanes, out of the first `count`, that pass a test. There are at most 64.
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
  std::array<int, 64> lanes_;
  int size_;
};

}  // namespace runoff::detail

#pragma once

#include <concepts>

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

}  // namespace runoff::detail

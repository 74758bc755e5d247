#pragma once

#include <runoff/numerics/lanes.hpp>

namespace runoff::detail {

/// Whether any lane that has a solution is still changing by 1 or more.
inline bool any_moving(const Lanes& change, const Lanes& possible) {
  int count = 0;
  for (int k = 0; k < lane_count; ++k)
    count += static_cast<int>(change[k] >= 1) & static_cast<int>(possible[k] >= 0);
  return count > 0;
}

}  // namespace runoff::detail

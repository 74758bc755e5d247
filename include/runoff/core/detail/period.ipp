#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/period.hpp>

namespace runoff {

RUNOFF_INLINE std::string period_label(Month start, int months) {
  const int before = start.month() - 1;
  if (months == 12 && before == 0) return detail::text(start.year());
  if (months == 12) {
    const int next = detail::floor_mod(start.year() + 1, 100);
    return detail::text(start.year(), next < 10 ? "/0" : "/", next);
  }
  if ((months == 3 || months == 6) && before % months == 0) {
    return detail::text(start.year(), months == 3 ? "Q" : "H", (before / months) + 1);
  }
  return to_string(start);
}

}  // namespace runoff

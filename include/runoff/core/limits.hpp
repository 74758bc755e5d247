#pragma once

#include <cstddef>
#include <runoff/core/error.hpp>
#include <string_view>

namespace runoff::limits {

/// Origins or lags in a triangle: a century of months.
inline constexpr std::ptrdiff_t periods = 1'200;
/// Bytes in one line of a file.
inline constexpr std::size_t line_bytes = std::size_t{1} << 20U;
/// Fixed parameters in a regression.
inline constexpr std::ptrdiff_t parameters = 10'000;

}  // namespace runoff::limits

namespace runoff::detail {

inline void check_periods(std::ptrdiff_t count, std::string_view what) {
  if (count <= limits::periods) return;
  fail<LimitError>("the triangle would have ", count, " ", what, ", and the limit is ",
                   limits::periods, ". Look for a mistyped year, or use a coarser grain.");
}

inline void check_parameters(std::ptrdiff_t count) {
  if (count <= limits::parameters) return;
  fail<LimitError>("the model would have ", count, " fixed parameters, and the limit is ",
                   limits::parameters, ". Merge levels, or make the largest factor random.");
}

}  // namespace runoff::detail

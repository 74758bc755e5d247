#pragma once

#include <cmath>
#include <cstddef>
#include <runoff/core/error.hpp>
#include <string_view>

namespace runoff::limits {

/// Origins or lags in a triangle: a century of months.
inline constexpr std::ptrdiff_t periods = 1'200;
/// Bytes in one line of a file.
inline constexpr std::size_t line_bytes = std::size_t{1} << 20U;
/// Bytes that one job may take, unless its caller allows more.
inline constexpr std::size_t memory = std::size_t{2} << 30U;
/// Lines in a matrix of correlations.
inline constexpr std::ptrdiff_t correlated_lines = 2'000;
/// Fixed parameters in a regression.
inline constexpr std::ptrdiff_t parameters = 10'000;

}  // namespace runoff::limits

namespace runoff::detail {

inline void check_periods(std::ptrdiff_t count, std::string_view what) {
  if (count <= limits::periods) return;
  fail<LimitError>(Code::over_limit, "the triangle would have ", count, " ", what,
                   ", and the limit is ", limits::periods,
                   ". Look for a mistyped year, or use a coarser grain.");
}

/// Refuses a job before it allocates.
template <class Remedy>
void check_memory(double bytes, std::size_t budget, std::string_view job, const Remedy& remedy) {
  if (bytes <= static_cast<double>(budget)) return;
  fail<LimitError>(Code::over_budget, job, " would take ", std::ceil(bytes / 0x1p20),
                   " MiB, and the memory budget is ", budget >> 20U, " MiB. Raise the budget (",
                   mention("memory"), "), or ", remedy, ".");
}

inline void check_parameters(std::ptrdiff_t count) {
  if (count <= limits::parameters) return;
  fail<LimitError>(Code::over_limit, "the model would have ", count,
                   " fixed parameters, and the limit is ", limits::parameters,
                   ". Merge levels, or make the largest factor random.");
}

}  // namespace runoff::detail

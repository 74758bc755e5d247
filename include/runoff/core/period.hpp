#pragma once

#include <compare>
#include <runoff/core/detail/text.hpp>
#include <string>
#include <vector>

namespace runoff {

namespace detail {

/// Division and remainder that round towards minus infinity; `by` is positive.
constexpr int floor_div(int value, int by) { return (value / by) - (value % by < 0 ? 1 : 0); }
constexpr int floor_mod(int value, int by) { return value - (by * floor_div(value, by)); }

}  // namespace detail

/// The length of a period. Each value is its number of months.
enum class Grain { month = 1, quarter = 3, half_year = 6, year = 12 };

constexpr int months_in(Grain grain) { return static_cast<int>(grain); }

/// A month of a year. As an origin it stands for its first day, as a valuation for its last.
class Month {
 public:
  constexpr Month() = default;
  constexpr Month(int year, int month) : count_((12 * year) + month - 1) {}

  [[nodiscard]] constexpr int year() const { return detail::floor_div(count_, 12); }
  /// From 1 to 12.
  [[nodiscard]] constexpr int month() const { return detail::floor_mod(count_, 12) + 1; }

  friend constexpr Month operator+(Month from, int months) { return {0, from.count_ + months + 1}; }
  friend constexpr Month operator-(Month from, int months) { return from + (-months); }
  friend constexpr int operator-(Month to, Month from) { return to.count_ - from.count_; }
  friend constexpr auto operator<=>(const Month&, const Month&) = default;

 private:
  int count_ = 0;
};

constexpr int days_in(Month month) {
  const int year = month.year();
  const int number = month.month();
  if (number == 2) return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
  return number == 4 || number == 6 || number == 9 || number == 11 ? 30 : 31;
}

/// "2024-06".
inline std::string to_string(Month month) {
  return detail::text(month.year(), month.month() < 10 ? "-0" : "-", month.month());
}

/// The first month of the period that holds `month`, in years that begin in month `fiscal_start`.
constexpr Month period_start(Month month, int months, int fiscal_start = 1) {
  return month - detail::floor_mod(month - Month{0, fiscal_start}, months);
}

/// "2024", "2024H1", "2024Q3", "2024/25" for a fiscal year, and otherwise the first month.
std::string period_label(Month start, int months);

/// Places a triangle in time. Lag j of origin i is valued `first_age + j * lag_months` months after
/// `origin_starts[i]` begins.
struct Timeline {
  std::vector<Month> origin_starts = {};
  int origin_months = 12;
  int lag_months = 12;
  int first_age = 12;

  friend bool operator==(const Timeline&, const Timeline&) = default;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/period.ipp>
#endif

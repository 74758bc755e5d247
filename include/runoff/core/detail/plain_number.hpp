#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

namespace runoff::detail {

/// `plain_number` for a standard library whose `from_chars` has no floating types. `strtod` does
/// the rounding. It is given whole digits and an exponent, so the locale's decimal mark is not
/// used.
inline std::optional<double> plain_number_by_strtod(std::string_view words) {
  const auto take = [&](char mark) {
    const bool found = words.starts_with(mark);
    if (found) words.remove_prefix(1);
    return found;
  };
  const auto take_digits = [&] {
    const std::string_view run = words.substr(0, words.find_first_not_of("0123456789"));
    words.remove_prefix(run.size());
    return run;
  };
  const bool negative = take('-');
  std::string digits(take_digits());
  const std::string_view fraction = take('.') ? take_digits() : std::string_view();
  digits += fraction;
  if (digits.empty()) return std::nullopt;

  long long exponent = 0;
  if (take('e') || take('E')) {
    const bool down = !take('+') && take('-');
    const std::string_view power = take_digits();
    if (power.empty()) return std::nullopt;
    for (const char c : power) exponent = std::min((10 * exponent) + (c - '0'), 1'000'000'000LL);
    if (down) exponent = -exponent;
  }
  if (!words.empty()) return std::nullopt;

  const bool zero = digits.find_first_not_of('0') == std::string::npos;
  digits.append("e").append(std::to_string(exponent - std::ssize(fraction)));
  const double size = std::strtod(digits.c_str(), nullptr);
  if (!std::isfinite(size) || (size == 0 && !zero)) return std::nullopt;
  return negative ? -size : size;
}

/// Up to 15 digits, perhaps with a point. They and the power of ten are both exact as doubles, so
/// one division gives the nearest (Clinger 1990).
inline std::optional<double> short_decimal(std::string_view words) {
  if (words.empty() || words.size() > 15 || words == ".") return std::nullopt;
  std::int64_t digits = 0;
  std::int64_t power = 0;
  for (const char c : words) {
    if (c == '.' && power == 0) {
      power = 1;
      continue;
    }
    if (c < '0' || c > '9') return std::nullopt;
    digits = (10 * digits) + (c - '0');
    power *= 10;
  }
  return static_cast<double>(digits) / static_cast<double>(std::max<std::int64_t>(power, 1));
}

/// The nearest double to text such as "-12.5" or "3e-4", whatever the locale. Empty if there is
/// anything else in the text, or if the number overflows or underflows to zero.
inline std::optional<double> plain_number(std::string_view words) {
  if (const auto usual = short_decimal(words)) return usual;
#ifdef __cpp_lib_to_chars
  double value = 0;
  const auto [end, error] = std::from_chars(words.data(), words.data() + words.size(), value);
  if (error != std::errc() || end != words.data() + words.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
#else
  return plain_number_by_strtod(words);
#endif
}

}  // namespace runoff::detail

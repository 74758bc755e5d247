#pragma once

#include <optional>
#include <runoff/core/detail/format.hpp>
#include <runoff/core/detail/nearest.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {

/// Text that is safe to show on a terminal. A control character is spelled out as its code, and a
/// byte that is not UTF-8 is replaced.
inline std::string printable(std::string_view words) { return detail::printable(words); }

/// "there is no line 'moter'. The nearest is 'motor'."
inline std::string unknown_name(std::string_view what, std::string_view name,
                                const std::vector<std::string>& known) {
  return detail::no_such(what, name, known);
}

/// A finite number to so many significant digits, whatever the locale. Empty: the fewest that read
/// back as the same number, as in CSV and JSON.
inline std::string format_number(double value, std::optional<int> digits = std::nullopt) {
  if (!digits) return detail::exact(value);
  if (*digits < 1 || *digits > 17) {
    detail::fail<OptionError>(Code::out_of_range, "a number has 1 to 17 significant digits, not ",
                              *digits, ".");
  }
  return detail::significant(value, *digits);
}

}  // namespace runoff

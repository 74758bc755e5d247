#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace runoff::detail {

inline void append(std::string& out, std::string_view part) { out += part; }

template <std::integral Whole>
void append(std::string& out, Whole part) {
  out += std::to_string(part);
}

template <std::floating_point Real>
void append(std::string& out, Real part) {
  std::array<char, 32> digits{};
  const int precision = sizeof(Real) < sizeof(double) ? 7 : 10;
  const auto end = std::to_chars(digits.data(), digits.data() + digits.size(),
                                 static_cast<double>(part), std::chars_format::general, precision);
  out.append(digits.data(), end.ptr);
}

/// Joins words and numbers into a message, whatever the locale.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::string out;
  (append(out, parts), ...);
  return out;
}

/// "1 cell", "3 cells".
inline std::string counted(std::ptrdiff_t count, std::string_view noun) {
  return text(count, " ", noun, count == 1 ? "" : "s");
}

/// The first `most` items, and how many more there are.
inline std::string listed(const std::vector<std::string>& items, std::string_view between = ", ",
                          std::size_t most = 8) {
  std::string out;
  for (std::size_t k = 0; k < items.size() && k < most; ++k) {
    if (k > 0) out += between;
    out += items[k];
  }
  if (items.size() > most) out += text(" and ", items.size() - most, " more");
  return out;
}

/// The user's text in quotes, cut between characters if it is long.
inline std::string in_quotes(std::string_view words) {
  std::size_t end = 60;
  if (words.size() <= end) return text("'", words, "'");
  while (end > 0 && (static_cast<unsigned char>(words[end]) & 0xC0U) == 0x80U) --end;
  return text("'", words.substr(0, end), "...'");
}

}  // namespace runoff::detail

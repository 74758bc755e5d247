#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/core/error.hpp>
#include <string>
#include <string_view>

/// Numbers and the user's text, made safe for each kind of output.
namespace runoff::detail {

template <class Real, class... Format>
std::string digits_of(Real value, Format... format) {
  if (!std::isfinite(value))
    fail<InputError>(Code::invalid_value, "a number to be written is not finite.");
  std::array<char, 400> buffer{};
  const auto end = std::to_chars(buffer.data(), buffer.data() + buffer.size(),
                                 value == 0 ? Real{0} : value, format...);
  return {buffer.data(), end.ptr};
}

/// The shortest text that reads back as the same number.
template <std::floating_point Real>
std::string exact(Real value) {
  const bool ordinary = std::abs(value) >= Real{1} && std::abs(value) < static_cast<Real>(1e15);
  return ordinary ? digits_of(value, std::chars_format::fixed) : digits_of(value);
}

inline std::string significant(double value, int digits) {
  return digits_of(value, std::chars_format::general, digits);
}

/// "1,234.50".
inline std::string grouped(double value, int decimals) {
  if (std::abs(value) >= 1e18) return significant(value, 7);
  std::string out = digits_of(std::abs(value), std::chars_format::fixed, decimals);
  for (auto at = static_cast<std::ptrdiff_t>(std::min(out.find('.'), out.size())) - 3; at > 0;
       at -= 3)
    out.insert(at, ",");
  return value < 0 && out.find_first_of("123456789") != std::string::npos ? "-" + out : out;
}

/// Control characters, and the marks that reorder or break a line.
constexpr bool is_control(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
         (c >= 0x2066 && c <= 0x2069);
}

inline std::string hex_escape(char32_t c) {
  std::string out = "\\u";
  for (unsigned shift = 16; shift > 0; shift -= 4)
    out += "0123456789abcdef"[(c >> (shift - 4)) & 0xFU];
  return out;
}

/// Rewrites each character for which `escape` returns text. Bytes that are not UTF-8 become U+FFFD.
template <class Escape>
std::string escaped(std::string_view words, const Escape& escape) {
  std::string out;
  while (!words.empty()) {
    const char32_t c = take_utf8(words).value_or(U'\uFFFD');
    const std::string other = escape(c);
    if (other.empty()) {
      append_utf8(out, c);
    } else {
      out += other;
    }
  }
  return out;
}

/// Columns on a terminal: none for a combining mark, two for East Asian scripts.
inline std::size_t display_width(std::string_view words) {
  std::size_t width = 0;
  while (!words.empty()) {
    const char32_t c = take_utf8(words).value_or(U'?');
    const bool wide = (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60) || c >= 0x1F300;
    width += (c >= 0x300 && c < 0x370 ? 0U : 1U) + (wide ? 1U : 0U);
  }
  return width;
}

/// Whether a cell begins with an apostrophe that only marks it as text: one before what a
/// spreadsheet would take for a formula, a number or a date. That of 's-Hertogenbosch is its own.
inline bool has_text_mark(std::string_view cell) {
  if (cell.size() < 2 || cell[0] != '\'') return false;
  const std::string_view rest = cell.substr(1);
  if (rest.find_first_of("=+-@'") == 0 || blank_length(rest, false) > 0) return true;
  const bool opens_word = rest[0] >= 'a' && rest[0] <= 'z';
  return !opens_word && std::any_of(rest.begin(), rest.end(), is_digit);
}

/// A spreadsheet would run a cell that starts with = + - or @, so an apostrophe marks it as text.
/// runoff's reader takes the apostrophe off again.
inline std::string csv_text(std::string_view words) {
  std::string cell = escaped(words, [](char32_t c) {
    if (c == U'"') return std::string("\"\"");
    return is_control(c) && c != U'\n' && c != U'\t' ? hex_escape(c) : std::string();
  });
  const std::string_view start = trimmed(cell);
  const bool indented = blank_length(cell, false) > 0;
  if (start.find_first_of("=+-@") == 0 || has_text_mark(start) || indented) cell.insert(0, "'");
  return cell.find_first_of("\",;|\t\n") == std::string::npos ? cell : text("\"", cell, "\"");
}

/// Text for a terminal, with control characters spelled out as \u001b.
inline std::string printable(std::string_view words) {
  return escaped(words, [](char32_t c) { return is_control(c) ? hex_escape(c) : std::string(); });
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace runoff::detail {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr unsigned byte(char c) { return static_cast<unsigned char>(c); }

inline void append_utf8(std::string& out, char32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const unsigned more = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  out += static_cast<char>((0xFF80U >> more) | (code >> (6 * more)));
  for (unsigned k = more; k-- > 0;) out += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
}

/// Takes one character off the front of non-empty text. If that is not UTF-8, takes one byte and
/// returns nothing.
inline std::optional<char32_t> take_utf8(std::string_view& words) {
  const std::string_view from = words;
  const unsigned lead = byte(from[0]);
  words.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t more = 1U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || from.size() <= more) return std::nullopt;
  char32_t code = lead & (0x3FU >> more);
  for (std::size_t k = 1; k <= more; ++k) {
    if ((byte(from[k]) & 0xC0U) != 0x80U) return std::nullopt;
    code = (code << 6U) | (byte(from[k]) & 0x3FU);
  }
  const bool overlong = (more == 2 && code < 0x800) || (more == 3 && code < 0x10000);
  if (overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return std::nullopt;
  words.remove_prefix(more);
  return code;
}

inline bool is_utf8(std::string_view words) {
  while (!words.empty()) {
    if (!take_utf8(words)) return false;
  }
  return true;
}

/// East Asian keyboards type full-width digits, U+FF10 to U+FF19.
inline std::string with_plain_digits(std::string_view words) {
  std::string out;
  while (!words.empty()) {
    const char32_t c = take_utf8(words).value_or(U'\uFFFD');
    append_utf8(out, c >= 0xFF10 && c <= 0xFF19 ? c - 0xFF10 + U'0' : c);
  }
  return out;
}

/// The length of the blank at one end of the text, or 0. No-break, thin and zero-width spaces
/// count.
inline std::size_t blank_length(std::string_view words, bool at_end) {
  if (words.empty()) return 0;
  const unsigned edge = byte(at_end ? words.back() : words.front());
  if (edge < 0x80) return edge == ' ' || (edge >= '\t' && edge <= '\r') || edge == 0x1A ? 1 : 0;
  // U+00A0, U+202F, U+2009, U+2007, U+200B, U+3000 and U+FEFF, in UTF-8.
  for (const std::string_view blank : {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x87",
                                       "\xE2\x80\x8B", "\xE3\x80\x80", "\xEF\xBB\xBF"}) {
    if (at_end ? words.ends_with(blank) : words.starts_with(blank)) return blank.size();
  }
  return 0;
}

inline std::string_view trimmed(std::string_view words) {
  while (const auto length = blank_length(words, false)) words.remove_prefix(length);
  while (const auto length = blank_length(words, true)) words.remove_suffix(length);
  return words;
}

inline std::string lowered(std::string_view words) {
  std::string out(words);
  for (char& c : out) c = lower(c);
  return out;
}

/// Only the ASCII letters and digits, in lower case. What is left is the same in every code page.
inline std::string folded(std::string_view words) {
  std::string out;
  for (const char c : words) {
    if (is_digit(c) || is_letter(c)) out += lower(c);
  }
  return out;
}

/// Whether `word` is in a list of words separated by spaces. A listed word that ends in * is a
/// prefix.
inline bool among(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::string_view one = list.substr(0, list.find(' '));
    if (one.ends_with('*') ? word.starts_with(one.substr(0, one.size() - 1)) : word == one)
      return true;
    list.remove_prefix(std::min(list.size(), one.size() + 1));
  }
  return false;
}

}  // namespace runoff::detail

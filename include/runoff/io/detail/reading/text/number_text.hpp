#pragma once

#include <algorithm>
#include <optional>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <string>
#include <string_view>

namespace runoff::detail {

inline constexpr char32_t minus_sign = 0x2212;
inline constexpr char32_t en_dash = 0x2013;
inline constexpr char32_t right_quote = 0x2019;  ///< The Swiss thousands mark.

/// The signs in UTF-8 are those of the euro, pound, yen, rupee, won, rouble, lira and shekel, the
/// general sign and the full-width yen. Then come the zloty and the koruna, each also as it looks
/// when code page 1250 is read as 1252.
inline bool is_currency(std::string_view sign) {
  std::string word = lowered(sign);
  if (word.ends_with('.')) word.pop_back();
  return among(word,
               "$ r$ us$ c$ ca$ a$ au$ nz$ hk$ s$ kr fr ft lei usd eur gbp chf jpy cny inr cad aud "
               "nzd sek nok dkk pln czk huf ron brl mxn zar sgd hkd "
               "\xE2\x82\xAC \xC2\xA3 \xC2\xA5 \xE2\x82\xB9 \xE2\x82\xA9 \xE2\x82\xBD \xE2\x82\xBA "
               "\xE2\x82\xAA \xC2\xA4 \xEF\xBF\xA5 "
               "z\xC5\x82 z\xC2\xB3 k\xC4\x8D k\xC3\xA8");
}

/// Takes signs, brackets and a currency from around the digits. Returns whether the number is
/// negative, or nothing if something else is there.
inline std::optional<bool> read_affixes(std::string_view before, std::string_view after) {
  int minus = 0;
  int open = 0;
  int close = 0;
  std::string rest;
  for (std::string_view part : {before, after}) {
    const bool leading = part.data() == before.data();
    while (!(part = trimmed(part)).empty()) {
      const char32_t c = take_utf8(part).value_or(U'?');
      if (c == U'-' || c == minus_sign || c == en_dash) {
        ++minus;
      } else if (leading && c == U'(') {
        ++open;
      } else if (!leading && c == U')') {
        ++close;
      } else if (c != U'+' || !leading) {
        append_utf8(rest, c);
      }
    }
  }
  if (open != close || open + minus > 1 || !(rest.empty() || is_currency(rest)))
    return std::nullopt;
  return open + minus == 1;
}

/// Drops thousands marks from a whole number. Groups have three digits, or two before the last as
/// in India.
inline std::optional<std::string> ungrouped(std::string_view whole, char point_or_comma) {
  std::string digits;
  std::size_t group = 0;
  std::size_t marks = 0;
  while (!whole.empty()) {
    if (is_digit(whole[0])) {
      digits += whole[0];
      ++group;
      whole.remove_prefix(1);
      continue;
    }
    const bool blank = blank_length(whole, false) > 0;
    const char32_t mark = take_utf8(whole).value_or(U'?');
    if (!blank && mark != U'\'' && mark != right_quote && mark != byte(point_or_comma))
      return std::nullopt;
    if (group > 3 || group < (marks == 0 ? 1U : 2U) || digits[0] == '0') return std::nullopt;
    ++marks;
    group = 0;
  }
  if (marks > 0 && group != 3) return std::nullopt;
  return digits;
}

/// A number with `point` as its decimal mark, and perhaps thousands marks, a currency or brackets.
inline std::optional<double> formatted_number(std::string_view cell, char point) {
  std::size_t from = cell.find_first_of("0123456789");
  if (from == std::string_view::npos) return std::nullopt;
  const std::size_t to = cell.find_last_of("0123456789") + 1;
  if (from > 0 && cell[from - 1] == point && (from == 1 || !is_letter(cell[from - 2]))) --from;
  const auto negative = read_affixes(
      cell.substr(0, from), cell.substr(to + (cell.substr(to).starts_with(point) ? 1 : 0)));
  const std::string_view body = cell.substr(from, to - from);
  const std::size_t whole = std::min({body.find(point), body.find_first_of("eE"), body.size()});
  auto digits = ungrouped(body.substr(0, whole), point == '.' ? ',' : '.');
  const bool scientific = body.find_first_of("eE") != std::string_view::npos;
  if (!negative || !digits || (scientific && digits->size() != whole)) return std::nullopt;
  std::string rest(body.substr(whole));
  if (rest.starts_with(point)) rest[0] = '.';
  const auto value = plain_number(*digits + rest);
  if (!value) return std::nullopt;
  return *negative ? 0 - *value : *value;
}

}  // namespace runoff::detail

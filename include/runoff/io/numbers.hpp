#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <runoff/io/table_reader.hpp>
#include <string>
#include <string_view>

namespace runoff {

namespace detail {

/// The last two are how złoty and koruna look when code page 1250 is read as 1252.
inline bool is_currency(std::string_view sign) {
  std::string word(sign);
  for (char& c : word) c = lower(c);
  if (word.ends_with('.')) word.pop_back();
  return among(word,
               "$ € £ ¥ ₹ ₩ ₽ ₺ ₪ ¤ ￥ r$ us$ c$ ca$ a$ au$ nz$ hk$ s$ kr fr ft zł kč lei usd eur "
               "gbp chf jpy "
               "cny inr cad aud nzd sek nok dkk pln czk huf ron brl mxn zar sgd hkd z³ kè");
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
      if (c == U'-' || c == U'−' || c == U'–') {
        ++minus;
      } else if (c == (leading ? U'(' : U')')) {
        ++(leading ? open : close);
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
    if (!blank && mark != U'\'' && mark != U'’' && mark != byte(point_or_comma))
      return std::nullopt;
    if (group > 3 || group < (marks++ == 0 ? 1U : 2U) || digits[0] == '0') return std::nullopt;
    group = 0;
  }
  if (marks > 0 && group != 3) return std::nullopt;
  return digits;
}

inline std::optional<double> plain_number(std::string_view digits) {
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

}  // namespace detail

/// A finite number as a spreadsheet may write it: `1 234,50 zł`, `($1,234.50)`, `1.2e6`, `5-`.
inline std::optional<double> parse_number(std::string_view cell,
                                          DecimalMark decimal = DecimalMark::point) {
  const char point = decimal == DecimalMark::point ? '.' : ',';
  if (point == '.' || cell.find('.') == std::string_view::npos) {
    if (const auto value = detail::plain_number(cell)) return value;
  }
  std::size_t from = cell.find_first_of("0123456789");
  if (from == std::string_view::npos) return std::nullopt;
  const std::size_t to = cell.find_last_of("0123456789") + 1;
  if (from > 0 && cell[from - 1] == point && (from == 1 || !detail::is_letter(cell[from - 2])))
    --from;
  const auto negative = detail::read_affixes(
      cell.substr(0, from), cell.substr(to + (cell.substr(to).starts_with(point) ? 1 : 0)));
  const std::string_view body = cell.substr(from, to - from);
  const std::size_t whole = std::min({body.find(point), body.find_first_of("eE"), body.size()});
  auto digits = detail::ungrouped(body.substr(0, whole), point == '.' ? ',' : '.');
  const bool scientific = body.find_first_of("eE") != std::string_view::npos;
  if (!negative || !digits || (scientific && digits->size() != whole)) return std::nullopt;
  std::string rest(body.substr(whole));
  if (rest.starts_with(point)) rest[0] = '.';
  const auto value = detail::plain_number(*digits + rest);
  if (!value) return std::nullopt;
  return *negative ? 0 - *value : *value;
}

namespace detail {

/// What a cell of a table holds.
struct Entry {
  enum class Kind : unsigned char { blank, number, dash, not_a_number };
  Kind kind = Kind::blank;
  double value = 0;
};

/// Reads a file's numbers with one decimal mark, which it learns from those that allow only one.
class NumberReader {
 public:
  NumberReader(std::optional<DecimalMark> given, char delimiter)
      : mark_(given), comma_delimited_(delimiter == ',') {}

  void learn(std::string_view cell) {
    if (mark_ || cell.find_first_of(".,") == std::string_view::npos) return;
    const bool point = parse_number(cell, DecimalMark::point).has_value();
    if (point != parse_number(cell, DecimalMark::comma).has_value())
      mark_ = point ? DecimalMark::point : DecimalMark::comma;
  }

  /// Empty if the cell is text.
  std::optional<Entry> try_read(std::string_view cell, const Place& place) {
    if (cell.empty()) return Entry{};
    learn(cell);
    const auto value = parse_number(cell, mark_.value_or(DecimalMark::point));
    if (!value) return placeholder(cell);
    if (!mark_ && cell.find_first_of(".,") != std::string_view::npos) settle(cell, place);
    return Entry{Entry::Kind::number, *value};
  }

  Entry read(std::string_view cell, const Place& place) {
    if (const auto entry = try_read(cell, place)) return *entry;
    refuse(cell, place);
  }

  /// A cell that must have a value. A dash is zero.
  double require(std::string_view cell, const Place& place) {
    const Entry entry = read(cell, place);
    if (entry.kind == Entry::Kind::number || entry.kind == Entry::Kind::dash) return entry.value;
    fail<InputError>(place.name(), ": a number is needed, but the cell is ",
                     cell.empty() ? "empty" : in_quotes(cell), ".");
  }

  [[noreturn]] void refuse(std::string_view cell, const Place& place,
                           std::string_view what = {}) const {
    const bool other_mark =
        parse_number(cell, DecimalMark::point) || parse_number(cell, DecimalMark::comma);
    fail<InputError>(
        place.name(), what, ": ", in_quotes(cell),
        other_mark
            ? " does not have the decimal mark of the other numbers. Mend it, or give --decimal."
            : " is not a finite number.");
  }

  [[nodiscard]] const Notes& notes() const { return notes_; }

  /// Whether the cell is a number under either mark.
  static bool numeric(std::string_view cell) {
    return parse_number(cell) || parse_number(cell, DecimalMark::comma);
  }

 private:
  static std::optional<Entry> placeholder(std::string_view cell) {
    const std::string word = folded(cell);
    if (word == "nan") return Entry{Entry::Kind::not_a_number};
    if (cell == "." || among(word, "na null none")) return Entry{};
    for (const std::string_view dash : {"--", "-", "–", "—", "−"}) {
      const auto at = cell.find(dash);
      if (at == std::string_view::npos) continue;
      const auto rest = text(trimmed(cell.substr(0, at)), trimmed(cell.substr(at + dash.size())));
      if (rest.empty() || is_currency(rest)) return Entry{Entry::Kind::dash};
    }
    return std::nullopt;
  }

  /// Nothing so far tells a decimal mark from a thousands mark. Between commas the mark is a point.
  void settle(std::string_view cell, const Place& place) {
    if (parse_number(cell, DecimalMark::point) == parse_number(cell, DecimalMark::comma)) return;
    if (!comma_delimited_) {
      fail<InputError>(place.name(), ": ", in_quotes(cell),
                       " could have a decimal mark or a thousands mark. "
                       "Give --decimal point or --decimal comma.");
    }
    mark_ = DecimalMark::point;
    if (cell.find(',') == std::string_view::npos) return;
    notes_.push_back(
        text("The comma in ", in_quotes(cell),
             " was read as a thousands mark. If it is a decimal mark, give --decimal comma."));
  }

  std::optional<DecimalMark> mark_;
  bool comma_delimited_;
  Notes notes_;
};

}  // namespace detail
}  // namespace runoff

#pragma once

#include <runoff/io/detail/reading/rows/row.hpp>
#include <runoff/io/detail/reading/rows/sheet_text.hpp>
#include <runoff/io/numbers.hpp>

namespace runoff::detail {

/// What a cell of a table holds.
struct Entry {
  enum class Kind : unsigned char { blank, number, dash, not_a_number };
  Kind kind = Kind::blank;
  double value = 0;
};

inline std::string_view without_percent(std::string_view cell) {
  if (cell.ends_with('%')) cell.remove_suffix(1);
  return cell;
}

/// Reads a file's numbers with one decimal mark, which it learns from those that allow only one.
class NumberReader {
 public:
  NumberReader(std::optional<DecimalMark> given, char delimiter)
      : mark_(given), comma_delimited_(delimiter == ',') {}

  void learn(std::string_view cell) {
    if (mark_ || !has_mark(cell)) return;
    const bool point = parse_number(cell, DecimalMark::point).has_value();
    if (point != parse_number(cell, DecimalMark::comma).has_value())
      mark_ = point ? DecimalMark::point : DecimalMark::comma;
  }

  /// The cell's number by what is known so far, with no remark or refusal.
  [[nodiscard]] std::optional<double> peek(std::string_view cell) const {
    return parse_number(cell, mark_.value_or(DecimalMark::point));
  }

  /// Empty if the cell is text.
  std::optional<Entry> try_read(std::string_view cell, const Place& place) {
    if (cell.empty()) return Entry{};
    learn(cell);
    const auto value = parse_number(cell, mark_.value_or(DecimalMark::point));
    if (!value) return placeholder(cell);
    if (!mark_ && has_mark(cell)) settle(cell, place);
    return Entry{Entry::Kind::number, *value};
  }

  std::optional<Entry> try_read(const Row& row, std::size_t column) {
    if (const double number = row.number(column); std::isfinite(number))
      return Entry{Entry::Kind::number, number};
    return try_read(row[column], row.place(column));
  }

  /// Divides a number with a percent sign by 100. One without is refused, unless it is zero.
  std::optional<Entry> try_read_percent(std::string_view cell, const Place& place) {
    auto entry = try_read(without_percent(cell), place);
    if (!entry || entry->value == 0) return entry;
    if (!cell.ends_with('%'))
      place.refuse(Code::unreadable_number, in_quotes(cell), " lacks the others' percent sign.");
    entry->value /= 100;
    return entry;
  }

  Entry read(std::string_view cell, const Place& place) {
    if (const auto entry = try_read(cell, place)) return *entry;
    refuse(cell, place);
  }

  Entry read(const Row& row, std::size_t column) {
    if (const double number = row.number(column); std::isfinite(number))
      return {Entry::Kind::number, number};
    return read(row[column], row.place(column));
  }

  /// A cell that must have a value. A dash is zero.
  double require(std::string_view cell, const Place& place) {
    const Entry entry = read(cell, place);
    if (entry.kind == Entry::Kind::number || entry.kind == Entry::Kind::dash) return entry.value;
    place.refuse(Code::missing_amount, "a number is needed, but the cell is ",
                 cell.empty() ? "empty" : in_quotes(cell), ".");
  }

  double require(const Row& row, std::size_t column) {
    const double number = row.number(column);
    return std::isfinite(number) ? number : require(row[column], row.place(column));
  }

  [[noreturn]] void refuse(std::string_view cell, const Place& place,
                           const Message& what = {}) const {
    if (cell == uncalculated)
      fail<InputError>(Code::unreadable_number, place.name(), what,
                       ": the formula has no stored value. Open the workbook in a spreadsheet "
                       "program, and save it again.");
    if (numeric(cell))
      fail<InputError>(Code::unreadable_number, place.name(), what, ": ", in_quotes(cell),
                       " does not have the decimal mark of the other numbers. Mend it, or give ",
                       mention("decimal"), ".");
    fail<InputError>(Code::unreadable_number, place.name(), what, ": ", in_quotes(cell),
                     " is not a finite number.");
  }

  /// Whether the decimal mark is known.
  [[nodiscard]] bool settled() const { return mark_.has_value(); }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }

  /// Whether the cell is a number under either mark.
  static bool numeric(std::string_view cell) {
    return parse_number(cell) || parse_number(cell, DecimalMark::comma);
  }

 private:
  static bool has_mark(std::string_view cell) {
    return std::any_of(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; });
  }

  static std::optional<Entry> placeholder(std::string_view cell) {
    const std::string word = folded(cell);
    if (word == "nan" || cell == not_available) return Entry{Entry::Kind::not_a_number};
    if (cell == "." || among(word, "na null none xx xxx xxxx xxxxx")) return Entry{};
    // Hyphens, the en and em dashes, and the minus sign.
    for (const std::string_view dash :
         {"--", "-", "\xE2\x80\x93", "\xE2\x80\x94", "\xE2\x88\x92"}) {
      const auto at = cell.find(dash);
      if (at == std::string_view::npos) continue;
      const auto rest = text(trimmed(cell.substr(0, at)), trimmed(cell.substr(at + dash.size())));
      if (rest.empty() || is_currency(rest)) return Entry{Entry::Kind::dash};
    }
    return std::nullopt;
  }

  /// For a number such as 1,234 when no other has shown the decimal mark. In a comma-separated file
  /// the mark is taken to be a point; any other file is refused.
  void settle(std::string_view cell, const Place& place) {
    if (parse_number(cell, DecimalMark::point) == parse_number(cell, DecimalMark::comma)) return;
    if (!comma_delimited_) {
      place.refuse(Code::ambiguous_decimal, in_quotes(cell),
                   " could have a decimal mark or a thousands mark. Give ",
                   mention("decimal", "point"), " or ", mention("decimal", "comma"), ".");
    }
    mark_ = DecimalMark::point;
    if (cell.find(',') == std::string_view::npos) return;
    remarks_.add(Code::assumed_thousands, place.where(), "The comma in ", in_quotes(cell),
                 " was read as a thousands mark. If it is a decimal mark, give ",
                 mention("decimal", "comma"), ".");
  }

  std::optional<DecimalMark> mark_;
  bool comma_delimited_;
  Remarks remarks_;
};

}  // namespace runoff::detail

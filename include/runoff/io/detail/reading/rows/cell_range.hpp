#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <runoff/core/detail/text.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/core/error.hpp>
#include <string>
#include <string_view>
#include <utility>

namespace runoff::detail {

/// "A" for column 1, and "AA" for column 27.
inline std::string column_letters(std::size_t column) {
  std::string letters;
  for (; column > 0; column = (column - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + ((column - 1) % 26)));
  return letters;
}

/// A rectangle of a table. Lines and columns count from 1, and both ends are inside.
struct CellRange {
  static constexpr std::size_t no_end = std::numeric_limits<std::size_t>::max() / 2;

  std::size_t first_line = 1;
  std::size_t last_line = no_end;
  std::size_t first_column = 1;
  std::size_t last_column = no_end;

  [[nodiscard]] std::string name() const {
    return text(column_letters(first_column), first_line, ":", column_letters(last_column),
                last_line == no_end ? "" : text(last_line));
  }

  [[nodiscard]] bool shares_columns(const CellRange& other) const {
    return first_column <= other.last_column && other.first_column <= last_column;
  }

  /// Takes "$B$3", "B" or "3" off the front. A part that is left out is 0.
  static std::pair<std::size_t, std::size_t> take_corner(std::string_view& words) {
    std::size_t column = 0;
    std::size_t line = 0;
    if (words.starts_with('$')) words.remove_prefix(1);
    for (int k = 0; k < 3 && !words.empty() && is_letter(words[0]); ++k, words.remove_prefix(1))
      column = (26 * column) + static_cast<std::size_t>(lower(words[0]) - 'a' + 1);
    if (words.starts_with('$')) words.remove_prefix(1);
    for (int k = 0; k < 9 && !words.empty() && is_digit(words[0]); ++k, words.remove_prefix(1))
      line = (10 * line) + static_cast<std::size_t>(words[0] - '0');
    return {line, column};
  }

  /// "B3:L13", "B3:L", "B:L" or "3:13".
  static std::optional<CellRange> parse(std::string_view words) {
    const auto [top, left] = take_corner(words);
    if (!words.starts_with(':')) return std::nullopt;
    words.remove_prefix(1);
    const auto [bottom, right] = take_corner(words);
    CellRange range{.first_line = std::max<std::size_t>(top, 1),
                    .first_column = std::max<std::size_t>(left, 1)};
    if (bottom > 0) range.last_line = bottom;
    if (right > 0) range.last_column = right;
    const bool sound = words.empty() && top + left > 0 && bottom + right > 0 &&
                       range.first_line <= range.last_line &&
                       range.first_column <= range.last_column;
    if (!sound) return std::nullopt;
    return range;
  }

  static CellRange of(std::string_view given) {
    if (const auto range = parse(given)) return *range;
    fail<OptionError>(Code::malformed_option, in_quotes(given), " is not a range such as B3:L13.");
  }
};

}  // namespace runoff::detail

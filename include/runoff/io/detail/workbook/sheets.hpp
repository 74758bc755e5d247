#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <ostream>
#include <runoff/core/detail/format.hpp>
#include <runoff/core/message.hpp>
#include <runoff/core/types.hpp>
#include <set>
#include <string>
#include <string_view>
#include <vector>

/// A workbook as plain values. Every one that runoff writes is put in this form first.
namespace runoff::detail {

struct CellStyle {
  std::string_view number_format = "General";  ///< A literal.
  std::uint32_t ink = 0;                       ///< As 0xRRGGBB. Zero: the usual one.
  std::uint32_t fill = 0;
  std::uint8_t points = 11;
  bool bold = false;
  bool underlined = false;
  bool wrapped = false;
  bool to_right = false;
  bool indented = false;
  bool to_top = false;
  bool rule_above = false;
  bool rule_below = false;

  auto operator<=>(const CellStyle&) const = default;
};

/// A formula has both words and a number, which is its result. Words alone are always text.
struct SheetCell {
  std::string words = {};
  std::optional<double> number = std::nullopt;
  CellStyle style = {};
};

struct CellPlace {
  Index row = 0;
  Index column = 0;
};

struct SheetLink {
  CellPlace from = {};  ///< A cell of text.
  std::string to = {};  ///< "'Motor'!A1".
};

struct SheetContents {
  std::string name = {};  ///< From SheetNames.
  std::vector<std::vector<SheetCell>> rows = {};
  std::vector<double> widths = {};       ///< In characters, from the first column.
  std::map<Index, double> heights = {};  ///< In points, of the rows that are not as usual.
  CellPlace first_to_scroll = {};
  std::vector<SheetLink> links = {};
  bool is_document = false;  ///< Without grid lines, and printed one page wide.

  /// It is added if need be.
  SheetCell& at(CellPlace place) {
    if (place.row >= std::ssize(rows)) rows.resize(place.row + 1);
    std::vector<SheetCell>& row = rows[place.row];
    if (place.column >= std::ssize(row)) row.resize(place.column + 1);
    return row[place.column];
  }
};

struct DefinedName {
  std::string name = {};
  std::string cell = {};  ///< "'Summary'!$E$9".
};

struct WorkbookSheets {
  std::vector<SheetContents> sheets = {};
  std::vector<DefinedName> names = {};
};

/// `printable`, and without the two other characters that XML cannot hold.
inline std::string cell_text(std::string_view words) {
  return escaped(words, [](char32_t c) {
    return is_control(c) || c == 0xFFFE || c == 0xFFFF ? hex_escape(c) : std::string();
  });
}

inline std::string_view amount_format(double largest) {
  if (largest >= 1e6) return "#,##0";
  return largest >= 10 ? "#,##0.00" : "0.0000";
}

class SheetNames {
 public:
  /// At most 31 characters, without those that a sheet's name cannot have, and unlike the others.
  std::string take(std::string_view wanted) {
    constexpr std::u32string_view forbidden = U"[]:*?/\\'_";
    std::string base;
    const std::string safe = cell_text(wanted.empty() ? "results" : wanted);
    std::string_view rest = safe;
    for (int count = 0; count < 26 && !rest.empty(); ++count) {
      const char32_t c = take_utf8(rest).value_or(U' ');
      const bool allowed = c <= 0xFFFF && forbidden.find(c) == std::u32string_view::npos;
      append_utf8(base, allowed ? c : U' ');
    }
    std::string name = base;
    for (int k = 2; !taken_.insert(caseless(name)).second; ++k) name = text(base, " ", k);
    return name;
  }

 private:
  /// Spreadsheets ignore the case of Latin, Greek and Cyrillic letters.
  static std::u32string caseless(std::string_view name) {
    std::u32string folded;
    while (!name.empty()) {
      const char32_t c = take_utf8(name).value_or(U' ');
      const auto within = [c](char32_t low, char32_t high) { return c >= low && c <= high; };
      const bool is_capital =
          within(U'A', U'Z') || within(0xC0, 0xDE) || within(0x391, 0x3A9) || within(0x410, 0x42F);
      folded.push_back(is_capital ? static_cast<char32_t>(c + 0x20) : c);
    }
    return folded;
  }

  std::set<std::u32string> taken_{U"history"};  ///< Excel keeps that one for itself.
};

/// Defined in runoff::workbooks.
void write_sheets(std::ostream& out, const WorkbookSheets& contents);

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <optional>
#include <ostream>
#include <runoff/core/table.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <utility>
#include <vector>

/// A Table as text, CSV or JSON.
namespace runoff {

/// Aligned text, with numbers to the right. A table of more than `width` characters is folded into
/// blocks of columns, each with the labels.
inline void write_text(std::ostream& out, const Table& table,
                       std::optional<std::size_t> width = std::nullopt) {
  auto lines = table.shown();
  const auto numeric = table.numeric();
  std::vector<std::size_t> widths(numeric.size(), 0);
  for (auto& line : lines) {
    for (std::size_t c = 0; c < line.size(); ++c) {
      line[c] = detail::printable(line[c]);
      widths[c] = std::max(widths[c], detail::display_width(line[c]));
    }
  }
  for (std::size_t first = 1, end = 1; first == 1 || first < widths.size();
       first = std::max<std::size_t>(end, 2)) {
    std::size_t full = widths[0];
    for (; end < widths.size() && (end == first || !width || full + 2 + widths[end] <= *width);
         ++end)
      full += 2 + widths[end];
    if (first > 1) out << '\n';
    for (std::size_t k = 0; k < lines.size(); ++k) {
      if (k == 1 || (k > 1 && k + 1 == lines.size() && table.has_total()))
        out << std::string(full, '-') << '\n';
      std::string line;
      for (std::size_t c = 0; c < end; c = c == 0 ? first : c + 1) {
        const std::string gap(widths[c] - detail::display_width(lines[k][c]), ' ');
        line.append(c > 0 ? "  " : "").append(numeric[c] ? gap + lines[k][c] : lines[k][c] + gap);
      }
      out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
    }
  }
}

inline std::ostream& operator<<(std::ostream& out, const Table& table) {
  write_text(out, table);
  return out;
}

inline void write_csv(std::ostream& out, const Table& table) {
  std::string all;
  for (std::size_t k = 0; k <= table.rows(); ++k) {
    for (const auto& column : table.columns()) {
      if (k == 0 || !column.style) {
        all += detail::csv_text(k == 0 ? column.key : column.words[k - 1]);
      } else if (const auto& number = column.numbers[k - 1]) {
        all += detail::exact(*number);
      }
      all += ',';
    }
    all.back() = '\n';
  }
  out << all;
}

/// One row as an object.
inline Json to_json(const Table& table, std::size_t row) {
  Json object;
  for (const auto& column : table.columns())
    object[column.key] = column.style ? Json(column.numbers.at(row)) : Json(column.words.at(row));
  return object;
}

/// An array of the rows, without any total.
inline Json to_json(const Table& table) {
  Json rows = Json::array();
  for (std::size_t k = 0; k + (table.has_total() ? 1 : 0) < table.rows(); ++k)
    rows.push_back(to_json(table, k));
  return rows;
}

}  // namespace runoff

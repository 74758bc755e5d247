#pragma once

#include <algorithm>
#include <optional>
#include <ostream>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/table.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <utility>
#include <vector>

/// A Table as text, CSV or JSON.
namespace runoff {

/// Aligned text, with numbers to the right.
template <detail::Deferred = double>
std::ostream& operator<<(std::ostream& out, const Table& table) {
  auto lines = table.shown();
  const auto numeric = table.numeric();
  std::vector<std::size_t> widths(numeric.size(), 0);
  for (auto& line : lines) {
    for (std::size_t c = 0; c < line.size(); ++c) {
      line[c] = detail::printable(line[c]);
      widths[c] = std::max(widths[c], detail::display_width(line[c]));
    }
  }
  std::size_t full = 2 * (widths.size() - 1);
  for (const std::size_t width : widths) full += width;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    if (k == 1 || (k > 1 && k + 1 == lines.size() && table.has_total()))
      out << std::string(full, '-') << '\n';
    std::string line;
    for (std::size_t c = 0; c < widths.size(); ++c) {
      const std::string gap(widths[c] - detail::display_width(lines[k][c]), ' ');
      line.append(c > 0 ? "  " : "").append(numeric[c] ? gap + lines[k][c] : lines[k][c] + gap);
    }
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
  return out;
}

template <detail::Deferred = double>
void write_csv(std::ostream& out, const Table& table) {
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
template <detail::Deferred = double>
Json to_json(const Table& table, std::size_t row) {
  Json object;
  for (const auto& column : table.columns())
    object[column.key] = column.style ? Json(column.numbers.at(row)) : Json(column.words.at(row));
  return object;
}

/// An array of the rows, without any total.
template <detail::Deferred = double>
Json to_json(const Table& table) {
  Json rows = Json::array();
  for (std::size_t k = 0; k + (table.has_total() ? 1 : 0) < table.rows(); ++k)
    rows.push_back(to_json(table, k));
  return rows;
}

}  // namespace runoff

#pragma once

#include <limits>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/writing/column_blocks.hpp>
#include <runoff/io/table.hpp>

namespace runoff {
namespace detail {

/// A table's headings and rows, each cell padded to its column's width. The widths include the gap
/// before a column.
struct PaddedTable {
  std::vector<std::vector<std::string>> lines;
  std::vector<std::size_t> widths;

  explicit PaddedTable(const Table& table) : lines(table.shown()) {
    for (const bool numeric : table.numeric()) pad_next_column(numeric);
  }

  void pad_next_column(bool to_right) {
    const std::size_t c = widths.size();
    const std::string gap = c > 0 ? "  " : "";
    std::size_t width = 0;
    for (auto& line : lines) {
      line[c] = printable(line[c]);
      width = std::max(width, display_width(line[c]));
    }
    for (auto& line : lines) {
      const std::string padding(width - display_width(line[c]), ' ');
      line[c] = to_right ? text(gap, padding, line[c]) : text(gap, line[c], padding);
    }
    widths.push_back(gap.size() + width);
  }

  void write_line(std::ostream& out, std::size_t k, const ColumnBlock& block) const {
    std::string line;
    for (const std::size_t c : block) line += lines[k][c];
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }

  void write_rule(std::ostream& out, const ColumnBlock& block) const {
    for (const std::size_t c : block) out << std::string(widths[c], '-');
    out << '\n';
  }
};

inline std::string csv_cell(const Table::Column& column, std::size_t row) {
  if (!column.style) return csv_text(column.words[row]);
  const auto& number = column.numbers[row];
  return number ? exact(*number) : std::string();
}

}  // namespace detail

RUNOFF_INLINE void write_text(std::ostream& out, const Table& table,
                              std::optional<std::size_t> width) {
  const detail::PaddedTable padded(table);
  const std::size_t room = width.value_or(std::numeric_limits<std::size_t>::max());
  const auto blocks = detail::column_blocks(padded.widths, room);
  for (const auto& block : blocks) {
    if (&block != &blocks.front()) out << '\n';
    padded.write_line(out, 0, block);
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (row == 0 || table.is_total(row)) padded.write_rule(out, block);
      padded.write_line(out, row + 1, block);
    }
  }
}

RUNOFF_INLINE std::ostream& operator<<(std::ostream& out, const Table& table) {
  write_text(out, table);
  return out;
}

RUNOFF_INLINE void write_csv(std::ostream& out, const Table& table) {
  std::string all;
  for (const auto& column : table.columns()) all.append(detail::csv_text(column.key)).append(",");
  all.back() = '\n';
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const auto& column : table.columns())
      all.append(detail::csv_cell(column, row)).append(",");
    all.back() = '\n';
  }
  out << all;
}

RUNOFF_INLINE Json to_json(const Table& table, std::size_t row) {
  Json object;
  for (const auto& column : table.columns())
    object[column.key] = column.style ? Json(column.numbers.at(row)) : Json(column.words.at(row));
  return object;
}

RUNOFF_INLINE Json to_json(const Table& table) {
  Json rows = Json::array();
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!table.is_total(row)) rows.push_back(to_json(table, row));
  }
  return rows;
}

RUNOFF_INLINE Json total_to_json(const Table& table) {
  return table.has_total() ? to_json(table, table.rows() - 1) : Json();
}

}  // namespace runoff

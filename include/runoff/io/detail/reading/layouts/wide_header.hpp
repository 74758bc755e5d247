#pragma once

#include <runoff/core/types.hpp>
#include <runoff/io/detail/reading/axes/period_codes.hpp>
#include <runoff/io/detail/reading/rows/table_reader.hpp>
#include <runoff/io/read_options.hpp>

/// How the top of a wide table is told, with its labels or without them.
namespace runoff::detail {

inline bool is_axis_label(std::string_view cell) {
  return PeriodReader::dated(cell) || parse_count(cell) || period_code(cell);
}

inline std::size_t first_heading(const std::vector<std::string>& header) {
  const auto filled = [](const std::string& cell) { return !cell.empty(); };
  return static_cast<std::size_t>(std::find_if(header.begin(), header.end(), filled) -
                                  header.begin());
}

/// Words or nothing in the corner, then mostly lags or periods. A row of data has a label in the
/// corner.
inline bool is_wide_header(const Row& row) {
  const auto& cells = row.cells();
  const auto first = std::find_if(cells.begin(), cells.end(), is_axis_label);
  const auto labels = std::count_if(first, cells.end(), is_axis_label);
  return first - cells.begin() > static_cast<Index>(row.start()) && labels >= 2 &&
         2 * labels >= cells.end() - first;
}

/// Whether a row holds only numbers and labels, and so may open a table that lacks a header or a
/// corner.
inline bool is_bare_row(const Row& row) {
  const auto bare = [](std::string_view cell) {
    return cell.empty() || NumberReader::numeric(cell) || is_axis_label(cell);
  };
  return row.filled() >= 2 && std::all_of(row.cells().begin(), row.cells().end(), bare);
}

/// Whether three labels or more are periods, or small whole numbers, that rise by one usual step.
inline bool counts_evenly(const std::vector<std::string>& labels) {
  std::vector<int> values;
  for (const auto& label : labels) {
    const auto period = parse_period(label);
    const auto count = parse_count(label);
    if (!period && (!count || (values.empty() && count->number > 99))) return false;
    values.push_back(period ? period->start - Month() : count.value_or(Count{}).number);
  }
  if (values.size() < 3) return false;
  const int step = values[1] - values[0];
  const auto uneven =
      std::adjacent_find(values.begin(), values.end(), [&](int a, int b) { return b - a != step; });
  return uneven == values.end() && (step == 1 || step == 3 || step == 6 || step == 12);
}

inline std::vector<std::string> axis_labels_in(const Row& row) {
  std::vector<std::string> labels;
  for (const std::string_view cell : row.cells()) {
    if (is_axis_label(cell)) labels.emplace_back(cell);
  }
  return labels;
}

/// Whether a row's first few labels could be those of one axis: all dates, or numbers in order.
inline bool opens_one_axis(const Row& row) {
  std::vector<std::string> labels = axis_labels_in(row);
  labels.resize(std::min<std::size_t>(labels.size(), 3));
  const auto dated = [](const std::string& label) { return PeriodReader::dated(label); };
  if (std::any_of(labels.begin(), labels.end(), dated))
    return std::all_of(labels.begin(), labels.end(), dated);
  std::vector<int> numbers;
  for (const std::string& label : labels) {
    if (const auto count = parse_count(label)) numbers.push_back(count->number);
  }
  return std::is_sorted(numbers.begin(), numbers.end()) ||
         std::is_sorted(numbers.rbegin(), numbers.rend());
}

/// The labels of a table whose first row, taken as the header for now, is bare. Empty unless the
/// labels count evenly or the amounts are plainly a triangle.
inline std::optional<WideLabels> guess_labels(TableReader& table) {
  std::vector<std::string> top = table.header();
  const std::size_t start = first_heading(top);
  top.erase(top.begin(), top.begin() + static_cast<Index>(start));
  std::vector<std::string> side;
  std::vector<Index> lengths;
  table.preview(
      [&](const Row& row) {
        if (!is_axis_label(row[start]) && !NumberReader::numeric(row[start])) return;
        side.emplace_back(row[start]);
        const auto amount = [](std::string_view cell) {
          return cell.find_first_of("123456789") != std::string_view::npos;
        };
        lengths.push_back(row.cells().rend() -
                          std::find_if(row.cells().rbegin(), row.cells().rend(), amount));
      },
      limits::periods);
  if (lengths.size() < 2 || !std::is_sorted(lengths.rbegin(), lengths.rend()) ||
      lengths.back() == lengths.front())
    return std::nullopt;
  if (counts_evenly(side) && counts_evenly({top.begin() + 1, top.end()})) return WideLabels::both;
  if (counts_evenly(top)) return WideLabels::lags;
  side.insert(side.begin(), top[0]);
  if (counts_evenly(side)) return WideLabels::origins;
  // Years with a gap, or lags that are uneven, must not be taken for amounts.
  const auto year = [](const std::string& cell) { return PeriodReader::dated(cell); };
  const bool longest_first = std::ssize(table.header()) > lengths.front();
  if (!longest_first || std::all_of(side.begin(), side.end(), year)) return std::nullopt;
  return WideLabels::none;
}

}  // namespace runoff::detail

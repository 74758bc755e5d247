#pragma once

#include <algorithm>
#include <limits>
#include <map>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/nearest.hpp>
#include <runoff/io/detail/reading/number_reader.hpp>
#include <runoff/io/detail/reading/period_reader.hpp>
#include <runoff/io/detail/reading/table_reader.hpp>
#include <runoff/io/detail/reading/vocabulary.hpp>
#include <runoff/io/read_values.hpp>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace runoff {
namespace detail {

struct LabelledValues {
  std::string heading;
  std::vector<std::string> labels;
  std::vector<double> values;
  Notes notes;
  std::vector<std::string> segments = {};
};

/// Puts the column of labels first, where its heading or its periods show it to be another. Unless
/// the values' column is `named`, drops the others that hold no numbers, such as remarks.
inline void order_columns(TableReader& table, std::vector<std::size_t>& columns, bool named) {
  const auto& header = table.header();
  std::vector<int> numbers(header.size(), 0);
  std::vector<int> periods(header.size(), 0);
  table.preview(
      [&](const Row& row) {
        if (row.filled() < 2 || names_total(row.first_filled())) return;
        for (const std::size_t k : columns) {
          numbers[k] += NumberReader::numeric(row[k]) || row[k].ends_with('%') ? 1 : -1;
          periods[k] += PeriodReader::dated(row[k]) ? 1 : -1000;
        }
      },
      1000);
  const auto rank = [&](std::size_t k) {
    const bool heading = names_origin(header[k]) ||
                         among(folded(header[k]), "year yr period quarter month") ||
                         development_rank(header[k]) > 0;
    const bool of_values = folded(header[k]).find("prem") != std::string::npos;
    return of_values ? -1 : (heading ? 2 : 0) + (periods[k] > 0 && numbers[columns[0]] > 0 ? 1 : 0);
  };
  const auto key =
      std::max_element(columns.begin(), columns.end(),
                       [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
  // Amounts near 2,000 look like years, so those alone do not displace a first column of small
  // numbers.
  if (key != columns.end() && (rank(*key) >= 2 || rank(columns[0]) < 0))
    std::rotate(columns.begin(), key, key + 1);
  if (named || columns.size() < 3) return;
  columns.erase(std::remove_if(columns.begin() + 1, columns.end(),
                               [&](std::size_t k) { return numbers[k] <= 0; }),
                columns.end());
}

/// The labels are in the first column that has a heading and is not a segment's or a filter's.
/// A percent sign divides by 100.
inline LabelledValues read_labelled(std::istream& in, const ReadValuesOptions& options,
                                    bool skip_totals = true) {
  const auto is_header = [](const Row& row) {
    return row.filled() >= 2 &&
           std::none_of(row.cells().begin(), row.cells().end(), NumberReader::numeric) &&
           !row.cells().back().ends_with('%');
  };
  TableReader table(in, options.dialect, is_header,
                    "The file needs a header such as 'origin,premium'.");
  const auto& header = table.header();
  const auto find = [&](const std::optional<std::string>& name) -> std::optional<std::size_t> {
    if (!name || TableReader::matches(header, *name).empty()) return std::nullopt;
    return table.column(*name);
  };
  const auto segment = find(options.segment);
  std::vector<std::pair<std::size_t, std::string>> filters;
  for (const auto& filter : options.where) {
    if (const auto at = find(filter.column)) filters.emplace_back(*at, filter.text);
  }
  std::vector<std::size_t> free;
  for (std::size_t k = 0; k < header.size(); ++k) {
    const auto filtered = [&](const auto& filter) { return filter.first == k; };
    if (!header[k].empty() && k != segment &&
        std::none_of(filters.begin(), filters.end(), filtered))
      free.push_back(k);
  }
  const auto summed = std::erase_if(free, [&](std::size_t k) {
    return std::any_of(options.sum_over.begin(), options.sum_over.end(),
                       [&](const auto& name) { return find(name) == k; });
  });
  order_columns(table, free, options.column.has_value());
  if (free.size() < 2 || (!options.column && free.size() > 2)) {
    fail<InputError>("line ", table.header_line(),
                     ": it is not clear which column to read. Give --column with one of ",
                     listed(header), ".");
  }
  const std::size_t column = options.column ? table.column(*options.column) : free[1];
  const std::size_t key = free[0] == column ? free[1] : free[0];
  const auto digits = [&](const Row& row) {
    return row[column].substr(0, row[column].size() - (row[column].ends_with('%') ? 1 : 0));
  };
  NumberReader numbers(table.decimal(), table.delimiter());
  table.preview([&](const Row& row) { numbers.learn(digits(row)); });

  LabelledValues found{header[column], {}, {}, {}};
  std::map<std::string, std::map<std::string, std::size_t>> seen;
  for (Row row; table.next(row);) {
    const bool footnote = row.filled() == 1 && !row[key].empty() && !parse_count(row[key]);
    if (footnote || (skip_totals && names_total(row[key]))) {
      table.skip(row, footnote ? "no numbers" : "a total or earlier years");
      continue;
    }
    table.check_width(row);
    if (std::any_of(filters.begin(), filters.end(),
                    [&](const auto& filter) { return row[filter.first] != filter.second; }))
      continue;
    auto& labels = seen[segment ? std::string(row[*segment]) : std::string()];
    check_periods(std::ssize(labels), "rows");
    const auto [place, is_new] = labels.emplace(row[key], found.values.size());
    if (!is_new && summed == 0)
      fail<InputError>(row.place(key).name(), ": ", in_quotes(row[key]), " appears twice.");
    if (is_new && segment) found.segments.emplace_back(row[*segment]);
    if (is_new) found.labels.emplace_back(row[key]);
    found.values.resize(found.labels.size());
    found.values[place->second] +=
        numbers.require(digits(row), row.place(column)) / (row[column].ends_with('%') ? 100 : 1);
  }
  if (found.values.empty())
    fail<InputError>("there are no rows under the header on line ", table.header_line(), ".");
  merge(found.notes, table.notes(), text("In the file of ", in_quotes(found.heading), ": "));
  merge(found.notes, numbers.notes());
  return found;
}

/// Labels that are not numbers, such as "Ultimate", go last.
inline void sort_by_number(LabelledValues& table) {
  std::multimap<int, std::pair<std::string, double>> rows;
  for (std::size_t k = 0; k < table.labels.size(); ++k) {
    const int number =
        parse_count(table.labels[k]).value_or(Count{std::numeric_limits<int>::max()}).number;
    rows.emplace(number, std::pair(table.labels[k], table.values[k]));
  }
  std::size_t k = 0;
  for (const auto& row : rows) {
    std::tie(table.labels[k], table.values[k]) = row.second;
    ++k;
  }
}

}  // namespace detail

RUNOFF_INLINE OriginValues read_origin_values(std::istream& in, const ReadValuesOptions& options) {
  auto found = detail::read_labelled(in, options);
  return {std::move(found.values), std::move(found.labels), std::move(found.notes),
          std::move(found.segments)};
}

RUNOFF_INLINE OriginValues read_origin_values(const std::filesystem::path& path,
                                              const ReadValuesOptions& options) {
  return detail::read_file(path, [&](std::istream& in) { return read_origin_values(in, options); });
}

RUNOFF_INLINE Pattern read_pattern(std::istream& in, const ReadValuesOptions& options) {
  auto found = detail::read_labelled(in, options, false);
  if (!found.segments.empty())
    detail::fail<InputError>(
        "one pattern serves all the segments, but this file has one for each.");
  detail::sort_by_number(found);
  const std::string heading = detail::folded(found.heading);
  if (heading == "developed")
    return {std::move(found.values), std::move(found.labels), std::move(found.notes)};
  if (heading != "factor") {
    detail::fail<InputError>("a pattern's column must be headed 'developed' or 'factor', not ",
                             detail::in_quotes(found.heading), ".");
  }
  Pattern pattern = Pattern::from_factors({found.values.begin(), found.values.end() - 1},
                                          found.values.back(), std::move(found.labels));
  pattern.notes = std::move(found.notes);
  return pattern;
}

RUNOFF_INLINE Pattern read_pattern(const std::filesystem::path& path,
                                   const ReadValuesOptions& options) {
  return detail::read_file(path, [&](std::istream& in) { return read_pattern(in, options); });
}

RUNOFF_INLINE Dependence read_correlations(std::istream& in, const Dialect& dialect) {
  using namespace detail;
  TableReader table(
      in, dialect, [](const Row& row) { return row.filled() >= 2; },
      "The file needs a header such as 'line,motor,property'.");
  const auto& header = table.header();
  const std::size_t side = header.size() > 2 && header[0].empty()
                               ? std::find_if(header.begin(), header.end(),
                                              [](const auto& name) { return !name.empty(); }) -
                                     header.begin() - 1
                               : 0;
  Dependence found{.lines = {header.begin() + static_cast<Index>(side) + 1, header.end()}};
  const std::size_t size = found.lines.size();
  if (std::ssize(found.lines) > limits::correlated_lines)
    fail<LimitError>("up to ", limits::correlated_lines, " lines can be correlated, not ", size,
                     ".");
  const auto digits = [](std::string_view cell) {
    return cell.substr(0, cell.size() - (cell.ends_with('%') ? 1 : 0));
  };
  NumberReader numbers(table.decimal(), table.delimiter());
  table.preview([&](const Row& row) {
    for (std::size_t k = side + 1; k < row.size(); ++k) numbers.learn(digits(row[k]));
  });
  std::vector<std::vector<std::optional<double>>> cells(size);
  for (Row row; table.next(row);) {
    table.check_width(row);
    const auto same = TableReader::matches(found.lines, row[side]);
    if (same.empty())
      fail<InputError>(row.place(side).name(), ": in the header, ",
                       no_such("line", row[side], found.lines));
    const std::size_t at = same[0];
    found.lines[at] = row[side];
    if (!cells[at].empty())
      fail<InputError>(row.place(side).name(), ": ", in_quotes(row[side]), " appears twice.");
    for (std::size_t k = side + 1; k < header.size(); ++k) {
      cells[at].emplace_back();
      if (!row[k].empty())
        cells[at].back() =
            numbers.require(digits(row[k]), row.place(k)) / (row[k].ends_with('%') ? 100 : 1);
    }
  }
  for (auto& row : cells) row.resize(size);
  for (std::size_t k = 0; k < size; ++k) {
    auto& row = found.matrix.emplace_back();
    for (std::size_t l = 0; l < size; ++l) {
      if (!cells[k][l] && !cells[l][k] && k != l)
        fail<InputError>("there is no correlation of ", in_quotes(found.lines[k]), " with ",
                         in_quotes(found.lines[l]), ".");
      row.push_back(cells[k][l].value_or(cells[l][k].value_or(1)));
    }
  }
  return found;
}

}  // namespace runoff

#pragma once

#include <map>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/nearest.hpp>
#include <runoff/io/detail/reading/layouts/row_groups.hpp>
#include <runoff/io/detail/reading/rows/row_rates.hpp>
#include <runoff/io/detail/reading/rows/table_reader.hpp>
#include <runoff/io/detail/reading/text/number_reader.hpp>
#include <runoff/io/detail/reading/text/pattern_labels.hpp>
#include <runoff/io/detail/reading/text/period_reader.hpp>
#include <runoff/io/detail/reading/text/vocabulary.hpp>
#include <runoff/io/read_values.hpp>
#include <set>
#include <tuple>

namespace runoff {
namespace detail {

struct LabelledValues {
  std::string heading;
  std::vector<std::string> labels;
  std::vector<double> values;
  Remarks remarks;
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
    if (folded(header[k]).find("prem") != std::string::npos) return -1;
    const bool heading = names_origin(header[k]) ||
                         among(folded(header[k]), "year yr period quarter month") ||
                         development_rank(header[k]) > 0;
    const bool dated = periods[k] > 0 && numbers[columns[0]] > 0;
    return (heading ? 2 : 0) + (dated ? 1 : 0);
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

/// A percent sign divides by 100.
inline double number_or_percent(NumberReader& numbers, const Row& row, std::size_t column) {
  const double number = numbers.require(without_percent(row[column]), row.place(column));
  return row[column].ends_with('%') ? number / 100 : number;
}

/// Refuses a single row of values under labels such as "12-Ult", as no column of it would serve.
inline void check_runs_down(TableReader& table) {
  const auto is_label = [](const std::string& name) { return !name.empty() && is_digit(name[0]); };
  int rows = 0;
  table.preview([&](const Row&) { ++rows; }, 2);
  if (rows == 1 && std::count_if(table.header().begin(), table.header().end(), is_label) > 1)
    fail<InputError>(Code::ambiguous_column, table.at_header(),
                     ": the figures run across the page. Put their labels down one column, and the "
                     "figures down the next.");
}

/// What each column of a table of values holds. The labels are in the first that has a heading and
/// is not a segment's or a filter's.
struct ValueColumns {
  std::size_t label = 0;
  std::size_t value = 0;
  std::vector<std::size_t> segment;  ///< Empty unless the file has all that name it.
  std::vector<std::pair<std::size_t, std::string>> filters;
  bool summed = false;  ///< Whether the rows of one label are added.

  ValueColumns(TableReader& table, const ReadValuesOptions& options) {
    const auto& header = table.header();
    std::vector<std::size_t> free;
    for (std::size_t k = 0; k < header.size(); ++k) {
      if (!header[k].empty()) free.push_back(k);
    }
    const auto take = [&](const std::string& name) -> std::optional<std::size_t> {
      if (TableReader::matches(header, name).empty()) return std::nullopt;
      std::erase(free, table.column(name));
      return table.column(name);
    };
    const std::vector<std::string> names = segment_columns(header, options.segment);
    const auto is_there = [&](const auto& name) {
      return !TableReader::matches(header, name).empty();
    };
    if (std::all_of(names.begin(), names.end(), is_there)) {
      for (const std::string& name : names) segment.push_back(take(name).value_or(0));
    }
    for (const auto& filter : options.where) {
      if (const auto at = take(filter.column)) filters.emplace_back(*at, filter.text);
    }
    const std::size_t before_sums = free.size();
    for (const auto& name : options.sum_over) take(name);
    summed = free.size() < before_sums;
    if (options.currency) take(*options.currency);
    order_columns(table, free, options.column.has_value());
    if (free.size() < 2 || (!options.column && free.size() > 2)) {
      check_runs_down(table);
      fail<InputError>(Code::ambiguous_column, table.at_header(),
                       ": it is not clear which column to read. Give ", mention("column"),
                       " with one of ", listed(header), ".");
    }
    value = options.column ? table.column(*options.column) : free[1];
    label = free[0] == value ? free[1] : free[0];
  }

  /// As in a file of claims.
  [[nodiscard]] std::string segment_of(const Row& row) const {
    std::vector<std::string> names;
    for (const std::size_t column : segment) names.emplace_back(row[column]);
    return listed(names, " / ", names.size());
  }

  [[nodiscard]] bool keeps(const Row& row) const {
    return std::all_of(filters.begin(), filters.end(),
                       [&](const auto& filter) { return row[filter.first] == filter.second; });
  }
};

inline bool is_values_header(const Row& row) {
  return row.filled() >= 2 &&
         std::none_of(row.cells().begin(), row.cells().end(), NumberReader::numeric) &&
         !row.cells().back().ends_with('%');
}

inline LabelledValues read_labelled(std::istream& in, const ReadValuesOptions& options,
                                    bool skip_totals = true) {
  TableReader table(in, options.dialect, is_values_header,
                    "The file needs a header such as 'origin,premium'.");
  RowRates rates(table, options.currency, options.in_currency, options.exchange_rates);
  const ValueColumns columns(table, options);
  NumberReader numbers(table.decimal(), table.delimiter());
  table.preview([&](const Row& row) { numbers.learn(without_percent(row[columns.value])); });

  LabelledValues found{table.header()[columns.value], {}, {}, {}};
  std::map<std::string, std::map<std::string, std::size_t>> seen;
  std::set<std::pair<std::size_t, std::string>> added;  // Each value's currencies.
  for (Row row; table.next(row);) {
    const std::string_view label = row[columns.label];
    const bool footnote = row.filled() == 1 && !label.empty() && !parse_count(label);
    if (footnote || (skip_totals && names_total(label))) {
      table.skip(row, footnote ? "no numbers" : "a total or earlier years");
      continue;
    }
    table.check_width(row);
    if (!columns.keeps(row)) continue;
    const std::string segment = columns.segment_of(row);
    auto& labels = seen[segment];
    check_periods(std::ssize(labels), "rows");
    const auto [place, is_new] = labels.emplace(label, found.values.size());
    if (is_new) {
      if (!columns.segment.empty()) found.segments.push_back(segment);
      found.labels.emplace_back(label);
      found.values.push_back(0);
    }
    const std::string_view currency = rates.column() ? row[rates.column().value()] : "";
    if (!added.emplace(place->second, currency).second && !columns.summed)
      row.place(columns.label).refuse(Code::duplicate, in_quotes(label), " appears twice.");
    found.values[place->second] += rates.of(row) * number_or_percent(numbers, row, columns.value);
  }
  if (found.values.empty()) table.refuse_no_rows();
  found.remarks.merge(table.remarks(),
                      message_of("In the file of ", in_quotes(found.heading), ": "));
  found.remarks.merge(numbers.remarks());
  return found;
}

inline void check_by_age(const std::vector<std::string>& labels) {
  const auto is_year = [](const std::string& label) {
    return label.size() == 4 && (label.starts_with("19") || label.starts_with("20"));
  };
  if (std::all_of(labels.begin(), labels.end(), is_year))
    fail<InputError>(
        Code::unreadable_label,
        "a pattern is by age, such as 12 and 24 months, but these rows are years, such as ",
        in_quotes(labels.at(0)), ". Put each origin's age in place of its year.");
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

using CorrelationCells = std::vector<std::vector<std::optional<double>>>;

/// A row for each of `lines`, which are respelled as in the column `side`.
inline CorrelationCells read_correlation_rows(TableReader& table, std::size_t side,
                                              std::vector<std::string>& lines) {
  NumberReader numbers(table.decimal(), table.delimiter());
  table.preview([&](const Row& row) {
    for (std::size_t k = side + 1; k < row.size(); ++k) numbers.learn(without_percent(row[k]));
  });
  CorrelationCells cells(lines.size());
  for (Row row; table.next(row);) {
    table.check_width(row);
    const auto same = TableReader::matches(lines, row[side]);
    if (same.empty())
      row.place(side).refuse(Code::unknown_name, "in the header, ",
                             no_such("line", row[side], lines));
    lines[same[0]] = row[side];
    auto& own = cells[same[0]];
    if (!own.empty())
      row.place(side).refuse(Code::duplicate, in_quotes(row[side]), " appears twice.");
    for (std::size_t k = side + 1; k < table.header().size(); ++k) {
      own.emplace_back();
      if (!row[k].empty()) own.back() = number_or_percent(numbers, row, k);
    }
  }
  for (auto& row : cells) row.resize(lines.size());
  return cells;
}

}  // namespace detail

RUNOFF_INLINE OriginValues read_origin_values(std::istream& in, const ReadValuesOptions& options) {
  auto found = detail::read_labelled(in, options);
  OriginValues values{.values = std::move(found.values),
                      .origins = std::move(found.labels),
                      .segments = std::move(found.segments)};
  set_remarks(values, std::move(found.remarks));
  return values;
}

RUNOFF_INLINE OriginValues read_origin_values(const std::filesystem::path& path,
                                              const ReadValuesOptions& options) {
  return detail::read_file(path, [&](std::istream& in) { return read_origin_values(in, options); });
}

RUNOFF_INLINE Pattern read_pattern(std::istream& in, const ReadValuesOptions& options) {
  auto found = detail::read_labelled(in, options, false);
  if (!found.segments.empty())
    detail::fail<InputError>(
        Code::not_applicable,
        "one pattern serves all the segments, but this file has one for each.");
  detail::check_by_age(found.labels);
  detail::sort_by_number(found);
  const std::string heading = detail::folded(found.heading);
  Pattern pattern{.lags = std::move(found.labels), .written = std::move(found.values)};
  pattern.headed = detail::form_named_by(heading, pattern.written[0]);
  if (pattern.headed != PatternIs::developed) detail::take_steps_as_lags(pattern);
  if (heading == "developed") pattern.developed = pattern.written;
  if (heading == "factor") pattern.developed = pattern.read_as(PatternIs::factors).developed;
  set_remarks(pattern, std::move(found.remarks));
  return pattern;
}

RUNOFF_INLINE Pattern read_pattern(const std::filesystem::path& path,
                                   const ReadValuesOptions& options) {
  return detail::read_file(path, [&](std::istream& in) { return read_pattern(in, options); });
}

RUNOFF_INLINE std::vector<EditedRatio> read_link_ratios(std::istream& in, const Dialect& dialect) {
  const auto is_header = [](const detail::Row& row) { return row.filled() >= 2; };
  detail::TableReader table(in, dialect, is_header,
                            "The file needs a header such as 'origin,12-24,24-36'.");
  const std::vector<std::string>& steps = table.header();
  detail::NumberReader numbers(table.decimal(), table.delimiter());
  // A column of comments has no number, in its heading or under it.
  std::vector<bool> is_step(steps.size());
  for (std::size_t k = 1; k < steps.size(); ++k)
    is_step[k] = std::any_of(steps[k].begin(), steps[k].end(), detail::is_digit);
  table.preview([&](const detail::Row& row) {
    for (std::size_t k = 1; k < steps.size(); ++k) {
      numbers.learn(row[k]);
      if (detail::NumberReader::numeric(row[k])) is_step[k] = true;
    }
  });
  detail::check_periods(std::ssize(steps), "steps");
  std::vector<EditedRatio> ratios;
  Index rows = 0;
  // The table of averages, which may follow, has the same steps as its header.
  for (detail::Row row; table.next(row) && row[1] != steps[1];) {
    table.check_width(row);
    detail::check_periods(++rows, "rows");
    for (std::size_t k = 1; k < steps.size(); ++k) {
      if (!is_step[k]) continue;
      ratios.push_back({std::string(row[0]), steps[k]});
      if (!row[k].empty()) ratios.back().ratio = numbers.require(row[k], row.place(k));
    }
  }
  if (ratios.empty()) table.refuse_no_rows();
  return ratios;
}

RUNOFF_INLINE std::vector<EditedRatio> read_link_ratios(const std::filesystem::path& path,
                                                        const Dialect& dialect) {
  return detail::read_file(path, [&](std::istream& in) { return read_link_ratios(in, dialect); });
}

RUNOFF_INLINE Dependence read_correlations(std::istream& in, const Dialect& dialect) {
  using namespace detail;
  TableReader table(
      in, dialect, [](const Row& row) { return row.filled() >= 2; },
      "The file needs a header such as 'line,motor,property'.");
  const auto& header = table.header();
  std::size_t side = 0;  // The names are in the last column before the first heading.
  while (header[side].empty() && header[side + 1].empty()) ++side;
  Dependence found{.lines = {header.begin() + static_cast<Index>(side) + 1, header.end()}};
  const std::size_t size = found.lines.size();
  if (std::ssize(found.lines) > limits::correlated_lines)
    fail<LimitError>(Code::over_limit, "up to ", limits::correlated_lines,
                     " lines can be correlated, not ", size, ".");
  const CorrelationCells cells = read_correlation_rows(table, side, found.lines);
  for (std::size_t k = 0; k < size; ++k) {
    auto& row = found.matrix.emplace_back();
    for (std::size_t l = 0; l < size; ++l) {
      if (!cells[k][l] && !cells[l][k] && k != l)
        fail<InputError>(Code::missing_data, "there is no correlation of ",
                         in_quotes(found.lines[k]), " with ", in_quotes(found.lines[l]), ".");
      row.push_back(cells[k][l].value_or(cells[l][k].value_or(1)));
    }
  }
  return found;
}

}  // namespace runoff

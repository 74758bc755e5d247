#pragma once

#include <runoff/io/detail/reading/layouts/row_groups.hpp>

/// A table's columns, with those that spell one date between them taken as one.
namespace runoff::detail {

/// The two or three columns that a name such as "year,month" stands for. Empty if it is a heading
/// itself, or if a part of it is not.
template <class Text>
std::vector<std::size_t> date_columns(const std::vector<Text>& header,
                                      const std::optional<std::string>& name) {
  const std::vector<std::string> parts = segment_columns(header, name);
  if (parts.size() < 2 || parts.size() > 3) return {};
  std::vector<std::size_t> columns;
  for (const std::string& part : parts) {
    const auto found = TableReader::matches(header, part);
    if (found.size() != 1) return {};
    columns.push_back(found[0]);
  }
  return columns;
}

inline std::array<std::optional<std::string>, 3> date_names(const ReadOptions& options) {
  return {options.origin, options.lag, options.report_date};
}

inline bool has_split_date(const Row& header, const ReadOptions& options) {
  const auto names = date_names(options);
  return std::any_of(names.begin(), names.end(),
                     [&](const auto& name) { return !date_columns(header.cells(), name).empty(); });
}

/// One column; or a year, a part of the year, and perhaps a day.
struct Field {
  std::string heading;
  std::vector<std::size_t> columns = {};  ///< Empty if the file has no such column.
  int months = 1;                         ///< The length of a part of the year that is a number.

  /// Views the row, or `scratch`.
  std::string_view cell(const Row& row, std::string& scratch) const {
    if (columns.empty()) return {};
    if (columns.size() == 1) return row[columns[0]];
    scratch = date(row);
    return scratch;
  }

 private:
  /// Totals and footnotes are passed on as they are, for the layout to skip.
  [[nodiscard]] std::string date(const Row& row) const {
    const std::string_view year = row[columns[0]];
    const std::string_view part = row[columns[1]];
    if (names_total(part)) return std::string(part);
    if (names_total(year) || (part.empty() && !NumberReader::numeric(year)))
      return std::string(year);
    std::string label = text(year_label(year), part_label(part));
    if (columns.size() == 3) label += text("-", two_digits(row[columns[2]]));
    const auto period = parse_period(label);
    const bool whole = period && period->months < 12 && (columns.size() == 2 || period->day);
    if (whole && year_label(year).size() == 4) return label;
    if (names_total(row.first_filled())) return {};
    row.place(columns[0])
        .refuse(Code::unreadable_label, in_quotes(label), ", from ", in_quotes(heading),
                ", is not a date. The columns must hold a year of four digits, then a month, a "
                "quarter or a half-year, and then any day.");
  }

  static std::optional<int> whole_number(std::string_view cell) {
    const auto value = plain_number(cell);
    if (!value || *value < 0 || *value > 9999 || *value != std::floor(*value)) return std::nullopt;
    return static_cast<int>(*value);
  }

  static std::string year_label(std::string_view cell) {
    const auto number = whole_number(cell);
    return number ? text(*number) : std::string(cell);
  }

  static std::string two_digits(std::string_view cell) {
    const auto number = whole_number(cell);
    if (!number) return std::string(cell);
    return text(*number < 10 ? "0" : "", *number);
  }

  [[nodiscard]] std::string part_label(std::string_view cell) const {
    const auto number = whole_number(cell);
    if (!number) return text(" ", cell);
    if (months > 1) return text(months == 3 ? "Q" : "H", *number);
    // "2019-20" would be a year.
    return text(*number > 12 || *number == 0 ? " month " : "-", two_digits(cell));
  }
};

/// Those of the table's range, in order. A date stands where its year does.
inline std::vector<Field> fields_of(const TableReader& table, const ReadOptions& options) {
  const auto& header = table.header();
  std::vector<Field> fields;
  for (std::size_t k = table.range().first_column - 1; k < header.size(); ++k)
    fields.push_back({header[k], {k}});
  std::vector<Field> dates;
  for (const auto& name : date_names(options)) {
    auto columns = date_columns(header, name);
    if (name && !columns.empty()) dates.push_back({*name, std::move(columns)});
  }
  for (const Field& date : dates) {
    std::erase_if(fields, [&](const Field& one) {
      return std::count(date.columns.begin(), date.columns.end(), one.columns[0]) > 0;
    });
  }
  for (const Field& date : dates) {
    const auto later = [&](const Field& one) { return one.columns[0] > date.columns[0]; };
    fields.insert(std::find_if(fields.begin(), fields.end(), later), date);
  }
  return fields;
}

inline std::vector<std::string> headings_of(const std::vector<Field>& fields) {
  std::vector<std::string> headings;
  headings.reserve(fields.size());
  for (const Field& field : fields) headings.push_back(field.heading);
  return headings;
}

/// The length of the parts of a year that a column numbers. Only months go beyond 4.
inline int months_numbered_by(TableReader& table, std::size_t column, const ReadOptions& options) {
  double most = 0;
  table.preview(
      [&](const Row& row) { most = std::max(most, plain_number(row[column]).value_or(0)); });
  const std::string& heading = table.header()[column];
  if (const int named = unit_named_by(heading); named > 0) return named;
  if (most == 0 || most > 4) return 1;
  const Grain grain = options.grain.value_or(Grain::year);
  if (grain == Grain::year)
    table.heading_place(column).refuse(
        Code::ambiguous_period, in_quotes(heading), " could number quarters or months. Give ",
        mention("grain", "quarter"), " or ", mention("grain", "month"),
        ", or put 'quarter' or 'month' in its heading.");
  table.remark(Code::assumed_period, table.heading_place(column).where(), in_quotes(heading),
               " was taken to number periods of ", counted(months_in(grain), "month"), ", as ",
               mention("grain"), " says.");
  return months_in(grain);
}

inline void settle_dates(std::vector<Field>& fields, TableReader& table,
                         const ReadOptions& options) {
  for (Field& field : fields) {
    if (field.columns.size() == 2)
      field.months = months_numbered_by(table, field.columns[1], options);
  }
}

}  // namespace runoff::detail

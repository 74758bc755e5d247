#pragma once

#include <runoff/analysis/review_solvency.hpp>
#include <runoff/core/detail/inline.hpp>

/// S.19.01 as a list of cells, and as sheets.
namespace runoff {
namespace detail {

RUNOFF_INLINE std::string years_of(OriginsAre kind) {
  if (kind == OriginsAre::accident) return "accident";
  return kind == OriginsAre::underwriting ? "underwriting" : "report";
}

struct SolvencyCell {
  const SolvencyTemplate::Line* line = nullptr;
  const SolvencyTriangle* triangle = nullptr;
  const SolvencyTriangle::Row* row = nullptr;
  std::size_t place = 0;

  [[nodiscard]] const SolvencyTriangle::Column& column() const { return triangle->columns[place]; }
};

/// Those that are known, and the unknown ones of a year's past. A reader would take a missing
/// payment for zero.
inline void add_solvency_cells(std::vector<SolvencyCell>& cells, const SolvencyTemplate::Line& line,
                               const SolvencyTriangle& triangle) {
  const std::size_t rows = triangle.rows.size();
  for (std::size_t i = 0; i < rows; ++i) {
    const SolvencyTriangle::Row& row = triangle.rows[i];
    const std::size_t past = i == 0 ? 0 : rows - 1 - i;
    for (std::size_t k = 0; k < row.cells.size(); ++k) {
      if (row.cells[k] || k < past) cells.push_back({&line, &triangle, &row, k});
    }
  }
}

inline Table solvency_sheet(const SolvencyTriangle& triangle, OriginsAre origins_are) {
  Table table =
      Table::of(text(years_of(origins_are), " year"), triangle.rows, &SolvencyTriangle::Row::year);
  table.add("row", [&](std::size_t i) { return triangle.rows[i].code; });
  for (std::size_t k = 0; k < triangle.columns.size(); ++k) {
    const SolvencyTriangle::Column& column = triangle.columns[k];
    table.add(text(column.heading, " (", column.code, ")"),
              [&](std::size_t i) { return triangle.rows[i].cells[k]; });
  }
  // A table with a total would lose its empty columns in a workbook.
  return table.with_blanks();
}

}  // namespace detail

RUNOFF_INLINE Table solvency_cells(const SolvencyTemplate& form) {
  using detail::SolvencyCell;
  std::vector<SolvencyCell> cells;
  for (const SolvencyTemplate::Line& line : form.lines) {
    for (const SolvencyTriangle& triangle : line.triangles)
      detail::add_solvency_cells(cells, line, triangle);
  }
  const auto basis = [](const SolvencyCell& one) {
    return detail::years_of(one.line->origins_are);
  };
  return TableOf("line", cells, [](const SolvencyCell& one) { return one.line->name; })
      .column("basis", basis)
      .column("triangle", [](const SolvencyCell& one) { return one.triangle->name; })
      .column("table", [](const SolvencyCell& one) { return one.column().table; })
      .column("row", [](const SolvencyCell& one) { return one.row->code; })
      .column("column", [](const SolvencyCell& one) { return one.column().code; })
      .column("origin", [](const SolvencyCell& one) { return one.row->year; })
      .column("lag", [](const SolvencyCell& one) { return one.column().heading; })
      .column("amount", [](const SolvencyCell& one) { return one.row->cells[one.place]; });
}

RUNOFF_INLINE NamedTables solvency_sheets(const SolvencyTemplate& form) {
  NamedTables sheets;
  for (const SolvencyTemplate::Line& line : form.lines) {
    // The line comes last, as a sheet's name is cut at 31 characters.
    for (const SolvencyTriangle& triangle : line.triangles) {
      sheets.push_back({detail::text(triangle.name, " ", line.name),
                        detail::solvency_sheet(triangle, line.origins_are)});
    }
  }
  return sheets;
}

RUNOFF_INLINE Conventions solvency_conventions(const SolvencyTemplate& form) {
  Conventions conventions{
      {"template", "S.19.01.01 for each line, and S.19.01.21 for the total"},
      {"valuation", to_string(form.valuation)},
      {"paid", "in each year, not cumulative"},
      {"best estimate (BE)",
       "the selected reserve, undiscounted, without handling expenses or reinsurers' default"},
      {"RBNS", "the case reserves, undiscounted"}};
  if (!form.currency.empty()) conventions.push_back({"currency", form.currency});
  return conventions;
}

}  // namespace runoff

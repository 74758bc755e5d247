#pragma once

#include <runoff/accounts/solvency_triangles.hpp>
#include <runoff/analysis/book_review.hpp>
#include <runoff/core/table.hpp>
#include <string>
#include <vector>

/// A review as Solvency II's template S.19.01. docs/ledger.md says what is in it.
namespace runoff {

struct SolvencyTemplate {
  /// A line in S.19.01.01, or the total in S.19.01.21.
  struct Line {
    std::string name = {};
    OriginsAre origins_are = OriginsAre::accident;
    std::vector<SolvencyTriangle> triangles = {};
  };

  Month valuation = {};
  std::string currency = {};  ///< Empty if the review names none.
  /// The review's, and then a total for each kind of origin that they have.
  std::vector<Line> lines = {};
  Remarks remarks = {};
};

/// Origins under a year long are added up in years that begin in month `fiscal_start`, which is the
/// plan's, or as another line's yearly origins do. Throws an OptionError if they have no dates.
SolvencyTemplate solvency_template(const BookReview& review, int fiscal_start = 1);

/// A row for each cell: line, basis, triangle, table, row, column, origin, lag and
/// amount. `read_book` reads a triangle back, given its `table` as a filter.
Table solvency_cells(const SolvencyTemplate& form);

/// Each triangle as the template lays it out, for `write_workbook`.
NamedTables solvency_sheets(const SolvencyTemplate& form);

Conventions solvency_conventions(const SolvencyTemplate& form);

namespace detail {

/// "accident".
std::string years_of(OriginsAre kind);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/ledger/solvency.ipp>
#include <runoff/analysis/detail/review/ledger/solvency_tables.ipp>
#endif

#pragma once

#include <filesystem>
#include <ostream>
#include <runoff/analysis/book_review.hpp>
#include <runoff/io/detail/workbook/sheets.hpp>
#include <runoff/io/write.hpp>

/// A review as an .xlsx workbook whose formulas lead from the triangles to the booked reserve.
/// docs/audit.md describes it. A program that calls these links `runoff::workbooks`.
namespace runoff {

namespace detail {
WorkbookSheets audit_sheets(const BookReview& review);
}

/// To a binary stream, such as a FileSet's. Every formula has its result stored, and the name
/// `total_reserve` is the cell with the total. What formulas do not reproduce is a marked value.
/// Throws a LimitError for a review that needs more than ten million cells.
inline void write_audit_workbook(std::ostream& out, const BookReview& review) {
  detail::write_sheets(out, detail::audit_sheets(review));
}

/// A failure leaves what was there before.
inline void write_audit_workbook(const std::filesystem::path& path, const BookReview& review) {
  stream_to_file(path, [&](std::ostream& out) { write_audit_workbook(out, review); });
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/audit/book.ipp>
#endif

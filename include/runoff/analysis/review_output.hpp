#pragma once

#include <filesystem>
#include <istream>
#include <runoff/analysis/book_review.hpp>
#include <runoff/io/json.hpp>
#include <runoff/io/table.hpp>
#include <string>
#include <vector>

/// A review of a book as tables, JSON and a page, and its JSON read back.
namespace runoff {

/// The version of the JSON that is written. Earlier ones stay readable.
inline constexpr int saved_review_format = 1;

/// By line and in total: "reserves", "ultimates", "parts", "largest_claims", "movement",
/// "payments_against_expected", "incurred_against_expected", "changes", "changes_in_total",
/// "range", "capital", "margins", "cash_flow", "judgements", "provenance" and "attention". Then
/// "scenarios", "sensitivities" and "replay", each followed by its tables in more detail. Those
/// with nothing to show are left out. A book that cedes anything also has those of docs/net.md, and
/// one that is allocated has "ibnr_by_unit".
NamedTables tables_of(const BookReview& review);

/// By origin: "reserves", "ultimates", "movement", the two against expected and "changes". Then
/// "methods", and "paid_factors" and "incurred_factors" by step.
NamedTables tables_of(const LineReview& line);

/// The review's notes, then the lines' under their names, from the largest line's. A warning that
/// the plan accepts ends with the reason.
Remarks all_remarks(const BookReview& review);

/// The same as plain text.
Notes all_notes(const BookReview& review);

/// The warnings among them that neither the plan nor `also` accepts.
Remarks unaccepted(const BookReview& review, const std::vector<Acceptance>& also = {});

Json to_json(const BookReview& review);

/// The sensitivities of the present value as a tornado, in SVG.
std::string plot_sensitivities(const BookReview& review);

/// The full report, with its detail folded away. It has no script and nothing from the network.
std::string to_html(const BookReview& review);

/// From what `to_json` wrote.
SavedReview read_saved_review(std::istream& in);

SavedReview read_saved_review(const std::filesystem::path& path);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/output/json.ipp>
#include <runoff/analysis/detail/review/output/page.ipp>
#include <runoff/analysis/detail/review/output/remarks.ipp>
#include <runoff/analysis/detail/review/output/tables.ipp>
#include <runoff/analysis/detail/review/saved/saved_reading.ipp>
#endif

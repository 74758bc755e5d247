#pragma once

#include <runoff/analysis/book_review.hpp>
#include <string>

namespace runoff {

/// A review in plain words for directors, as HTML with no script and nothing from the network. It
/// prints on two pages of A4 or Letter for any book: lists keep their largest items, and a long
/// name or reason ends in an ellipsis. `to_html` in review_output.hpp gives the full report.
std::string board_paper(const BookReview& review);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/output/paper.ipp>
#endif

#pragma once

#include <runoff/analysis/board_paper.hpp>
#include <runoff/analysis/detail/review/output/paper/attention.ipp>
#include <runoff/analysis/detail/review/output/paper/judgements.ipp>
#include <runoff/analysis/detail/review/output/paper/moved.ipp>
#include <runoff/analysis/detail/review/output/paper/range.ipp>
#include <runoff/analysis/detail/review/output/paper/reserve.ipp>
#include <runoff/analysis/detail/review/output/paper/what_if.ipp>
#include <runoff/core/detail/inline.hpp>
#include <string>

namespace runoff {
namespace detail::board {

/// Enough to tie the paper to the results that it is from.
inline void add_footer(Sheets& paper) {
  const BookReview& review = paper.review();
  const Provenance& made = review.provenance;
  const auto checksum = [](const std::string& sha1) {
    return sha1.empty() ? "" : text(" (checksum ", sha1.substr(0, 12), ")");
  };
  std::string words = text("Made by runoff ", made.version, " from ");
  if (!made.inputs.empty() && made.inputs[0].role == review_file_role)
    words += text(short_name(made.inputs[0].name), checksum(made.inputs[0].sha1), " and ");
  words += "the claims data" + checksum(made.data_sha1);
  if (made.seed) words += text(", with seed ", *made.seed);
  words += ". Figures are rounded, so they may not quite add up. ";
  if (paper.is_in_millions())
    words += text("The reserve in full is ", grouped(review.total.reserve, 0), ". ");
  paper.element("footer", words + "The full report has every line, judgement and reason.");
}

}  // namespace detail::board

RUNOFF_INLINE std::string board_paper(const BookReview& review) {
  detail::board::Sheets paper(review);
  add_answer(paper);
  add_reserve(paper);
  add_movement(paper);
  add_range(paper);

  add_attention(paper);
  add_judgements(paper);
  add_sensitivities(paper);
  add_footer(paper);
  return paper.finished();
}

}  // namespace runoff

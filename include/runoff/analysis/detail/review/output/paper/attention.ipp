#pragma once

#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/analysis/detail/review/output/paper/sheets.ipp>
#include <runoff/analysis/review_output.hpp>
#include <string>
#include <vector>

/// The board paper on what needs attention.
namespace runoff::detail::board {

/// Whether the origin's ultimate is the last review's, whatever its selection says.
inline bool is_held(const LineReview& line, std::size_t origin) {
  const Selection& selection = line.selections.at(line.selected.origins[origin].label);
  return line.bases.at(origin) != basis_of(selection);
}

inline bool holds_anything(const LineReview& line) {
  for (std::size_t i = 0; i < line.bases.size(); ++i) {
    if (is_held(line, i)) return true;
  }
  return std::any_of(line.methods.begin(), line.methods.end(),
                     [](const MethodResult& one) { return one.held.has_value(); });
}

/// The ways in which this is less than a full review of the whole book.
inline Notes limits_of(const BookReview& review) {
  Notes words;
  if (!review.left_out.empty())
    words.push_back(text("No figure here includes ", lines_in_words(review.left_out), "."));
  if (review.saved.projected_to && review.saved.valuation) {
    words.push_back(text("The data end on ", last_day_in_words(*review.saved.valuation),
                         ". Payments and new claims after that are projected."));
  }
  std::vector<std::string> held;
  for (const LineReview& line : review.lines) {
    if (holds_anything(line)) held.push_back(line.name);
  }
  if (!held.empty()) {
    const std::string where = review.lines.size() > 1 ? " in " + lines_in_words(held) : "";
    words.push_back(text("The last review's assumptions were kept", where, ", not set afresh."));
  }
  if (review.remarks.has(Code::lines_taken_as_independent))
    words.emplace_back(
        "The lines are taken as unrelated, so the range is likely to be too narrow.");
  return words;
}

inline std::string surprise_words(const Sheets& paper, const Attention& row) {
  const bool is_in_payments = row.cause == AttentionCause::payments;
  if (!is_in_payments && row.cause != AttentionCause::case_reserves) return row.why;
  const std::string gap =
      text(paper.amount(std::abs(row.amount)), row.amount > 0 ? " more" : " less", " than ",
           paper.review().movement.empty() ? "usual" : "expected");
  if (row.measure == Measure::paid) return text("Recent payments were ", gap, ".");
  return text("The reported cost of claims is ", gap, ", mostly through ",
              is_in_payments ? "payments." : "the estimates on open claims.");
}

/// "motor, 2025". A lone line needs no name.
inline std::string place_words(const BookReview& review, const std::string& line,
                               const std::string& origins) {
  const bool is_alone = review.lines.size() == 1 && review.lines[0].name == line;
  if (is_alone) return origins.empty() ? "All claims" : short_name(origins);
  return text(short_name(line), origins.empty() ? "" : ", ", short_name(origins));
}

/// What the list had no room for, and any warnings that were accepted.
inline std::string rest_of_attention(Index surprises, Index warnings, bool has_accepted) {
  std::vector<std::string> parts;
  if (surprises > 0) parts.push_back(counted(surprises, "more item"));
  if (warnings > 0) parts.push_back(counted(warnings, "more warning"));
  if (has_accepted) parts.emplace_back("warnings that were accepted");
  return parts.empty() ? "" : text("The full review also has ", joined(parts, " and "), ".");
}

inline void add_attention(Sheets& paper) {
  constexpr int kept = 310;
  constexpr int warning_lines = 3;
  const BookReview& review = paper.review();
  Notes surprises;
  for (const Attention& row : review.attention)
    surprises.push_back(
        text(place_words(review, row.line, row.origin), ": ", surprise_words(paper, row)));
  Notes warnings;
  for (const Remark& remark : unaccepted(review)) warnings.push_back("Warning: " + remark.text);
  const bool has_accepted = all_remarks(review).warnings().size() > warnings.size();

  Notes items;
  paper.fill(items, limits_of(review), 2, 0);
  const int for_warning = warnings.empty() ? 0 : height_of(warning_lines);
  const Index more_surprises = paper.fill(items, surprises, 3, kept + for_warning);
  const Index more_warnings = paper.fill(items, warnings, warning_lines, kept);

  paper.turn_over("What needs attention");
  paper.list(items);
  const std::string rest = rest_of_attention(more_surprises, more_warnings, has_accepted);
  if (!rest.empty()) paper.element(R"(p class="caption")", rest);
  if (rest.empty() && items.empty())
    paper.element("p", "The review's checks on the data and the methods raised nothing.");
}

}  // namespace runoff::detail::board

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

inline bool is_of_judgement(const BookReview& review, const Attention& row) {
  return row.cause == AttentionCause::changed_assumptions &&
         std::any_of(review.changes.begin(), review.changes.end(), [&](const Change& one) {
           return one.kind == ChangeKind::judgement && one.line == row.line &&
                  one.amount == row.amount;
         });
}

/// A row on the data or on one claim has plain words already.
inline std::string surprise_words(const Sheets& paper, const Attention& row) {
  if (is_of_judgement(paper.review(), row)) {
    const bool closes_early = paper.review().saved.projected_to.has_value();
    return text("A changed judgement ", paper.added_or_took(row.amount),
                closes_early ? ", before projected payments." : ".");
  }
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

/// Changed judgements go last, as the next section has them too.
inline Notes surprises_in_words(const Sheets& paper) {
  const BookReview& review = paper.review();
  Notes words;
  for (const bool of_judgement : {false, true}) {
    for (const Attention& row : review.attention) {
      if (is_of_judgement(review, row) != of_judgement) continue;
      words.push_back(
          text(place_words(review, row.line, row.origin), ": ", surprise_words(paper, row)));
    }
  }
  return words;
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
  constexpr int kept = 300;
  const BookReview& review = paper.review();
  const Notes surprises = surprises_in_words(paper);
  Notes warnings;
  for (const Remark& remark : unaccepted(review)) warnings.push_back("Warning: " + remark.text);
  const bool has_accepted = all_remarks(review).warnings().size() > warnings.size();

  Notes items;
  paper.fill(items, limits_of(review), 2, 0);
  const int for_warnings = std::min(static_cast<int>(warnings.size()), 2) * height_of(2);
  const Index more_surprises = paper.fill(items, surprises, 3, kept + for_warnings);
  const Index more_warnings = paper.fill(items, warnings, 3, kept);

  paper.turn_over("What needs attention");
  paper.list(items);
  const std::string rest = rest_of_attention(more_surprises, more_warnings, has_accepted);
  if (!rest.empty()) paper.element(R"(p class="caption")", rest);
  if (rest.empty() && items.empty())
    paper.element("p", "The review's checks on the data and the methods raised nothing.");
}

}  // namespace runoff::detail::board

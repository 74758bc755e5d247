#pragma once

#include <runoff/analysis/detail/review/output/paper/stakes.ipp>
#include <runoff/analysis/detail/review/output/paper/what_if.ipp>
#include <string>
#include <vector>

/// The board paper on the main judgements.
namespace runoff::detail::board {

inline std::string place_of(const BookReview& review, const Stake& stake) {
  if (stake.lines.size() == 1) return place_words(review, stake.lines[0], stake.origins);
  const bool is_all = stake.lines.size() == review.lines.size();
  return text(is_all ? "All lines" : lines_in_words(stake.lines), stake.origins.empty() ? "" : ", ",
              short_name(stake.origins));
}

struct StakeTable {
  Notes headings;
  AmountWords amount;
  int kept = 0;  ///< As in `Sheets::take_room`.
};

/// As many as there is room for, from the first, down to a hundredth of its size. Returns those.
inline std::vector<Stake> add_stakes(Sheets& paper, const std::vector<Stake>& stakes,
                                     const StakeTable& table) {
  constexpr double choice_width = 21.5;
  constexpr double reason_width = 28.5;
  constexpr int most_lines = 4;
  const double least = std::abs(stakes.empty() ? 0 : stakes[0].amount) / 100;
  std::vector<Stake> shown;
  std::string rows;
  for (const Stake& stake : stakes) {
    if (paper.is_nil(stake.amount) || std::abs(stake.amount) < least) break;
    const std::string place = within_lines(place_of(paper.review(), stake), choice_width, 2);
    const std::string choice = within_lines(stake.choice, choice_width, most_lines - 1);
    const std::string reason = stake.reason.empty()
                                   ? "No reason was recorded."
                                   : within_lines(stake.reason, reason_width, most_lines);
    const int lines = std::max(lines_taken(place, choice_width) + lines_taken(choice, choice_width),
                               lines_taken(reason, reason_width));
    if (!paper.take_room(lines, table.kept)) break;
    rows +=
        row_markup("td", {reason, table.amount(stake.amount)}, 1,
                   text("<tr><td><b>", markup_text(place), "</b>", markup_text(choice), "</td>"));
    shown.push_back(stake);
  }
  if (!shown.empty())
    paper.add(text(R"(<table class="reasons">)", row_markup("th", table.headings, 2), rows,
                   "</table>\n"));
  return shown;
}

inline void add_judgements(Sheets& paper) {
  const BookReview& review = paper.review();
  const int kept = room_for_scenarios(review);
  paper.heading(
      "The main judgements",
      "A method is a way to project claims. The largest sums come first, and they can overlap.");
  std::vector<Stake> changed = changed_stakes(review);
  if (changed.size() > 4) changed.resize(4);
  changed = add_stakes(paper, changed,
                       {{"Changed since the last review", "Why", "Effect"},
                        [&](double effect) { return paper.with_sign(effect); },
                        kept + height_of(5)});

  std::vector<Stake> standing = standing_stakes(review);
  std::erase_if(standing, [&](const Stake& stake) {
    return std::any_of(changed.begin(), changed.end(), [&](const Stake& one) {
      return !one.reason.empty() && one.reason == stake.reason && one.lines == stake.lines;
    });
  });
  const char* heading = changed.empty() ? "Judgement" : "Other judgements";
  standing = add_stakes(paper, standing,
                        {{heading, "Why", "Reserve it affects"},
                         [&](double reserve) { return paper.figure(reserve); },
                         kept});
  if (standing.empty() && changed.empty()) paper.element("p", "No reserve rests on any judgement.");
}

}  // namespace runoff::detail::board

#pragma once

#include <runoff/analysis/detail/review/output/page/review_page.ipp>

/// The report's sections on other assumptions and earlier dates.
namespace runoff::detail {

inline void add_scenarios(ReviewPage& page) {
  const BookReview& review = page.review();
  if (review.scenarios.empty()) return;
  page.section(
      "Scenarios",
      "Each runs the review again under other assumptions, on the same random numbers. The "
      "changes are from the figures above. A line's capital is its share of the total's.");
  page.show("scenarios", "reserve change");
  page.show("net_scenarios", "net change");
  page.show_folded("By line", "scenarios_by_line", "reserve change");
}

inline void add_sensitivities(ReviewPage& page) {
  const BookReview& review = page.review();
  if (review.sensitivities.empty()) return;
  page.section(
      "Sensitivities",
      "One standard change at a time. The tail is a share of each ultimate, paid after the "
      "last lag. The loss ratio changes only what is yet to emerge. Inflation is yearly, on "
      "all future payments. A method alone takes the place of the whole selection.");
  page.picture(plot_sensitivities(review.sensitivities));
  page.show_folded("The figures, with the changes in the reserve", "sensitivities", "value change");
}

inline void add_replay(ReviewPage& page) {
  if (!page.has("replay")) return;
  page.section(
      "Replay",
      "Today's methods and weights were applied at earlier dates. Bias is how far each "
      "estimate has since been revised, as a share of the reserve at the time, and size is "
      "the same without signs. A miss is measured to today's selection. Above zero, the "
      "earlier estimate was too low.");
  page.show("replay", "miss size");
  page.show_folded("By the origins' year of age at the time", "replay_by_age", "miss size");
}

}  // namespace runoff::detail

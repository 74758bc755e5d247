#pragma once

#include <runoff/analysis/detail/review/output/page/movement.ipp>
#include <string>

/// The report's sections on reinsurance.
namespace runoff::detail {

inline void show_ceded_and_net(ReviewPage& page, const std::string& name, std::string_view key) {
  for (const std::string side : {"Ceded", "Net"}) {
    const std::string own = text(side == "Net" ? "net_" : "ceded_", name);
    page.show_folded(text(side, " ", name), own, key);
  }
}

inline void add_cessions(ReviewPage& page) {
  const BookReview& review = page.review();
  if (!review.cessions) return;
  page.section(
      "From gross to net",
      "All figures above are gross. The ceded reserve is the mean of what reinsurers pay in "
      "the same simulated outcomes, before any default and any reinstatement premiums.");
  page.show("gross_to_net", "net");
  page.show("treaties", "reserve");
  show_ceded_and_net(page, "reserves", "reserve");
  if (!review.movement.empty()) {
    page.section("Net movement",
                 "The effect of changed treaties is among the changed assumptions.");
    page.add(plot_waterfall(waterfall_of(review.cessions->net.movement.back()),
                            "The movement of the net reserve"));
    show_ceded_and_net(page, "movement", "closing");
  }
  page.section(
      "Net range and margins",
      "Ceded and net quantiles do not add up to the gross ones. The ceded risk adjustment is "
      "the gross less the net.");
  page.add_histogram(review.cessions->net.risk.range);
  page.show("net_range", "reserve");
  page.show_folded("Ceded range", "ceded_range", "reserve");
  show_ceded_and_net(page, "margins", "present value");
}

}  // namespace runoff::detail

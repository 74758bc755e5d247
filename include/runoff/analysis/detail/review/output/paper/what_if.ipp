#pragma once

#include <runoff/analysis/detail/review/output/paper/sheets.ipp>
#include <runoff/io/tornado.hpp>
#include <string>
#include <vector>

/// The board paper on sensitivities and scenarios.
namespace runoff::detail::board {

/// Empty for the discount rate, which does not move the reserve.
inline std::string sensitivity_words(const Sensitivity& one) {
  if (one.subject.starts_with("method ")) return "Any one method used alone";
  const std::string size = "\xC2\xB1" + one.change.substr(1);
  if (one.subject == "tail") return "Claims paid and unpaid " + size;
  if (one.subject == "inflation") return text("Future inflation ", size, " a year");
  if (one.subject != "loss ratio") return "";
  const bool is_of_premium = size.ends_with(" points");
  return text("Claims to emerge ", size.substr(0, size.find(' ')),
              is_of_premium ? "% of premium" : "");
}

inline std::string sensitivity_picture(const Sheets& paper) {
  std::vector<TornadoBar> bars;
  for (const Sensitivity& one : paper.review().sensitivities) {
    const std::string label = sensitivity_words(one);
    if (label.empty()) continue;
    if (bars.empty() || bars.back().label != label) bars.push_back({label});
    bars.back().changes.push_back(paper.in_units(one.total.reserve));
  }
  return plot_tornado(bars, paper.picture_title("The change in the reserve"));
}

/// "raise the reserve by 100", or "leave the reserve as it is".
inline std::string would_move(const Sheets& paper, std::string_view what, double change) {
  if (paper.is_nil(change)) return text("leave ", what, " as it is");
  return text(change > 0 ? "raise " : "lower ", what, " by ", paper.amount(std::abs(change)));
}

inline std::string scenario_words(const Sheets& paper, const ScenarioResult& scenario) {
  const ScenarioFigures& total = scenario.total;
  std::string words = text("The scenario '", short_name(scenario.name), "' would ",
                           would_move(paper, "the reserve", total.change.reserve));
  if (total.net) {
    words += " and " + would_move(paper, "the net reserve", total.net->change.reserve);
  } else if (paper.is_nil(total.change.reserve) && !paper.is_nil(total.change.present_value)) {
    words += " and " + would_move(paper, "its present value", total.change.present_value);
  }
  return text(words, ". ", scenario.reason);
}

inline std::string interest_words(const Sheets& paper) {
  for (const Sensitivity& one : paper.review().sensitivities) {
    if (one.subject != "discount rate" || !one.change.starts_with('-')) continue;
    return text("Interest rates ", one.change.substr(1), " lower would ",
                would_move(paper, "the present value", one.total.present_value), ".");
  }
  return "";
}

inline int room_for_scenarios(const BookReview& review) {
  return static_cast<int>(std::min<std::size_t>(review.scenarios.size(), 2)) * height_of(2);
}

inline void add_sensitivities(Sheets& paper) {
  const BookReview& review = paper.review();
  paper.heading("What if the assumptions are wrong",
                "Each bar makes one change. They show what matters most, not how likely it is.");
  paper.add(sensitivity_picture(paper));
  std::vector<const ScenarioResult*> scenarios;
  for (const ScenarioResult& one : review.scenarios) scenarios.push_back(&one);
  Notes all;
  for (const ScenarioResult* one : largest_first(
           scenarios, [](const ScenarioResult* own) { return own->total.change.reserve; }))
    all.push_back(scenario_words(paper, *one));

  Notes items;
  if (paper.is_discounted()) items.push_back(interest_words(paper));
  const Index left = paper.fill(items, all, 2, 0);
  paper.list(items);
  if (left > 0)
    paper.element(R"(p class="caption")",
                  text("The full report has ", counted(left, "more scenario"), "."));
}

}  // namespace runoff::detail::board

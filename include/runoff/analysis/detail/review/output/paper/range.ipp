#pragma once

#include <runoff/analysis/detail/review/output/paper/sheets.ipp>
#include <string>
#include <vector>

/// The board paper on how uncertain the reserve is.
namespace runoff::detail::board {

inline constexpr double severe_level = 0.995;

struct Outcomes {
  std::string label = {};
  double reserve = 0;
  double low = 0;  ///< Nine in ten lie from here to `high`.
  double high = 0;
  double severe = 0;
};

inline Outcomes outcomes_of(const std::string& label, double reserve, const Sample& sample) {
  const auto at = sample.quantiles({0.05, 0.95, severe_level});
  return {label, reserve, at[0], at[1], at[2]};
}

inline void draw_band(Svg& svg, Point from, double width, double height) {
  svg.rect({from.x, from.y - (height / 2)}, width, height, colour::pale);
}

inline void draw_reserve(Svg& svg, Point at, double height) {
  svg.line({{at.x, at.y - (height / 2)}, {at.x, at.y + (height / 2)}}, colour::blue, 3);
}

/// A band for each, from the bottom up.
inline std::string range_picture(const Sheets& paper, const std::vector<Outcomes>& rows) {
  Scale extent;
  std::vector<std::string> labels;
  for (const Outcomes& row : rows) {
    for (const double value : {row.reserve, row.low, row.severe}) extent.cover(value);
    labels.push_back(row.label);
  }
  Scale across = extent.rounded(5);
  for (auto& [value, words] : across.ticks) words = paper.amount(value);
  const double height = 54 + (28 * static_cast<double>(rows.size()));
  const char* title = "What the claims may come to";
  Svg svg(360, height + 16, title);
  const Frame frame(svg, {}, 360, height, across, Scale::of_levels(labels), title);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto at = [&](double value) { return frame(value, static_cast<double>(k)); };
    const Outcomes& row = rows[k];
    draw_band(svg, at(row.low), at(row.high).x - at(row.low).x, 16);
    draw_reserve(svg, at(row.reserve), 22);
    svg.dot(at(row.severe), 4, colour::orange);
  }
  const double key = height + 7;
  draw_reserve(svg, {6, key}, 12);
  svg.label({13, key}, "the reserve", "start");
  draw_band(svg, {100, key}, 18, 10);
  svg.label({123, key}, "9 outcomes in 10", "start");
  svg.dot({245, key}, 4, colour::orange);
  svg.label({254, key}, "1 in 200 is worse", "start");
  return svg.str();
}

/// It is never rounded to a certainty.
inline std::string share_in_words(double share) {
  if (share > 0.99) return "over 99%";
  return share < 0.01 ? "under 1%" : grouped(100 * share, 0) + "%";
}

inline std::string booked_words(const Sheets& paper) {
  const ReserveRisk& risk = paper.review().risk;
  if (!risk.booked_margin || !risk.booked_confidence) return "";
  return text("With the booked margin of ", paper.amount(*risk.booked_margin), ", the ",
              paper.is_discounted() ? "present value" : "reserve", " is enough in ",
              share_in_words(*risk.booked_confidence), " of them.");
}

inline void add_range(Sheets& paper) {
  const BookReview& review = paper.review();
  std::vector<Outcomes> rows;
  if (const auto& cessions = review.cessions)
    rows.push_back(outcomes_of("Net", cessions->net.total.reserve, cessions->net.risk.range));
  rows.push_back(outcomes_of(rows.empty() ? "" : "Gross", review.total.reserve, review.risk.range));

  std::string severe = text("In 199 of 200 simulated outcomes the claims come to no more than ",
                            paper.amount(rows.back().severe));
  if (review.cessions) severe += text(", or ", paper.amount(rows[0].severe), " net");
  const std::string booked = booked_words(paper);
  paper.heading("How uncertain it is");
  paper.beside(range_picture(paper, rows),
               {text(severe, ".", booked.empty() ? "" : " ", booked),
                "The range allows nothing for a wrong choice of method, or for a future unlike the "
                "past. Real outcomes can lie beyond it."});
}

}  // namespace runoff::detail::board

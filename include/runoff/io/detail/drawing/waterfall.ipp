#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/error.hpp>
#include <runoff/estimators/consensus_bridge.hpp>
#include <runoff/io/detail/drawing/svg.hpp>
#include <runoff/io/waterfall.hpp>

namespace runoff {
namespace detail {

struct PlacedBar {
  std::string label;
  std::string figure;
  double from = 0;
  double to = 0;
  const char* shade = colour::pale;
};

inline std::vector<PlacedBar> placed_bars(const Waterfall& waterfall) {
  const auto& [opening, steps, closing] = waterfall;
  const int decimals = std::max(std::abs(opening.amount), std::abs(closing.amount)) >= 1e4 ? 0 : 2;
  const auto level = [&](const Waterfall::Bar& bar) {
    return PlacedBar{bar.label, grouped(bar.amount, decimals), 0, bar.amount};
  };
  std::vector<PlacedBar> bars{level(opening)};
  for (const auto& [label, amount] : steps) {
    const double from = bars.back().to;
    const bool rises = amount > 0 && grouped(amount, decimals) != grouped(0, decimals);
    bars.push_back({label, text(rises ? "+" : "", grouped(amount, decimals)), from, from + amount,
                    rises ? colour::orange : colour::blue});
  }
  bars.push_back(level(closing));
  return bars;
}

inline Waterfall bridge_waterfall(const Table& bridge, std::size_t row) {
  const auto amount = [&](std::string_view key) {
    const Table::Column* column = bridge.find(key);
    if (column == nullptr || !column->style)
      fail<OptionError>(Code::mismatched_data, "the table is not a bridge: it has no ", key, ".");
    return column->numbers[row].value_or(0);
  };
  Waterfall waterfall{.opening = {"Paid chain ladder", amount("chain_ladder")},
                      .closing = {"Consensus", amount("reserve")}};
  for (const BridgeStep& step : bridge_steps) {
    if (bridge.find(step.key) != nullptr)
      waterfall.steps.push_back({std::string(step.label), amount(step.key)});
  }
  return waterfall;
}

}  // namespace detail

RUNOFF_INLINE std::string plot_waterfall(const Waterfall& waterfall, const std::string& title) {
  using namespace detail;
  constexpr double room = 200;
  constexpr double line_height = 22;
  constexpr double bar_height = 16;
  const std::vector<PlacedBar> bars = placed_bars(waterfall);
  Scale scale{0, 0};
  double left = 0;
  double right = 0;
  for (const PlacedBar& bar : bars) {
    scale.cover(bar.to);
    left = std::max(left, text_width(bar.label));
    right = std::max(right, text_width(bar.figure) + 16);
  }
  const double span = scale.high > scale.low ? scale.high - scale.low : 1;
  const auto x = [&](double value) { return left + 6 + (room * (value - scale.low) / span); };

  Svg svg(left + room + right, (line_height * static_cast<double>(bars.size() + 1)) + 8, title);
  svg.label({2, 9}, title, "start", colour::ink);
  double y = line_height;
  for (const PlacedBar& bar : bars) {
    const double middle = y + (bar_height / 2);
    if (&bar != &bars.back())
      svg.line({{x(bar.to), y}, {x(bar.to), y + line_height}}, colour::muted, 0.5);
    svg.label({left, middle}, bar.label, "end");
    svg.rect({x(std::min(bar.from, bar.to)), y}, std::abs(x(bar.to) - x(bar.from)), bar_height,
             bar.shade);
    svg.label({svg.width() - 2, middle}, bar.figure, "end", colour::ink);
    y += line_height;
  }
  return svg.str();
}

RUNOFF_INLINE std::string plot_bridge(const Table& bridge, std::string_view origin) {
  using namespace detail;
  const std::vector<std::string>& labels = bridge.columns()[0].words;
  const auto found = std::find(labels.begin(), labels.end(), origin);
  if (found == labels.end())
    fail<OptionError>(Code::out_of_range, "the bridge has no origin ", in_quotes(origin),
                      ". It has ", listed(labels), ".");
  const auto row = static_cast<std::size_t>(found - labels.begin());
  const std::string title =
      bridge.is_total(row) ? "All origins" : "Origin " + shortened(origin, 30);
  return plot_waterfall(bridge_waterfall(bridge, row), title);
}

}  // namespace runoff

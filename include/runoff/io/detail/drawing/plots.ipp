#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/drawing/heat_map.hpp>
#include <runoff/io/plots.hpp>
#include <string>
#include <tuple>
#include <vector>

namespace runoff::detail {

/// Bands and whiskers reach this many standard errors: 90% of a normal.
inline constexpr double band_width = 1.645;

inline void draw_curve(Svg& svg, const Frame& frame, const Triangle<Cumulative>& triangle,
                       Index origin, const std::vector<CurvePoint>& curve) {
  std::vector<Point> band;
  std::vector<Point> forecast;
  for (const CurvePoint& point : curve) {
    const auto x = static_cast<double>(point.lag);
    forecast.push_back(frame(x, point.amount));
    if (!point.se) continue;
    band.push_back(frame(x, point.amount + (band_width * *point.se)));
    band.insert(band.begin(), frame(x, point.amount - (band_width * *point.se)));
  }
  svg.area(band, colour::pale);
  svg.line(forecast, colour::blue, 1.5, true);
  std::vector<Point> past;
  for (Index j = 0; j <= triangle.latest_lag(origin); ++j) {
    if (triangle.observed(origin, j))
      past.push_back(frame(static_cast<double>(j), triangle.at(origin, j)));
  }
  svg.line(past, colour::ink, 1.5);
  if (!past.empty()) svg.dot(past.back(), 2.5, colour::ink);
}

RUNOFF_INLINE std::string Plots::development(const Triangle<Cumulative>& triangle,
                                             const std::vector<std::vector<CurvePoint>>& curves) {
  if (std::ssize(curves) != triangle.origins())
    fail<OptionError>("the curves are not those of this triangle.");
  const Index first = std::max<Index>(0, triangle.origins() - 48);
  const Index count = triangle.origins() - first;
  const Index across = count <= 4 ? count : std::min<Index>(5, (count + 1) / 2);
  const Index down = (count + across - 1) / across;
  const double width = page_width / static_cast<double>(std::max<Index>(across, 2));
  const double height = count > 20 ? 120 : 170;
  Scale amounts{0, 0};
  Index lags = triangle.lags();
  for (Index i = first; i < triangle.origins(); ++i) {
    for (Index j = 0; j < triangle.lags(); ++j) amounts.cover(triangle(i, j).value_or(0));
    for (const CurvePoint& point : curves[i]) {
      for (const double side : {-1, 1})
        amounts.cover(point.amount + (side * band_width * point.se.value_or(0)));
      lags = std::max(lags, point.lag + 1);
    }
  }
  std::vector<std::string> labels;
  for (Index j = 0; j < lags; ++j) labels.push_back(triangle.axes().lag_label(j));
  Svg svg(page_width, height * static_cast<double>(down), "Development of each origin");
  for (Index k = 0; k < count; ++k) {
    const Index row = k / across;
    const Frame frame(svg,
                      {width * static_cast<double>(k % across), height * static_cast<double>(row)},
                      width, height, Scale::of_levels(labels), amounts.rounded(count > 20 ? 3 : 5),
                      shortened(triangle.axes().origin_label(first + k), 20));
    draw_curve(svg, frame, triangle, first + k, curves[first + k]);
  }
  return svg.str();
}

RUNOFF_INLINE std::string Plots::residuals(const Residuals& residuals, ResidualAxis against) {
  const CellTerms terms{residuals.axes};
  const auto axis = static_cast<std::size_t>(against);
  const bool levels = against != ResidualAxis::fitted;
  const auto x_of = [&](const CellResidual& one) {
    return levels ? static_cast<double>(terms.place(one.cell.origin, one.cell.lag).at(axis))
                  : one.fitted;
  };
  Scale x;
  Scale y{-2, 2};
  std::map<double, std::array<double, 2>> sums;
  for (const auto& one : residuals.cells) {
    x.cover(x_of(one));
    y.cover(one.residual);
    y.cover(-one.residual);
    sums[x_of(one)][0] += one.residual;
    sums[x_of(one)][1] += 1;
  }
  std::vector<std::string> labels;
  for (Index at = 0; levels && static_cast<double>(at) <= std::max(0.0, x.high); ++at)
    labels.push_back(terms.level_label(axis, at));
  const std::string title =
      text("By ", std::array{"origin", "lag", "calendar period", "fitted value"}.at(axis));
  Svg svg(440, 230, title);
  const Frame frame(svg, {}, 440, 230, levels ? Scale::of_levels(labels) : x.rounded(),
                    y.rounded(6), title);
  for (const auto& one : residuals.cells) {
    svg.dot(frame(x_of(one), one.residual), residuals.cells.size() > 300 ? 1.5 : 3, colour::blue,
            residuals.axes.cell_name(one.cell.origin, one.cell.lag));
  }
  std::vector<Point> means;
  for (const auto& [at, sum] : sums) means.push_back(frame(at, sum[0] / sum[1]));
  if (levels) svg.line(means, colour::orange, 1.5);
  return svg.str();
}

RUNOFF_INLINE std::string Plots::normal_quantiles(const Residuals& residuals) {
  const auto pairs = runoff::normal_quantiles(residuals);
  Scale both{-2, 2};
  for (const auto& pair : pairs) {
    both.cover(pair.normal);
    both.cover(pair.residual);
  }
  both = both.rounded(7);
  Svg svg(440, 230, "Normal quantile plot");
  const Frame frame(svg, {}, 440, 230, both, both, "Against normal quantiles");
  svg.line({frame(both.low, both.low), frame(both.high, both.high)}, colour::orange, 1.5);
  for (const auto& pair : pairs)
    svg.dot(frame(pair.normal, pair.residual), pairs.size() > 300 ? 1.5 : 3, colour::blue);
  return svg.str();
}

RUNOFF_INLINE std::string Plots::distribution(const Sample& sample, double width) {
  const int bins = static_cast<int>(width / 12);
  const auto q = sample.quantiles({0.001, 0.75, 0.995, 0.999});
  const Scale x = Scale{std::min(q[0], sample.mean()), std::max(q[3], sample.mean())}.rounded(
      static_cast<int>(width / 90));
  const double step = (x.high - x.low) / bins;
  std::vector<double> shares(bins, 0);
  for (const double value : sample.values()) {
    if (value >= x.low && value <= x.high)
      shares[std::min(bins - 1, static_cast<int>((value - x.low) / step))] +=
          100 / static_cast<double>(sample.size());
  }
  const Scale y = Scale{0, *std::max_element(shares.begin(), shares.end())}.rounded(4);
  Svg svg(width, 262, "The simulated distribution");
  const Frame frame(svg, {}, width, 240, x, y, "Percent of the draws");
  for (int k = 0; k < bins; ++k)
    frame.bar(svg, x.low + (k * step), x.low + ((k + 0.92) * step), shares[k], colour::pale);
  // The marks are named in a key below the axis, as their lines may be very close together.
  double left = 10;
  for (const auto& [value, name, shade] : {std::tuple{sample.mean(), "mean ", colour::ink},
                                           {q[1], "75% ", colour::blue},
                                           {q[2], "99.5% ", colour::orange}}) {
    const bool dashed = shade == std::string_view(colour::blue);
    svg.line({frame(value, y.high), frame(value, 0)}, shade, 1.5, dashed);
    svg.line({{left, 251}, {left + 18, 251}}, shade, 1.5, dashed);
    svg.label({left + 23, 251}, name + compact(value), "start", colour::ink);
    left += 140;
  }
  return svg.str();
}

RUNOFF_INLINE std::string Plots::reserves(const std::vector<Reserve<>>& lines,
                                          const std::string& title) {
  Scale y{0, 0};
  std::vector<std::string> labels;
  for (const auto& line : lines) {
    labels.push_back(line.label);
    for (const double side : {-1, 1})
      y.cover(line.reserve + (side * band_width * line.se.value_or(0)));
  }
  if (labels.empty()) labels.emplace_back();
  const double width = std::min(page_width, 200 + (100 * static_cast<double>(labels.size())));
  Svg svg(width, 240, title);
  const Frame frame(svg, {}, width, 240, Scale::of_levels(labels), y.rounded(), title);
  double x = 0;
  for (const auto& line : lines) {
    const double reach = band_width * line.se.value_or(0);
    frame.bar(svg, x - 0.35, x + 0.35, line.reserve, colour::pale,
              text(line.label, ": ", compact(line.reserve)));
    if (line.se)
      svg.line({frame(x, line.reserve - reach), frame(x, line.reserve + reach)}, colour::blue, 1.5);
    x += 1;
  }
  return svg.str();
}

RUNOFF_INLINE std::string Plots::cash_flow(const CashFlow<>& flow) {
  return plot_reserves(flow.periods, "Expected payments");
}

}  // namespace runoff::detail

namespace runoff {

RUNOFF_INLINE std::string plot_percentiles(std::vector<double> percentiles,
                                           const std::string& title) {
  using namespace detail;
  std::sort(percentiles.begin(), percentiles.end());
  const auto count = static_cast<double>(percentiles.size());
  const Scale both = Scale{0, 100}.rounded();
  Svg svg(290, 280, title);
  const Frame frame(svg, {}, 290, 280, both, both, text(title, " (", percentiles.size(), ")"));
  svg.line({frame(0, 0), frame(100, 100)}, colour::orange, 1.5);
  if (const double band = 136 / std::sqrt(count); band < 100) {
    svg.line({frame(0, band), frame(100 - band, 100)}, colour::orange, 1, true);
    svg.line({frame(band, 0), frame(100, 100 - band)}, colour::orange, 1, true);
  }
  for (std::size_t k = 0; k < percentiles.size(); k += 1 + (percentiles.size() / 400))
    svg.dot(frame(100 * static_cast<double>(k + 1) / (count + 1), percentiles[k]),
            count > 100 ? 1.5 : 3, colour::blue);
  return svg.str();
}

}  // namespace runoff

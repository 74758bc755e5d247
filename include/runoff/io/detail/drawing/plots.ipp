#pragma once

#include <map>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/plots.hpp>

namespace runoff {
namespace detail {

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

/// What the panels of the origins from `first` on must reach.
struct PanelExtent {
  Scale amounts{0, 0};
  std::vector<std::string> lags;

  PanelExtent(const Triangle<Cumulative>& triangle,
              const std::vector<std::vector<CurvePoint>>& curves, Index first) {
    Index count = triangle.lags();
    for (Index i = first; i < triangle.origins(); ++i) {
      for (Index j = 0; j < triangle.lags(); ++j) amounts.cover(triangle(i, j).value_or(0));
      for (const CurvePoint& point : curves[i]) {
        amounts.cover(point.amount, band_width * point.se.value_or(0));
        count = std::max(count, point.lag + 1);
      }
    }
    for (Index j = 0; j < count; ++j) lags.push_back(triangle.axes().lag_label(j));
  }
};

/// Many dots are drawn smaller.
inline double dot_radius(std::size_t dots, std::size_t many = 300) { return dots > many ? 1.5 : 3; }

/// The latest diagonal is calendar period 0.
inline Index first_calendar(const Axes& axes) { return 1 - axes.diagonals(); }

/// Where a residual lies on the axis across: at the number of its level, or at its fitted value.
inline double place_of(const CellResidual& one, const Axes& axes, ResidualAxis against) {
  switch (against) {
    case ResidualAxis::origin: return static_cast<double>(one.cell.origin);
    case ResidualAxis::lag: return static_cast<double>(one.cell.lag);
    case ResidualAxis::calendar:
      return static_cast<double>(axes.calendar(one.cell.origin, one.cell.lag) -
                                 first_calendar(axes));
    case ResidualAxis::fitted: break;
  }
  return one.fitted;
}

inline std::string level_label(const Axes& axes, ResidualAxis against, Index level) {
  if (against == ResidualAxis::origin) return axes.origin_label(level);
  if (against == ResidualAxis::lag) return axes.lag_label(level);
  return axes.calendar_label(first_calendar(axes) + level);
}

inline Scale scale_across(const Residuals& residuals, ResidualAxis against) {
  Scale x;
  for (const auto& one : residuals.cells) x.cover(place_of(one, residuals.axes, against));
  if (against == ResidualAxis::fitted) return x.rounded();
  std::vector<std::string> labels;
  const auto last = static_cast<Index>(std::max(0.0, x.high));
  for (Index level = 0; level <= last; ++level)
    labels.push_back(level_label(residuals.axes, against, level));
  return Scale::of_levels(labels);
}

inline void draw_means(Svg& svg, const Frame& frame, const Residuals& residuals,
                       ResidualAxis against) {
  struct Sum {
    double total = 0;
    double count = 0;
  };
  std::map<double, Sum> sums;
  for (const auto& one : residuals.cells) {
    Sum& sum = sums[place_of(one, residuals.axes, against)];
    sum.total += one.residual;
    sum.count += 1;
  }
  std::vector<Point> means;
  means.reserve(sums.size());
  for (const auto& [at, sum] : sums) means.push_back(frame(at, sum.total / sum.count));
  svg.line(means, colour::orange, 1.5);
}

/// The percent of the sample in each of so many equal parts of `x`.
inline std::vector<double> percent_in_bins(const Sample& sample, const Scale& x, int bins) {
  const double step = (x.high - x.low) / bins;
  std::vector<double> shares(bins, 0);
  for (const double value : sample.values()) {
    if (value < x.low || value > x.high) continue;
    const int bin = std::min(bins - 1, static_cast<int>((value - x.low) / step));
    shares[bin] += 100 / static_cast<double>(sample.size());
  }
  return shares;
}

RUNOFF_INLINE std::string histogram(const Sample& sample, double width) {
  const int bins = static_cast<int>(width / 12);
  const auto q = sample.quantiles({0.001, 0.75, 0.995, 0.999});
  const Scale extent{std::min(q[0], sample.mean()), std::max(q[3], sample.mean())};
  const Scale x = extent.rounded(static_cast<int>(width / 90));
  const auto shares = percent_in_bins(sample, x, bins);
  const Scale y = Scale{0, *std::max_element(shares.begin(), shares.end())}.rounded(4);
  Svg svg(width, 262, "The simulated distribution");
  const Frame frame(svg, {}, width, 240, x, y, "Percent of the draws");
  const double step = (x.high - x.low) / bins;
  for (int k = 0; k < bins; ++k)
    frame.bar(svg, x.low + (k * step), x.low + ((k + 0.92) * step), shares[k], colour::pale);

  // The marks are named in a key below the axis, as their lines may be very close together.
  const auto mark = [&](double value, const char* name, const char* shade, bool dashed,
                        double left) {
    svg.line({frame(value, y.high), frame(value, 0)}, shade, 1.5, dashed);
    svg.line({{left, 251}, {left + 18, 251}}, shade, 1.5, dashed);
    svg.label({left + 23, 251}, name + compact(value), "start", colour::ink);
  };
  mark(sample.mean(), "mean ", colour::ink, false, 10);
  mark(q[1], "75% ", colour::blue, true, 150);
  mark(q[2], "99.5% ", colour::orange, false, 290);
  return svg.str();
}

}  // namespace detail

RUNOFF_INLINE std::string plot_development(const Triangle<Cumulative>& triangle,
                                           const std::vector<std::vector<CurvePoint>>& curves) {
  using namespace detail;
  if (std::ssize(curves) != triangle.origins())
    fail<OptionError>(Code::mismatched_data, "the curves are not those of this triangle.");
  const Index first = std::max<Index>(0, triangle.origins() - 48);
  const Index count = triangle.origins() - first;
  const Index across = count <= 4 ? count : std::min<Index>(5, (count + 1) / 2);
  const Index down = (count + across - 1) / across;
  const double width = page_width / static_cast<double>(std::max<Index>(across, 2));
  const double height = count > 20 ? 120 : 170;
  const PanelExtent extent(triangle, curves, first);
  const Scale x = Scale::of_levels(extent.lags);
  const Scale y = extent.amounts.rounded(count > 20 ? 3 : 5);

  Svg svg(page_width, height * static_cast<double>(down), "Development of each origin");
  for (Index k = 0; k < count; ++k) {
    const Index origin = first + k;
    const Index row = k / across;
    const Point corner{width * static_cast<double>(k % across), height * static_cast<double>(row)};
    const Frame frame(svg, corner, width, height, x, y,
                      shortened(triangle.axes().origin_label(origin), 20));
    draw_curve(svg, frame, triangle, origin, curves[origin]);
  }
  return svg.str();
}

RUNOFF_INLINE std::string plot_residuals(const Residuals& residuals, ResidualAxis against) {
  using namespace detail;
  constexpr std::array titles{"By origin", "By lag", "By calendar period", "By fitted value"};
  const char* title = titles.at(static_cast<std::size_t>(against));
  Scale y{-2, 2};
  for (const auto& one : residuals.cells) y.cover(0, one.residual);
  Svg svg(440, 230, title);
  const Frame frame(svg, {}, 440, 230, scale_across(residuals, against), y.rounded(6), title);
  for (const auto& one : residuals.cells) {
    const Point centre = frame(place_of(one, residuals.axes, against), one.residual);
    svg.dot(centre, dot_radius(residuals.cells.size()), colour::blue,
            residuals.axes.cell_name(one.cell.origin, one.cell.lag));
  }
  if (against != ResidualAxis::fitted) draw_means(svg, frame, residuals, against);
  return svg.str();
}

RUNOFF_INLINE std::string plot_normal_quantiles(const Residuals& residuals) {
  using namespace detail;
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
    svg.dot(frame(pair.normal, pair.residual), dot_radius(pairs.size()), colour::blue);
  return svg.str();
}

RUNOFF_INLINE std::string plot_distribution(const Sample& sample) {
  return detail::histogram(sample, detail::page_width);
}

RUNOFF_INLINE std::string plot_reserves(const std::vector<Reserve<>>& lines,
                                        const std::string& title) {
  using namespace detail;
  Scale y{0, 0};
  std::vector<std::string> labels;
  for (const auto& line : lines) {
    labels.push_back(line.label);
    y.cover(line.reserve, band_width * line.se.value_or(0));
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

RUNOFF_INLINE std::string plot_cash_flow(const CashFlow<>& flow) {
  return plot_reserves(flow.periods, "Expected payments");
}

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
  const std::size_t stride = 1 + (percentiles.size() / 400);
  for (std::size_t k = 0; k < percentiles.size(); k += stride) {
    const double uniform = 100 * static_cast<double>(k + 1) / (count + 1);
    svg.dot(frame(uniform, percentiles[k]), dot_radius(percentiles.size(), 100), colour::blue);
  }
  return svg.str();
}

}  // namespace runoff

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <runoff/analysis/line_diagnostics.hpp>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/detail/inline.hpp>

namespace runoff {
namespace detail {

struct PracticeRatioKind {
  Measure numerator;
  Measure denominator;
  NumberStyle style;
  const char* name;
  const char* meaning;
};

inline constexpr std::array<PracticeRatioKind, 4> practice_ratio_kinds{
    {{Measure::paid, Measure::incurred, NumberStyle::percent, "Paid over incurred",
      "A rise means faster payment or weaker case reserves. Paid methods would then be too high, "
      "or incurred ones too low."},
     {Measure::closed, Measure::reported, NumberStyle::percent, "Closed over reported",
      "A rise means faster settlement. Paid methods would then be too high."},
     {Measure::case_reserves, Measure::open, NumberStyle::amount, "Average case reserve",
      "For each open claim. A rise beyond inflation means stronger case reserves. Incurred methods "
      "would then be too high."},
     {Measure::paid, Measure::closed, NumberStyle::amount, "Average paid",
      "For each closed claim. Its growth is the inflation to compare case reserves with."}}};

/// Of a lag's values in the origins before `end`. Empty if there are none.
inline std::optional<double> median_of_lag(const Triangle<Average>& values, Index lag, Index end) {
  std::vector<double> sorted;
  for (Index i = 0; i < end; ++i) {
    if (const auto value = values(i, lag)) sorted.push_back(*value);
  }
  if (sorted.empty()) return std::nullopt;
  std::ranges::sort(sorted);
  return (sorted[sorted.size() / 2] + sorted[(sorted.size() - 1) / 2]) / 2;
}

inline Triangle<Average> departures_from_medians(const Triangle<Average>& values) {
  std::vector<double> medians;
  for (Index j = 0; j < values.lags(); ++j)
    medians.push_back(median_of_lag(values, j, values.origins()).value_or(0));
  const auto departure = [&](Index i, Index j) -> std::optional<double> {
    if (!values.observed(i, j) || medians[j] <= 0) return std::nullopt;
    return (values.at(i, j) / medians[j]) - 1;
  };
  return {values.axes(), departure};
}

inline void compare_latest_diagonal(PracticeRatio& ratio) {
  const Triangle<Average>& values = ratio.values;
  for (Index i = 0; i < values.origins(); ++i) {
    const Index lag = values.axes().age(i) - 1;
    if (lag < 0 || lag >= values.lags() || !values.observed(i, lag)) continue;
    const double latest = values.at(i, lag);
    const double gap = latest - median_of_lag(values, lag, i).value_or(latest);
    if (std::abs(gap) > 1e-9 * std::abs(latest)) ++(gap > 0 ? ratio.lags_above : ratio.lags_below);
  }
}

}  // namespace detail

RUNOFF_INLINE std::vector<PracticeRatio> practice_ratios(const Experience& experience) {
  std::vector<PracticeRatio> all;
  for (const detail::PracticeRatioKind& kind : detail::practice_ratio_kinds) {
    if (!experience.has(kind.numerator) || !experience.has(kind.denominator)) continue;
    const auto values = experience.triangle(kind.numerator) / experience.triangle(kind.denominator);
    all.push_back(
        {kind.name, kind.meaning, kind.style, values, detail::departures_from_medians(values)});
    detail::compare_latest_diagonal(all.back());
  }
  return all;
}

}  // namespace runoff

#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/axes.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/remarks.hpp>
#include <vector>

namespace runoff::detail {

inline void check_trend(double trend) {
  if (!(trend > -1 && std::isfinite(trend)))
    fail<OptionError>(Code::out_of_range, "a trend must be above -1, not ", trend, ".");
}

void describe_trends(Describer auto& list, OriginValues& trends) {
  list.option("trends", trends, "A trend for each origin: its growth over the one before")
      .form("FILE");
}

/// One plus each origin's trend. The first has no use for one, and may be left out.
inline std::vector<double> growth_by_origin(const OriginValues& trends, LabelScope scope) {
  OriginValues growth =
      trends.segments.empty() ? trends : for_segment(trends, scope.context, "trend");
  for (double& value : growth.values) {
    check_trend(value);
    value += 1;
  }
  if (!growth.origins.empty()) {
    growth.origins.push_back(scope.axes.origin_label(0));
    growth.values.push_back(1);
  } else if (std::ssize(growth.values) + 1 == scope.axes.origins()) {
    growth.values.insert(growth.values.begin(), 1);
  }
  return for_origins(growth, scope, "trend");
}

/// The factors that bring each origin's costs to the latest origin's.
inline std::vector<double> to_latest_origin(double trend, const OriginValues& trends,
                                            LabelScope scope) {
  if (trend != 0 && !trends.empty())
    fail<OptionError>(Code::conflicting_options, "give ", mention("trend"), " or ",
                      mention("trends"), ", not both.");
  const Index origins = scope.axes.origins();
  std::vector<double> growth(origins, 1 + trend);
  if (!trends.empty()) growth = growth_by_origin(trends, scope);
  std::vector<double> factors(origins, 1);
  for (Index i = origins - 1; i > 0; --i) factors[i - 1] = factors[i] * growth[i];
  return factors;
}

inline void remark_on_trends(Remarks& remarks, const OriginValues& trends) {
  if (trends.empty()) return;
  remarks.merge(remarks_of(trends));
  warn_if_percent(remarks, "trend", *std::max_element(trends.values.begin(), trends.values.end()),
                  0.75);
}

/// A trend from one origin to the next is easily taken for a yearly one.
inline void note_origin_trend(Remarks& remarks, const Axes& axes, double trend) {
  const auto& time = axes.timeline();
  if (trend == 0 || !time || time->origin_months == 12) return;
  const double yearly = std::pow(1 + trend, 12.0 / time->origin_months) - 1;
  const std::string words = text("The trend is from one origin to the next, which is ",
                                 roughly(100 * yearly), "% a year.");
  if (std::abs(yearly) > 0.15) {
    remarks.add(Code::steep_trend_by_origin, words, " If a yearly rate was meant, convert it.");
  } else {
    remarks.add(Code::trend_by_origin, words);
  }
}

}  // namespace runoff::detail

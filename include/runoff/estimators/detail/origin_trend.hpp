#pragma once

#include <cmath>
#include <runoff/core/axes.hpp>
#include <runoff/core/remarks.hpp>

namespace runoff::detail {

inline void check_trend(double trend) {
  if (!(trend > -1 && std::isfinite(trend)))
    fail<OptionError>(Code::out_of_range, "a trend must be above -1, not ", trend, ".");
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

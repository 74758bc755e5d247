#pragma once

#include <cmath>
#include <runoff/core/axes.hpp>
#include <runoff/core/notes.hpp>

namespace runoff::detail {

/// A trend from one origin to the next is easily taken for a yearly one.
inline void note_origin_trend(Notes& notes, const Axes& axes, double trend) {
  const auto& time = axes.timeline();
  if (trend == 0 || !time || time->origin_months == 12) return;
  const double yearly = std::pow(1 + trend, 12.0 / time->origin_months) - 1;
  const std::string words = text("The trend is from one origin to the next, which is ",
                                 roughly(100 * yearly), "% a year.");
  notes.push_back(
      std::abs(yearly) > 0.15 ? warning(words, " If a yearly rate was meant, convert it.") : words);
}

}  // namespace runoff::detail

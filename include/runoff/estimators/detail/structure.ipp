#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/structure.hpp>

namespace runoff::detail {

RUNOFF_INLINE std::string word_for(const Effect& effect) {
  if (const auto* factor = std::get_if<Factor>(&effect))
    return factor->coding == Coding::corner ? "factor" : "sum-to-zero";
  if (std::holds_alternative<Trend>(effect)) return "trend";
  if (std::holds_alternative<Hoerl>(effect)) return "hoerl";
  return "none";
}

RUNOFF_INLINE Effect effect_named(std::string_view word) {
  if (word == "factor") return Factor{};
  if (word == "sum-to-zero") return Factor{Coding::sum_to_zero};
  if (word == "trend") return Trend{};
  if (word == "hoerl") return Hoerl{};
  return Absent{};
}

RUNOFF_INLINE std::string describe(const Effect& effect) {
  if (const auto* factor = std::get_if<Factor>(&effect))
    return factor->coding == Coding::corner ? "factor" : "factor, summing to zero";
  if (const auto* trend = std::get_if<Trend>(&effect)) {
    if (trend->breaks.empty()) return "trend";
    return "trend, breaking at " + listed(trend->breaks, ", ", 50);
  }
  return std::holds_alternative<Hoerl>(effect) ? "Hoerl curve" : "none";
}

RUNOFF_INLINE Conventions describe(const Structure& structure) {
  Conventions found;
  if (!structure.two_factors()) {
    found = {{"origin", describe(structure.origin)},
             {"lag", describe(structure.lag)},
             {"calendar", describe(structure.calendar)}};
  }
  if (const auto& future = structure.future) {
    std::string words = future->continued ? "the last slope goes on" : "level";
    if (future->rate != 0) words += text(", plus ", 100 * future->rate, "% a period");
    found.push_back({"future calendar", words});
  }
  if (!structure.exposures.empty()) found.push_back({"exposure", "as an offset"});
  if (structure.last_lag) found.push_back({"last lag", *structure.last_lag});
  if (structure.tail_lags > 0) found.push_back({"tail", counted(structure.tail_lags, "lag")});
  return found;
}

}  // namespace runoff::detail

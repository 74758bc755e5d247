#pragma once

#include <array>
#include <runoff/estimators/detail/cell_terms.hpp>
#include <runoff/estimators/structure.hpp>
#include <string>
#include <utility>
#include <vector>

/// How a structure and its coefficients are reported.
namespace runoff::detail {

inline const Effect& effect_on(const Structure& structure, std::size_t axis) {
  return *std::array{&structure.origin, &structure.lag, &structure.calendar}.at(axis);
}

inline Effect& effect_on(Structure& structure, std::size_t axis) {
  return *std::array{&structure.origin, &structure.lag, &structure.calendar}.at(axis);
}

inline std::string describe(const Effect& effect) {
  if (const auto* factor = std::get_if<Factor>(&effect))
    return factor->coding == Coding::corner ? "factor" : "factor, summing to zero";
  if (const auto* trend = std::get_if<Trend>(&effect))
    return trend->breaks.empty() ? "trend"
                                 : "trend, breaking at " + listed(trend->breaks, ", ", 50);
  return std::holds_alternative<Hoerl>(effect) ? "Hoerl curve" : "none";
}

inline Conventions describe(const Structure& structure) {
  Conventions found;
  if (!structure.two_factors()) {
    found = {{"origin", describe(structure.origin)},
             {"lag", describe(structure.lag)},
             {"calendar", describe(structure.calendar)}};
  }
  if (const auto& future = structure.future) {
    found.push_back(
        {"future calendar",
         text(future->continued ? "the last slope goes on" : "level",
              future->rate != 0 ? text(", plus ", 100 * future->rate, "% a period") : "")});
  }
  if (!structure.exposures.empty()) found.push_back({"exposure", "as an offset"});
  if (structure.last_lag) found.push_back({"last lag", *structure.last_lag});
  if (structure.tail_lags > 0) found.push_back({"tail", counted(structure.tail_lags, "lag")});
  return found;
}

/// A coefficient as it is reported: a sum of multiples of the fitted ones.
struct Contrast {
  std::string name;
  std::vector<std::pair<Index, double>> parts;
};

/// Factors are always fitted against their first level. Sum-to-zero coding moves the mean of a
/// factor's levels into the intercept, and reports every level.
inline std::vector<Contrast> contrasts_of(const CellTerms& terms, const Structure& structure) {
  std::vector<Contrast> all{{terms.names[0], {{0, 1}}}};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const AxisTerms& own = terms.by_axis[axis];
    for (const Index column : own.columns) all.push_back({terms.names[column], {{column, 1}}});
    const auto* factor = std::get_if<Factor>(&effect_on(structure, axis));
    if (factor == nullptr) continue;
    std::vector<Index> levels;
    for (Index at = 0;
         at < (axis == CellTerms::calendar ? terms.diagonals : std::ssize(own.levels)); ++at) {
      if (own.levels[at] == Level::fitted) levels.push_back(at);
    }
    std::vector<std::pair<Index, double>> less_mean;
    for (const Index at : levels) {
      if (factor->coding == Coding::corner || own.dummy[at] < 0) continue;
      all[0].parts.emplace_back(own.dummy[at], 1 / static_cast<double>(levels.size()));
      less_mean.emplace_back(own.dummy[at], -1 / static_cast<double>(levels.size()));
    }
    for (const Index at : levels) {
      if (own.dummy[at] < 0 && factor->coding == Coding::corner) continue;
      all.push_back({terms.level_name(axis, at, "="), less_mean});
      if (own.dummy[at] >= 0) all.back().parts.emplace_back(own.dummy[at], 1);
    }
  }
  return all;
}

}  // namespace runoff::detail

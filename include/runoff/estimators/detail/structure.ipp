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

}  // namespace runoff::detail

#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace runoff {

/// What a triangle's cells are of.
enum class Measure {
  paid,
  incurred,       ///< Paid plus case reserves.
  case_reserves,  ///< The estimates on open claims.
  reported,       ///< The number of claims.
  closed,
  open  ///< Reported less closed.
};

inline constexpr std::array all_measures{Measure::paid,          Measure::incurred,
                                         Measure::case_reserves, Measure::reported,
                                         Measure::closed,        Measure::open};

/// The command's word for it.
constexpr std::string_view name_of(Measure measure) {
  constexpr std::array<std::string_view, 6> names{"paid",     "incurred", "case",
                                                  "reported", "closed",   "open"};
  return names.at(static_cast<std::size_t>(measure));
}

}  // namespace runoff

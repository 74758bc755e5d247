#pragma once

#include <optional>
#include <runoff/core/period.hpp>

namespace runoff {

/// What a label such as "2019Q3" or "30.06.2024" stands for.
struct Period {
  Month start = {};
  int months = 1;
  std::optional<int> day = std::nullopt;  ///< Set for a date, whose month is `start`.

  friend bool operator==(const Period&, const Period&) = default;
};

}  // namespace runoff

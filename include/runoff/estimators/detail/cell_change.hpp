#pragma once

#include <optional>
#include <runoff/core/types.hpp>

namespace runoff::detail {

/// A forecast or drawn cell x pays scale x + shift, at its own lag or at another.
struct CellChange {
  Cell cell;
  double scale = 1;
  double shift = 0;
  std::optional<Index> to_lag = std::nullopt;

  [[nodiscard]] Index lag() const { return to_lag.value_or(cell.lag); }
};

}  // namespace runoff::detail

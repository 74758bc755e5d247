#pragma once

#include <cstddef>

namespace runoff {

/// Position of an origin, a lag or a row, counted from zero.
using Index = std::ptrdiff_t;

/// The place of one cell in a triangle.
struct Cell {
  Index origin = 0;
  Index lag = 0;

  friend bool operator==(const Cell&, const Cell&) = default;
};

}  // namespace runoff

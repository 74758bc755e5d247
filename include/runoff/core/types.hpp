#pragma once

#include <Eigen/Core>
#include <concepts>

namespace runoff {

/// Position of an origin, a lag or a row, counted from zero.
using Index = Eigen::Index;

template <std::floating_point Real = double>
using Vector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;

template <std::floating_point Real = double>
using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;

/// The place of one cell in a triangle.
struct Cell {
  Index origin = 0;
  Index lag = 0;
  friend bool operator==(const Cell&, const Cell&) = default;
};

}  // namespace runoff

#pragma once

#include <Eigen/Core>
#include <concepts>
#include <runoff/core/types.hpp>

/// Eigen's types. Triangles and chain ladder do without them, and compile sooner for it.
namespace runoff {

static_assert(std::same_as<Index, Eigen::Index>, "runoff needs Eigen's default index type");

template <std::floating_point Real = double>
using Vector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;

template <std::floating_point Real = double>
using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;

}  // namespace runoff

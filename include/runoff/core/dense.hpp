#pragma once

#include <concepts>
#include <runoff/core/detail/alignment_guard.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/eigen.hpp>
#include <runoff/core/types.hpp>

/// Eigen's types. Triangles and chain ladder do without them, and compile sooner for it.
namespace runoff {

static_assert(std::same_as<Index, Eigen::Index>, "runoff needs Eigen's default index type");

template <std::floating_point Real = double>
using Vector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;

template <std::floating_point Real = double>
using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;

namespace detail {

template <Deferred Real>
using ArrayOf = Eigen::Array<Real, Eigen::Dynamic, 1>;

}  // namespace detail
}  // namespace runoff

#pragma once

#include <concepts>

namespace runoff::detail {

/// A template parameter that is always double, and is there to put off compilation.
///
/// A plain inline function instantiates every template that it uses, in each file that includes it,
/// whether or not it is called. Under `template <Deferred Real = double>` that waits for a call.
/// Eigen's types must then be spelled with `Real`, or the compiler still works through their
/// expressions. docs/development.md has the rules.
template <class Real>
concept Deferred = std::same_as<Real, double>;

}  // namespace runoff::detail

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

namespace runoff {

/// Not for users. It puts off the compilation of a function that must stay a plain one, as released
/// programs may pass it by name. A header defines such functions as friends of its own
/// specialisation, named by any `Tag`, and completes that with a trait. The body of a template's
/// friend waits for a call. Each friend only forwards, as g++ 12 cannot compile its local
/// variables. It is outside `detail` because a friend belongs to the namespace around it.
template <class Tag, detail::Deferred = double>
struct DeferredBodies;

}  // namespace runoff

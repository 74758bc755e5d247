#pragma once

#include <concepts>
#include <memory>
#include <utility>

namespace runoff::detail {

/// A new Derived, held through its Base. `make_shared` would compile some thirty functions for each
/// kind of fit and estimator, and this compiles them once.
template <class Base, std::derived_from<Base> Derived, class... Arguments>
std::shared_ptr<const Base> held_as(Arguments&&... arguments) {
  const Base* const object = new Derived(std::forward<Arguments>(arguments)...);
  return std::shared_ptr<const Base>(object);
}

}  // namespace runoff::detail

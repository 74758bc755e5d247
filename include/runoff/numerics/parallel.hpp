#pragma once

#include <functional>
#include <optional>
#include <runoff/core/error.hpp>

namespace runoff {

/// Told the fraction of the work that is done, always on the caller's thread. Return false to
/// cancel.
using Progress = std::function<bool(double fraction)>;

/// How to run a long loop. Results never depend on it.
struct Execution {
  std::optional<int> threads = std::nullopt;  ///< Empty: one for each core.
  Progress progress = {};
};

}  // namespace runoff

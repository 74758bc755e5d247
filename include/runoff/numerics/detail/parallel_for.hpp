#pragma once

#include <cstdint>
#include <functional>
#include <runoff/core/error.hpp>
#include <runoff/numerics/parallel.hpp>

namespace runoff::detail {

/// Whether this thread was started by `parallel_for`.
inline bool& is_helper_thread() {
  static thread_local bool helper = false;
  return helper;
}

/// Work inside a parallel loop may have a callback of its own. Only the caller's thread calls it.
inline void report(const Progress& progress, double fraction) {
  if (progress && !is_helper_thread() && !progress(fraction)) throw Cancelled();
}

using Worker = std::function<void(std::int64_t task)>;

/// Runs tasks 0 to `count - 1`. Each thread calls `make_worker` once, for a worker with its own
/// scratch.
void parallel_for(std::int64_t count, const Execution& execution,
                  const std::function<Worker()>& make_worker);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/parallel_for.ipp>
#endif

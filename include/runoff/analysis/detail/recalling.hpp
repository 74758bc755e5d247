#pragma once

#include <concepts>
#include <runoff/core/error.hpp>

namespace runoff::detail {

/// What `work()` returns. A failure that has no remarks of its own gets these, as one of them may
/// be its cause.
template <std::invocable Work>
auto recalling(const Remarks& earlier, const Work& work) {
  try {
    return work();
  } catch (Error& error) {
    if (error.remarks().empty()) error.set_remarks(earlier);
    throw;
  }
}

}  // namespace runoff::detail

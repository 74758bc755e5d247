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

/// An error's refusal and remarks, with their options spelled another way.
template <std::derived_from<Error> Kind>
Kind respelled(const Error& error, const Spelling& spelling) {
  Remark refusal = error.refusal();
  refusal.respell(spelling);
  Kind spelled(std::move(refusal));
  spelled.set_remarks(error.remarks().spelled(spelling));
  return spelled;
}

}  // namespace runoff::detail

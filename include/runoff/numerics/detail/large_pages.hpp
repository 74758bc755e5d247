#pragma once

#include <cstddef>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace runoff::detail {

/// Asks Linux to back a large, untouched array with large pages. Touching small ones for the first
/// time takes a fifth of a fast simulation. It is only a hint, so a refusal is of no matter.
inline void prefer_large_pages([[maybe_unused]] void* first, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20U;
  if (std::align(page, page, first, bytes) != nullptr)
    madvise(first, bytes / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace runoff::detail

#pragma once

#include <cstdlib>

/// A broken property is a crash, which the fuzzer keeps the input of.
inline void require(bool holds) {
  if (!holds) std::abort();
}

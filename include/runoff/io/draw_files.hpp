#pragma once

#include <algorithm>
#include <bit>
#include <istream>
#include <memory>
#include <ostream>
#include <runoff/io/json.hpp>
#include <runoff/risk/draws.hpp>
#include <sstream>
#include <string>
#include <vector>

/// Draws as bytes, so that ranges of replicates can be run on several machines and joined.
///
/// Format 1 is a JSON object, a zero byte, and then each column of draws as little-endian doubles.
namespace runoff {

/// The stream must be binary.
void write_draws(std::ostream& out, const Draws& draws);

/// A remark that was stored without a code, or with an unknown one, is read as a plain note.
Draws read_draws(std::istream& in, std::size_t memory_budget = limits::memory);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/draw_files.ipp>
#endif

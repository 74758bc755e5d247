#pragma once

#include <runoff/io/json.hpp>
#include <string>

namespace runoff {

/// The keys of a review file's text as they are written, and in that order. Dates become text.
/// Throws an InputError if it is not TOML. A program that calls this links `runoff::reviews`.
Json review_keys(const std::string& text);

}  // namespace runoff

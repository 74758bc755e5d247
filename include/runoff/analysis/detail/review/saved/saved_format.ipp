#pragma once

#include <runoff/analysis/review_output.hpp>

namespace runoff::detail {

/// Refuses JSON that is not a review's, or is of a later format.
inline void check_saved_format(const Json& json) {
  const Json* method = json.find("method");
  const bool is_named = method != nullptr && method->kind() == Json::Kind::words;
  if (!is_named || method->words() != "review" || json.find("format") == nullptr)
    fail<InputError>(Code::malformed_file, "this is not the JSON that a review wrote.");
  const double format = json.at("format").number();
  if (format == saved_review_format) return;
  fail<InputError>(Code::malformed_file, "it is in format ", format,
                   ", and this runoff reads format ", saved_review_format, ". Use a later one.");
}

}  // namespace runoff::detail

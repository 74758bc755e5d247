#pragma once

#include <runoff/analysis/review_file.hpp>

#include "actions.hpp"

/// What running a review and editing one share.
namespace command {

/// The tables, and the files that `settings` asks for.
Output review_output(const ReviewFile& file, const BookReview& result, const Settings& settings);

/// Throws again the error that reading the review file gave, as a fault of the input.
[[noreturn]] void refuse_review_file(const std::string& path);

}  // namespace command

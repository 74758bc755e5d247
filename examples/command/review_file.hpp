#pragma once

#include <runoff/analysis/review_plan.hpp>
#include <runoff/core/book.hpp>
#include <string>

#include "settings.hpp"

namespace command {

/// The version of the review file that is read and written.
inline constexpr int review_file_format = 1;

struct ReviewFile {
  runoff::Book book;
  runoff::ReviewPlan plan;
  Words inputs;  ///< Every file that was read.
};

/// Reads a review file, and the data that it names.
ReviewFile read_review_file(const std::string& path, std::size_t memory_budget);

/// The claims that the options of `data_flag_names` describe, with their premiums.
runoff::Book book_to_review(const Settings& data);

/// Whether an option's value is a file's name, and so is relative to the review file.
inline bool names_file(const std::string& flag) {
  return flag == "file" || flag == "premiums" || flag.ends_with("-file");
}

}  // namespace command

#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/layouts/long_columns.hpp>
#include <runoff/io/detail/reading/layouts/wide_header.hpp>

namespace runoff::detail {

/// Tells the header of either layout, being given the rows from the top.
class ClaimsHeader {
 public:
  explicit ClaimsHeader(const ReadOptions& options)
      : options_(&options),
        must_be_long_(options.lag || options.value || options.incurred || options.case_reserves ||
                      options.reported || options.closed || options.claim) {}

  bool operator()(const Row& row) {
    if (row.line() <= last_line_) seen_numbers_ = false;
    last_line_ = row.line();
    if (is_long_header(row.cells(), *options_)) return true;
    if (!must_be_long_ && !seen_numbers_ && is_wide_header(row)) return true;
    seen_numbers_ = seen_numbers_ || std::count_if(row.cells().begin(), row.cells().end(),
                                                   NumberReader::numeric) > 2;
    return false;
  }

  [[nodiscard]] bool must_be_long() const { return must_be_long_; }

 private:
  const ReadOptions* options_;
  bool must_be_long_;
  bool seen_numbers_ = false;  ///< Under a row of numbers, nothing is a header.
  std::size_t last_line_ = 0;
};

}  // namespace runoff::detail

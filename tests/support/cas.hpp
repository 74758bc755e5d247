#pragma once

#include <runoff/core/detail/lists.hpp>
#include <runoff/validation/backtest.hpp>
#include <string>
#include <vector>

#include "support/files.hpp"

/// The whole squares of the CAS companies. Each line of business is its own market.
inline const runoff::Book& cas_history() {
  static const runoff::Book book = runoff::read_book<runoff::Cumulative>(
      reference_file("cas/all_squares.csv"), {.value = "paid",
                                              .segment = "segment",
                                              .premium = "premium",
                                              .incurred = "incurred",
                                              .group = "line"});
  return book;
}

/// The squares that a column of the reference's lists marks, such as "usable".
inline std::vector<std::string> cas_list(const std::string& name) {
  std::vector<std::string> segments;
  for (const auto& row : expected_rows(reference_file("cas/lists.csv"))) {
    if (row.at(name) == "1") segments.push_back(row.at("segment"));
  }
  return segments;
}

inline std::vector<runoff::Attempt<runoff::BacktestScore>> scores_of(
    const runoff::Backtest& test, const std::vector<std::string>& names) {
  auto scores = test.segments;
  std::erase_if(scores,
                [&](const auto& one) { return !runoff::detail::is_among(names, one.name); });
  return scores;
}

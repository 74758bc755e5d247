#pragma once

#include <runoff/analysis/review_file.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

/// A folder of claims for review files that are edited. The origins are 2020 to 2024.
struct EditedBook {
  static constexpr const char* top =
      "format = 1\n[data]\nfile = 'years.csv'\nbasis = 'cumulative'\nsegment = 'line'\n";
  /// A line with the quarters of 2024.
  static constexpr const char* marine =
      "[lines.marine.data]\nfile = 'quarters.csv'\nbasis = 'cumulative'\n";

  /// `lines` are those of years.csv, as a CSV file has them.
  explicit EditedBook(const std::vector<std::string>& lines = {"motor", "home"}) {
    std::string years = "line,origin,lag,paid\n";
    for (const std::string& line : lines) {
      for (int i = 0; i < 5; ++i) {
        for (int j = 1; i + j <= 5; ++j) {
          const int paid = 500 + (30 * i) - (300 / j) + (((i * j) % 3) * 4);
          years += detail::text(line, ",", 2020 + i, ",", 12 * j, ",", paid, "\n");
        }
      }
    }
    std::ignore = scratch.file("years.csv", years);
    std::ignore = scratch.file("quarters.csv",
                               "origin,3,6,9,12\n2024Q1,10,21,25,26\n2024Q2,12,22,27,\n"
                               "2024Q3,11,24,,\n2024Q4,13,,,\n");
  }

  [[nodiscard]] ReviewFile read(const std::string& contents) const {
    return read_review_file(scratch.file("review.toml", contents));
  }

  Scratch scratch;
};

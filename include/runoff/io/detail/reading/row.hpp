#pragma once

#include <algorithm>
#include <cstddef>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/core/error.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff::detail {

/// Where a cell is in its file, counted from 1.
struct Place {
  std::size_t line = 0;
  std::size_t column = 0;

  /// "line 4, column 2".
  [[nodiscard]] std::string name() const { return text("line ", line, ", column ", column); }
};

/// The cells of one record, trimmed and unquoted, without the empty ones at its end.
class Row {
 public:
  /// Views `record`, which must outlive the cells. False if a quote is still open at its end.
  bool split(std::string_view record, char delimiter, std::size_t line) {
    line_ = line;
    cells_.clear();
    unquoted_.clear();
    for (std::size_t at = 0; at <= record.size(); ++at) {
      std::size_t open = at;
      while (open < record.size() && (record[open] == ' ' || record[open] == '=')) ++open;
      const bool in_quotes = open < record.size() && record[open] == '"';
      if (in_quotes && !add_quoted(record, delimiter, open + 1, at)) return false;
      if (in_quotes) continue;
      // Where spaces delimit, a run of them is one.
      const std::size_t from = delimiter == ' ' ? open : at;
      at = std::min(record.find(delimiter, from), record.size());
      add(record.substr(from, at - from));
    }
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    return true;
  }

  /// Empties the cells outside these columns, counted from 1. The others keep their places.
  void keep_columns(std::size_t first, std::size_t last) {
    start_ = first - 1;
    if (cells_.size() > last) cells_.resize(last);
    std::fill_n(cells_.begin(), std::min(start_, cells_.size()), std::string_view());
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  }

  /// Adds an empty cell at the front, for a header that has none over the row names.
  void shift() { cells_.emplace(cells_.begin()); }

  /// The first column that is read.
  [[nodiscard]] std::size_t start() const { return start_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  [[nodiscard]] Place place(std::size_t column) const { return {line_, column + 1}; }
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }

  /// Empty beyond the end of the row.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < size() ? cells_[column] : std::string_view();
  }

  [[nodiscard]] std::size_t filled() const {
    return static_cast<std::size_t>(
        std::count_if(cells_.begin(), cells_.end(), [](auto cell) { return !cell.empty(); }));
  }

  [[nodiscard]] std::string_view first_filled() const {
    const auto found =
        std::find_if(cells_.begin(), cells_.end(), [](auto cell) { return !cell.empty(); });
    return found == cells_.end() ? std::string_view() : *found;
  }

 private:
  /// A leading apostrophe is a spreadsheet's mark for text.
  void add(std::string_view cell) {
    const auto plain = [](char c) { return c > '\'' && c < 0x7F; };
    if (!cell.empty() && !(plain(cell.front()) && plain(cell.back()))) {
      cell = trimmed(cell);
      if (cell.size() > 1 && cell.front() == '\'') cell.remove_prefix(1);
    }
    cells_.emplace_back(cell.data(), cell.size());
  }

  /// Reads from just inside the quote, and leaves `end` at the next delimiter.
  bool add_quoted(std::string_view record, char delimiter, std::size_t at, std::size_t& end) {
    unquoted_.reserve(record.size());  // So that earlier cells stay where they are.
    const std::size_t from = unquoted_.size();
    for (;; ++at) {
      if (at >= record.size()) return false;
      if (record[at] == '"') {
        ++at;
        if (at >= record.size() || record[at] != '"') break;
      }
      unquoted_ += record[at];
    }
    for (; at < record.size() && record[at] != delimiter; ++at) unquoted_ += record[at];
    add(std::string_view(unquoted_).substr(from));
    end = at;
    return true;
  }

  std::size_t line_ = 0;
  std::size_t start_ = 0;
  std::vector<std::string_view> cells_;
  std::string unquoted_;
};

}  // namespace runoff::detail

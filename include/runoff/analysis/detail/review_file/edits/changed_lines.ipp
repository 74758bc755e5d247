#pragma once

#include <algorithm>
#include <runoff/analysis/review_edit.hpp>
#include <string_view>

/// Compares two texts line by line.
namespace runoff {
namespace detail::review_file {

using TextLines = std::vector<std::string_view>;

/// Without their ends.
inline TextLines lines_of_text(std::string_view contents) {
  if (contents.starts_with("\xEF\xBB\xBF")) contents.remove_prefix(3);
  TextLines lines;
  while (!contents.empty()) {
    std::string_view line = contents.substr(0, contents.find('\n'));
    contents.remove_prefix(std::min(line.size() + 1, contents.size()));
    if (line.ends_with('\r')) line.remove_suffix(1);
    lines.push_back(line);
  }
  return lines;
}

/// A row of a matrix has a comma, which a header has only in quotes.
inline bool is_header_line(std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \t");
  if (first == std::string_view::npos || line[first] != '[') return false;
  return line.substr(0, line.find_first_of("\"'#")).find(',') == std::string_view::npos;
}

inline ChangedLine changed_line(const TextLines& lines, Index row, bool is_added) {
  const auto header = std::find_if(lines.rend() - row - 1, lines.rend(), is_header_line);
  std::string_view table;
  if (header != lines.rend()) {
    table = header->substr(header->find('['));
    table = table.substr(0, table.rfind(']', table.find(" #", table.find(']'))) + 1);
  }
  return {is_added, row + 1, std::string(lines[row]), std::string(table)};
}

/// The shortest edit script of Myers (1986), "An O(ND) difference algorithm and its variations".
class LineComparison {
 public:
  LineComparison(TextLines before, TextLines after)
      : before_(std::move(before)), after_(std::move(after)) {}

  std::vector<ChangedLine> changes() {
    const Index last = std::ssize(before_) - std::ssize(after_);
    Index steps = 0;
    for (;; ++steps) {
      reach_further(steps);
      const bool has_last = std::abs(last) <= steps && (steps - last) % 2 == 0;
      if (has_last && reach(steps, last) >= std::ssize(before_)) break;
      if (steps == most_steps) return all_replaced();
    }
    std::vector<ChangedLine> lines;
    for (Index diagonal = last; steps > 0; --steps) {
      const bool is_added = comes_by_adding(steps, diagonal);
      diagonal += is_added ? 1 : -1;
      const Index row = reach(steps - 1, diagonal);
      lines.push_back(is_added ? changed_line(after_, row - diagonal, true)
                               : changed_line(before_, row, false));
    }
    return {lines.rbegin(), lines.rend()};
  }

 private:
  /// Memory grows with its square.
  static constexpr Index most_steps = 4'000;

  /// How many lines of `before` some steps can pass, on a diagonal: those less the lines of
  /// `after`.
  [[nodiscard]] Index reach(Index steps, Index diagonal) const {
    return reaches_[steps][(diagonal + steps) / 2];
  }

  [[nodiscard]] bool comes_by_adding(Index steps, Index diagonal) const {
    if (std::abs(diagonal) == steps) return diagonal < 0;
    return reach(steps - 1, diagonal - 1) < reach(steps - 1, diagonal + 1);
  }

  [[nodiscard]] Index start_of(Index steps, Index diagonal) const {
    if (steps == 0) return 0;
    if (comes_by_adding(steps, diagonal)) return reach(steps - 1, diagonal + 1);
    return reach(steps - 1, diagonal - 1) + 1;
  }

  void reach_further(Index steps) {
    std::vector<Index> rows;
    for (Index diagonal = -steps; diagonal <= steps; diagonal += 2) {
      Index row = start_of(steps, diagonal);
      while (row < std::ssize(before_) && row - diagonal < std::ssize(after_) &&
             before_[row] == after_[row - diagonal])
        ++row;
      rows.push_back(row);
    }
    reaches_.push_back(std::move(rows));
  }

  [[nodiscard]] std::vector<ChangedLine> all_replaced() const {
    std::vector<ChangedLine> lines;
    for (Index row = 0; row < std::ssize(before_); ++row)
      lines.push_back(changed_line(before_, row, false));
    for (Index row = 0; row < std::ssize(after_); ++row)
      lines.push_back(changed_line(after_, row, true));
    return lines;
  }

  TextLines before_;
  TextLines after_;
  std::vector<std::vector<Index>> reaches_;  ///< By the number of steps.
};

}  // namespace detail::review_file

std::vector<ChangedLine> changed_lines(const std::string& before, const std::string& after) {
  using namespace detail::review_file;
  return LineComparison(lines_of_text(before), lines_of_text(after)).changes();
}

}  // namespace runoff

#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <runoff/io/detail/reading/line_reader.hpp>
#include <runoff/io/detail/reading/row.hpp>
#include <runoff/io/table_reader.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The one reader of delimited text: finds the delimiter and the header, then streams the rows.
/// The first rows can be previewed, to settle how numbers and dates are written.
template <Deferred = double>
class TableReader {
 public:
  using HeaderTest = std::function<bool(const Row&)>;

  /// `wanted` describes the header, for the error if no line passes the test.
  TableReader(std::istream& in, const Dialect& dialect, const HeaderTest& is_header,
              std::string_view wanted)
      : lines_(in, dialect.code_page) {
    look_ahead();
    for (const char delimiter :
         dialect.delimiter ? std::string(1, *dialect.delimiter) : likely_delimiters()) {
      delimiter_ = delimiter;
      if (find_header(is_header)) return;
    }
    const auto first = std::find_if(ahead_.begin(), ahead_.end(),
                                    [](const std::string& line) { return !trimmed(line).empty(); });
    if (first == ahead_.end()) fail<InputError>("the file is empty.");
    if (trimmed(*first).starts_with('<'))
      fail<InputError>("this is an HTML or XML workbook. Save the sheet as CSV and read that.");
    fail<InputError>("no header was found; line ", first - ahead_.begin() + 1, " is ",
                     in_quotes(trimmed(*first)), ". ", wanted);
  }

  [[nodiscard]] char delimiter() const { return delimiter_; }
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  [[nodiscard]] std::size_t header_line() const { return header_line_; }

  /// The column of this name, in any letter case.
  [[nodiscard]] std::size_t column(std::string_view name) const {
    const auto found = matches(header_, name);
    if (found.size() == 1) return found.front();
    fail<InputError>("line ", header_line_, " has ", found.empty() ? "no" : "more than one",
                     " column ", in_quotes(name), ". Its columns are ", listed(header_, ", ", 20),
                     ".");
  }

  /// Exact matches if there are any, or else those that differ in case, spaces or punctuation.
  template <class Text>
  static std::vector<std::size_t> matches(const std::vector<Text>& names, std::string_view name) {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> loose;
    const std::string key = folded(name);
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (names[k] == name) exact.push_back(k);
      if (!key.empty() && folded(names[k]) == key) loose.push_back(k);
    }
    return exact.empty() ? loose : exact;
  }

  /// Calls `visit(row)` for the first rows, without using them up.
  void preview(const std::function<void(const Row&)>& visit) {
    Row row;
    for (std::size_t at = cursor_; read_record(at, row, false);) {
      if (row.size() > 0) visit(row);
    }
  }

  /// The next row that is neither blank nor the header again. Valid until the next call.
  bool next(Row& row) {
    while (read_record(cursor_, row, true)) {
      if (row.size() == 0) continue;
      if (row[0] != header_[0] ||
          !std::equal(header_.begin(), header_.end(), row.cells().begin(), row.cells().end()))
        return true;
      skip(row, "the header again");
    }
    return false;
  }

  /// Refuses a row that has cells beyond the header.
  void check_width(const Row& row) const {
    if (row.size() <= header_.size()) return;
    fail<InputError>(row.place(row.size() - 1).name(), ": ", in_quotes(row.cells().back()),
                     " is beyond the ", counted(std::ssize(header_), "column"),
                     " of the header. If numbers hold the delimiter, put them in quotes.");
  }

  void skip(const Row& row, std::string_view what) { skip(row.line(), row.first_filled(), what); }

  void skip(std::size_t line, std::string_view label, std::string_view what) {
    if (++skipped_ <= most_notes)
      note(text("Skipped line ", line, " (", in_quotes(label), "): ", what, "."));
  }

  void note(std::string note) { notes_.push_back(std::move(note)); }

  [[nodiscard]] Notes notes() const {
    Notes all = lines_.notes();
    merge(all, notes_);
    if (skipped_ > most_notes)
      all.push_back(text("Skipped ", skipped_ - most_notes, " more such lines."));
    return all;
  }

 private:
  static constexpr std::size_t most_notes = 20;
  static constexpr std::size_t most_titles = 200;

  void look_ahead() {
    for (std::size_t bytes = 0; ahead_.size() < 50'000 && bytes < (std::size_t{4} << 20U);) {
      const auto line = lines_.next();
      if (!line) break;
      bytes += ahead_.emplace_back(*line).size();
    }
  }

  /// In order of how many lines each splits. Commas also occur in numbers and titles, so count
  /// less.
  [[nodiscard]] std::string likely_delimiters() {
    if (!ahead_.empty()) {
      const std::string_view first = ahead_[0];
      const auto at = first.find('=');
      if (at < 5 && at + 1 < first.size() && folded(first) == "sep") {  // Excel's hint.
        std::string hinted(1, first[at + 1]);
        ahead_[0].clear();
        return hinted;
      }
    }
    std::vector<std::pair<int, char>> scores;
    Row row;
    for (const char delimiter : {'\t', ';', '|', ','}) {
      int score = 0;
      for (std::size_t k = 0; k < ahead_.size() && k < most_titles; ++k) {
        if (row.split(ahead_[k], delimiter, k + 1) && row.size() > 1)
          score += delimiter == ',' ? 2 : 3;
      }
      scores.emplace_back(score, delimiter);
    }
    std::sort(scores.begin(), scores.end(), std::greater<>());
    std::string order;
    for (const auto& score : scores) order += score.second;
    return order;
  }

  bool find_header(const HeaderTest& is_header) {
    std::vector<std::pair<std::size_t, std::string>> titles;
    Row row;
    for (cursor_ = 0; titles.size() < most_titles && read_record(cursor_, row, false);) {
      if (row.size() == 0) continue;
      if (!is_header(row)) {
        titles.emplace_back(row.line(), row.first_filled());
        continue;
      }
      header_.assign(row.cells().begin(), row.cells().end());
      header_line_ = row.line();
      for (const auto& title : titles) skip(title.first, title.second, "above the header");
      return true;
    }
    return false;
  }

  std::optional<std::string_view> line_at(std::size_t& at, bool onward) {
    if (at < ahead_.size()) return ahead_[at++];
    if (!onward) return std::nullopt;
    ++at;
    return lines_.next();
  }

  /// A record runs over several lines while a quote is open.
  bool read_record(std::size_t& at, Row& row, bool onward) {
    const std::size_t number = at + 1;
    auto line = line_at(at, onward);
    if (!line) return false;
    if (row.split(*line, delimiter_, number)) return true;
    joined_ = *line;
    while (at - number < 100 && joined_.size() <= limits::line_bytes &&
           (line = line_at(at, onward))) {
      joined_.append("\n").append(*line);
      if (row.split(joined_, delimiter_, number)) return true;
    }
    if (!onward) return false;
    fail<InputError>("line ", number, " opens a quote that is not closed.");
  }

  LineReader<> lines_;
  std::vector<std::string> ahead_;
  std::size_t cursor_ = 0;
  char delimiter_ = ',';
  std::vector<std::string> header_;
  std::size_t header_line_ = 0;
  std::string joined_;
  std::size_t skipped_ = 0;
  Notes notes_;
};

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <istream>
#include <optional>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/io/detail/reading/cell_range.hpp>
#include <runoff/io/detail/reading/line_reader.hpp>
#include <runoff/io/detail/reading/row.hpp>
#include <runoff/io/detail/reading/row_source.hpp>
#include <runoff/io/detail/reading/sheet_text.hpp>
#include <runoff/io/table_reader.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The one reader of delimited text: finds the delimiter and the header, then streams the rows.
/// The first rows can be previewed, to settle how numbers and dates are written.
class TableReader {
 public:
  using HeaderTest = std::function<bool(const Row&)>;

  /// Call `find_header` next.
  TableReader(std::istream& in, Dialect dialect)
      : sheet_(dynamic_cast<const SheetText*>(in.rdbuf())),
        source_(dynamic_cast<const RowSource*>(in.rdbuf())),
        dialect_(std::move(dialect)),
        source_lines_(source_ != nullptr ? source_->lines() : 0),
        lines_(in, dialect_.code_page) {
    if (sheet_ != nullptr)
      dialect_ = {'\t', DecimalMark::point, dialect_.date_order, {}, dialect_.range};
    if (source_ != nullptr)
      dialect_ = {',',
                  dialect_.decimal.value_or(DecimalMark::point),
                  dialect_.date_order,
                  {},
                  dialect_.range};
    const auto of_sheet = sheet_ != nullptr && !dialect_.range ? sheet_->range() : std::nullopt;
    range_ = of_sheet.value_or(CellRange::of(dialect_.range));
    ranged_ = of_sheet || dialect_.range;
    look_ahead();
    delimiters_ = dialect_.delimiter ? std::string(1, *dialect_.delimiter) : likely_delimiters();
    delimiter_ = delimiters_[0];
  }

  /// `wanted` describes the header, for the error if no line passes the test.
  TableReader(std::istream& in, const Dialect& dialect, const HeaderTest& is_header,
              std::string_view wanted)
      : TableReader(in, dialect) {
    if (!find_header(is_header)) refuse_header(wanted);
  }

  /// Tries each delimiter. The test is given the rows in order, and then perhaps again from the
  /// top.
  bool find_header(const HeaderTest& is_header) {
    for (const char delimiter : delimiters_) {
      delimiter_ = delimiter;
      if (scan_for(is_header)) return true;
    }
    delimiter_ = delimiters_[0];
    cursor_ = first_record();
    return false;
  }

  /// Takes the first row that passes the test as the header, under the likeliest delimiter.
  bool find_first_row(const HeaderTest& test) { return scan_for(test); }

  /// Reads the header's line again, as a row of data.
  void unread_header() {
    cursor_ = header_line_ - 1 - passed_;
    repeats_header_ = false;
  }

  [[noreturn]] void refuse_header(std::string_view wanted) {
    std::string first;
    std::string words;
    preview([&](const Row& row) {
      if (first.empty())
        first = text("line ", row.line(), " begins ", in_quotes(row.first_filled()));
      const auto wordy = [](std::string_view cell) { return cell.empty() || !is_digit(cell[0]); };
      if (words.empty() && row.filled() >= 2 &&
          std::all_of(row.cells().begin(), row.cells().end(), wordy))
        words = text("line ", row.line(), " has the columns ", listed(filled_cells(row), ", ", 20));
    });
    if (first.empty()) fail<InputError>(ranged_ ? "the range is empty." : "the file is empty.");
    if (first.find("begins '<") != std::string::npos)
      fail<InputError>(
          "this is an HTML or XML workbook. Save the sheet as CSV or .xlsx, and read that.");
    if (!words.empty()) fail<InputError>(words, ", but it is not clear what they hold. ", wanted);
    fail<InputError>("no header was found; ", first, ". ", wanted);
  }

  /// Goes back to the top, to read only this part. False if the file has been read too far for
  /// that.
  bool restart(const CellRange& range) {
    if (streaming_) return false;
    range_ = range;
    cursor_ = first_record();
    notes_.clear();
    skipped_.clear();
    repeats_header_ = true;
    return true;
  }

  [[nodiscard]] const CellRange& range() const { return range_; }
  /// Whether the caller chose that range.
  [[nodiscard]] bool ranged() const { return ranged_; }
  /// Whether `preview` reaches the end of the file.
  [[nodiscard]] bool previews_all() const { return previews_all_; }
  /// The most rows that `preview` can give.
  [[nodiscard]] std::size_t lines_ahead() const {
    return source_ != nullptr ? std::min(source_lines_ - passed_, most_ahead) : ahead_.size();
  }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  [[nodiscard]] std::optional<DecimalMark> decimal() const { return dialect_.decimal; }
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  [[nodiscard]] std::size_t header_line() const { return header_line_; }

  /// The column of this name, in any letter case.
  [[nodiscard]] std::size_t column(std::string_view name) const {
    const auto found = matches(header_, name);
    if (found.size() == 1) return found.front();
    std::vector<std::string> names = header_;
    std::erase(names, "");
    fail<InputError>("line ", header_line_, " has ", found.empty() ? "no" : "more than one",
                     " column ", in_quotes(name), ". Its columns are ", listed(names, ", ", 20),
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

  /// Calls `visit(row)` for the first rows, up to `most`, without using them up.
  void preview(const std::function<void(const Row&)>& visit, std::size_t most = CellRange::no_end) {
    Row row;
    for (std::size_t at = cursor_; most > 0 && read_record(at, row, false);) {
      if (row.size() == 0) continue;
      visit(row);
      --most;
    }
  }

  /// The next row that is neither blank nor the header again. Valid until the next call.
  bool next(Row& row) {
    while (read_record(cursor_, row, true)) {
      if (row.size() == 0) continue;
      if (!std::isnan(row.number(0)) || row[0] != header_[0] || !repeats_header_ ||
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
                     " of the header. If numbers hold the delimiter, put them in quotes. To read "
                     "part of the table, give --range.");
  }

  /// Lines that are skipped for one reason share a note.
  void skip(const Row& row, std::string_view why) { skip(row.line(), row.first_filled(), why); }
  void skip(std::size_t line, std::string_view label, std::string_view why) {
    auto same = std::find_if(skipped_.begin(), skipped_.end(),
                             [&](const Skipped& one) { return one.why == why; });
    if (same == skipped_.end()) same = skipped_.insert(same, {std::string(why)});
    if (++same->count <= most_named) same->lines.push_back(text(line, " (", in_quotes(label), ")"));
  }

  void note(std::string note) { notes_.push_back(std::move(note)); }

  [[nodiscard]] Notes notes() const {
    Notes all = sheet_ != nullptr ? sheet_->notes() : Notes{};
    merge(all, lines_.notes());
    for (const auto& [why, lines, count] : skipped_)
      all.push_back(text("Skipped line", count > 1 ? "s " : " ",
                         listed(lines, ", ", most_named, count - lines.size()), ": ", why, "."));
    merge(all, notes_);
    return all;
  }

 private:
  static constexpr std::size_t most_named = 6;
  static constexpr std::size_t most_titles = 200;
  static constexpr std::size_t most_ahead = 50'000;

  struct Skipped {
    std::string why;
    std::vector<std::string> lines = {};
    std::size_t count = 0;
  };

  static std::vector<std::string> filled_cells(const Row& row) {
    std::vector<std::string> cells(row.cells().begin(), row.cells().end());
    std::erase(cells, "");
    return cells;
  }

  [[nodiscard]] std::size_t first_record() const {
    return std::min(range_.first_line - 1 - passed_, lines_ahead());
  }

  void look_ahead() {
    if (source_ != nullptr) {
      passed_ = std::min(range_.first_line - 1, source_lines_);
      previews_all_ = passed_ + lines_ahead() >= std::min(source_lines_, range_.last_line);
      return;
    }
    while (passed_ + 1 < range_.first_line && lines_.next()) ++passed_;
    for (std::size_t bytes = 0; ahead_.size() < most_ahead && bytes < (std::size_t{4} << 20U);) {
      const auto line = passed_ + ahead_.size() < range_.last_line ? lines_.next() : std::nullopt;
      previews_all_ = !line;
      if (!line) break;
      bytes += ahead_.emplace_back(*line).size();
    }
  }

  /// In order of how many lines each splits. Commas also occur in numbers and titles, so count
  /// less. Spaces are tried only if they split the most.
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
    for (const auto& [weight, delimiter] :
         {std::pair(3, '\t'), {3, ';'}, {3, '|'}, {2, ','}, {1, ' '}}) {
      int score = 0;
      for (std::size_t k = 0; k < ahead_.size() && k < most_titles; ++k)
        score += row.split(ahead_[k], delimiter, k + 1) && row.size() > 1 ? weight : 0;
      scores.emplace_back(score, delimiter);
    }
    std::sort(scores.begin(), scores.end(), std::greater<>());
    std::string order;
    for (const auto& score : scores) {
      if (score.second != ' ' || order.empty()) order += score.second;
    }
    return order;
  }

  /// R writes no heading over its row names. That shows in the next rows being one cell longer,
  /// under headings that begin with a number, or with names that count upwards.
  bool lacks_corner(const Row& header) {
    const bool lags =
        header[0].find_first_of("0123456789") != std::string_view::npos && header.size() > 1;
    std::size_t rows = 0;
    bool longer = false;
    bool counting = true;
    double before = 0;
    preview(
        [&](const Row& row) {
          longer = (longer || rows == 0) && (row.size() == header.size() + 1 ||
                                             (lags && rows > 0 && row.size() <= header.size()));
          const double name = plain_number(row[0]).value_or(0);
          counting = counting && name > before && name == std::floor(name);
          before = name;
          ++rows;
        },
        100);
    return longer && rows > 1 && (lags || counting);
  }

  bool scan_for(const HeaderTest& is_header) {
    std::vector<std::pair<std::size_t, std::string>> titles;
    Row row;
    for (cursor_ = first_record();
         titles.size() < most_titles && read_record(cursor_, row, false);) {
      if (row.size() == 0) continue;
      const bool shifted =
          source_ == nullptr && titles.size() < 20 && !row[0].empty() && lacks_corner(row);
      if (shifted) row.shift();
      if (!is_header(row)) {
        titles.emplace_back(row.line(), row.first_filled());
        continue;
      }
      header_.assign(row.cells().begin(), row.cells().end());
      header_line_ = row.line();
      for (const auto& title : titles) skip(title.first, title.second, "above the header");
      if (shifted)
        note("The header is one cell short, so the first column was taken as row names.");
      return true;
    }
    cursor_ = first_record();
    return false;
  }

  std::optional<std::string_view> line_at(std::size_t& at, bool onward) {
    if (passed_ + at >= range_.last_line) return std::nullopt;
    if (at < ahead_.size()) return ahead_[at++];
    if (!onward || previews_all_) return std::nullopt;
    ++at;
    streaming_ = true;
    return lines_.next();
  }

  /// Without `onward`, only the lines that were looked ahead at.
  bool read_record(std::size_t& at, Row& row, bool onward) {
    const bool found =
        source_ != nullptr ? take_record(at, row, onward) : split_record(at, row, onward);
    if (range_.first_column > 1 || row.size() > range_.last_column || row.start() > 0)
      row.keep_columns(range_.first_column, range_.last_column);
    return found;
  }

  bool take_record(std::size_t& at, Row& row, bool onward) {
    if (passed_ + at >= std::min(source_lines_, range_.last_line) || (!onward && at >= most_ahead))
      return false;
    source_->read(passed_ + ++at, dialect_.decimal.value_or(DecimalMark::point), row);
    return true;
  }

  /// A record runs over several lines while a quote is open.
  bool split_record(std::size_t& at, Row& row, bool onward) {
    const std::size_t first = at;
    const std::size_t number = passed_ + at + 1;
    auto line = line_at(at, onward);
    if (!line) return false;
    bool whole = row.split(*line, delimiter_, number);
    if (!whole) joined_ = *line;
    while (!whole && at - first <= 100 && joined_.size() <= limits::line_bytes &&
           (line = line_at(at, onward)))
      whole = row.split(joined_.append("\n").append(*line), delimiter_, number);
    if (!whole && onward)
      fail<InputError>("line ", number, " opens a quote that is not closed within 100 lines.");
    return whole;
  }

  const SheetText* sheet_;
  const RowSource* source_;
  Dialect dialect_;
  std::size_t source_lines_;
  LineReader lines_;
  CellRange range_;
  bool ranged_ = false;
  std::size_t passed_ = 0;  ///< The lines before those in `ahead_`.
  std::vector<std::string> ahead_;
  bool previews_all_ = false;
  bool streaming_ = false;  ///< Whether a line after those has been read.
  std::size_t cursor_ = 0;
  std::string delimiters_;
  char delimiter_ = ',';
  std::vector<std::string> header_;
  std::size_t header_line_ = 0;
  bool repeats_header_ = true;  ///< Whether a row like the header is to be skipped.
  std::string joined_;
  std::vector<Skipped> skipped_;
  Notes notes_;
};

}  // namespace runoff::detail

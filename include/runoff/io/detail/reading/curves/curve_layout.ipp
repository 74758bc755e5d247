#pragma once

#include <runoff/core/detail/lists.hpp>
#include <runoff/core/detail/nearest.hpp>
#include <runoff/io/detail/reading/rows/table_reader.hpp>
#include <runoff/io/detail/reading/text/number_reader.hpp>
#include <runoff/io/detail/reading/text/vocabulary.hpp>
#include <runoff/io/read_curve.hpp>

/// Where the terms and the rates are in a table of curves.
namespace runoff::detail {

/// The years of "5", "0.5", "5Y" or "6 months". A plain number has the unit given.
inline std::optional<double> years_of_term(std::string_view cell, bool in_months) {
  const std::size_t end = std::min(cell.find_first_not_of("0123456789.,"), cell.size());
  std::string digits(cell.substr(0, end));
  std::replace(digits.begin(), digits.end(), ',', '.');
  const auto number = plain_number(digits);
  if (!number) return std::nullopt;
  if (end == cell.size()) return in_months ? *number / 12 : *number;
  const std::string unit = folded(cell.substr(end));
  if (unit.empty()) return std::nullopt;
  if (among(unit, "y yr yrs year years")) return number;
  if (among(unit, "m mo month months")) return *number / 12;
  return std::nullopt;
}

inline bool holds_rate(std::string_view cell) {
  return NumberReader::numeric(trimmed(without_percent(cell)));
}

/// Of a name such as "EUR_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30".
inline std::optional<Month> date_in_curve_name(std::string_view name) {
  const std::size_t start = name.find('_');
  if (start == std::string_view::npos) return std::nullopt;
  const std::string_view date = name.substr(start, 11);
  if (date.size() < 11 || date[3] != '_' || date[6] != '_') return std::nullopt;
  const double month = plain_number(date.substr(4, 2)).value_or(0);
  const double year = plain_number(date.substr(7)).value_or(0);
  if (!(month >= 1 && month <= 12 && year >= 1900 && year < 2200)) return std::nullopt;
  return Month(static_cast<int>(year), static_cast<int>(month));
}

/// The rows above the first term, and what they say of each column.
class CurveLayout {
 public:
  static constexpr double longest_term = 200;

  /// Leaves the table at the row of the first term.
  explicit CurveLayout(TableReader& table) {
    if (!table.find_header([&](const Row& row) { return begins_terms(row); })) {
      fail<InputError>(Code::no_header,
                       "no curve was found. It needs terms such as 1, 2 and 3 years down one "
                       "column, and spot rates down another.");
    }
    table.unread_header();
    const auto note_rates = [&](const Row& row) {
      if (!years_in(row)) return;
      for (std::size_t k = 0; k < row.size(); ++k) {
        const bool is_index = k < terms_ && heading(k).empty();
        if (k != terms_ && !is_index && holds_rate(row[k]) && !is_among(rates_, k))
          rates_.push_back(k);
      }
    };
    table.preview(note_rates, 5);
  }

  [[nodiscard]] std::size_t terms() const { return terms_; }
  [[nodiscard]] std::optional<double> years_in(const Row& row) const {
    return years_of_term(row[terms_], in_months_);
  }

  /// The column of this name, or else the only one that has rates.
  [[nodiscard]] std::size_t column(const std::optional<std::string>& name) const {
    std::vector<std::string> headings;
    for (const std::size_t k : rates_) headings.push_back(heading(k));
    if (!name && rates_.size() == 1) return rates_[0];
    if (!name) {
      fail<InputError>(Code::ambiguous_column, "there are ", rates_.size(), " curves. Give ",
                       mention("column"), " with one of ", listed(headings, ", ", 60), ".");
    }
    const std::vector<std::size_t> found = columns_named(*name);
    if (found.empty()) fail<InputError>(Code::unknown_name, no_such("curve", *name, headings));
    if (found.size() > 1)
      fail<InputError>(Code::duplicate, "more than one column is headed ", in_quotes(*name), ".");
    return found[0];
  }

  /// From the first of the rows above that have the most words.
  [[nodiscard]] std::string heading(std::size_t column) const {
    std::string found;
    std::ptrdiff_t most = 0;
    for (const Cells& row : above_) {
      if (column >= row.size() || !is_words(row[column])) continue;
      const auto count = std::count_if(row.begin(), row.end(), is_words);
      if (count > most) found = row[column];
      most = std::max(most, count);
    }
    return found;
  }

  [[nodiscard]] std::optional<Month> date(std::size_t column) const {
    for (const Cells& row : above_) {
      if (column >= row.size()) continue;
      if (const auto month = date_in_curve_name(row[column])) return month;
    }
    return std::nullopt;
  }

  /// Whether it has the parameters that EIOPA and the PRA give, whose rates are fractions.
  [[nodiscard]] bool is_supervisors() const {
    const auto has = [&](std::string_view name) {
      return std::any_of(above_.begin(), above_.end(), [&](const Cells& row) {
        return terms_ < row.size() && folded(row[terms_]) == name;
      });
    };
    return has("llp") && has("ufr");
  }

  /// Whether the heading of this column, or a title, speaks of percentages.
  [[nodiscard]] bool says_percent(std::size_t column) const {
    const auto says = [](const std::string& cell) {
      const bool has_sign = cell.find('%') != std::string::npos && !holds_rate(cell);
      const std::string words = folded(cell);
      return has_sign || words.find("percent") != std::string::npos || words.ends_with("pct");
    };
    const auto is_title = [&](const Cells& row) {
      return std::count_if(row.begin(), row.end(), is_filled) == 1 && says(row.back());
    };
    return says(heading(column)) || std::any_of(above_.begin(), above_.end(), is_title);
  }

 private:
  using Cells = std::vector<std::string>;

  static bool is_filled(const std::string& cell) { return !cell.empty(); }
  static bool is_words(const std::string& cell) { return !cell.empty() && !holds_rate(cell); }

  static bool names_terms(const std::string& cell) {
    const std::string words = folded(cell);
    if (words.empty()) return false;
    const auto begins = [&](const char* word) { return words.starts_with(word); };
    const bool is_other = words.find("struct") != std::string::npos || begins("termrate");
    return among(words, "t year years month months") ||
           (!is_other && (begins("term") || begins("maturit") || begins("tenor")));
  }

  /// The rows come in order, and again from the top for each delimiter.
  bool begins_terms(const Row& row) {
    if (row.line() <= line_) *this = CurveLayout();
    line_ = row.line();
    const Cells cells(row.cells().begin(), row.cells().end());
    if (!is_named_) terms_ = std::find_if(cells.begin(), cells.end(), is_filled) - cells.begin();
    const auto years = years_in(row);
    const bool is_term = years && *years <= longest_term;
    const auto is_rate = [&](const std::string& cell) {
      return &cell != &cells[terms_] && holds_rate(cell);
    };
    if (is_term && std::any_of(cells.begin(), cells.end(), is_rate)) return true;
    const auto named = std::find_if(cells.begin(), cells.end(), names_terms);
    if (named != cells.end() && row.filled() > 1) {
      is_named_ = true;
      terms_ = named - cells.begin();
      in_months_ = folded(*named).find("month") != std::string::npos;
    }
    above_.push_back(cells);
    return false;
  }

  /// By a cell above it, or failing that by the code that begins its supervisor's name.
  [[nodiscard]] std::vector<std::size_t> columns_named(const std::string& name) const {
    std::vector<std::size_t> headed;
    std::vector<std::size_t> coded;
    for (const Cells& row : above_) {
      for (const std::size_t k : TableReader::matches(row, name)) {
        if (k != terms_ && is_words(row[k]) && !is_among(headed, k)) headed.push_back(k);
      }
      for (std::size_t k = 0; k < row.size(); ++k) {
        const std::string code = row[k].substr(0, row[k].find('_'));
        if (date_in_curve_name(row[k]) && folded(code) == folded(name)) coded.push_back(k);
      }
    }
    return headed.empty() ? coded : headed;
  }

  CurveLayout() = default;

  std::vector<Cells> above_;
  std::vector<std::size_t> rates_;  ///< The columns that have any.
  std::size_t line_ = 0;
  std::size_t terms_ = 0;
  bool is_named_ = false;  ///< Whether a heading says which column the terms are in.
  bool in_months_ = false;
};

}  // namespace runoff::detail

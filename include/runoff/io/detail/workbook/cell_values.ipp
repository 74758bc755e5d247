#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/io/detail/workbook/xml_parser.ipp>
#include <vector>

/// What a workbook keeps apart from its sheets, and needs in order to read a cell.
namespace runoff::detail {

/// A whole number from 0 to `most`, or else `otherwise`.
inline std::size_t whole_in(std::string_view words, std::size_t most, std::size_t otherwise) {
  std::size_t number = 0;
  for (const char c : words) {
    if (!is_digit(c) || number > most) return otherwise;
    number = (10 * number) + static_cast<std::size_t>(c - '0');
  }
  return words.empty() || number > most ? otherwise : number;
}

inline void append_to_cell(std::string& cell, std::string_view words) {
  if (cell.size() + words.size() > limits::line_bytes)
    fail<LimitError>(Code::over_limit, "a cell of the workbook is longer than 1 MiB.");
  cell += words;
}

/// The texts that cells refer to by number. Phonetic guides are left out.
class SharedStrings : public XmlParser {
 public:
  [[nodiscard]] std::string_view at(std::string_view number) const {
    const std::size_t k = whole_in(number, ends_.size(), ends_.size());
    if (k == ends_.size())
      fail<InputError>(Code::malformed_file,
                       "the workbook is damaged: a cell refers to a text that is not there.");
    const std::size_t from = k == 0 ? 0 : ends_[k - 1];
    return std::string_view(all_).substr(from, ends_[k] - from);
  }

 private:
  void open(std::string_view name, const XmlAttributes& /*attributes*/) override {
    if (name == "rPh") phonetic_ = true;
    in_text_ = name == "t" && !phonetic_;
  }
  void close(std::string_view name) override {
    in_text_ = false;
    if (name == "rPh") phonetic_ = false;
    if (name != "si") return;
    ends_.push_back(all_.append(item_).size());
    item_.clear();
    check_memory(static_cast<double>(all_.size() + (ends_.size() * sizeof(std::size_t))),
                 limits::memory / 4, "the workbook's texts", "save the sheet as CSV");
  }
  void characters(std::string_view words) override {
    if (in_text_) append_to_cell(item_, words);
  }

  std::string all_;
  std::vector<std::size_t> ends_;
  std::string item_;
  bool in_text_ = false;
  bool phonetic_ = false;
};

/// Which cell styles show a number as a date.
class DateStyles : public XmlParser {
 public:
  [[nodiscard]] bool shows_date(std::string_view style) const {
    const std::size_t k = whole_in(style, dates_.size(), dates_.size());
    return k < dates_.size() && dates_[k];
  }

 private:
  /// Whether a format has a year, a day or a month's name, outside its quoted and bracketed parts.
  static bool is_date_format(std::string_view code) {
    std::string plain;
    for (std::size_t at = 0; at < code.size(); ++at) {
      const char c = code[at];
      if (c == '"' || c == '[') {
        at = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
      } else if (c == '\\' || c == '_' || c == '*') {
        ++at;
      } else {
        plain += lower(c);
      }
    }
    return plain.find_first_of("0#?") == std::string::npos &&
           (plain.find_first_of("yd") != std::string::npos ||
            plain.find("mmm") != std::string::npos);
  }

  void open(std::string_view name, const XmlAttributes& attributes) override {
    const std::size_t id = whole_in(attributes["numFmtId"], most_styles, 0);
    if (name == "numFmt" && !past_formats_) custom_[id] = is_date_format(attributes["formatCode"]);
    if (name == "cellXfs") in_styles_ = true;
    past_formats_ = past_formats_ || in_styles_;
    if (name != "xf" || !in_styles_ || dates_.size() >= most_styles) return;
    const bool built_in = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) ||
                          id == 36 || (id >= 50 && id <= 58);
    dates_.push_back(custom_.contains(id) ? custom_[id] : built_in);
  }
  void close(std::string_view name) override {
    if (name == "cellXfs") in_styles_ = false;
  }

  static constexpr std::size_t most_styles = 1'000'000;
  std::map<std::size_t, bool> custom_;
  std::vector<bool> dates_;
  bool in_styles_ = false;
  bool past_formats_ = false;
};

/// Writes a day number as "2024-06-30". The 1900 system counts a 29 February that never was, so its
/// days from March 1900 on count from 30 December 1899. Returns false if the number is no date.
inline bool append_date(std::string& out, std::string_view serial, bool from_1904) {
  using namespace std::chrono;
  const double number = plain_number(serial).value_or(-1);
  if (!(number >= (from_1904 ? 0 : 61) && number < 2'900'000)) return false;
  const sys_days zero = from_1904 ? sys_days(1904y / January / 1) : sys_days(1899y / December / 30);
  const year_month_day date(zero + days(static_cast<int>(number + 1e-8)));
  const auto digits = [&](unsigned value, unsigned unit) {
    for (; unit > 0; unit /= 10) out += static_cast<char>('0' + (value / unit % 10));
  };
  digits(static_cast<unsigned>(static_cast<int>(date.year())), 1000);
  out += '-';
  digits(static_cast<unsigned>(date.month()), 10);
  out += '-';
  digits(static_cast<unsigned>(date.day()), 10);
  return true;
}

struct CellValues {
  SharedStrings strings;
  DateStyles styles;
  bool from_1904 = false;
};

}  // namespace runoff::detail

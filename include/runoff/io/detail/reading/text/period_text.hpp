#pragma once

#include <algorithm>
#include <array>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/io/period_label.hpp>
#include <runoff/io/table_reader.hpp>
#include <string_view>

namespace runoff::detail {

/// A label as runs of digits and of letters. Its shape has one character for each: Y for four
/// digits, n for one or two, M for the name of a month, q, h or m for the mark of a quarter, half
/// or month, 6 and 8 for that many digits.
struct Tokens {
  std::string shape;
  std::array<int, 4> value{};
  std::array<std::size_t, 4> length{};
  char separator = 0;

  static std::optional<Tokens> of(std::string_view label) {
    Tokens tokens;
    for (std::size_t at = 0; at < label.size();) {
      const std::size_t from = at;
      const auto same_kind = is_digit(label[at]) ? is_digit : is_letter;
      while (at < label.size() && same_kind(label[at])) ++at;
      if (at > from) {
        if (!tokens.add(label.substr(from, at - from))) return std::nullopt;
        continue;
      }
      if (std::string_view(" -/._,'").find(label[at]) == std::string_view::npos)
        return std::nullopt;
      if (tokens.separator == 0) tokens.separator = label[at];
      ++at;
    }
    return tokens;
  }

 private:
  bool push(char kind, int number, std::size_t size) {
    if (kind == '?' || shape.size() == value.size()) return false;
    value.at(shape.size()) = number;
    length.at(shape.size()) = size;
    shape += kind;
    return true;
  }

  bool add(std::string_view run) {
    if (is_digit(run[0])) {
      if (run.size() > 8) return false;
      int number = 0;
      for (const char c : run) number = (10 * number) + (c - '0');
      constexpr std::string_view kind_by_length = "?nn?Y?6?8";
      return push(kind_by_length[run.size()], number, run.size());
    }
    constexpr std::array<std::string_view, 12> months{
        "january", "february", "march",     "april",   "may",      "june",
        "july",    "august",   "september", "october", "november", "december"};
    const std::string word = folded(run);
    for (int k = 0; k < 12 && word.size() >= 3; ++k) {
      if (months.at(k).starts_with(word)) return push('M', k + 1, 0);
    }
    if (among(word, "q qtr quarter quartal t trim trimestre k kv kw kvartal kwartaal"))
      return push('q', 3, 0);
    if (among(word, "h s hy half sem")) return push('h', 6, 0);
    if (word == "m") return push('m', 1, 0);
    return among(
        word,
        "ay uy uwy py fy cy x y year accident underwriting policy calendar origin st nd rd th");
  }
};

/// Cuts off a time of day: "T12:00:00Z", " 0:00".
inline std::string_view without_time(std::string_view label) {
  const auto colon = label.find(':');
  if (colon == std::string_view::npos || colon < 8) return label;
  const auto gap = label.find_last_of("T ", colon);
  return gap != std::string_view::npos && colon - gap <= 3 ? label.substr(0, gap) : label;
}

/// Of a date with a time such as "16:05" or "4:05 PM", and otherwise 0.
inline int minute_of_day(std::string_view label) {
  const std::string_view time =
      label.substr(std::min(label.size(), without_time(label).size() + 1));
  const auto colon = time.find(':');
  if (colon == std::string_view::npos) return 0;
  const auto part = [](std::string_view digits, double most) {
    return static_cast<int>(std::clamp(plain_number(digits).value_or(0), 0.0, most));
  };
  int hour = part(time.substr(0, colon), 23);
  if (lower(time.back()) == 'm')
    hour = (hour % 12) + (lower(time[time.size() - 2]) == 'p' ? 12 : 0);
  return (60 * hour) + part(time.substr(colon + 1, 2), 59);
}

/// Cuts off the number that Schedule P puts before each year: "2. 2015".
inline std::string_view without_row_number(std::string_view label) {
  const auto dot = label.find(". ");
  const bool numbered = (dot == 1 || dot == 2) && label.size() == dot + 6 && is_digit(label[0]) &&
                        is_digit(label[dot + 2]);
  return numbered ? label.substr(dot + 2) : label;
}

constexpr bool plausible_year(int year) { return year >= 1800 && year < 3000; }

inline std::optional<Period> make_date(int year, int month, int day) {
  if (!plausible_year(year) || month < 1 || month > 12 || day < 1 || day > days_in({year, month}))
    return std::nullopt;
  return Period{{year, month}, 1, day};
}

/// Period number `index`, from 1, of a year.
inline std::optional<Period> make_period(int year, int months, int index, int fiscal_start = 1) {
  if (!plausible_year(year) || index < 1 || index > 12 / months) return std::nullopt;
  return Period{Month(year, months == 1 ? 1 : fiscal_start) + ((index - 1) * months), months};
}

/// The commonest form in large files, without the tokeniser.
inline std::optional<Period> iso_date(std::string_view label) {
  if (label.size() != 10 || label[4] != '-' || label[7] != '-') return std::nullopt;
  std::array<unsigned, 10> d{};
  for (const std::size_t k : {0U, 1U, 2U, 3U, 5U, 6U, 8U, 9U}) {
    d[k] = byte(label[k]) - '0';
    if (d[k] > 9) return std::nullopt;
  }
  return make_date(static_cast<int>((1000 * d[0]) + (100 * d[1]) + (10 * d[2]) + d[3]),
                   static_cast<int>((10 * d[5]) + d[6]), static_cast<int>((10 * d[8]) + d[9]));
}

/// Two digits are a year from 1970 to 2069.
inline int year_at(const Tokens& tokens, std::size_t k) {
  const int year = tokens.value.at(k);
  if (tokens.length.at(k) != 2) return year;
  return year + (year < 70 ? 2000 : 1900);
}

inline std::optional<Period> date_from(const Tokens& tokens, DateOrder order) {
  const auto& v = tokens.value;
  if (tokens.shape == "8") return make_date(v[0] / 10000, v[0] / 100 % 100, v[0] % 100);
  if (among(tokens.shape, "Ynn YMn")) return make_date(v[0], v[1], v[2]);
  const bool numeric = among(tokens.shape, "nnY nnn");
  if (among(tokens.shape, "nMY nMn") || (numeric && order == DateOrder::day_first))
    return make_date(year_at(tokens, 2), v[1], v[0]);
  if (among(tokens.shape, "MnY Mnn") || numeric) return make_date(year_at(tokens, 2), v[0], v[1]);
  return std::nullopt;
}

inline std::optional<Period> period_from(const Tokens& tokens, int fiscal_start) {
  const auto& v = tokens.value;
  const std::string& shape = tokens.shape;
  const bool two_years =
      (shape == "YY" && v[1] == v[0] + 1) || (shape == "Yn" && tokens.length[1] == 2 &&
                                              v[1] == (v[0] + 1) % 100 && (v[1] > 12 || v[1] == 0));
  const bool decimal = shape == "Yn" && (tokens.separator == '.' || tokens.separator == ',');
  if (shape == "Y" || two_years || (decimal && v[1] == 0))
    return make_period(v[0], 12, 1, fiscal_start);
  if (shape == "6") return make_period(v[0] / 100, 1, v[0] % 100);
  if (decimal && tokens.length[1] == 1) return std::nullopt;  // 2019.1: a month or a quarter?
  if (among(shape, "Yn YM")) return make_period(v[0], 1, v[1]);
  if (among(shape, "nY MY Mn")) return make_period(year_at(tokens, 1), 1, v[0]);
  if (among(shape, "Yqn Yhn Ymn nqn nhn") && tokens.length[0] > 1)
    return make_period(year_at(tokens, 0), v[1], v[2], fiscal_start);
  if (among(shape, "qnY hnY mnY qnn hnn"))
    return make_period(year_at(tokens, 2), v[0], v[1], fiscal_start);
  if (among(shape, "nqY nhY nqn nhn"))
    return make_period(year_at(tokens, 2), v[1], v[0], fiscal_start);
  return std::nullopt;
}

}  // namespace runoff::detail

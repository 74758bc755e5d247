#pragma once

#include <runoff/io/detail/reading/cells/cell_store.hpp>
#include <runoff/io/read_options.hpp>

/// Labels whose meaning shows only when all of them are seen together.
namespace runoff::detail {

/// A year and the number of a period in it: 20211, 2021.1, 202101 or 2021-01.
struct PeriodCode {
  int year = 0;
  int index = 0;
  bool like_a_month = false;  ///< Whether the number has two digits.
};

inline std::optional<PeriodCode> period_code(std::string_view label) {
  if (label.size() < 5 || label.size() > 7 ||
      !std::all_of(label.begin(), label.begin() + 4, is_digit))
    return std::nullopt;
  const std::string_view rest =
      label.substr(std::string_view("-./_ ,").find(label[4]) == std::string_view::npos ? 4 : 5);
  if (rest.empty() || rest.size() > 2 || !std::all_of(rest.begin(), rest.end(), is_digit))
    return std::nullopt;
  const PeriodCode code{static_cast<int>(plain_number(label.substr(0, 4)).value_or(0)),
                        static_cast<int>(plain_number(rest).value_or(0)), rest.size() == 2};
  if (code.year < 1950 || code.year >= 2100 || code.index < 1 || code.index > 12)
    return std::nullopt;
  return code;
}

/// Empty unless every label is a code.
inline std::vector<PeriodCode> period_codes(const AxisLabels& axis) {
  std::vector<PeriodCode> codes;
  for (const auto& label : axis.labels()) {
    const auto code = period_code(label.text);
    if (!code) return {};
    codes.push_back(*code);
  }
  return codes;
}

/// The length of the periods that some codes count, or nothing if they are months as written.
/// `sparse` says that a wrong guess would fill the gaps with origins of zeros.
inline std::optional<int> months_of_codes(const std::vector<PeriodCode>& codes,
                                          const AxisLabel& first, const ReadOptions& options,
                                          bool sparse) {
  int highest = 0;
  std::set<int> years;
  for (const PeriodCode& code : codes) {
    highest = std::max(highest, code.index);
    years.insert(code.year);
  }
  const bool like_months = std::all_of(codes.begin(), codes.end(),
                                       [](const PeriodCode& code) { return code.like_a_month; });
  // Months that mark longer periods, such as each January, are evenly spaced without being
  // consecutive.
  const bool consecutive = std::any_of(codes.begin(), codes.end(), [&](const PeriodCode& code) {
    return code.index == highest - 1;
  });
  if (like_months && (highest > 4 || years.size() < 2 || !consecutive)) return std::nullopt;
  if (highest > 4) return 1;
  if (const auto grain = options.grain;
      grain && *grain != Grain::year && highest * months_in(*grain) <= 12)
    return months_in(*grain);
  const bool certain = like_months ? !sparse : highest > 2 || (years.size() > 1 && consecutive);
  if (certain || options.grain == Grain::year) return highest > 2 ? 3 : 6;
  const Message or_half = highest > 2 ? Message{} : message_of(mention("grain", "half-year"), ", ");
  first.refuse(Code::ambiguous_period, " could be a month, a quarter or a half-year. Give ",
               or_half, mention("grain", "quarter"), " or ", mention("grain", "month"), ".");
}

/// Reads origins, and valuations written like them, as the periods that their codes count.
inline void settle_period_codes(CellStore& store, const ReadOptions& options, bool sparse) {
  auto codes = period_codes(store.origins);
  if (codes.empty() || store.developments.scattered()) return;
  const auto valuations = period_codes(store.developments);
  codes.insert(codes.end(), valuations.begin(), valuations.end());
  const auto months = months_of_codes(codes, store.origins[0], options, sparse);
  if (!months) return;
  const auto decode = [&](AxisLabel& label) {
    const PeriodCode code = period_code(label.text).value_or(PeriodCode{});
    label.period = make_period(code.year, *months, code.index, options.fiscal_start);
  };
  store.origins.relabel(decode);
  if (!valuations.empty()) store.developments.relabel(decode);
  store.remarks.add(Code::assumed_period, store.origins[0].place.where(), "Read ",
                    in_quotes(store.origins[0].text), " as ",
                    period_label(store.origins[0].dates().start, *months),
                    ". If that is wrong, give ", mention("grain"), ".");
}

/// Origins from "N-9" to "N", as on a Solvency II form, count up to the latest.
inline void settle_years_back(AxisLabels& origins) {
  const auto back = [](const AxisLabel& label) {
    const std::string word = folded(label.text);
    return word == "n" || (word.starts_with('n') && label.count && label.count->prefix == "n" &&
                           label.text.size() > word.size());
  };
  if (!std::all_of(origins.labels().begin(), origins.labels().end(), back)) return;
  origins.relabel([](AxisLabel& label) {
    label.count = Count{static_cast<int>(limits::periods) - label.number()};
  });
}

}  // namespace runoff::detail

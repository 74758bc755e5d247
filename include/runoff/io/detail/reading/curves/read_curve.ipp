#pragma once

#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/reading/curves/curve_layout.ipp>
#include <runoff/io/detail/reading/files.hpp>

namespace runoff {
namespace detail {

struct SpotRateCell {
  double years = 0;
  double rate = 0;
  bool is_marked = false;  ///< By a percent sign or format. Its rate is then a fraction.
  Place place = {};
};

inline void check_is_spot(const std::string& heading) {
  const std::string words = folded(heading);
  if (words.find("forward") == std::string::npos && words.find("fwd") == std::string::npos) return;
  fail<InputError>(Code::not_applicable, "the column ", in_quotes(heading),
                   " looks to hold forward rates, but a curve is of spot rates.");
}

inline void check_term(const std::vector<SpotRateCell>& earlier, double years, const Place& place) {
  if (earlier.empty() && years > 1) {
    place.refuse(Code::unreadable_label, "the first term is ", years,
                 " years, but a curve begins at a year or less. If the terms are in months, head "
                 "them 'months'.");
  }
  if (!earlier.empty() && years <= earlier.back().years) {
    place.refuse(Code::unreadable_label, "a term of ", years, " years follows one of ",
                 earlier.back().years, ". Terms must rise. To read one of several tables, give ",
                 mention("range"), ".");
  }
  if (years > CurveLayout::longest_term)
    place.refuse(Code::out_of_range, "a term is at most 200 years, not ", years, ".");
  check_periods(std::ssize(earlier) / 2, "terms");
}

/// The cells of one column. It may end before the terms do, and footnotes may follow.
inline std::vector<SpotRateCell> spot_rate_cells(TableReader& table, const CurveLayout& layout,
                                                 std::size_t column) {
  // No rate is in the thousands, so in a file with one mark that is the decimal mark.
  std::optional<DecimalMark> mark = table.decimal();
  table.preview([&](const Row& row) {
    const std::size_t at = row[column].find_first_of(".,");
    if (!mark && at != std::string_view::npos && holds_rate(row[column]))
      mark = row[column][at] == '.' ? DecimalMark::point : DecimalMark::comma;
  });
  NumberReader numbers(mark, table.delimiter());
  std::vector<SpotRateCell> points;
  std::optional<Place> gap;
  for (Row row; table.next(row);) {
    const auto years = layout.years_in(row);
    const Place place = row.place(column);
    if (!years && !holds_rate(row[column])) continue;
    if (!years) {
      row.place(layout.terms())
          .refuse(Code::unreadable_label, in_quotes(row[layout.terms()]), " is not a term.");
    }
    const Entry entry = numbers.read(trimmed(without_percent(row[column])), place);
    if (entry.kind != Entry::Kind::number) {
      if (!gap && (*years >= 1 || !points.empty())) gap = place;
      continue;
    }
    if (gap) gap->refuse(Code::missing_amount, "there is no rate, but later terms have one.");
    check_term(points, *years, row.place(layout.terms()));
    const bool has_sign = row[column].ends_with('%');
    points.push_back({*years, has_sign ? entry.value / 100 : entry.value,
                      has_sign || table.shows_percent(place), place});
  }
  return points;
}

/// The largest in size of those that are plain numbers. Null if all of those are zero.
inline const SpotRateCell* largest_plain_rate(const std::vector<SpotRateCell>& points) {
  const SpotRateCell* largest = nullptr;
  for (const SpotRateCell& point : points) {
    if (!point.is_marked &&
        std::abs(point.rate) > (largest != nullptr ? std::abs(largest->rate) : 0))
      largest = &point;
  }
  return largest;
}

/// Rates from -2% to 10% are usual, and a whole curve within a hundredth of that is not.
inline bool look_like_fractions(const std::vector<SpotRateCell>& points) {
  return std::all_of(points.begin(), points.end(),
                     [](const SpotRateCell& one) { return one.rate > -0.02 && one.rate < 0.1; });
}

/// What the plain numbers are, where the table shows it beyond doubt.
inline RateUnit unit_of_rates(const std::vector<SpotRateCell>& points, const SpotRateCell& largest,
                              const CurveLayout& layout, std::size_t column) {
  const bool is_mixed = std::any_of(points.begin(), points.end(),
                                    [](const SpotRateCell& one) { return one.is_marked; });
  const bool are_small = look_like_fractions(points);
  const bool says_percent = layout.says_percent(column);
  if (!is_mixed && says_percent && !are_small) return RateUnit::percent;
  const bool is_published = layout.is_supervisors() && std::abs(largest.rate) < 1;
  if (!is_mixed && !says_percent && (are_small || is_published)) return RateUnit::fractions;
  largest.place.refuse(Code::ambiguous_rates, "it is not clear whether ", largest.rate, " is ",
                       largest.rate, "% or ", 100 * largest.rate,
                       "%. If these are spot rates, give ", mention("rates-are", "percent"), " or ",
                       mention("rates-are", "fractions"), ".");
}

/// Makes each rate a yearly compounded fraction.
inline Remarks settle_rates(std::vector<SpotRateCell>& points, const CurveLayout& layout,
                            std::size_t column, const ReadCurveOptions& options) {
  Remarks remarks;
  RateUnit unit = RateUnit::fractions;
  if (const SpotRateCell* largest = largest_plain_rate(points)) {
    unit = options.rates_are ? *options.rates_are : unit_of_rates(points, *largest, layout, column);
    if (unit == RateUnit::percent && look_like_fractions(points)) {
      remarks.add(Code::rates_look_like_fractions, largest->place.where(),
                  "As percentages, no rate is further from zero than ", largest->rate,
                  "%. If they are fractions, give ", mention("rates-are", "fractions"), ".");
    }
  }
  for (SpotRateCell& point : points) {
    if (unit == RateUnit::percent && !point.is_marked) point.rate /= 100;
    if (options.compounding == Compounding::continuous) point.rate = std::expm1(point.rate);
    if (std::abs(point.rate) < 1) continue;
    point.place.refuse(Code::out_of_range, "this would be a rate of ", 100 * point.rate, "%.");
  }
  return remarks;
}

/// Up to the first whole year that is not before the last term.
inline std::vector<double> rates_by_year(const std::vector<SpotRateCell>& points) {
  std::vector<double> rates;
  std::size_t next = 0;
  const auto last = static_cast<int>(std::max(1.0, std::ceil(points.back().years)));
  for (int year = 1; year <= last; ++year) {
    while (next + 1 < points.size() && points[next].years < year) ++next;
    const SpotRateCell& after = points[next];
    if (after.years <= year) {
      rates.push_back(after.rate);
      continue;
    }
    const SpotRateCell& before = points.at(next - 1);
    const double share = (year - before.years) / (after.years - before.years);
    rates.push_back(std::lerp(before.rate, after.rate, share));
  }
  return rates;
}

inline Remark remark_on_curve(const SpotCurve& curve, const std::vector<SpotRateCell>& points) {
  const bool has_parts_of_years = std::any_of(points.begin(), points.end(), [](const auto& one) {
    return one.years != std::floor(one.years);
  });
  const std::size_t shown = std::min<std::size_t>(10, curve.rates.size());
  return {
      Code::curve_read,
      message_of("The curve", curve.heading.empty() ? "" : " " + in_quotes(curve.heading),
                 " was read as spot rates up to year ", curve.rates.size(), ": ",
                 100 * curve.rates[0], "% at year 1",
                 shown > 1 ? text(", and ", 100 * curve.rates[shown - 1], "% at year ", shown) : "",
                 has_parts_of_years ? ". Only its rates at whole years are kept." : ".")};
}

}  // namespace detail

RUNOFF_INLINE SpotCurve read_curve(std::istream& in, const ReadCurveOptions& options) {
  using namespace detail;
  TableReader table(in, options.dialect);
  const CurveLayout layout(table);
  const std::size_t column = layout.column(options.column);
  SpotCurve curve{.heading = layout.heading(column), .date = layout.date(column)};
  check_is_spot(curve.heading);
  std::vector<SpotRateCell> points = spot_rate_cells(table, layout, column);
  if (points.empty())
    fail<InputError>(Code::empty_data, "the curve ", in_quotes(curve.heading), " has no rates.");
  curve.remarks = settle_rates(points, layout, column, options);
  curve.rates = rates_by_year(points);
  curve.remarks.add(remark_on_curve(curve, points));
  return curve;
}

RUNOFF_INLINE SpotCurve read_curve(const std::filesystem::path& path,
                                   const ReadCurveOptions& options) {
  return detail::read_file(path, [&](std::istream& in) { return read_curve(in, options); });
}

}  // namespace runoff

#pragma once

#include <runoff/io/detail/reading/axes/stray_dates.hpp>
#include <runoff/io/detail/reading/checks/silent_days.hpp>

/// Lags that are made from the dates of transactions.
namespace runoff::detail {

/// The most months in a row without a transaction. A longer silence at the end means that the data
/// probably stop there.
inline int longest_silence(const CellStore& store) {
  std::set<Month> months = store.others.months;
  for (const auto& cell : store.cells) months.insert(month_valued(store, cell));
  int longest = months.size() < 3 ? 12 : 0;
  for (auto at = months.begin(); std::next(at) != months.end(); ++at)
    longest = std::max(longest, *std::next(at) - *at - 1);
  return longest;
}

/// The valuation that was asked for, or else the end of the period of `step` months that holds the
/// `last` transaction.
inline Month valuation_of_transactions(const CellStore& store, const ReadOptions& options,
                                       Month first, Month last, int step) {
  const int stated = store.developments[0].dates().months;
  if (stated > step)
    fail<OptionError>(Code::not_applicable, in_quotes(store.developments[0].text),
                      " cannot be split into a finer grain.");
  const bool closed = stated > 1 || (store.developments.last_days() && !store.origins.scattered());
  const Month end = options.valuation.value_or(
      closed ? last : period_start(last, step, first.month()) + (step - 1));
  if (end < first)
    fail<OptionError>(Code::out_of_range, "the valuation, ", to_string(end),
                      ", is before the first origin.");
  return end;
}

inline void remark_on_valuation(CellStore& store, const ReadOptions& options, Month last,
                                Month end) {
  double later = 0;
  for (const auto& cell : store.cells) {
    const bool first_measure =
        cell.series == series_of(segment_of_series(cell.series), store.measures[0]);
    if (first_measure && month_valued(store, cell) > end) later += cell.rows;
  }
  if (later > 0)
    store.remarks.add(Code::later_transactions, "Left out ",
                      counted(static_cast<Index>(later), "transaction"), " after ", to_string(end),
                      ".");
  if (const auto day = options.valuation_day; day && *day < days_in(end)) {
    store.remarks.add(
        Code::mid_month_valuation, "The valuation is on day ", *day,
        " of its month, so the latest diagonal is ", counted(days_in(end) - *day, "day"),
        " short of the others and its amounts are low. Value at the end of a month if you can.");
  }
  if (last >= end || options.valuation) return;
  const bool stop_early = end - last > longest_silence(store);
  store.remarks.add(stop_early ? Code::transactions_stop_early : Code::assumed_valuation,
                    "The last transaction is in ", to_string(last),
                    ", and the data were taken as complete to the end of ", to_string(end),
                    ". If they stop earlier, give ", mention("valuation"), ".");
}

/// Lags count back from the valuation, so that the latest diagonal is a whole period. The origins
/// are extended to the valuation.
inline CellAges ages_from_transactions(CellStore& store, OriginAxis& origins,
                                       const ReadOptions& options) {
  const int step = options.lag_grain ? months_in(*options.lag_grain) : origins.months;
  if (step > origins.months)
    fail<OptionError>(Code::conflicting_options, "a lag cannot be longer than an origin.");
  if (const auto place = store.backdated)
    place->refuse(Code::before_origin, "the date is before the date of the loss.");
  const Month first = origins.start(0);
  Month last = first;
  for (const auto& cell : store.cells) last = std::max(last, month_valued(store, cell));
  last = store.others.latest_from(last);
  const Month end = valuation_of_transactions(store, options, first, last, step);

  CellAges ages{.unit_months = 1, .step = step, .valuation = end};
  ages.of_cell.reserve(store.cells.size());
  for (const auto& cell : store.cells) {
    const Month paid = month_valued(store, cell);
    const Period loss = store.origins[cell.origin].dates();
    const Month lost = loss.day && !store.origins.scattered() ? origins.start_of(cell) : loss.start;
    if (!unless_padding(store, cell, paid - lost + 1) || paid > end) {
      ages.add(std::nullopt);
      continue;
    }
    if (cell.entry.kind == Entry::Kind::blank && !store.blank_is_zero)
      cell.place.refuse(Code::missing_amount, "the amount is missing. If nothing was paid, give ",
                        mention("blank", "zero"), ".");
    const Month end_of_lag = end - ((end - paid) / step * step);
    ages.add(end_of_lag - origins.start_of(cell) + 1);
  }
  origins.extend_to(end);
  check_periods(1 + ((end - first) / step), "lags");
  for (int age = end - first + 1; age > 0; age -= step) ages.name(age);
  if (!options.valuation) check_stray_dates(store, end, step);
  remark_on_valuation(store, options, last, end);
  check_silent_days(store, end, options.valuation_day);
  return ages;
}

}  // namespace runoff::detail

#pragma once

#include <runoff/io/detail/reading/axes/cell_ages.hpp>

/// Lags that are labelled by the dates of valuations.
namespace runoff::detail {

/// A date on the first of the next month may still stand for the valuation itself.
inline bool after_valuation(Month month, const AxisLabels& valuations, const ReadOptions& options) {
  return options.valuation && month > *options.valuation + (valuations.first_days() ? 1 : 0);
}

/// The first valuation that is out of step with the others, and their spacing.
inline std::optional<std::pair<const AxisLabel*, int>> out_of_step(const AxisLabels& valuations,
                                                                   const ReadOptions& options) {
  std::map<Month, const AxisLabel*> dates;
  for (const auto& label : valuations.labels()) {
    const Month month = label.dates().start;
    if (label.period && label.period->months == 1 && !after_valuation(month, valuations, options))
      dates.emplace(month, &label);
  }
  if (dates.size() < 3) return std::nullopt;
  std::map<int, std::size_t> gaps;
  for (auto at = dates.begin(); std::next(at) != dates.end(); ++at)
    ++gaps[std::next(at)->first - at->first];
  const auto rarer = [](auto a, auto b) { return a.second < b.second; };
  const int usual = std::max_element(gaps.rbegin(), gaps.rend(), rarer)->first;
  for (const auto& [month, label] : dates) {
    if (12 % usual == 0 && (month - dates.begin()->first) % usual != 0)
      return std::pair(label, usual);
  }
  return std::nullopt;
}

inline bool evenly_spaced(const AxisLabels& valuations) {
  std::set<Month> months;
  for (const auto& label : valuations.labels()) months.insert(label.dates().start);
  std::set<int> gaps;
  for (auto at = months.begin(); std::next(at) != months.end(); ++at)
    gaps.insert(*std::next(at) - *at);
  return gaps.size() < 2;
}

/// One valuation out of step would halve the lags, and fill the new ones with zeros or with gaps.
inline void check_even_valuations(const CellStore& store, const ReadOptions& options, bool sparse) {
  const auto odd = out_of_step(store.developments, options);
  if (!odd) return;
  const auto [label, usual] = *odd;
  const Month month = label->dates().start;
  Month before = month - 600;
  bool last = true;
  for (const auto& other : store.developments.labels()) {
    const Month own = other.dates().start;
    if (own < month) before = std::max(before, own);
    last = last && (own <= month || after_valuation(own, store.developments, options));
  }
  if (!sparse && !last) return;
  const bool may_be_payments = sparse && !store.by_claim;
  if (may_be_payments && (!label->dates().day || store.origins[0].dates().day)) return;
  Message if_payments;
  if (may_be_payments)
    if_payments = message_of(" If the dates are those of payments, give ", mention("grain"),
                             " and ", mention("valuation"), ".");
  const std::string earlier = before.month() == 12 ? text(before.year()) : to_string(before);
  label->place.refuse(
      Code::uneven_valuations, "the valuation ", in_quotes(label->text),
      " is out of step with the others, which are ", usual,
      " months apart, so it has no link ratios to go with it. To leave it out, give ",
      mention("valuation", earlier), ".", if_payments);
}

/// The months from a valuation as written to the last month that it covers. The first of a month
/// stands for the period that it opens if an origin is valued on its own first day, and otherwise
/// for the day before.
inline int valuation_shift(const CellStore& store, const OriginAxis& origins) {
  const auto is_month = [](const AxisLabel& label) {
    return label.period && label.period->months == 1 && !label.period->day;
  };
  const bool by_month = is_month(store.origins[0]) && is_month(store.developments[0]);
  if (!store.developments.first_days() && !by_month) return 0;
  int spacing = 12;
  bool opens = false;
  for (const auto& cell : store.cells) {
    const Month valued = month_valued(store, cell);
    spacing = std::gcd(spacing, valued - month_valued(store, store.cells[0]));
    opens = opens || (cell.entry.value != 0 && valued == origins.start_of(cell));
  }
  if (by_month) return opens && spacing == origins.months ? spacing - 1 : 0;
  return opens ? spacing - 1 : -1;
}

inline CellAges ages_from_valuations(const CellStore& store, const OriginAxis& origins,
                                     const ReadOptions& options, bool sparse) {
  check_even_valuations(store, options, sparse);
  const int shift = valuation_shift(store, origins);
  // Later valuations are cut away once the triangle is made, unless they would upset its lags.
  const bool uneven = options.valuation && !evenly_spaced(store.developments);
  CellAges ages{.unit_months = 1, .by_valuation = true};
  ages.of_cell.reserve(store.cells.size());
  for (const auto& cell : store.cells) {
    const Month valued = month_valued(store, cell) + shift;
    const auto age = unless_padding(store, cell, valued - origins.start_of(cell) + 1);
    ages.add(uneven && valued > options.valuation ? std::nullopt : age);
  }
  return ages;
}

}  // namespace runoff::detail

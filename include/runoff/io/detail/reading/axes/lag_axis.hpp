#pragma once

#include <runoff/io/detail/reading/axes/transaction_lags.hpp>
#include <runoff/io/detail/reading/axes/valuation_lags.hpp>

namespace runoff::detail {

/// The columns of a triangle, and the column of each stored cell.
struct LagAxis {
  std::vector<std::string> labels = {};
  std::vector<int> ages = {};       ///< Each column's number, or its age in months.
  int unit_months = 0;              ///< What 1 is in `ages`; 0 if the file does not say.
  std::vector<int> column_of = {};  ///< -1 for a cell that is left out.
  std::optional<Month> valuation = std::nullopt;  ///< Of transactions.
  int step = 0;                                   ///< Between ages; 0 if it varies.

  [[nodiscard]] Index size() const { return std::ssize(labels); }

  [[nodiscard]] int column_at(int age) const {
    if (step > 0) return (age - ages[0]) / step;
    return static_cast<int>(std::lower_bound(ages.begin(), ages.end(), age) - ages.begin());
  }

  /// The first column before a hole in lags that are evenly spaced around it. Lags that only grow
  /// further apart, as 3, 6, 12 and 24 do, have none. After three even gaps, a last one of twice
  /// the length is a hole too, and so is any gap of two or three years in yearly lags.
  [[nodiscard]] std::optional<Index> before_hole() const {
    const auto gap = [&](Index k) { return k >= 0 && k + 1 < size() ? ages[k + 1] - ages[k] : 0; };
    for (Index k = 0; k + 2 < size(); ++k) {
      const int usual = gap(k + 1);
      if (gap(k) > usual && gap(k) % usual == 0 && (gap(k - 1) == usual || gap(k + 2) == usual))
        return k;
    }
    for (Index k = 3; k + 1 < size(); ++k) {
      const int usual = gap(k - 1);
      if (gap(k - 2) != usual || gap(k - 3) != usual) continue;
      if (k + 2 == size() && gap(k) == 2 * usual) return k;
      if (usual == 12 && (gap(k) == 24 || gap(k) == 36)) return k;
    }
    return std::nullopt;
  }
};

/// By the way that the file labels its lags.
inline CellAges cell_ages(CellStore& store, OriginAxis& origins, const ReadOptions& options,
                          const RowKind& rows) {
  const LabelKind kind = kind_of(store.developments);
  if (kind == LabelKind::number) return ages_from_numbers(store, origins, options);
  const AxisLabel& first = store.developments[0];
  if (kind == LabelKind::words)
    first.refuse(Code::unreadable_label, " is neither a lag nor a date.");
  if (origins.kind != LabelKind::period)
    first.refuse(Code::unreadable_label,
                 " is a valuation date, so the origins must be years or dates too.");
  check_no_stray_year(store.developments);
  if (rows.transactions) return ages_from_transactions(store, origins, options);
  return ages_from_valuations(store, origins, options, rows.sparse);
}

/// A column for each age. With `sparse`, the ages that have no rows get theirs too.
inline LagAxis lag_axis(CellAges ages, bool sparse) {
  const auto& names = ages.names;
  if (names.empty()) fail<InputError>(Code::empty_data, "the triangle has no cells.");
  check_periods(std::ssize(names), "lags");
  const int first = names.begin()->first;
  const int last = names.rbegin()->first;
  int step = ages.step;
  for (const auto& name : names) step = std::gcd(step, name.first - first);
  if (sparse && ages.unit_months == 0) step = sparse_lag_step(first, step, std::ssize(names));
  if (sparse && step > 0) {
    check_periods(1 + ((last - first) / step), "lags");
    for (int age = first; age < last; age += step) ages.name(age);
    for (int age = first - step; age > 0 && ages.by_valuation; age -= step) ages.name(age);
  }
  const bool even = Index{step} * (std::ssize(names) - 1) == last - names.begin()->first;
  LagAxis axis{
      .unit_months = ages.unit_months, .valuation = ages.valuation, .step = even ? step : 0};
  for (const auto& [age, label] : names) {
    axis.ages.push_back(age);
    axis.labels.push_back(label);
  }
  axis.column_of.reserve(ages.of_cell.size());
  for (const auto& age : ages.of_cell) axis.column_of.push_back(age ? axis.column_at(*age) : -1);
  return axis;
}

}  // namespace runoff::detail

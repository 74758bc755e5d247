#pragma once

#include <algorithm>
#include <concepts>
#include <limits>
#include <numeric>
#include <runoff/core/detail/number_grid.hpp>
#include <runoff/core/triangle.hpp>
#include <set>
#include <utility>
#include <vector>

namespace runoff {

/// One cell of a triangle in long form. Origins and lags are whole numbers: 2019 and 24, or 1
/// and 2.
template <std::floating_point Real = double>
struct Record {
  int origin = 0;
  int lag = 0;
  Real value = 0;
};

/// A triangle from records in any order. Incremental records are movements: repeated cells are
/// summed and an absent past cell is zero. Otherwise a repeat is refused and an absent cell
/// unknown.
template <AnyBasis Basis, std::floating_point Real = double>
Triangle<Basis, Real> from_records(const std::vector<Record<Real>>& records) {
  constexpr bool movements = std::same_as<Basis, Incremental>;
  if (records.empty()) detail::fail<InputError>(Code::empty_data, "the triangle has no cells.");
  std::set<int> origin_numbers;
  std::set<int> lag_numbers;
  Index step = 0;
  for (const auto& record : records) {
    origin_numbers.insert(record.origin);
    lag_numbers.insert(record.lag);
    step = std::gcd(step, Index{record.lag} - records[0].lag);
  }
  if (step > std::numeric_limits<int>::max()) detail::check_periods(step, "lags");
  const detail::Grid origins(origin_numbers, 1, "origins");
  const detail::Grid lags(lag_numbers,
                          detail::sparse_lag_step(*lag_numbers.begin(), static_cast<int>(step),
                                                  std::ssize(lag_numbers)),
                          "lags");

  using Row = typename Triangle<Basis, Real>::Row;
  std::vector<Row> rows(origins.size(), Row(lags.size()));
  std::vector<Index> recorded(origins.size(), 0);
  for (const auto& record : records) {
    const Index i = origins.position(record.origin);
    const Index j = lags.position(record.lag);
    if (rows[i][j] && !movements) {
      detail::fail<InputError>(Code::duplicate, "origin ", record.origin, ", lag ", record.lag,
                               " is given twice.");
    }
    rows[i][j] = rows[i][j].value_or(0) + record.value;
    recorded[i] = std::max(recorded[i], j + 1);
  }
  Labels labels{.origins = origins.labels(), .lags = lags.labels()};
  if (!movements) return from_rows<Basis, Real>(rows, std::move(labels));

  std::vector<Index> positions(origins.size());
  std::iota(positions.begin(), positions.end(), 0);
  return {
      Axes(std::move(labels), detail::ages_on(detail::staircase(positions, recorded), positions)),
      [&](Index i, Index j) { return rows[i][j].value_or(0); }};
}

}  // namespace runoff

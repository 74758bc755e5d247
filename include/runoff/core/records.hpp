#pragma once

#include <algorithm>
#include <numeric>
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

namespace detail {

/// The step between lags in data that leave out zeros, given the greatest that fits. Lags 1 and 3
/// alone are periods with nothing in between, not a step of 2.
inline int sparse_lag_step(Index first, int step, Index distinct) {
  const bool months = step == 3 || step == 6 || step == 12;
  return step > 0 && first <= 1 && (!months || (first == 1 && distinct < 4)) ? 1 : step;
}

/// The evenly spaced whole numbers that cover some given ones.
class Grid {
 public:
  Grid(const std::set<int>& numbers, int step, std::string_view what)
      : first_(*numbers.begin()), step_(std::max(step, 1)) {
    size_ = position(*numbers.rbegin()) + 1;
    check_periods(size_, what);
  }

  [[nodiscard]] Index size() const { return size_; }

  [[nodiscard]] Index position(Index number) const { return (number - first_) / step_; }
  [[nodiscard]] Index number(Index position) const { return first_ + (position * step_); }

  [[nodiscard]] std::vector<std::string> labels() const {
    std::vector<std::string> names;
    for (Index k = 0; k < size_; ++k) names.push_back(text(number(k)));
    return names;
  }

 private:
  Index first_;
  Index step_;
  Index size_ = 0;
};

}  // namespace detail

/// A triangle from records in any order. Incremental records are movements: repeated cells are
/// summed and an absent past cell is zero. Otherwise a repeat is refused and an absent cell
/// unknown.
template <AnyBasis Basis, std::floating_point Real = double>
Triangle<Basis, Real> from_records(const std::vector<Record<Real>>& records) {
  constexpr bool movements = std::same_as<Basis, Incremental>;
  if (records.empty()) detail::fail<InputError>("the triangle has no cells.");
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
      detail::fail<InputError>("origin ", record.origin, ", lag ", record.lag, " is given twice.");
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

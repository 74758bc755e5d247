#pragma once

#include <algorithm>
#include <numeric>
#include <runoff/core/triangle.hpp>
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

/// The evenly spaced whole numbers that cover some given ones.
class Grid {
 public:
  Grid(const std::vector<Index>& numbers, std::string_view what)
      : first_(*std::min_element(numbers.begin(), numbers.end())) {
    for (const Index number : numbers) step_ = std::gcd(step_, number - first_);
    step_ = std::max<Index>(step_, 1);
    size_ = position(*std::max_element(numbers.begin(), numbers.end())) + 1;
    check_periods(size_, what);
  }

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index step() const { return step_; }
  [[nodiscard]] Index position(Index number) const { return (number - first_) / step_; }
  [[nodiscard]] Index number(Index position) const { return first_ + (position * step_); }

  [[nodiscard]] std::vector<std::string> labels() const {
    std::vector<std::string> names;
    for (Index k = 0; k < size_; ++k) names.push_back(text(number(k)));
    return names;
  }

 private:
  Index first_;
  Index step_ = 0;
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
  std::vector<Index> origin_numbers;
  std::vector<Index> lag_numbers;
  for (const auto& record : records) {
    origin_numbers.push_back(record.origin);
    lag_numbers.push_back(record.lag);
  }
  const detail::Grid origins(origin_numbers, "origins");
  const detail::Grid lags(lag_numbers, "lags");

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
  if (!movements) return Triangle<Basis, Real>::from_rows(rows, std::move(labels));

  std::vector<Index> positions(origins.size());
  std::iota(positions.begin(), positions.end(), 0);
  return {
      Axes(std::move(labels), detail::ages_on(detail::staircase(positions, recorded), positions)),
      [&](Index i, Index j) { return rows[i][j].value_or(0); }};
}

}  // namespace runoff

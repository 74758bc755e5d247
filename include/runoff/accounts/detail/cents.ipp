#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <runoff/accounts/cents.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/error.hpp>

namespace runoff {
namespace detail {

/// The remainder is in whole parts of a cent, so that the last digits of a double break no tie.
struct CentsAndRemainder {
  static constexpr std::int64_t parts = 10'000;

  Cents whole = 0;
  std::int64_t remainder = 0;
};

inline CentsAndRemainder rounded_down(double amount) {
  if (std::isnan(amount) || std::abs(amount) > 1e16) {
    fail<LimitError>(Code::over_limit, "the amount ", amount,
                     " is too large to count in cents. Give the data in a larger unit.");
  }
  const double cents = 100 * amount;
  const double whole = std::floor(cents);
  const std::int64_t remainder = std::llround((cents - whole) * CentsAndRemainder::parts);
  return {static_cast<Cents>(whole) + (remainder / CentsAndRemainder::parts),
          remainder % CentsAndRemainder::parts};
}

/// Those that may take a cent, from the largest remainder.
inline std::vector<std::size_t> takers_of_cents(const std::vector<double>& amounts) {
  std::vector<std::size_t> takers;
  std::vector<std::int64_t> remainders;
  for (std::size_t k = 0; k < amounts.size(); ++k) {
    if (amounts[k] != 0) takers.push_back(k);
    remainders.push_back(rounded_down(amounts[k]).remainder);
  }
  if (takers.empty()) takers.push_back(0);
  std::sort(takers.begin(), takers.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(-remainders[a], a) < std::pair(-remainders[b], b);
  });
  return takers;
}

inline std::vector<Cents> by_largest_remainders(const std::vector<double>& amounts, Cents total) {
  std::vector<Cents> rounded;
  rounded.reserve(amounts.size());
  for (const double amount : amounts) rounded.push_back(rounded_down(amount).whole);
  const Cents left = total - std::accumulate(rounded.begin(), rounded.end(), Cents{0});
  const std::vector<std::size_t> takers = takers_of_cents(amounts);
  const Cents count = std::ssize(takers);
  const Cents extra = ((left % count) + count) % count;
  const Cents each = (left - extra) / count;
  for (Cents rank = 0; rank < count; ++rank) rounded[takers[rank]] += each + (rank < extra ? 1 : 0);
  return rounded;
}

}  // namespace detail

RUNOFF_INLINE Cents to_cents(double amount) {
  const detail::CentsAndRemainder size = detail::rounded_down(std::abs(amount));
  const bool goes_up = 2 * size.remainder >= detail::CentsAndRemainder::parts;
  const Cents nearest = size.whole + (goes_up ? 1 : 0);
  return amount < 0 ? -nearest : nearest;
}

RUNOFF_INLINE std::string format_cents(Cents amount) {
  const Cents size = std::abs(amount);
  return detail::text(amount < 0 ? "-" : "", size / 100, size % 100 < 10 ? ".0" : ".", size % 100);
}

RUNOFF_INLINE std::vector<Cents> round_to_total(const std::vector<double>& amounts, Cents total) {
  if (amounts.empty() && total == 0) return {};
  if (amounts.empty())
    detail::fail<OptionError>(Code::empty_data, "there are no amounts to add up to the total.");
  if (total >= 0) return detail::by_largest_remainders(amounts, total);
  std::vector<double> opposite = amounts;
  for (double& amount : opposite) amount = -amount;
  std::vector<Cents> rounded = detail::by_largest_remainders(opposite, -total);
  for (Cents& amount : rounded) amount = -amount;
  return rounded;
}

RUNOFF_INLINE std::vector<Cents> apportion(Cents total, const std::vector<double>& weights) {
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  const auto is_negative = [](double weight) { return weight < 0; };
  if (!std::isfinite(sum) || sum <= 0 || std::any_of(weights.begin(), weights.end(), is_negative)) {
    detail::fail<OptionError>(Code::out_of_range,
                              "the weights of an amount must be zero or more, and not all zero.");
  }
  std::vector<double> amounts;
  amounts.reserve(weights.size());
  for (const double weight : weights) amounts.push_back(from_cents(total) * (weight / sum));
  return round_to_total(amounts, total);
}

}  // namespace runoff

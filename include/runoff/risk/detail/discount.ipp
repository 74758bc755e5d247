#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/risk/discount.hpp>
#include <string>

namespace runoff {

RUNOFF_INLINE double Discount::factor(double years) const {
  if (rates.empty()) return std::pow(1 + spread, -years);
  const std::size_t last = rates.size() - 1;
  const double term = std::clamp(years - 1, 0.0, static_cast<double>(last));
  const auto below = static_cast<std::size_t>(term);
  const std::size_t above = std::min(below + 1, last);
  const double rate = std::lerp(rates[below], rates[above], term - static_cast<double>(below));
  return std::pow(1 + rate + spread, -years);
}

namespace detail {

RUNOFF_INLINE void check(const Discount& discount) {
  for (const double rate : discount.rates) {
    if (!(rate > -1 && rate < 1))
      fail<OptionError>(Code::out_of_range,
                        "a discount rate is a fraction between -1 and 1, such as 0.03, not ", rate,
                        ".");
  }
  const auto is_possible = [&](double rate) { return rate + discount.spread > -1; };
  if (!(std::abs(discount.spread) < 0.1) ||
      !std::all_of(discount.rates.begin(), discount.rates.end(), is_possible))
    fail<OptionError>(Code::out_of_range,
                      "a spread is a fraction between -0.1 and 0.1, such as 0.005 for 50 basis "
                      "points, that leaves every rate above -1, not ",
                      discount.spread, ".");
  if (!(discount.timing >= 0 && discount.timing <= 1))
    fail<OptionError>(Code::out_of_range, "a payment's timing must be from 0 to 1, not ",
                      discount.timing, ".");
}

RUNOFF_INLINE Discount with_spread_in_rates(Discount discount) {
  if (discount.rates.empty() && discount.spread != 0) discount.rates = {0};
  for (double& rate : discount.rates) rate += discount.spread;
  return without_spread(std::move(discount));
}

RUNOFF_INLINE Discount without_spread(Discount discount) {
  discount.spread = 0;
  return discount;
}

RUNOFF_INLINE std::vector<double> period_factors(const Discount& discount, const Axes& axes,
                                                 Index periods) {
  check(discount);
  const double years = axes.lag_months() / 12.0;
  std::vector<double> factors;
  for (Index k = 0; k < periods; ++k)
    factors.push_back(discount.factor((static_cast<double>(k) + discount.timing) * years));
  return factors;
}

RUNOFF_INLINE Convention describe(const Discount& discount, const Axes& axes) {
  std::string rates = "on a curve";
  if (discount.rates.size() == 1) rates = text("at ", 100 * discount.rates[0], "%");
  if (discount.spread != 0) rates += text(" with a spread of ", 100 * discount.spread, "%");
  return {"discounted", text(rates, ", paid ", discount.timing, " of the way through periods of ",
                             counted(axes.lag_months(), "month"))};
}

RUNOFF_INLINE Remarks discounting_remarks(const Axes& axes, Index lags) {
  Remarks remarks;
  if (axes.measure() != Measure::paid) {
    remarks.add(Code::discounted_movements, "The movements of the ", name_of(axes.measure()),
                " triangle are not payments, so this is not the present value of the "
                "claims. Discount a forecast of paid.");
  }
  if (lags == axes.lags() + 1) {
    remarks.add(Code::tail_paid_at_once,
                "The tail is discounted as one payment in the period after the last lag. If it "
                "lasts longer, give ",
                mention("tail-spread"), ".");
  }
  return remarks;
}

}  // namespace detail
}  // namespace runoff

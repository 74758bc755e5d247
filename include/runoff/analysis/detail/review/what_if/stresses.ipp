#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/common.ipp>

/// Further inflation of the selected payments, and a shift of the discount curve.
namespace runoff::detail {

/// No curve is one of zero.
inline Discount shifted_curve(Discount discount, double shift) {
  if (discount.rates.empty()) discount.rates = {0};
  for (double& rate : discount.rates) rate += shift;
  return discount;
}

inline void shift_curves(ReviewPlan& plan, double shift) {
  plan.margin.discount = shifted_curve(plan.margin.discount, shift);
  const auto shift_own = [&](LinePlan& line) {
    if (line.discount) line.discount = shifted_curve(*line.discount, shift);
  };
  shift_own(plan.defaults);
  for (auto& line : plan.lines) shift_own(line.second);
}

/// The sum of the sizes of one origin's payments after so many months.
inline double size_after(const Forecast<>& payments, Index origin, Index months) {
  double size = 0;
  for (Index j = payments.first_lag(origin); j < payments.lags(); ++j) {
    if (payments.period(origin, j) * payments.axes().lag_months() > months)
      size += std::abs(payments(origin, j));
  }
  return size;
}

/// How much larger the payments of some origins have become, after so many months.
inline double growth_of(const Forecast<>& before, const Forecast<>& after, Index first, Index end,
                        Index months = 0) {
  double from = 0;
  double to = 0;
  for (Index i = first; i < end; ++i) {
    from += size_after(before, i, months);
    to += size_after(after, i, months);
  }
  return from > 0 ? to / from : 1;
}

inline void add_to_reserve(Reserve<>& figures, double amount) {
  figures.reserve += amount;
  figures.ultimate = plus<double>(figures.ultimate, amount);
  figures.ibnr = plus<double>(figures.ibnr, amount);
}

/// Inflates a line's payments after the valuation, and values it again. Each error grows as the
/// payments that it is an error of.
inline void inflate_line(LineReview& line, LineValue& value, const LineChoices& choices,
                         double rate, const ReviewPlan& plan) {
  Forecast<>& payments = line.early_close ? line.early_close->payments : line.payments;
  const Forecast<> before = payments;
  payments = before.scaled([&](Index i, Index j) {
    return inflation_factor(rate, before.period(i, j), before.axes(), line.discount);
  });
  const Index origins = payments.origins();
  for (Index i = 0; i < origins; ++i) {
    const Weights<> cells = payments.origin_weights(i);
    Reserve<>& origin = line.selected.origins[i];
    for (Reserve<>* figures : {&origin, &line.selected.total})
      add_to_reserve(*figures, payments.mean(cells) - before.mean(cells));
    if (origin.se) *origin.se *= growth_of(before, payments, i, i + 1);
  }
  const double growth = growth_of(before, payments, 0, origins);
  LineRange range{.sample = moved(value.risk.range, total(payments).reserve, growth),
                  .years = value.years,
                  .parts = value.draws};
  if (auto& years = range.years) {
    const std::size_t count = years->reserves.size();
    years->reserves = opening_reserves(payments);
    years->reserves.resize(count);
    for (Index year = 0; year < std::ssize(years->errors); ++year)
      years->errors[year] *= growth_of(before, payments, 0, origins, 12 * year);
  }
  value = value_line(choices, payments, range, plan);
  line.risk = value.risk;
  line.selected.total.se = range.sample.deviation();
}

}  // namespace runoff::detail

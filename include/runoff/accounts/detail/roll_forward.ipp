#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <runoff/accounts/roll_forward.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/solvers.hpp>

namespace runoff {
namespace detail::rolling {

inline void check_stream(const PaymentStream& stream) {
  if (stream.period_months < 1)
    fail<OptionError>(Code::out_of_range, "a period of payments is a month or more, not ",
                      stream.period_months, ".");
  for (std::size_t k = 0; k < stream.payments.size(); ++k) {
    if (!std::isfinite(stream.payments[k]))
      fail<OptionError>(Code::out_of_range, "payment ", k + 1, " is not a finite number.");
  }
}

inline void check_period(const AccountingPeriod& period) {
  if (period.months < 0)
    fail<OptionError>(Code::out_of_range, "an accounting period cannot last ", period.months,
                      " months.");
  if (!std::isfinite(period.paid + period.paid_on_new_exposure))
    fail<OptionError>(Code::out_of_range, "what was paid is not a finite number.");
  if (period.share_due && !(*period.share_due >= 0 && *period.share_due <= 1))
    fail<OptionError>(Code::out_of_range, "the share that was due must be from 0 to 1, not ",
                      *period.share_due, ".");
  check_stream(period.opening);
  check_stream({period.exchange});
}

/// From the valuation to a payment, which counts from 0.
inline double years_to(const PaymentStream& stream, std::size_t k, double timing) {
  return (static_cast<double>(k) + timing) * stream.period_months / 12;
}

inline double carried_value(const PaymentStream& stream, const CarriedCurve& curve, double timing) {
  double value = 0;
  for (std::size_t k = 0; k < stream.payments.size(); ++k)
    value += stream.payments[k] * curve.factor(years_to(stream, k, timing));
  return value;
}

inline PaymentStream restated_opening(const AccountingPeriod& period) {
  PaymentStream stream = period.opening;
  stream.payments.resize(std::max(stream.payments.size(), period.exchange.size()));
  for (std::size_t k = 0; k < period.exchange.size(); ++k) stream.payments[k] += period.exchange[k];
  return stream;
}

/// The share of opening payment k that was expected in the period.
inline double due_share(const AccountingPeriod& period, std::size_t k) {
  const double periods = static_cast<double>(period.months) / period.opening.period_months;
  const double by_time = std::clamp(periods - static_cast<double>(k), 0.0, 1.0);
  return by_time > 0 && by_time < 1 ? period.share_due.value_or(by_time) : by_time;
}

inline PaymentStream due_part(const AccountingPeriod& period) {
  PaymentStream due = restated_opening(period);
  for (std::size_t k = 0; k < due.payments.size(); ++k) due.payments[k] *= due_share(period, k);
  return due;
}

/// Today's value of the opening payments that were not yet due.
inline double value_of_rest(const AccountingPeriod& period, const CarriedCurve& carried) {
  const PaymentStream opening = restated_opening(period);
  const double passed = period.months / 12.0;
  double value = 0;
  for (std::size_t k = 0; k < opening.payments.size(); ++k) {
    const double start = std::max(0.0, years_to(opening, k, 0) - passed);
    const double end = std::max(0.0, years_to(opening, k, 1) - passed);
    const double rest = (1 - due_share(period, k)) * opening.payments[k];
    value += rest * carried.factor(std::lerp(start, end, period.opening_curve.timing));
  }
  return value;
}

inline PaymentStream new_part(const AccountingPeriod& period) {
  return {period.new_exposure, period.closing.period_months};
}

inline RollForward with_past_service(RollForward roll) {
  const double finance = roll.interest + roll.rate_change + roll.exchange;
  roll.past_service = roll.closing - (roll.opening + roll.current_service - roll.paid + finance);
  return roll;
}

/// Payments of both signs could take a share beyond 0 to 1.
inline double bounded_share(double part, double whole) {
  return whole == 0 ? 0 : std::clamp(part / whole, 0.0, 1.0);
}

}  // namespace detail::rolling

RUNOFF_INLINE RollForward& RollForward::add(const RollForward& other, double weight) {
  for (const auto figure :
       {&RollForward::opening, &RollForward::current_service, &RollForward::past_service,
        &RollForward::paid, &RollForward::interest, &RollForward::rate_change,
        &RollForward::exchange, &RollForward::closing})
    this->*figure += weight * other.*figure;
  return *this;
}

RUNOFF_INLINE double PaymentStream::sum() const {
  return std::accumulate(payments.begin(), payments.end(), 0.0);
}

RUNOFF_INLINE double PaymentStream::value_on(const Discount& curve) const {
  detail::check(curve);
  detail::rolling::check_stream(*this);
  return detail::rolling::carried_value(*this, {curve}, curve.timing);
}

RUNOFF_INLINE std::optional<double> PaymentStream::implied_rate(double value, double timing) const {
  const auto excess = [&](double rate) { return value_on({{rate}, timing}) - value; };
  const detail::Bound low{-0.5, excess(-0.5)};
  const detail::Bound high{0.999, excess(0.999)};
  if (!(low.value * high.value < 0)) return std::nullopt;
  return detail::root(excess, low, high, 1e-14);
}

RUNOFF_INLINE double CarriedCurve::factor(double years) const {
  const double passed = months / 12.0;
  return earlier.factor(passed + years) / earlier.factor(passed);
}

RUNOFF_INLINE std::vector<double> CarriedCurve::rates(int terms) const {
  std::vector<double> spots;
  for (int term = 1; term <= terms; ++term)
    spots.push_back(std::pow(factor(term), -1.0 / term) - 1);
  return spots;
}

RUNOFF_INLINE double payments_due(const AccountingPeriod& period) {
  detail::rolling::check_period(period);
  return detail::rolling::due_part(period).sum();
}

RUNOFF_INLINE RollForward roll_present_value(const AccountingPeriod& period) {
  using namespace detail::rolling;
  check_period(period);
  check_stream(new_part(period));
  const CarriedCurve carried{period.opening_curve, period.months};
  const double timing = period.closing_curve.timing;
  const double restated = restated_opening(period).value_on(period.opening_curve);
  RollForward roll{.opening = period.opening.value_on(period.opening_curve),
                   .paid = period.paid,
                   .closing = period.closing.value_on(period.closing_curve)};
  roll.exchange = restated - roll.opening;
  roll.interest = payments_due(period) + value_of_rest(period, carried) - restated;
  roll.rate_change = roll.closing - carried_value(period.closing, carried, timing);
  roll.current_service =
      period.paid_on_new_exposure + carried_value(new_part(period), carried, timing);
  return with_past_service(roll);
}

RUNOFF_INLINE RiskCarriers& RiskCarriers::add(const RiskCarriers& other) {
  opening += other.opening;
  due += other.due;
  closing += other.closing;
  new_exposure += other.new_exposure;
  return *this;
}

RUNOFF_INLINE RiskCarriers risk_carriers(const AccountingPeriod& period) {
  using namespace detail::rolling;
  check_period(period);
  return {.opening = restated_opening(period).value_on(period.opening_curve),
          .due = due_part(period).value_on(period.opening_curve),
          .closing = period.closing.value_on(period.closing_curve),
          .new_exposure = new_part(period).value_on(period.closing_curve)};
}

RUNOFF_INLINE RollForward roll_risk_adjustment(const RiskAdjustments& amounts,
                                               const RiskCarriers& carriers) {
  using namespace detail::rolling;
  const double restated = amounts.opening + amounts.exchange;
  return with_past_service(
      {.opening = amounts.opening,
       .current_service = amounts.closing * bounded_share(carriers.new_exposure, carriers.closing),
       .paid = restated * bounded_share(carriers.due, carriers.opening),
       .exchange = amounts.exchange,
       .closing = amounts.closing});
}

}  // namespace runoff

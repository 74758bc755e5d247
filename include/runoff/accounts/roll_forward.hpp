#pragma once

#include <optional>
#include <runoff/risk/discount.hpp>
#include <vector>

/// The roll-forwards of the liability for incurred claims under IFRS 17 (paragraphs 100 to 105).
namespace runoff {

/// From one balance to the next:
///
///     opening + current_service + past_service - paid + interest + rate_change + exchange
///         = closing
struct RollForward {
  double opening = 0;
  double current_service = 0;  ///< The cost of claims on new exposure.
  double past_service = 0;     ///< The change in the cost of the others.
  double paid = 0;             ///< For a risk adjustment, its release.
  double interest = 0;
  double rate_change = 0;
  double exchange = 0;
  double closing = 0;

  /// Adds `weight` times each figure of another.
  RollForward& add(const RollForward& other, double weight = 1);

  friend bool operator==(const RollForward&, const RollForward&) = default;
};

/// What is expected to be paid in each period after a valuation.
struct PaymentStream {
  std::vector<double> payments = {};
  int period_months = 12;

  [[nodiscard]] double sum() const;
  [[nodiscard]] double value_on(const Discount& curve) const;
  /// The one yearly rate at which it has this value. Empty if there is none from -50% to 100%.
  [[nodiscard]] std::optional<double> implied_rate(double value, double timing = 0.5) const;
};

/// An earlier curve, moved on by its own forward rates.
struct CarriedCurve {
  Discount earlier = {};
  int months = 0;  ///< Since its date.

  /// The value today of 1 paid in so many years.
  [[nodiscard]] double factor(double years) const;
  /// Today's spot rates for terms of 1, 2, ... years.
  [[nodiscard]] std::vector<double> rates(int terms) const;
};

/// The cash flows at two valuations, and what happened between them.
struct AccountingPeriod {
  int months = 12;
  PaymentStream opening = {};  ///< As it was reported.
  Discount opening_curve = {};
  PaymentStream closing = {};
  Discount closing_curve = {};
  double paid = 0;
  double paid_on_new_exposure = 0;        ///< A part of `paid`.
  std::vector<double> new_exposure = {};  ///< A part of each closing payment.
  std::vector<double> exchange = {};      ///< What today's rates add to each opening payment.
  /// If the months end within one of the opening periods, the share of its payment that was
  /// expected by then. Empty: in proportion to time. The rest is timed within what is left of it.
  std::optional<double> share_due = std::nullopt;
};

/// Those of the opening payments, at today's exchange rates, that were expected in the period.
double payments_due(const AccountingPeriod& period);

/// `interest` is the payments that were due, plus today's value of the rest on the carried curve,
/// less the opening value at today's exchange rates. `rate_change` is the closing payments on their
/// own curve, less the same on the carried one. `current_service` is what was paid on new exposure,
/// plus its reserve on the carried curve. `past_service` is the rest.
RollForward roll_present_value(const AccountingPeriod& period);

/// The present values that a risk adjustment moves with. Those of several lines add up.
struct RiskCarriers {
  double opening = 0;  ///< At today's exchange rates.
  double due = 0;      ///< The part of it that was expected to be paid in the period.
  double closing = 0;
  double new_exposure = 0;  ///< A part of `closing`.

  RiskCarriers& add(const RiskCarriers& other);
};

RiskCarriers risk_carriers(const AccountingPeriod& period);

/// A risk adjustment at two valuations.
struct RiskAdjustments {
  double opening = 0;  ///< As it was reported.
  double closing = 0;
  double exchange = 0;  ///< What today's rates add to `opening`.
};

/// The release is the opening figure's share that was due, and `current_service` the closing
/// figure's share on new exposure. None of the change is finance (paragraph 81), so `past_service`
/// is the rest.
RollForward roll_risk_adjustment(const RiskAdjustments& amounts, const RiskCarriers& carriers);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/accounts/detail/roll_forward.ipp>
#endif

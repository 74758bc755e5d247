#pragma once

#include <runoff/analysis/detail/review/accounts/line_periods.ipp>

/// The accounts of one line, and of several together.
namespace runoff::detail::ifrs17 {

/// With what a sum of several needs for its own risk adjustment.
struct RolledAccounts {
  Accounts accounts = {};
  RiskCarriers gross = {};
  RiskCarriers ceded = {};
};

inline bool has_payments(const AccountingPeriod& period) {
  return !period.opening.payments.empty() || !period.closing.payments.empty();
}

/// `reported` is the risk adjustment at each end. Unless it has been `restated`, the opening one
/// moves with the present value.
inline IncurredClaims rolled_claims(const AccountingPeriod& period, RiskAdjustments reported,
                                    std::optional<double> restated) {
  const RollForward value = roll_present_value(period);
  if (value.opening != 0) reported.exchange = reported.opening * value.exchange / value.opening;
  if (restated) reported.exchange = *restated - reported.opening;
  return {value, roll_risk_adjustment(reported, risk_carriers(period))};
}

inline std::optional<double> side_of(const std::optional<SavedAccounts::Margins>& margins,
                                     double SavedAccounts::Margins::* side) {
  return margins ? std::optional((*margins).*side) : std::nullopt;
}

inline RolledAccounts rolled(LinePeriods periods, const SavedAccounts::Margins& opening,
                             const SavedAccounts::Margins& closing, bool cedes,
                             const std::optional<SavedAccounts::Margins>& restated = {}) {
  RolledAccounts line{.gross = risk_carriers(periods.gross), .ceded = risk_carriers(periods.ceded)};
  IncurredClaims& gross = line.accounts.gross;
  gross = rolled_claims(periods.gross, {opening.gross, closing.gross},
                        side_of(restated, &SavedAccounts::Margins::gross));
  if (has_payments(periods.expenses)) {
    periods.expenses.paid = payments_due(periods.expenses);
    gross.present_value.add(gross.expenses.emplace(roll_present_value(periods.expenses)));
  }
  if (!cedes) return line;
  IncurredClaims& ceded =
      line.accounts.ceded.emplace(rolled_claims(periods.ceded, {opening.ceded, closing.ceded},
                                                side_of(restated, &SavedAccounts::Margins::ceded)));
  if (has_payments(periods.defaulted)) {
    const RollForward lost = roll_present_value(periods.defaulted);
    ceded.present_value.add(ceded.non_performance.emplace().add(lost, -1));
  }
  return line;
}

/// The opening is as it was reported, even if no curve gives it from that review's payments.
inline void open_as_reported(IncurredClaims& gross, double reported) {
  const double expenses = gross.expenses ? gross.expenses->opening : 0;
  const double gap = reported + expenses - gross.present_value.opening;
  gross.present_value.add({.opening = gap, .past_service = -gap});
}

inline void keep_closing(RollForward& roll) { roll = {.closing = roll.closing}; }

inline void keep_closing(IncurredClaims& claims) {
  keep_closing(claims.present_value);
  keep_closing(claims.risk_adjustment);
  if (claims.expenses) keep_closing(*claims.expenses);
  if (claims.non_performance) keep_closing(*claims.non_performance);
}

/// Goes from a table's unpaid claims to the balance, gross or else net of `ceded`.
inline void reconcile(ClaimsDevelopment& table, const LineReview& line, const IncurredClaims& gross,
                      const IncurredClaims& ceded = {}) {
  if (line.expenses) table.expenses = line.expenses->total.reserve;
  if (ceded.non_performance) table.reinsurers_default = -ceded.non_performance->closing;
  const double value =
      gross.present_value.closing - ceded.present_value.closing - table.reinsurers_default;
  table.discounting = value - (table.unpaid() + table.earlier_years + table.expenses);
  table.risk_adjustment = gross.risk_adjustment.closing - ceded.risk_adjustment.closing;
}

inline void add_part(std::optional<RollForward>& sum, const std::optional<RollForward>& part) {
  if (part) sum = sum.value_or(RollForward{}).add(*part);
}

inline void add_claims(IncurredClaims& sum, const IncurredClaims& part) {
  sum.present_value.add(part.present_value);
  sum.risk_adjustment.add(part.risk_adjustment);
  add_part(sum.expenses, part.expenses);
  add_part(sum.non_performance, part.non_performance);
}

/// Its risk adjustments are not yet diversified.
inline void add_line_to(RolledAccounts& sum, const RolledAccounts& line) {
  Accounts& all = sum.accounts;
  const Accounts& own = line.accounts;
  sum.gross.add(line.gross);
  sum.ceded.add(line.ceded);
  add_claims(all.gross, own.gross);
  all.development.add(own.development);
  if (own.ceded) add_claims(all.ceded ? *all.ceded : all.ceded.emplace(), *own.ceded);
  if (own.net_development)
    all.net_development =
        all.net_development.value_or(ClaimsDevelopment{}).add(*own.net_development);
}

/// Puts the diversified risk adjustment in place of the lines' sum. At today's exchange rates it is
/// the share `left` of that sum, or else the share that it was.
/// An `opening` that is not known is the lines', diversified as it is today.
inline void diversify(RollForward& roll, std::optional<double> opening, double closing,
                      const RiskCarriers& carriers, std::optional<double> left) {
  const double kept = roll.closing == 0 ? 1 : closing / roll.closing;
  RiskAdjustments reported{opening.value_or(kept * roll.opening), closing};
  if (roll.opening != 0) reported.exchange = reported.opening * roll.exchange / roll.opening;
  if (opening && left) reported.exchange = (*left * (roll.opening + roll.exchange)) - *opening;
  roll = roll_risk_adjustment(reported, carriers);
}

inline Accounts diversified(RolledAccounts sum,
                            const std::optional<SavedAccounts::Margins>& opening,
                            const SavedAccounts::Margins& closing,
                            const std::optional<SavedAccounts::Margins>& left) {
  using Margins = SavedAccounts::Margins;
  Accounts& all = sum.accounts;
  diversify(all.gross.risk_adjustment, side_of(opening, &Margins::gross), closing.gross, sum.gross,
            side_of(left, &Margins::gross));
  if (all.ceded) {
    diversify(all.ceded->risk_adjustment, side_of(opening, &Margins::ceded), closing.ceded,
              sum.ceded, side_of(left, &Margins::ceded));
  }
  all.development.risk_adjustment = closing.gross;
  if (all.net_development) all.net_development->risk_adjustment = closing.gross - closing.ceded;
  return all;
}

}  // namespace runoff::detail::ifrs17

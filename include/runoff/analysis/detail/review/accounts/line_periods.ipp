#pragma once

#include <array>
#include <runoff/analysis/detail/review/accounts/kept_accounts.ipp>

/// A line's cash flows at the last review and at this one, as accounting periods.
namespace runoff::detail::ifrs17 {

inline void add_payments(std::vector<double>& sum, const std::vector<double>& more, double weight) {
  sum.resize(std::max(sum.size(), more.size()));
  for (std::size_t k = 0; k < more.size(); ++k) sum[k] += weight * more[k];
}

/// Null if there is none. The last row is the total.
inline const Movement* row_of(const std::vector<Movement>& rows, const std::string& label) {
  for (std::size_t k = 0; k + 1 < rows.size(); ++k) {
    if (rows[k].label == label) return &rows[k];
  }
  return nullptr;
}

/// What today's exchange rates add to each unit of an origin's opening figure. One that has no row
/// takes its line's.
inline double exchange_share(const std::vector<Movement>& rows, const std::string& origin) {
  const Movement* row = row_of(rows, origin);
  if ((row == nullptr || row->opening == 0) && !rows.empty()) row = &rows.back();
  return row == nullptr || row->opening == 0 ? 0 : row->exchange / row->opening;
}

/// An origin's new exposure, which costs what the movement says.
struct NewExposure {
  double paid = 0;
  double share = 0;  ///< Of the origin's reserve. It is negative if an early close is undone.
};

/// `row` is gross or ceded. Where the origin had begun, the data do not say which payments were on
/// its new exposure, so those that were expected stand in.
inline NewExposure new_exposure_in(const Movement& row, const Movement& gross) {
  if (row.new_exposure == 0) return {};
  const double size = std::abs(row.paid) + std::abs(row.closing);
  if (row.opening == 0 && std::abs(row.new_exposure - row.paid - row.closing) <= 1e-9 * size)
    return {row.paid, 1};
  const double expected = gross.expected_payments_on_new_exposure;
  const double paid_share =
      gross.new_exposure == 0 ? 0 : std::clamp(expected / gross.new_exposure, 0.0, 1.0);
  const double unpaid = (1 - paid_share) * row.new_exposure;
  const double share = row.closing == 0 ? 0 : std::clamp(unpaid / row.closing, -1.0, 1.0);
  return {row.new_exposure - (share * row.closing), share};
}

/// Those of the claims, gross and ceded, and of the two provisions beside them.
struct LinePeriods {
  AccountingPeriod gross = {};
  AccountingPeriod ceded = {};
  AccountingPeriod expenses = {};
  AccountingPeriod defaulted = {};

  [[nodiscard]] std::array<AccountingPeriod*, 4> all() {
    return {&gross, &ceded, &expenses, &defaulted};
  }
};

inline void close_origin(LinePeriods& periods, const LineReview& line, std::size_t i) {
  const std::string& label = line.selected.origins[i].label;
  const Movement* gross = row_of(line.movement, label);
  const Movement* ceded = line.cessions ? row_of(line.cessions->ceded.movement, label) : nullptr;
  NewExposure gross_new;
  NewExposure ceded_new;
  if (gross != nullptr) gross_new = new_exposure_in(*gross, *gross);
  if (gross != nullptr && ceded != nullptr) ceded_new = new_exposure_in(*ceded, *gross);
  const auto close = [](AccountingPeriod& period, const std::vector<double>& payments,
                        const NewExposure& fresh) {
    add_payments(period.closing.payments, payments, 1);
    add_payments(period.new_exposure, payments, fresh.share);
    period.paid_on_new_exposure += fresh.paid;
  };
  const SavedAccounts::Origin origin = kept_origin(line, i);
  close(periods.gross, origin.gross, gross_new);
  close(periods.ceded, origin.ceded, ceded_new);
  close(periods.defaulted, origin.defaulted, {0, ceded_new.share});
  if (line.expenses)
    close(periods.expenses, payments_of(line.expenses->payments, i), {0, gross_new.share});
}

/// With nothing at the opening, as for a new line.
inline LinePeriods closing_periods(const LineReview& line, int months) {
  LinePeriods periods;
  for (AccountingPeriod* period : periods.all()) {
    period->months = months;
    period->closing.period_months = line.payments.axes().lag_months();
    period->opening_curve = period->closing_curve = line.discount;
  }
  for (std::size_t i = 0; i < line.selected.origins.size(); ++i) close_origin(periods, line, i);
  if (!line.movement.empty()) periods.gross.paid = line.movement.back().paid;
  if (line.cessions && !line.cessions->ceded.movement.empty())
    periods.ceded.paid = line.cessions->ceded.movement.back().paid;
  return periods;
}

/// A line's rows of movement, or just their totals. A layer's exchange is not in proportion to the
/// gross.
struct LineRows {
  std::vector<Movement> gross = {};
  std::vector<Movement> ceded = {};  ///< Empty if the book cedes nothing.
};

inline void open_period(AccountingPeriod& period, const std::vector<double>& payments,
                        double exchange) {
  add_payments(period.opening.payments, payments, 1);
  add_payments(period.exchange, payments, exchange);
}

inline void open_periods(LinePeriods& periods, const SavedReview::Line& then,
                         const SavedAccounts::Line& kept, const LineRows& rows) {
  for (AccountingPeriod* period : periods.all()) period->opening.period_months = then.lag_months;
  for (const SavedReview::Origin& origin : then.origins) {
    const double on_gross = exchange_share(rows.gross, origin.label);
    const double on_ceded = exchange_share(rows.ceded, origin.label);
    open_period(periods.expenses, origin.expense_payments, on_gross);
    if (!kept.origins.contains(origin.label)) continue;
    const SavedAccounts::Origin& own = kept.origins.at(origin.label);
    open_period(periods.gross, own.gross, on_gross);
    open_period(periods.ceded, own.ceded, on_ceded);
    open_period(periods.defaulted, own.defaulted, on_ceded);
  }
}

/// For results that hold no curve, the flat one that gives their present value. Failing that,
/// today's.
inline void set_opening_curve(LinePeriods& periods, const SavedAccounts::Line& kept) {
  Discount curve = kept.curve.value_or(periods.gross.closing_curve);
  if (!kept.curve) {
    const auto rate = periods.gross.opening.implied_rate(kept.present_value, curve.timing);
    if (rate) curve = {{*rate}, curve.timing};
  }
  for (AccountingPeriod* period : periods.all()) period->opening_curve = curve;
}

/// Within a period of the last review, the share that was due is the one that its pattern gave the
/// movement.
inline void follow_pattern(LinePeriods& periods, const Movement& total) {
  const auto due = [&](double share) {
    AccountingPeriod trial = periods.gross;
    trial.share_due = share;
    return payments_due(trial);
  };
  const double under_way = due(1) - due(0);
  if (under_way == 0) return;
  const double expected = total.expected_payments - total.expected_payments_on_new_exposure;
  const double share = std::clamp((expected - due(0)) / under_way, 0.0, 1.0);
  for (AccountingPeriod* period : periods.all()) period->share_due = share;
}

}  // namespace runoff::detail::ifrs17

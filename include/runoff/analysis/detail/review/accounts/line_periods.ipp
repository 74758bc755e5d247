#pragma once

#include <array>
#include <runoff/analysis/detail/review/accounts/kept_accounts.ipp>
#include <runoff/analysis/detail/review/steps/expenses.ipp>

/// A line's cash flows at the last review and at this one, as accounting periods.
namespace runoff::detail::ifrs17 {

inline void add_payments(std::vector<double>& sum, const std::vector<double>& more, double weight) {
  sum.resize(std::max(sum.size(), more.size()));
  for (std::size_t k = 0; k < more.size(); ++k) sum[k] += weight * more[k];
}

/// Undiversified, of those of these lines that it has.
inline SavedAccounts::Margins sum_of_margins(const SavedAccounts& all,
                                             const std::vector<std::string>& lines) {
  SavedAccounts::Margins sum;
  for (const auto& [name, line] : all.lines) {
    if (!is_among(lines, name)) continue;
    sum.gross += line.risk_adjustment.gross;
    sum.ceded += line.risk_adjustment.ceded;
  }
  return sum;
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

inline void open_period(AccountingPeriod& period, const std::vector<double>& reported,
                        const std::vector<double>& restated) {
  add_payments(period.opening.payments, reported, 1);
  std::vector<double> exchange = restated;
  add_payments(exchange, reported, -1);
  add_payments(period.exchange, exchange, 1);
}

inline std::vector<double> sizes_of(std::vector<double> payments) {
  for (double& payment : payments) payment = std::abs(payment);
  return payments;
}

/// The share of their sizes that makes an origin's `again` differ from `reported` by the exchange
/// in the movement. It is zero if both come from the same run.
inline double share_to_agree(const std::vector<double>& reported, const std::vector<double>& again,
                             const std::vector<Movement>& rows, const std::string& label) {
  const double size = PaymentStream{sizes_of(again)}.sum();
  const double opening = PaymentStream{reported}.sum();
  const Movement* row = row_of(rows, label);
  const double exchange = row != nullptr ? row->exchange : opening * exchange_share(rows, label);
  return size == 0 ? 0 : (opening + exchange - PaymentStream{again}.sum()) / size;
}

/// `again` is the origin's payments as far as they are restated already.
inline SavedAccounts::Origin as_in_movement(const SavedAccounts::Origin& reported,
                                            SavedAccounts::Origin again, const LineRows& rows,
                                            const std::string& label) {
  const double on_gross = share_to_agree(reported.gross, again.gross, rows.gross, label);
  const double on_ceded = share_to_agree(reported.ceded, again.ceded, rows.ceded, label);
  add_payments(again.gross, sizes_of(again.gross), on_gross);
  add_payments(again.ceded, sizes_of(again.ceded), on_ceded);
  add_payments(again.defaulted, sizes_of(again.defaulted), on_ceded);
  return again;
}

/// The provision is multiplied by `factor`, and is spent in step with the restated `claims`.
inline std::vector<double> restated_expenses(const SavedReview::Origin& then,
                                             const std::vector<double>& claims, double factor) {
  const double size = PaymentStream{sizes_of(claims)}.sum();
  std::vector<double> payments;
  if (size == 0) add_payments(payments, then.expense_payments, factor);
  if (size > 0)
    add_payments(payments, sizes_of(claims),
                 factor * PaymentStream{then.expense_payments}.sum() / size);
  return payments;
}

/// `again` is the line's last accounts at the exchange rates of `today`, and may be null.
inline void open_periods(LinePeriods& periods, const SavedReview::Line& then,
                         const SavedAccounts::Line& kept, const LineRows& rows,
                         const SavedAccounts::Line* again, const BookReview& today) {
  for (AccountingPeriod* period : periods.all()) period->opening.period_months = then.lag_months;
  for (const SavedReview::Origin& origin : then.origins) {
    const std::string& label = origin.label;
    const bool is_kept = kept.origins.contains(label);
    const SavedAccounts::Origin own = is_kept ? kept.origins.at(label) : SavedAccounts::Origin{};
    const bool is_run = is_kept && again != nullptr;
    const auto now = as_in_movement(own, is_run ? again->origins.at(label) : own, rows, label);
    open_period(periods.gross, own.gross, now.gross);
    open_period(periods.ceded, own.ceded, now.ceded);
    open_period(periods.defaulted, own.defaulted, now.defaulted);
    if (origin.expense_payments.empty()) continue;
    const double factor = expense_factor(origin, today, exchange_share(rows.gross, label));
    open_period(periods.expenses, origin.expense_payments,
                restated_expenses(origin, is_run ? now.gross : std::vector<double>{}, factor));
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

#pragma once

#include <runoff/analysis/detail/audit/lending.hpp>

/// The selected reserves by origin and lag: `time_payments`, in formulas.
namespace runoff::detail::audit {

class PaymentBlocks {
 public:
  /// All must outlive it.
  PaymentBlocks(const LineSheet& sheet, const std::vector<MethodBlocks>& methods,
                const SelectionBlocks& selected)
      : sheet_(&sheet),
        selected_(&selected),
        width_(std::max(sheet.lags() + 1, sheet.line->payments.lags())) {
    for (std::size_t m = 0; m < methods.size(); ++m) {
      const bool is_paid = methods[m].method->measure == Measure::paid;
      (is_paid ? on_paid_ : on_incurred_).push_back({methods[m], selected.weights[m]});
      width_ = std::max(width_, methods[m].whole.columns);
    }
  }
  PaymentBlocks(const PaymentBlocks&) = delete;
  PaymentBlocks(PaymentBlocks&&) = delete;
  PaymentBlocks& operator=(const PaymentBlocks&) = delete;
  PaymentBlocks& operator=(PaymentBlocks&&) = delete;
  ~PaymentBlocks() = default;

  /// Empty unless they are runoff's payments.
  std::optional<Block> add() {
    if (!on_incurred_.empty() || !selected_->is_all_weighted) add_lending();
    add_set_patterns();
    add_payments_apart();
    page().caption("Payments by lag");
    const Block payments = sheet_->grid(sheet_->lag_headings(width_));
    const Forecast<>& wanted = sheet_->line->payments;
    bool all_agree = true;
    payments.fill([&](Index i, Index j) -> Entry {
      if (j < wanted.first_lag(i)) return {};
      const Formula payment = capped_at(i, j) + (apart_.has(i, j) ? apart_(i, j) : Formula(0));
      all_agree = all_agree && page().agree(payment.value, wanted.has(i, j) ? wanted(i, j) : 0);
      return payment;
    });
    return all_agree ? std::optional(payments) : std::nullopt;
  }

 private:
  struct Source {
    MethodBlocks blocks = {};
    Block weights = {};      ///< Of its own increments in the payments.
    Block spreading = {};    ///< Its shares by origin and lag,
    Block differences = {};  ///< and the amount that it spreads by them.
  };

  [[nodiscard]] Page& page() const { return *sheet_->page; }

  static Formula weight_of(const Source& source, Index i) {
    return source.weights.rows > 0 ? source.weights[i] : Formula(0);
  }

  /// The part of a reserve that has no method's increments.
  [[nodiscard]] Formula untimed_at(Index i) const {
    Formula left = selected_->capped_reserves[i];
    for (const Source& one : on_paid_) {
      if (one.weights.rows > 0) left = left - (one.weights[i] * one.blocks.reserves[i]);
    }
    for (const Source& one : on_incurred_)
      left = left - (one.weights[i] * sum(one.blocks.owed[i].row(0, sheet_->lags())));
    return left;
  }

  void add_lending() {
    if (on_paid_.empty()) {
      page().note("No method is on paid, so payments are timed by chain ladder.");
      ladder_ = timing_ladder(*sheet_);
      on_paid_.push_back({MethodSection(*sheet_, ladder_).add()});
    }
    Words names;
    std::vector<Block> weights;
    for (Source& one : on_paid_) {
      one.spreading = add_spreading(*sheet_, one.blocks);
      names.push_back(one.blocks.method->name);
      weights.push_back(one.weights);
    }
    add_differences(add_line_shares(page(), names, weights, selected_->capped_reserves));
  }

  void add_differences(const std::vector<Formula>& line_shares) {
    page().caption("What is borrowed from the methods on paid");
    page().note(
        "Weight on no such method takes their increments. The difference from the reserve is "
        "spread.");
    Columns table(page(), "origin", sheet_->labels());
    const Block untimed = table.add("reserve without increments", Shown::amount,
                                    [&](Index i) { return untimed_at(i); });
    const Block gaps = table.add("weight on no paid method", Shown::percent, [&](Index i) {
      Formula left = 1;
      for (const Source& one : on_paid_) left = left - weight_of(one, i);
      return larger(0, left);
    });
    for (std::size_t m = 0; m < on_paid_.size(); ++m) {
      Source& one = on_paid_[m];
      const std::string& name = one.blocks.method->name;
      const Block parts = table.add(name + ": part", Shown::percent, [&](Index i) {
        return weight_of(one, i) + (gaps[i] * line_shares[m]);
      });
      one.weights = table.add(name + ": weight in all", Shown::percent,
                              [&](Index i) { return weight_of(one, i) + (gaps[i] * parts[i]); });
      one.differences = table.add(name + ": to spread", Shown::amount, [&](Index i) {
        return parts[i] * (untimed[i] - (gaps[i] * one.blocks.reserves[i]));
      });
    }
  }

  void add_set_patterns() {
    const auto& all = sheet_->line->selections;
    const auto has_pattern = [](const auto& one) { return !one.second.pattern.empty(); };
    if (std::none_of(all.begin(), all.end(), has_pattern)) return;
    page().caption("Patterns of payment that are set by hand");
    patterns_ = sheet_->grid(sheet_->lag_headings(width_), Shown::percent);
    patterns_.fill([&](Index i, Index j) {
      const std::vector<double>& shares = sheet_->selection(i).pattern;
      const Index k = j - sheet_->axes().age(i);
      return k >= 0 && k < std::ssize(shares) ? judged(shares[k]) : Entry();
    });
  }

  void add_payments_apart() {
    const LineReview& line = *sheet_->line;
    if (!line.parts) return;
    const Forecast<> none = no_payments(line.experience);
    const Forecast<> apart = with_payments_apart(none, none, *line.parts, 1);
    page().caption("Payments of large claims' excess and of events, from runoff");
    apart_ = sheet_->grid(sheet_->lag_headings(width_));
    apart_.fill([&](Index i, Index j) { return apart.has(i, j) ? carried(apart(i, j)) : Entry(); });
  }

  [[nodiscard]] Formula capped_at(Index i, Index j) const {
    if (!sheet_->selection(i).pattern.empty())
      return patterns_.has(i, j) ? patterns_(i, j) * selected_->capped_reserves[i] : Formula(0);
    Formula payment = 0;
    for (const Source& one : on_paid_) {
      if (one.blocks.owed[i].has(0, j))
        payment = payment + (one.weights[i] * one.blocks.owed[i][j]);
      if (one.spreading.has(i, j)) payment = payment + (one.differences[i] * one.spreading(i, j));
    }
    for (const Source& one : on_incurred_) {
      if (j >= sheet_->lags() && one.blocks.owed[i].has(0, j))
        payment = payment + (one.weights[i] * one.blocks.owed[i][j]);
    }
    return payment;
  }

  const LineSheet* sheet_;
  const SelectionBlocks* selected_;
  Index width_;
  MethodResult ladder_;
  std::vector<Source> on_paid_;
  std::vector<Source> on_incurred_;
  Block patterns_;
  Block apart_;
};

/// Reserves that are paid in the shares that runoff found. Payments that cancel have no shares, and
/// are carried over as they are.
inline Block add_payments_by_shares(const LineSheet& sheet, const Block& reserves) {
  Page& page = *sheet.page;
  const Forecast<>& wanted = sheet.line->payments;
  const Words headings = sheet.lag_headings(std::max(sheet.lags() + 1, wanted.lags()));
  page.qualify("formulas, in shares that are values");
  page.caption("The share of each reserve that is paid at each lag, as runoff timed it");
  const Block shares = sheet.grid(headings, Shown::percent);
  for (Index i = 0; i < sheet.origins(); ++i) {
    const double reserve = reserve_of_origin(wanted, i);
    double all = 0;
    for (Index j = wanted.first_lag(i); j < wanted.lags(); ++j) all += std::abs(wanted(i, j));
    if (all == 0) shares.set(i, wanted.first_lag(i), carried(1));
    if (std::abs(reserve) <= 1e-4 * all) continue;
    for (Index j = wanted.first_lag(i); j < wanted.lags(); ++j)
      shares.set(i, j, carried(wanted(i, j) / reserve));
  }
  page.caption("Payments by lag");
  const Block payments = sheet.grid(headings);
  payments.fill([&](Index i, Index j) -> Entry {
    if (shares.has(i, j)) return shares(i, j) * reserves[i];
    return wanted.has(i, j) && wanted(i, j) != 0 ? carried(wanted(i, j)) : Entry();
  });
  return payments;
}

}  // namespace runoff::detail::audit

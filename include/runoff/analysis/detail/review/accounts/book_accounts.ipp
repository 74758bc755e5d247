#pragma once

#include <runoff/analysis/detail/review/accounts/accounts_remarks.ipp>
#include <runoff/analysis/detail/review/accounts/line_accounts.ipp>

/// The accounts of a whole review.
namespace runoff {
namespace detail::ifrs17 {

class BookKeeper {
 public:
  /// Both must outlive it.
  BookKeeper(const BookReview& review, const ReviewPlan& plan)
      : review_(&review),
        plan_(&plan),
        last_(last_accounts(plan)),
        calendar_(review, plan),
        kept_(saved_accounts(review, plan)) {}

  [[nodiscard]] BookAccounts draw_up() {
    BookAccounts book{.remarks = remarks_on_opening(*review_, *plan_)};
    for (std::size_t k = 0; k < review_->lines.size(); ++k) {
      lines_.push_back(of_line(review_->lines[k], review_->saved.lines.at(k)));
      book.lines.push_back(finished(lines_.back().accounts, review_->lines[k].name));
    }
    RolledAccounts sum = sum_of(names_in(review_->lines));
    for (std::size_t k = review_->lines.size(); k + 1 < review_->movement.size(); ++k) {
      const std::string& name = review_->movement[k].label;
      if (last_line(*plan_, name) == nullptr) continue;
      const RolledAccounts gone = of_gone_line(k);
      add_line_to(sum, gone);
      book.gone.push_back(finished(gone.accounts, name));
    }
    const auto opening = last_ != nullptr ? std::optional(last_->risk_adjustment) : std::nullopt;
    book.total =
        finished(diversified(sum, opening, kept_.risk_adjustment, left_in(nullptr)), "total");
    for (const GroupReview& group : review_->groups)
      book.groups.push_back(of_group(group, book.remarks));
    book.remarks.merge(remarks_on_closing(*review_));
    book.remarks.merge(remarks_on_development(*review_, book.lines, kept_, calendar_));
    return book;
  }

 private:
  [[nodiscard]] bool cedes() const { return review_->cessions.has_value(); }

  [[nodiscard]] const SavedAccounts::Line* line_again(const std::string& name) const {
    const auto& all = review_->restated_accounts;
    const LineReview* line = find_named(review_->lines, name);
    if (!all || !all->lines.contains(name) || line == nullptr) return nullptr;
    return &all->lines.at(name);
  }

  /// The share of the lines' opening risk adjustments that diversification leaves at today's
  /// exchange rates, in a group or if that is null in the total.
  [[nodiscard]] std::optional<SavedAccounts::Margins> left_in(const GroupReview* group) const {
    const auto& all = review_->restated_accounts;
    if (!all || (group != nullptr && !all->groups.contains(group->name))) return std::nullopt;
    SavedAccounts::Group part{names_in(review_->lines), all->risk_adjustment};
    if (group != nullptr) part = all->groups.at(group->name);
    const SavedAccounts::Margins sum = sum_of_margins(*all, part.lines);
    return SavedAccounts::Margins{sum.gross == 0 ? 1 : part.risk_adjustment.gross / sum.gross,
                                  sum.ceded == 0 ? 1 : part.risk_adjustment.ceded / sum.ceded};
  }

  /// Opens the periods with a line of the last review, and rolls them forward.
  [[nodiscard]] RolledAccounts since_last(LinePeriods periods, const std::string& name,
                                          const LineRows& rows) const {
    const SavedReview& saved = plan_->last.value();
    const SavedAccounts::Line& then = last_->lines.at(name);
    const SavedAccounts::Line* again = line_again(name);
    open_periods(periods, *find_named(saved.lines, name), then, rows, again, *review_);
    set_opening_curve(periods, then);
    if (!saved.projected_to && !review_->saved.projected_to && kept_.lines.contains(name))
      follow_pattern(periods, rows.gross.back());
    const auto closing = kept_.lines.contains(name) ? kept_.lines.at(name).risk_adjustment
                                                    : SavedAccounts::Margins{};
    std::optional<SavedAccounts::Margins> restated;
    if (again != nullptr) restated = again->risk_adjustment;
    RolledAccounts line = rolled(periods, then.risk_adjustment, closing, cedes(), restated);
    if (!then.curve) open_as_reported(line.accounts.gross, then.present_value);
    const CarriedCurve carried{periods.gross.opening_curve, periods.gross.months};
    line.accounts.carried_curve = carried.rates(terms());
    return line;
  }

  /// The years that the book's payments run for.
  [[nodiscard]] int terms() const {
    Index months = 1;
    for (const LineReview& line : review_->lines)
      months = std::max(months, line.payments.periods() * line.payments.axes().lag_months());
    return static_cast<int>((months + 11) / 12);
  }

  [[nodiscard]] RolledAccounts of_line(const LineReview& line, const SavedReview::Line& now) const {
    const SavedAccounts::Line& kept = kept_.lines.at(line.name);
    const LinePeriods periods = closing_periods(line, calendar_.months());
    const bool is_known = last_line(*plan_, line.name) != nullptr && !line.movement.empty();
    LineRows rows{line.movement};
    if (line.cessions) rows.ceded = line.cessions->ceded.movement;
    RolledAccounts own =
        is_known ? since_last(periods, line.name, rows) : as_new(periods, kept.risk_adjustment);
    const auto table = [&](const Summary<>& selected, const BookedHistory& history) {
      const int years = plan_->ifrs17 ? plan_->ifrs17->years : Ifrs17Options{}.years;
      return claims_development(years_of(now, selected, calendar_), history, calendar_.today(),
                                years);
    };
    Accounts& accounts = own.accounts;
    accounts.development = table(line.selected, kept.booked);
    reconcile(accounts.development, line, accounts.gross);
    if (!line.cessions || !accounts.ceded) return own;
    auto& net =
        accounts.net_development.emplace(table(line.cessions->net.selected, kept.net_booked));
    reconcile(net, line, accounts.gross, *accounts.ceded);
    return own;
  }

  /// No time has passed for it, so its carried curve is today's.
  [[nodiscard]] RolledAccounts as_new(LinePeriods periods,
                                      const SavedAccounts::Margins& closing) const {
    for (AccountingPeriod* period : periods.all()) period->months = 0;
    return rolled(periods, {}, closing, cedes());
  }

  /// That of row k of the movement. It is released at the start of the period, as past service.
  [[nodiscard]] RolledAccounts of_gone_line(std::size_t k) const {
    LineRows rows{{review_->movement[k]}};
    if (const auto& parts = review_->cessions) rows.ceded = {parts->ceded.movement.at(k)};
    LinePeriods periods;
    for (AccountingPeriod* period : periods.all()) period->months = 0;
    RolledAccounts line = since_last(periods, rows.gross[0].label, rows);
    line.accounts.carried_curve.clear();
    return line;
  }

  /// It has a carried curve if all of those that had one agree.
  [[nodiscard]] RolledAccounts sum_of(const std::vector<std::string>& names) const {
    RolledAccounts sum;
    std::set<std::vector<double>> curves;
    for (std::size_t k = 0; k < lines_.size(); ++k) {
      if (!is_among(names, review_->lines[k].name)) continue;
      add_line_to(sum, lines_[k]);
      if (!lines_[k].accounts.carried_curve.empty())
        curves.insert(lines_[k].accounts.carried_curve);
    }
    if (curves.size() == 1) sum.accounts.carried_curve = *curves.begin();
    return sum;
  }

  /// Empty unless the last review had the group, with those of today's lines that it knew.
  [[nodiscard]] std::optional<SavedAccounts::Margins> opening_of(const GroupReview& group) const {
    if (last_ == nullptr || !last_->groups.contains(group.name)) return std::nullopt;
    const SavedAccounts::Group& then = last_->groups.at(group.name);
    std::set<std::string> known;
    for (const std::string& line : group.lines) {
      if (last_->lines.contains(line)) known.insert(line);
    }
    if (known != std::set(then.lines.begin(), then.lines.end())) return std::nullopt;
    return then.risk_adjustment;
  }

  [[nodiscard]] Accounts of_group(const GroupReview& group, Remarks& remarks) const {
    const auto opening = opening_of(group);
    if (last_ != nullptr && !opening) {
      remarks.add(Code::group_opening_estimated, "The last review had no group ",
                  in_quotes(group.name),
                  " of these lines. Its opening risk adjustment is the lines', diversified as "
                  "they are today.");
    }
    return finished(diversified(sum_of(group.lines), opening, margins_of(group), left_in(&group)),
                    group.name);
  }

  [[nodiscard]] Accounts finished(Accounts accounts, const std::string& name) const {
    accounts.name = name;
    accounts.confidence = plan_->adjustment_confidence;
    accounts.has_opening = last_ != nullptr;
    if (last_ != nullptr) {
      accounts.opening_confidence = last_->confidence;
      return accounts;
    }
    keep_closing(accounts.gross);
    if (accounts.ceded) keep_closing(*accounts.ceded);
    return accounts;
  }

  const BookReview* review_;
  const ReviewPlan* plan_;
  const SavedAccounts* last_;  ///< Null if there is no opening.
  Calendar calendar_;
  SavedAccounts kept_;
  std::vector<RolledAccounts> lines_;  ///< As far as they are drawn up.
};

}  // namespace detail::ifrs17

RUNOFF_INLINE BookAccounts accounts_of(const BookReview& review, const ReviewPlan& plan) {
  return detail::ifrs17::BookKeeper(review, plan).draw_up();
}

namespace detail {

/// The review is at its valuation, with its cessions, expenses and groups.
inline void add_accounts(BookReview& whole, const ReviewPlan& plan) {
  whole.saved.accounts = saved_accounts(whole, plan);
  if (!plan.ifrs17) return;
  BookAccounts book = accounts_of(whole, plan);
  for (std::size_t k = 0; k < whole.lines.size(); ++k)
    whole.lines[k].accounts = std::move(book.lines[k]);
  for (std::size_t k = 0; k < whole.groups.size(); ++k)
    whole.groups[k].accounts = std::move(book.groups[k]);
  whole.accounts = std::move(book.total);
  whole.gone_accounts = std::move(book.gone);
  add_remarks(whole, book.remarks);
}

}  // namespace detail
}  // namespace runoff

#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/cessions/flows.ipp>
#include <runoff/analysis/detail/review/exchange/moved_rates.ipp>

/// The provision for claims handling, of each line at the valuation.
namespace runoff::detail {

/// Null if the line has no provision.
inline const ExpenseChoice* expense_choice_for(const std::string& line, const ReviewPlan& plan) {
  const auto own = plan.lines.find(line);
  const bool has_own = own != plan.lines.end() && own->second.expenses;
  const std::optional<ExpenseChoice>& choice =
      has_own ? own->second.expenses : plan.defaults.expenses;
  return choice && (choice->ratio || !choice->past.empty()) ? &*choice : nullptr;
}

/// Of the past expenses to the claims of these lines together, over all the periods.
inline double past_expense_ratio(const OriginValues& past, ExpenseBasis basis,
                                 const std::vector<const LineReview*>& lines) {
  ExpensePeriod sum{"all the periods"};
  std::map<std::string, double> spent;
  for (const LineReview* line : lines) {
    if (basis == ExpenseBasis::kittel && !line->selected.total.case_reserves) {
      fail<OptionError>(Code::missing_data, in_quotes(line->name), " has no incurred. Give ",
                        mention("basis", "paid"), " for the expenses.");
    }
    const std::vector<ExpensePeriod> periods = expense_periods(line->experience, past, basis);
    for (std::size_t k = 0; k + 1 < periods.size(); ++k)
      spent[periods[k].label] = periods[k].expenses;
    sum.paid += periods.back().paid;
    sum.incurred += periods.back().incurred;
  }
  for (const auto& period : spent) sum.expenses += period.second;
  return sum.ratio(basis);
}

inline double expense_ratio_for(const LineReview& line, const ExpenseChoice& choice,
                                const BookReview& whole, const ReviewPlan& plan) {
  if (choice.ratio) return *choice.ratio;
  if (!choice.past.segments.empty()) {
    const OriginValues own = for_segment(choice.past, {.segment = line.name}, "expense");
    return past_expense_ratio(own, choice.basis, {&line});
  }
  std::vector<const LineReview*> sharing;
  for (const LineReview& other : whole.lines) {
    if (expense_choice_for(other.name, plan) == &choice) sharing.push_back(&other);
  }
  return past_expense_ratio(choice.past, choice.basis, sharing);
}

/// Recoveries do not make it negative.
inline double expense_reserve_of(Reserve<> origin, double ratio, std::optional<double> share) {
  if (share && !(*share >= 0 && *share <= 1)) {
    fail<OptionError>(Code::out_of_range, mention("unreported"), " is a fraction from 0 to 1, not ",
                      *share, ".");
  }
  if (!origin.ibnr && !share && origin.reserve > 0) {
    fail<OptionError>(Code::missing_data, "origin ", at_origins({origin.label}),
                      " has no case reserves, so its IBNR is not known. For the expenses, give ",
                      mention("unreported"), ", the share of the reserve to take as that.");
  }
  if (!origin.ibnr) origin.ibnr = share.value_or(0) * origin.reserve;
  return std::max(0.0, expense_reserve(ratio, origin));
}

/// What expenses are in proportion to, whatever their ratio.
inline double expense_base(double reserve, std::optional<double> case_reserves) {
  Reserve<> figures{.reserve = reserve};
  figures.case_reserves = case_reserves;
  figures.ibnr = reserve - case_reserves.value_or(0);
  return std::max(0.0, expense_reserve(0.5, figures));
}

/// What the exchange rates of `today` multiply the provision of a last review's origin by. Its case
/// reserves move with their own currencies, and its whole reserve gains `share`.
inline double expense_factor(const SavedReview::Origin& then, const BookReview& today,
                             double share) {
  const double reserve = then.ultimate - then.paid;
  const double before = expense_base(reserve, then.case_reserves);
  if (before == 0 || !today.last_currency || !today.currency) return 1 + share;
  const MovedRates rates(*today.last_currency, *today.currency);
  return expense_base(reserve * (1 + share), rates.restated(then, 1).case_reserves) / before;
}

inline void add_provision(ExpenseProvision& sum, const ExpenseProvision& part) {
  sum.reserve += part.reserve;
  sum.present_value += part.present_value;
}

/// Empty if none of these lines has any.
inline std::optional<ExpenseProvision> sum_of_expenses(const std::vector<LineReview>& lines,
                                                       const std::vector<std::string>& names) {
  std::optional<ExpenseProvision> sum;
  for (const LineReview& line : lines) {
    if (!line.expenses || !is_among(names, line.name)) continue;
    if (!sum) sum = ExpenseProvision{"total"};
    add_provision(*sum, line.expenses->total);
  }
  return sum;
}

/// An origin's provision is spent in step with the sizes of its claims' payments.
inline LineExpenses expenses_of_line(const LineReview& line, double ratio,
                                     std::optional<double> unreported) {
  LineFlows flows;
  for (Index i = 0; i < line.payments.origins(); ++i) {
    const double provision = expense_reserve_of(line.selected.origins[i], ratio, unreported);
    const OriginFlows claims{.payments = payments_by_period(line.payments, i)};
    OriginFlows& own = flows.emplace_back(OriginFlows{.payments = claims.timing()});
    for (double& payment : own.payments) payment *= provision;
  }
  LineExpenses expenses{ratio, forecast_of_flows(flows, line.payments)};
  const auto present = discounted(expenses.payments, line.discount);
  for (Index i = 0; i < line.payments.origins(); ++i) {
    expenses.origins.push_back({line.selected.origins[i].label, flows[i].reserve(),
                                reserve_of_origin(present.forecast(), i)});
    add_provision(expenses.total, expenses.origins.back());
  }
  return expenses;
}

inline void save_expenses(SavedReview::Line& saved, const LineExpenses& expenses) {
  for (Index i = 0; i < expenses.payments.origins(); ++i) {
    std::vector<double> payments = payments_by_period(expenses.payments, i);
    while (!payments.empty() && payments.back() == 0) payments.pop_back();
    saved.origins.at(i).expense_payments = std::move(payments);
  }
}

/// The review is at its valuation.
inline void add_expenses(BookReview& whole, const ReviewPlan& plan) {
  for (std::size_t k = 0; k < whole.lines.size(); ++k) {
    LineReview& line = whole.lines[k];
    const ExpenseChoice* choice = expense_choice_for(line.name, plan);
    if (choice == nullptr) continue;
    try {
      const double ratio = expense_ratio_for(line, *choice, whole, plan);
      line.expenses = expenses_of_line(line, ratio, choice->unreported);
    } catch (Error& error) {
      // It is changed in place, so that it keeps its kind.
      error = Error(
          Remark(error.code(), message_of(in_line(choice->source, line.name), error.refusal())));
      throw;
    }
    save_expenses(whole.saved.lines[k], line.expenses.value());
    if (choice->ratio) continue;
    Remarks remarks = remarks_of(choice->past);
    remarks.add(Code::expense_periods_incomplete,
                "Past expenses are set against the claims in the triangles, so an early period may "
                "lack older origins.");
    add_remarks(whole, remarks);
  }
  whole.expenses = sum_of_expenses(whole.lines, names_in(whole.lines));
}

}  // namespace runoff::detail

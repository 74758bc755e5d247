#pragma once

#include <runoff/analysis/detail/review/accounts/booked_years.ipp>
#include <runoff/analysis/detail/review/steps/early_close.ipp>

/// What a review keeps for the next one's accounts.
namespace runoff {
namespace detail::ifrs17 {

inline std::vector<double> without_last_zeros(std::vector<double> payments) {
  while (!payments.empty() && payments.back() == 0) payments.pop_back();
  return payments;
}

inline std::vector<double> payments_of(const Forecast<>& payments, std::size_t origin) {
  return without_last_zeros(payments_by_period(payments, static_cast<Index>(origin)));
}

inline SavedAccounts::Origin kept_origin(const LineReview& line, std::size_t i) {
  SavedAccounts::Origin origin{payments_of(line.payments, i)};
  if (!line.cessions) return origin;
  origin.ceded = payments_of(line.cessions->ceded.payments, i);
  if (i < line.cessions->defaulted.size())
    origin.defaulted = without_last_zeros(line.cessions->defaulted[i]);
  return origin;
}

/// Of a line, a group or a whole review.
template <class Reviewed>
SavedAccounts::Margins margins_of(const Reviewed& part) {
  return {part.risk.risk_adjustment, part.cessions ? part.cessions->ceded.risk.risk_adjustment : 0};
}

inline void carry_histories(SavedAccounts::Line& kept, const LineReview& line,
                            const SavedReview::Line& now, const ReviewPlan& plan,
                            const Calendar& calendar) {
  const SavedReview::Line* then = plan.last ? find_named(plan.last->lines, line.name) : nullptr;
  if (then == nullptr || then->origins.empty() || line.movement.empty()) return;
  const SavedAccounts::Line* last = last_line(plan, line.name);
  const bool has_history = last != nullptr && !last->booked.empty() &&
                           plan.last->valuation.has_value() == calendar.is_dated();
  const auto restated = [&](const BookedHistory& history) {
    return restated_history(history, *then, now, line, calendar);
  };
  kept.booked = restated(has_history ? last->booked : booked_by_older(*then, calendar));
  if (has_history) kept.net_booked = restated(last->net_booked);
}

inline SavedAccounts::Line kept_line(const LineReview& line, const SavedReview::Line& now,
                                     const ReviewPlan& plan, const Calendar& calendar) {
  SavedAccounts::Line kept{.present_value = line.risk.present_value,
                           .risk_adjustment = margins_of(line),
                           .curve = line.discount};
  for (std::size_t i = 0; i < now.origins.size(); ++i)
    kept.origins[now.origins[i].label] = kept_origin(line, i);
  carry_histories(kept, line, now, plan, calendar);
  const auto add = [](BookedHistory& history, const BookedHistory& more) {
    history = with_estimates(std::move(history), more);
  };
  const auto today = [&](const Summary<>& selected) {
    return booked_today(years_of(now, selected, calendar), calendar.today());
  };
  if (plan.ifrs17) {
    add(kept.booked, given_history(plan.ifrs17->booked_history, line.name, calendar));
    add(kept.net_booked, given_history(plan.ifrs17->net_booked_history, line.name, calendar));
  }
  add(kept.booked, today(line.selected));
  if (line.cessions) add(kept.net_booked, today(line.cessions->net.selected));
  return kept;
}

inline void check_history_lines(const Ifrs17Options& options, const BookReview& review) {
  const std::vector<std::string> names = names_in(review.lines);
  for (const auto* given : {&options.booked_history, &options.net_booked_history}) {
    for (const auto& one : *given) {
      if (!is_among(names, one.first) && !is_among(review.left_out, one.first))
        fail<OptionError>(Code::unknown_name, "in ", mention("booked-history"), ", ",
                          no_such("line", one.first, names));
    }
  }
}

}  // namespace detail::ifrs17

RUNOFF_INLINE SavedAccounts saved_accounts(const BookReview& review, const ReviewPlan& plan) {
  using namespace detail::ifrs17;
  if (plan.ifrs17) check_history_lines(*plan.ifrs17, review);
  const Calendar calendar(review, plan);
  SavedAccounts kept{.risk_adjustment = margins_of(review),
                     .confidence = plan.adjustment_confidence,
                     .date = calendar.today()};
  for (std::size_t k = 0; k < review.lines.size(); ++k) {
    const LineReview& line = review.lines[k];
    kept.lines[line.name] = kept_line(line, review.saved.lines.at(k), plan, calendar);
  }
  for (const GroupReview& group : review.groups)
    kept.groups[group.name] = {group.lines, margins_of(group)};
  return kept;
}

}  // namespace runoff

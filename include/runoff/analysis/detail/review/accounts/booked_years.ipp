#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/saved/saved_data.ipp>

/// A review's origins as years, and the ultimates that were booked for them.
namespace runoff::detail::ifrs17 {

/// Null if there is no last review, or it kept nothing for the accounts.
inline const SavedAccounts* last_accounts(const ReviewPlan& plan) {
  return plan.last && plan.last->accounts ? &*plan.last->accounts : nullptr;
}

/// Null in the same cases, or if the line is new.
inline const SavedAccounts::Line* last_line(const ReviewPlan& plan, const std::string& name) {
  const SavedAccounts* last = last_accounts(plan);
  if (last == nullptr || find_named(plan.last.value().lines, name) == nullptr) return nullptr;
  return last->lines.contains(name) ? &last->lines.at(name) : nullptr;
}

/// For a `table` in years that begin in month `fiscal_start`, unless yearly origins settle that.
inline Remarks remarks_on_years(const BookReview& review, int fiscal_start, const char* table) {
  Remarks remarks;
  const auto is_yearly = [](const auto& line) { return line.origin_months.value_or(12) == 12; };
  const auto& lines = review.saved.lines;
  if (fiscal_start != 1 || !review.valuation || std::any_of(lines.begin(), lines.end(), is_yearly))
    return remarks;
  remarks.add(Code::calendar_years_taken, "In ", table,
              ", origins are added up in years that end on 31 December. For another year end, "
              "give ",
              mention("fiscal-start"),
              ", which in C++ and Python the review needs as well as the data.");
  return remarks;
}

/// The dates of today's accounts and of the last.
class Calendar {
 public:
  Calendar(const BookReview& review, const ReviewPlan& plan)
      : today_(review.valuation.value_or(counted_date(review.saved))),
        last_(today_),
        fiscal_start_(plan.fiscal_start),
        is_dated_(review.valuation.has_value()) {
    if (plan.last) place_last(*plan.last, review.saved);
    data_to_ = review.saved.valuation.value_or(today_);
    for (const SavedReview::Line& line : review.saved.lines) {
      if (line.origin_months.value_or(12) == 12)
        fiscal_start_ = start_of(line.origins.at(0)).month();
    }
  }

  [[nodiscard]] Month today() const { return today_; }
  [[nodiscard]] Month last() const { return last_; }
  /// An early close may have projected beyond today.
  [[nodiscard]] int months() const { return std::max(0, today_ - last_); }
  [[nodiscard]] int fiscal_start() const { return fiscal_start_; }
  [[nodiscard]] bool is_dated() const { return is_dated_; }
  [[nodiscard]] Month year_of(Month month) const { return period_start(month, 12, fiscal_start_); }

  /// Of one of today's origins, and then of one of the last review's.
  [[nodiscard]] Month start_of(const SavedReview::Origin& origin) const {
    return origin.start.value_or(data_to_ - (origin.age_months - 1));
  }
  [[nodiscard]] Month start_then(const SavedReview::Origin& origin) const {
    return is_dated_ && origin.start ? *origin.start : last_ - (origin.age_months - 1);
  }

 private:
  /// As `SavedAccounts::date`, for a first review.
  static Month counted_date(const SavedReview& saved) {
    int oldest = 1;
    for (const SavedReview::Line& line : saved.lines) {
      for (const auto& origin : line.origins) oldest = std::max(oldest, origin.age_months);
    }
    return Month{1, 1} + (oldest - 1);
  }

  static int months_by_ages(const SavedReview& then, const SavedReview& now) {
    for (const SavedReview::Line& line : now.lines) {
      const SavedReview::Line* before = find_named(then.lines, line.name);
      if (before != nullptr && !before->origins.empty()) return months_between(*before, line);
    }
    return 0;
  }

  void place_last(const SavedReview& then, const SavedReview& now) {
    if (is_dated_ && then.valuation) {
      last_ = then.projected_to.value_or(*then.valuation);
    } else if (is_dated_) {
      last_ = now.valuation.value_or(today_) - months_by_ages(then, now);
    } else {
      last_ = counted_date(then);
      if (then.accounts && !then.valuation) last_ = then.accounts->date.value_or(last_);
      today_ = last_ + months_by_ages(then, now);
    }
  }

  Month today_;
  Month last_;
  Month data_to_;
  int fiscal_start_;
  bool is_dated_;
};

/// `selected` has the amounts of the line's origins, gross or net. One that has not begun has none.
inline std::vector<DevelopmentYear> years_of(const SavedReview::Line& line,
                                             const Summary<>& selected, const Calendar& calendar) {
  std::vector<DevelopmentYear> years;
  for (std::size_t i = 0; i < line.origins.size(); ++i) {
    const Reserve<>& origin = selected.origins.at(i);
    const Month begun = std::min(calendar.start_of(line.origins[i]), calendar.today());
    const Month start = calendar.year_of(begun);
    if (years.empty() || years.back().start != start)
      years.push_back({calendar.is_dated() ? period_label(start, 12) : origin.label, start});
    years.back().paid += origin.latest.value_or(0);
    years.back().ultimate += origin.latest.value_or(0) + origin.reserve;
  }
  return years;
}

/// What older results say was booked at their own date.
inline BookedHistory booked_by_older(const SavedReview::Line& then, const Calendar& calendar) {
  std::map<Month, double> sums;
  for (const SavedReview::Origin& origin : then.origins)
    sums[calendar.year_of(calendar.start_then(origin))] +=
        origin.ultimate + origin.projected_exposure;
  BookedHistory booked;
  for (const auto& [year, sum] : sums) booked.push_back({year, calendar.last(), sum});
  return booked;
}

/// Its ultimate, from those amounts that only units and exchange rates change in
/// `LineReview::last`.
inline double size_as_saved(const SavedReview::Origin& origin) {
  const double paid = origin.cells.empty() ? 0 : origin.cells.back().paid.value_or(0);
  return paid + std::accumulate(origin.payments.begin(), origin.payments.end(), 0.0);
}

/// By year, what takes the last review's ultimates to today's units and exchange rates.
class YearFactors {
 public:
  YearFactors(const SavedReview::Line& then, const LineReview& line, const Calendar& calendar) {
    const Movement& moved = line.movement.back();
    if (moved.opening != 0) usual_ = 1 + (moved.exchange / moved.opening);
    if (!line.last || line.last->origin_months != then.origin_months) return;
    for (const SavedReview::Origin& origin : then.origins) {
      const SavedReview::Origin* restated = find_origin(*line.last, origin.label);
      if (restated == nullptr) continue;
      auto& [before, after] = sizes_[calendar.year_of(calendar.start_then(origin))];
      before += std::abs(size_as_saved(origin));
      after += std::abs(size_as_saved(*restated));
    }
  }

  [[nodiscard]] double operator()(Month year) const {
    const auto found = sizes_.find(year);
    if (found == sizes_.end() || found->second.first == 0) return usual_;
    return found->second.second / found->second.first;
  }

 private:
  double usual_ = 1;
  std::map<Month, std::pair<double, double>> sizes_;
};

/// The last review's history in today's money. A year that has since lost or gained its first
/// origins is left out, as that would look like development.
inline BookedHistory restated_history(BookedHistory history, const SavedReview::Line& then,
                                      const SavedReview::Line& now, const LineReview& line,
                                      const Calendar& calendar) {
  const Month first_then = calendar.start_then(then.origins.at(0));
  const Month first_now = calendar.start_of(now.origins.at(0));
  const Month first = std::max(first_then, first_now);
  const bool is_cut = first_then != first_now && then.origin_months == now.origin_months;
  std::erase_if(history, [&](const BookedUltimate& one) {
    const bool is_lost = is_cut ? one.year < first : one.year < calendar.year_of(first_now);
    return is_lost || one.year != calendar.year_of(one.year) || one.valuation > calendar.today();
  });
  const YearFactors factor(then, line, calendar);
  for (BookedUltimate& one : history) one.ultimate *= factor(one.year);
  return history;
}

/// What `given` has for this line, before today.
inline BookedHistory given_history(const std::map<std::string, Triangle<Cumulative>>& given,
                                   const std::string& line, const Calendar& calendar) {
  if (!given.contains(line)) return {};
  if (!calendar.is_dated())
    fail<OptionError>(Code::not_applicable, in_line("", line), mention("booked-history"),
                      " needs data whose origins are dates.");
  const Triangle<Cumulative>& ultimates = given.at(line);
  const auto& dates = ultimates.axes().timeline();
  if (dates && dates->origin_months == 12 &&
      dates->origin_starts.at(0).month() != calendar.fiscal_start())
    fail<OptionError>(Code::mismatched_data, in_line("", line), "the years of ",
                      mention("booked-history"), " begin in month ",
                      dates->origin_starts[0].month(), ", and those of the data in month ",
                      calendar.fiscal_start(), ".");
  BookedHistory history = booked_history(ultimates, calendar.fiscal_start());
  std::erase_if(history,
                [&](const BookedUltimate& one) { return one.valuation >= calendar.today(); });
  return history;
}

inline BookedHistory booked_today(const std::vector<DevelopmentYear>& years, Month today) {
  BookedHistory booked;
  for (const DevelopmentYear& year : years) booked.push_back({year.start, today, year.ultimate});
  return booked;
}

}  // namespace runoff::detail::ifrs17

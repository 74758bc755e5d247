#pragma once

#include <runoff/analysis/detail/review/accounts/booked_years.ipp>
#include <set>

/// What a review's accounts could not do, or did in place of it.
namespace runoff::detail::ifrs17 {

inline std::string of_lines(const std::vector<std::string>& names, const BookReview& review) {
  return names.size() == review.lines.size() ? "" : text(" of ", listed(names));
}

inline Remarks remarks_on_opening(const BookReview& review, const ReviewPlan& plan) {
  Remarks remarks;
  const SavedAccounts* last = last_accounts(plan);
  if (last == nullptr) {
    remarks.add(
        Code::accounts_closing_only, "The accounts show closing balances only, as ",
        plan.last ? "the last review holds no present values." : "there is no last review.");
    return remarks;
  }
  const auto lacks_curve = [](const auto& line) { return !line.second.curve; };
  if (std::any_of(last->lines.begin(), last->lines.end(), lacks_curve)) {
    remarks.add(Code::accounts_without_curve,
                "The last review's results hold no discount curve and no earlier ultimates. Each "
                "line's curve is taken as the flat one that gives its present value, so the effect "
                "of that curve's slope is left out of the interest, and is in the rate change.");
  }
  if (last->confidence && *last->confidence != plan.adjustment_confidence) {
    remarks.add(Code::changed_confidence, "The confidence level of the risk adjustment was ",
                100 * *last->confidence, "%, and is ", 100 * plan.adjustment_confidence,
                "%. The effect on the last review's claims is in the past service.");
  }
  for (const LineReview& line : review.lines) {
    if (last_line(plan, line.name) != nullptr) continue;
    remarks.add(Code::new_line_in_accounts, in_quotes(line.name), RemarkPlace{.segment = line.name},
                " was not in the last review, so its accounts show all that it has ever paid as "
                "paid in this period, and all its claims as current service.");
  }
  return remarks;
}

inline Remarks remarks_on_closing(const BookReview& review) {
  Remarks remarks;
  std::vector<std::string> whole;
  const auto is_ahead = [](const SavedReview::Origin& origin) {
    return origin.elapsed > origin.exposed.value_or(origin.elapsed);
  };
  for (const SavedReview::Line& line : review.saved.lines) {
    if (std::any_of(line.origins.begin(), line.origins.end(), is_ahead)) whole.push_back(line.name);
  }
  if (!whole.empty()) {
    remarks.add(Code::accounts_with_unexpired, "The accounts", of_lines(whole, review),
                " include claims that have not happened yet, which are not incurred claims. Give ",
                mention("elapsed", "true"), ".");
  }
  const auto booked = [](const LineReview& line) { return line.risk.booked_margin.has_value(); };
  if (review.risk.booked_margin || std::any_of(review.lines.begin(), review.lines.end(), booked)) {
    remarks.add(Code::booked_margin_not_in_accounts,
                "The accounts hold the risk adjustment at the confidence level, and not the booked "
                "margin.");
  }
  return remarks;
}

inline bool lacks_estimates(const ClaimsDevelopment& table) {
  return std::any_of(table.years.begin(), table.years.end(), [](const DevelopmentYear& year) {
    const bool has_claims = year.ultimate != 0 || year.paid != 0;
    return has_claims && std::count(year.estimates.begin(), year.estimates.end(), std::nullopt) > 0;
  });
}

/// The dates of the estimates in a table that stand in for those at a year's end.
inline void add_stand_ins(std::set<Month>& dates, const ClaimsDevelopment& table,
                          const BookedHistory& history, const Calendar& calendar) {
  for (const BookedUltimate& one : history) {
    const Month year = calendar.year_of(one.valuation);
    const bool is_shown = !table.years.empty() && one.year >= table.years[0].start &&
                          year > one.year && year < calendar.year_of(calendar.today());
    if (is_shown && one.valuation != year + 11) dates.insert(one.valuation);
  }
}

/// Warns if the last given estimates are under half or over twice today's, as in other units.
inline void check_given_size(Remarks& remarks, const std::string& line,
                             const ClaimsDevelopment& table, const BookedHistory& history) {
  double given = 0;
  double today = 0;
  bool has_any = false;
  for (const DevelopmentYear& year : table.years) {
    const auto last = std::find_if(history.rbegin(), history.rend(), [&](const auto& one) {
      return one.year == year.start && one.given && one.valuation >= year.start + 11;
    });
    if (last == history.rend()) continue;
    has_any = true;
    given += last->ultimate;
    today += year.ultimate;
  }
  if (!has_any || today <= 0 || (given >= today / 2 && given <= 2 * today)) return;
  remarks.add(Code::booked_history_unlike, "In ", in_quotes(line), RemarkPlace{.segment = line},
              ", the last ultimates in ", mention("booked-history"), " come to ",
              significant(given / today, 3),
              " times today's. Check that they are ultimates, in the same units and currency.");
}

inline Remarks remarks_on_development(const BookReview& review, const std::vector<Accounts>& lines,
                                      const SavedAccounts& kept, const Calendar& calendar) {
  Remarks remarks = remarks_on_years(review, calendar.fiscal_start(), "the claims development");
  std::vector<std::string> gross_gaps;
  std::vector<std::string> net_gaps;
  std::set<Month> stand_ins;
  for (const Accounts& line : lines) {
    const SavedAccounts::Line& own = kept.lines.at(line.name);
    if (lacks_estimates(line.development)) gross_gaps.push_back(line.name);
    add_stand_ins(stand_ins, line.development, own.booked, calendar);
    check_given_size(remarks, line.name, line.development, own.booked);
    if (!line.net_development) continue;
    if (lacks_estimates(*line.net_development)) net_gaps.push_back(line.name);
    add_stand_ins(stand_ins, *line.net_development, own.net_booked, calendar);
    check_given_size(remarks, line.name, *line.net_development, own.net_booked);
  }
  const auto on_gaps = [&](const std::vector<std::string>& names, const char* side,
                           const char* key) {
    if (names.empty()) return;
    remarks.add(Code::development_has_gaps, "Some earlier ", side, " ultimates",
                of_lines(names, review), " are not known, and are blank in the claims development.",
                calendar.is_dated() ? message_of(" Give them as ", mention(key), " in [ifrs17].")
                                    : Message{});
  };
  on_gaps(gross_gaps, "gross", "booked-history");
  on_gaps(net_gaps, "net", "net-booked-history");
  if (stand_ins.empty()) return remarks;
  std::vector<std::string> dates;
  for (const Month date : stand_ins) dates.push_back(to_string(date));
  remarks.add(Code::development_before_year_end,
              "Where no review was made at a year's end, the claims development has the last "
              "estimates of that year",
              calendar.is_dated() ? text(": ", listed(dates), ".") : ".");
  return remarks;
}

}  // namespace runoff::detail::ifrs17

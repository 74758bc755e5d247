#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/analysis/detail/review/selection.ipp>
#include <string>
#include <vector>

/// The movement of a line's reserve since the last review.
///
/// Today's choices are applied to the data as they stood then. What that gives, less the ultimate
/// that was selected then, is due to changed assumptions. The rest of the change in an origin's
/// ultimate is due to what has happened since: actual against expected. Where today's choices
/// cannot be applied then, for want of a diagonal or because they name later cells, actual against
/// expected is that of the payments alone, and changed assumptions are the rest.
namespace runoff::detail {

inline void add_to(Movement& sum, const Movement& part) {
  for (const auto figure :
       {&Movement::opening, &Movement::paid, &Movement::actual_against_expected,
        &Movement::changed_assumptions, &Movement::new_exposure, &Movement::closing,
        &Movement::expected_payments, &Movement::actual_payments})
    sum.*figure += part.*figure;
}

/// The rows, and then their total.
inline std::vector<Movement> with_total(std::vector<Movement> rows) {
  Movement sum{"total"};
  for (const Movement& row : rows) add_to(sum, row);
  rows.push_back(sum);
  return rows;
}

/// The reserve of what is no longer reviewed is released, as a changed assumption.
inline Movement released(const std::string& label, double opening) {
  return {.label = label, .opening = opening, .changed_assumptions = -opening};
}

inline SavedReview::Line saved_line(const std::string& name, const Forecast<>& payments,
                                    const LineFitter<double>& fitter) {
  const Axes& axes = payments.axes();
  SavedReview::Line line{name, axes.lag_months()};
  const int first_age = axes.timeline() ? axes.timeline()->first_age : axes.lag_months();
  for (Index i = 0; i < axes.origins(); ++i) {
    const double paid = payments.latest(i).value();
    SavedReview::Origin origin{
        axes.origin_label(i), first_age + (static_cast<int>(axes.age(i) - 1) * axes.lag_months()),
        fitter.share(axes, i), paid, paid + payments.mean(payments.origin_weights(i))};
    for (const auto& cell : payments.origin_weights(i)) {
      origin.payments.resize(payments.period(i, cell.lag));
      origin.payments.back() += payments(i, cell.lag);
    }
    origin.case_reserves = payments.case_reserves(i);
    line.origins.push_back(std::move(origin));
  }
  return line;
}

/// Null if there is none.
inline const SavedReview::Origin* find_origin(const SavedReview::Line& line,
                                              const std::string& label) {
  const auto found = std::find_if(line.origins.begin(), line.origins.end(),
                                  [&](const auto& one) { return one.label == label; });
  return found == line.origins.end() ? nullptr : &*found;
}

inline int months_between(const SavedReview::Line& then, const SavedReview::Line& now) {
  for (const auto& origin : now.origins) {
    const auto* before = find_origin(then, origin.label);
    if (before == nullptr) continue;
    if (origin.age_months < before->age_months)
      fail<InputError>("the last review is later than this one. Check the valuation: origin ",
                       origin.label, " was ", before->age_months, " months old, and is now ",
                       origin.age_months, ".");
    return origin.age_months - before->age_months;
  }
  fail<InputError>("the last review has no origin of ", in_quotes(now.name),
                   " in common with this one. Is its grain another?");
}

/// `again` is today's selection on the data as they stood then, if that could be made.
inline std::vector<Movement> movement_of(const SavedReview::Line& then,
                                         const SavedReview::Line& now,
                                         const std::optional<SavedReview::Line>& again,
                                         Notes& notes) {
  const double periods =
      then.origins.empty() ? 0 : static_cast<double>(months_between(then, now)) / then.lag_months;
  std::vector<Movement> rows;
  std::vector<std::string> gone;
  std::vector<std::string> restated;
  for (const auto& origin : then.origins) {
    if (find_origin(now, origin.label) != nullptr) continue;
    rows.push_back(released(origin.label, origin.ultimate - origin.paid));
    gone.push_back(origin.label);
  }
  for (const auto& origin : now.origins) {
    Movement& row = rows.emplace_back(Movement{.label = origin.label,
                                               .paid = origin.paid,
                                               .new_exposure = origin.ultimate,
                                               .closing = origin.ultimate - origin.paid});
    const auto* before = find_origin(then, origin.label);
    if (before == nullptr) continue;
    row.opening = before->ultimate - before->paid;
    row.paid -= before->paid;
    row.new_exposure *= 1 - (before->elapsed / origin.elapsed);
    const double change = origin.ultimate - row.new_exposure - before->ultimate;
    if (before->elapsed < origin.elapsed && origin.ultimate > 0 &&
        std::abs(origin.ultimate - before->ultimate) < 1e-9 * origin.ultimate)
      notes.push_back(warning("More of origin ", origin.label,
                              " has passed, but its ultimate is as before. If it is set by hand, "
                              "add the new accidents."));
    if (before->elapsed == origin.elapsed) {
      row.actual_payments = row.paid;
      for (std::size_t k = 0; k < before->payments.size(); ++k)
        row.expected_payments +=
            std::clamp(periods - static_cast<double>(k), 0.0, 1.0) * before->payments[k];
    }
    if (const auto* redone = again ? find_origin(*again, origin.label) : nullptr) {
      const double correction = redone->paid - before->paid;
      const double in_case = redone->case_reserves && before->case_reserves
                                 ? *redone->case_reserves - *before->case_reserves
                                 : 0;
      if (std::abs(correction) + std::abs(in_case) > 1e-9 * std::abs(before->ultimate))
        restated.push_back(origin.label);
      row.changed_assumptions =
          (redone->ultimate * before->elapsed / redone->elapsed) - before->ultimate - correction;
    } else if (before->elapsed == origin.elapsed) {
      row.changed_assumptions = change - (row.actual_payments - row.expected_payments);
    }
    row.actual_against_expected = change - row.changed_assumptions;
  }
  if (!gone.empty())
    notes.push_back(warning(
        "Origin ", listed(gone),
        " was in the last review and is not in the data now. Its reserve is shown as released."));
  if (!restated.empty())
    notes.push_back(warning(
        "What was paid or in case reserves at the last review has since changed for origin ",
        listed(restated),
        ". A change in paid counts as paid since, and the effect on the forecast "
        "as a changed assumption. Check that it is meant."));
  if (periods != std::floor(periods))
    notes.emplace_back(
        "The last review's expected payments are taken as even through each of its periods.");
  return with_total(std::move(rows));
}

}  // namespace runoff::detail

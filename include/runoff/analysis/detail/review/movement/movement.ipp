#pragma once

#include <array>
#include <runoff/analysis/detail/review/movement/expected.ipp>
#include <runoff/analysis/detail/review/movement/past_cells.ipp>
#include <utility>

namespace runoff {
namespace detail {

inline constexpr std::array movement_amounts{&Movement::opening,
                                             &Movement::paid,
                                             &Movement::actual_against_expected,
                                             &Movement::changed_assumptions,
                                             &Movement::new_exposure,
                                             &Movement::closing,
                                             &Movement::changed_treaties,
                                             &Movement::exchange};

inline Movement sum_of_movements(const std::vector<Movement>& rows) {
  Movement sum{"total"};
  for (const auto figure : movement_amounts) {
    for (const Movement& row : rows) sum.*figure += row.*figure;
  }
  for (const Movement& row : rows) add_expected(sum, row);
  return sum;
}

/// The reserve of what is no longer reviewed is released, as a changed assumption.
inline Movement released(const std::string& label, double opening) {
  return {.label = label, .opening = opening, .changed_assumptions = -opening};
}

inline bool is_stale(const SavedReview::Origin& then, const SavedReview::Origin& now) {
  return then.elapsed < now.elapsed && std::abs(now.ultimate - then.ultimate) < 1e-9 * now.ultimate;
}

inline Movement new_origin(const SavedReview::Origin& now) {
  return {.label = now.label,
          .paid = now.paid,
          .new_exposure = now.ultimate,
          .closing = now.ultimate - now.paid};
}

/// From the reserve that today's judgement and data give for the last review's date.
inline Movement movement_through(const SavedReview::Origin& again, const SavedReview::Origin& now,
                                 double opening, const Expectations& expectations) {
  Movement row{.label = now.label,
               .opening = opening,
               .paid = now.paid - again.paid,
               .changed_assumptions = saved_reserve(again) - opening,
               .new_exposure = expectations.new_exposure(again, now),
               .closing = saved_reserve(now)};
  row.actual_against_expected = now.ultimate - row.new_exposure - again.ultimate;
  return row;
}

/// The last review's origin, with the share of its exposure on today's basis.
inline SavedReview::Origin on_todays_basis(SavedReview::Origin then,
                                           const SavedReview::Origin& now) {
  const bool is_whole_now = now.elapsed > now.exposed.value_or(now.elapsed);
  const double share =
      is_whole_now ? 1 : std::min(then.exposed.value_or(then.elapsed), now.elapsed);
  if (share != then.elapsed) then.unexpired.reset();
  then.elapsed = share;
  return then;
}

/// `again` may be null.
inline Movement origin_movement(const SavedReview::Origin& then, const SavedReview::Origin& now,
                                const SavedReview::Origin* again,
                                const Expectations& expectations) {
  const SavedReview::Origin start = again != nullptr ? *again : on_todays_basis(then, now);
  Movement row = movement_through(start, now, saved_reserve(then), expectations);
  expectations.fill(row, then, now, now.elapsed - start.elapsed);
  const bool had_ended = start.elapsed == now.elapsed;
  if (again != nullptr || !had_ended) return row;
  const double in_payments = row.actual_payments - row.expected_payments;
  row.changed_assumptions = row.actual_against_expected - in_payments;
  row.actual_against_expected = in_payments;
  return row;
}

inline Remarks remarks_on_origins(const SavedReview::Line& then, const SavedReview::Line& now,
                                  const SavedReview::Line& again) {
  Remarks remarks;
  std::vector<std::string> gone;
  for (const auto& origin : then.origins) {
    const SavedReview::Origin* today = find_origin(now, origin.label);
    if (today == nullptr) gone.push_back(origin.label);
    if (today == nullptr || !is_stale(origin, *today)) continue;
    remarks.add(Code::stale_ultimate, "More of origin ", at_origins({origin.label}),
                " has passed, but its ultimate is as before. If it is set by hand, add the new "
                "accidents.");
  }
  if (!gone.empty()) {
    remarks.add(
        Code::origin_gone, "Origin ", at_origins(gone),
        " was in the last review and is not in the data now. Its reserve is shown as released.");
  }
  std::vector<std::string> newcomers;
  for (const auto& origin : again.origins) {
    if (find_origin(then, origin.label) == nullptr) newcomers.push_back(origin.label);
  }
  if (!newcomers.empty()) {
    remarks.add(
        Code::origin_joined, "Origin ", at_origins(newcomers),
        " had claims at the last review, but was not in its data. Its reserve then is shown "
        "as a changed assumption. Check that it is meant.");
  }
  return remarks;
}

/// `movement_since`, without comparing the data. `again` may lack any origin.
inline LineMovement movement_rows(const SavedReview::Line& then, const SavedReview::Line& now,
                                  const SavedReview::Line& again) {
  const int months = then.origins.empty() ? 0 : months_between(then, now);
  const Expectations expectations(then, now, months);
  LineMovement movement{.remarks = remarks_on_origins(then, now, again)};
  for (const auto& origin : then.origins) {
    if (find_origin(now, origin.label) == nullptr)
      movement.origins.push_back(released(origin.label, saved_reserve(origin)));
  }
  for (const auto& origin : now.origins) {
    const auto* before = find_origin(then, origin.label);
    const auto* redone = find_origin(again, origin.label);
    if (before != nullptr) {
      movement.origins.push_back(origin_movement(*before, origin, redone, expectations));
    } else {
      movement.origins.push_back(redone != nullptr
                                     ? movement_through(*redone, origin, 0, expectations)
                                     : new_origin(origin));
    }
  }
  movement.total = sum_of_movements(movement.origins);
  movement.remarks.merge(expectations.remarks());
  return movement;
}

}  // namespace detail

RUNOFF_INLINE LineMovement movement_since(const SavedReview::Line& then,
                                          const SavedReview::Line& now,
                                          const std::optional<SavedReview::Line>& again) {
  using namespace detail;
  LineMovement movement = movement_rows(then, now, again.value_or(SavedReview::Line{}));
  if (again) movement.remarks.merge(remarks_on_cells(compare_cells(then, *again)));
  return movement;
}

}  // namespace runoff

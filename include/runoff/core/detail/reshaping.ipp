#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/reshaping.hpp>

namespace runoff::detail {

RUNOFF_INLINE Axes sub_axes(const Axes& axes, Index first, Index end, Index back) {
  const auto part = [&](const auto& all) {
    return std::vector(all.begin() + first, all.begin() + end);
  };
  Labels labels = axes.labels();
  labels.origins = part(labels.origins);
  if (labels.timeline) labels.timeline->origin_starts = part(labels.timeline->origin_starts);
  std::vector<Index> ages = part(axes.ages());
  Index reached = 0;
  for (Index& age : ages) {
    age = std::max<Index>(0, age - back);
    reached = std::max(reached, age);
  }
  if (labels.exposure.premium_is == PremiumIs::earned)
    labels.exposure.earned_ahead += static_cast<int>(back) * axes.lag_months();
  labels.lags.resize(std::min(reached, axes.lags()));
  return Axes(std::move(labels), std::move(ages)).with_measure(axes.measure());
}

RUNOFF_INLINE const Timeline& timeline_for(const Axes& axes, std::string_view purpose) {
  const auto& time = axes.timeline();
  if (!time)
    fail<OptionError>(Code::missing_data, purpose,
                      " needs origins that are periods or dates, and evenly spaced lags.");
  return *time;
}

inline void require_mergeable(const Timeline& fine, int origin_months, int lag_months) {
  const bool merges = origin_months % fine.origin_months == 0 && lag_months % fine.lag_months == 0;
  const bool nests = lag_months <= origin_months && fine.origin_months % fine.lag_months == 0;
  if (merges && nests) return;
  fail<OptionError>(Code::not_applicable, "origins of ", fine.origin_months, " and lags of ",
                    fine.lag_months, " months cannot become ", origin_months, " and ", lag_months,
                    ". Periods can only be merged, and a lag cannot be longer than an origin.");
}

/// The month in which the first of the merged origins starts.
inline Month first_start(const Axes& axes, const Timeline& fine, int origin_months,
                         int fiscal_start) {
  const Month oldest = fine.origin_starts.front();
  if (origin_months == fine.origin_months) return oldest;
  const Month first = period_start(oldest, origin_months, fiscal_start);
  if ((oldest - first) % fine.origin_months == 0) return first;
  fail<OptionError>(Code::not_applicable, "origin ", at_origin(axes, 0),
                    " straddles the start of the fiscal year.");
}

RUNOFF_INLINE Merging merging_of(const Axes& axes, std::optional<Grain> origin,
                                 std::optional<Grain> lag, int fiscal_start) {
  const Timeline& fine = timeline_for(axes, "a change of grain");
  const int origin_months = origin ? months_in(*origin) : fine.origin_months;
  const int lag_months = lag ? months_in(*lag) : origin_months;
  require_mergeable(fine, origin_months, lag_months);
  const Month first = first_start(axes, fine, origin_months, fiscal_start);
  const auto row_of = [&](Month start) { return (start - first) / origin_months; };
  std::vector<std::vector<Index>> members(1 + row_of(fine.origin_starts.back()));
  for (Index i = 0; i < axes.origins(); ++i) members.at(row_of(fine.origin_starts[i])).push_back(i);

  // The lags go on until a merged origin's last member is at its last lag, or to the valuation.
  const Month valuation = axes.valuation().value_or(Month());
  const int first_age = floor_mod(valuation - first, lag_months) + 1;
  const int last_fine_age = fine.first_age + (static_cast<int>(axes.lags() - 1) * fine.lag_months);
  const int last_age = origin_months - fine.origin_months + last_fine_age;
  const int oldest_age = std::min(last_age + lag_months - 1, valuation - first + 1);
  const int lags = 1 + ((oldest_age - first_age) / lag_months);
  Labels labels = dated_labels(
      first, std::ssize(members), lags,
      {.origin_months = origin_months, .lag_months = lag_months, .first_age = first_age});
  labels.exposure = axes.exposure();

  Remarks remarks;
  if (fine.origin_starts.front() != first) {
    remarks.add(Code::incomplete_origin, "Origin ", at_origins({labels.origins[0]}),
                " is incomplete: its data start in ", to_string(fine.origin_starts.front()), ".");
  }
  const Timeline coarse = labels.timeline.value_or(Timeline{});
  const Axes merged(std::move(labels), ages_at(coarse, valuation));
  return {fine, coarse, merged.with_measure(axes.measure()), std::move(members), remarks};
}

}  // namespace runoff::detail

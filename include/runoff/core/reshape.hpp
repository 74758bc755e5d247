#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <runoff/core/detail/reshaping.hpp>
#include <runoff/core/triangle.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// The triangle as it stood so many diagonals earlier, without the origins and lags that it did not
/// yet have. A segment's triangle keeps its context, but not its case reserves.
template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> cut_back(const Triangle<Basis, Real>& triangle, Index diagonals) {
  const Axes& axes = triangle.axes();
  if (diagonals < 0 || diagonals >= axes.diagonals()) {
    detail::fail<OptionError>(Code::out_of_range, "the triangle can be cut back by 0 to ",
                              axes.diagonals() - 1, " diagonals, not ", diagonals, ".");
  }
  Index end = axes.origins();
  while (axes.age(end - 1) <= diagonals) --end;
  const Triangle<Basis, Real> earlier(detail::sub_axes(axes, 0, end, diagonals), triangle,
                                      triangle.remarks());
  Context context = triangle.context();
  context.case_reserves.clear();
  return earlier.with_context(std::move(context));
}

/// The triangle as it stood at the end of a month, which must be one of its valuations.
template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> as_at(const Triangle<Basis, Real>& triangle, Month valuation) {
  const int step = detail::timeline_for(triangle.axes(), "a valuation date").lag_months;
  const Month latest = triangle.axes().valuation().value_or(valuation);
  const int months = latest - valuation;
  if (months < 0 || months % step != 0 || months / step >= triangle.axes().diagonals()) {
    detail::fail<OptionError>(Code::out_of_range, "the triangle has no diagonal at ",
                              to_string(valuation), ". It is valued every ",
                              detail::counted(step, "month"), " up to ", to_string(latest), ".");
  }
  return cut_back(triangle, months / step);
}

struct Grains {
  std::optional<Grain> origin = std::nullopt;  ///< Empty: unchanged.
  std::optional<Grain> lag = std::nullopt;     ///< Empty: the same as the origin's.
  int fiscal_start = 1;
};

/// The triangle in longer periods. The valuation is kept, so a mid-year one gives ages 6, 18, 30.
template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Basis, Real> regrain(const Triangle<Basis, Real>& triangle, const Grains& grains) {
  const Timeline& time = detail::timeline_for(triangle.axes(), "a change of grain");
  const Month valuation = triangle.axes().valuation().value_or(Month());
  const int origin_months = grains.origin ? months_in(*grains.origin) : time.origin_months;
  const int lag_months = grains.lag ? months_in(*grains.lag) : origin_months;
  if (origin_months % time.origin_months != 0 || lag_months % time.lag_months != 0 ||
      lag_months > origin_months || time.origin_months % time.lag_months != 0) {
    detail::fail<OptionError>(
        Code::not_applicable, "origins of ", time.origin_months, " and lags of ", time.lag_months,
        " months cannot become ", origin_months, " and ", lag_months,
        ". Periods can only be merged, and a lag cannot be longer than an origin.");
  }
  const Month oldest = time.origin_starts.front();
  const Month first = origin_months == time.origin_months
                          ? oldest
                          : period_start(oldest, origin_months, grains.fiscal_start);
  if ((oldest - first) % time.origin_months != 0) {
    detail::fail<OptionError>(Code::not_applicable, "origin ", triangle.axes().origin_label(0),
                              " straddles the start of the fiscal year.");
  }
  std::vector<std::vector<Index>> members(1 +
                                          ((time.origin_starts.back() - first) / origin_months));
  for (Index i = 0; i < triangle.origins(); ++i)
    members.at((time.origin_starts[i] - first) / origin_months).push_back(i);

  const int first_age = detail::floor_mod(valuation - first, lag_months) + 1;
  const int last_age = origin_months - time.origin_months + time.first_age +
                       (static_cast<int>(triangle.lags() - 1) * time.lag_months);
  const int lags =
      1 + ((std::min(last_age + lag_months - 1, valuation - first + 1) - first_age) / lag_months);
  Labels labels = dated_labels(
      first, std::ssize(members), lags,
      {.origin_months = origin_months, .lag_months = lag_months, .first_age = first_age});
  const Timeline coarse = labels.timeline.value_or(Timeline{});
  const auto cell = [&](Index row, Index column) -> std::optional<Real> {
    const Month to =
        coarse.origin_starts[row] + (first_age + (static_cast<int>(column) * lag_months) - 1);
    std::optional<Real> sum = members[row].empty() ? std::nullopt : std::optional<Real>(0);
    for (const Index i : members[row]) {
      const auto part = detail::contribution(triangle, time, i, to, lag_months);
      sum = sum && part ? std::optional(*sum + *part) : std::nullopt;
    }
    return sum;
  };
  Remarks remarks = triangle.remarks();
  if (oldest != first)
    remarks.add(Code::incomplete_origin, "Origin ", detail::at_origins({labels.origins[0]}),
                " is incomplete: its data start in ", to_string(oldest), ".");
  return {Axes(std::move(labels), detail::ages_at(coarse, valuation))
              .with_measure(triangle.axes().measure()),
          cell, std::move(remarks)};
}

}  // namespace runoff

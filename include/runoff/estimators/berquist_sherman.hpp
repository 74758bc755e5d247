#pragma once

#include <cmath>
#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/detail/claim_delays.hpp>
#include <runoff/estimators/detail/restated.hpp>
#include <runoff/numerics/detail/line.hpp>
#include <vector>

/// Berquist and Sherman's (1977) adjustments, which restate the past as if today's practice had
/// always held. The latest diagonal does not change.
namespace runoff {

/// Restates incurred for a change in the adequacy of case reserves. Each average case reserve
/// becomes the latest diagonal's at the same lag, taken back at a yearly `trend` in claim costs. A
/// lag with no open claim on that diagonal stays as it is.
inline Experience adjust_case_adequacy(const Experience& experience, double trend) {
  if (!(trend > -1 && trend < 1))
    detail::fail<OptionError>("the trend in case reserves is a fraction between -1 and 1, not ",
                              trend, ".");
  const auto paid = experience.paid();
  const auto incurred = experience.incurred();
  const auto open = experience.open();
  const auto averages = experience.case_reserves() / open;
  const Axes& axes = paid.axes();
  std::vector<std::optional<double>> latest(axes.lags());
  for (const auto [i, j] : averages.cells()) {
    if (axes.calendar(i, j) == 0 && open.at(i, j) > 0) latest[j] = averages.at(i, j);
  }
  const auto cell = [&](Index i, Index j) -> std::optional<double> {
    if (!latest[j] || axes.calendar(i, j) == 0) return incurred(i, j);
    if (!paid.observed(i, j) || !open.observed(i, j)) return std::nullopt;
    return paid.at(i, j) + (open.at(i, j) * latest[j].value_or(0) /
                            std::pow(1 + trend, detail::years_back(axes, i, j)));
  };
  return detail::restated(
      experience,
      {.incurred = detail::restated(incurred, cell,
                                    detail::text("Past case reserves are restated from the latest "
                                                 "diagonal's averages, at a trend of ",
                                                 100 * trend, "% a year."))});
}

/// For each lag, the yearly growth of its average case reserve, from a line through their logs. If
/// that is well above the trend in claim costs, the reserves have been strengthened.
inline std::vector<std::optional<double>> case_trends(const Experience& experience) {
  const auto averages = experience.case_reserves() / experience.open();
  std::vector<detail::Line> lines(averages.lags());
  for (const auto [i, j] : averages.cells()) {
    if (averages.at(i, j) > 0)
      lines[j].add(-detail::years_back(averages.axes(), i, j), std::log(averages.at(i, j)));
  }
  std::vector<std::optional<double>> trends;
  trends.reserve(lines.size());
  for (const auto& line : lines)
    trends.push_back(line.determined() ? std::optional(std::expm1(line.slope())) : std::nullopt);
  return trends;
}

/// How paid is read off between two closed counts.
enum class Interpolation { exponential, linear };

namespace detail {

/// What an origin had paid when so many claims had closed. Outside its counts, the nearest two are
/// followed on.
inline double paid_at_count(const Triangle<Cumulative>& paid, const Triangle<Cumulative>& closed,
                            Cell at, double count, Interpolation how) {
  const Index i = at.origin;
  std::vector<std::pair<Index, Index>> pairs;
  for (Index j = 0, before = -1; j <= closed.latest_lag(i); ++j) {
    if (!closed.observed(i, j) || !paid.observed(i, j)) continue;
    if (before >= 0 && closed.at(i, before) != closed.at(i, j)) pairs.emplace_back(before, j);
    before = j;
  }
  if (pairs.empty() || count == closed.at(i, at.lag)) return paid.at(i, at.lag);
  const auto around = std::find_if(pairs.begin(), pairs.end(), [&](const auto& pair) {
    return (closed.at(i, pair.first) - count) * (closed.at(i, pair.second) - count) <= 0;
  });
  const auto nearest = count < closed.at(i, pairs[0].first) ? pairs.front() : pairs.back();
  const auto [from, to] = around != pairs.end() ? *around : nearest;
  const double part = (count - closed.at(i, from)) / (closed.at(i, to) - closed.at(i, from));
  if (how == Interpolation::linear) return std::lerp(paid.at(i, from), paid.at(i, to), part);
  if (const Index bad = paid.at(i, from) > 0 ? to : from; paid.at(i, bad) <= 0)
    fail<FitError>("paid is not positive at ", paid.axes().cell_name(i, bad),
                   ", so it cannot be interpolated exponentially. Give --settlement-speed linear.");
  return paid.at(i, from) * std::pow(paid.at(i, to) / paid.at(i, from), part);
}

}  // namespace detail

/// Restates paid and the closed counts for a change in the speed of settlement. At each lag, every
/// origin is taken to have closed the share of its ultimate count that the latest diagonal has.
/// Ultimate counts are chain ladder's on the reported ones.
inline Experience adjust_settlement_rate(const Experience& experience,
                                         Interpolation how = Interpolation::exponential) {
  const auto paid = experience.paid();
  const auto closed = experience.closed();
  const Axes& axes = paid.axes();
  const std::vector<double> ultimates =
      detail::ladder_parts(detail::totals_of(experience, Measure::reported), {}).ultimates;
  std::vector<std::optional<double>> rates(axes.lags());
  for (const auto [i, j] : closed.cells()) {
    if (axes.calendar(i, j) == 0 && ultimates[i] > 0) rates[j] = closed.at(i, j) / ultimates[i];
  }
  const std::string note =
      "Past payments and closed claims are restated at the latest diagonal's speed of settlement.";
  const auto counts = detail::restated(
      closed,
      [&](Index i, Index j) {
        return rates[j] && closed.observed(i, j) && axes.calendar(i, j) < 0
                   ? rates[j].value_or(0) * ultimates[i]
                   : closed(i, j);
      },
      note);
  const auto amount = [&](Index i, Index j) {
    return paid.observed(i, j) && counts.observed(i, j)
               ? detail::paid_at_count(paid, closed, {i, j}, counts.at(i, j), how)
               : paid(i, j);
  };
  return detail::restated(experience,
                          {.paid = detail::restated(paid, amount, note), .closed = counts});
}

/// An estimator that adjusts its data first, so that a backtest adjusts them as at its cut:
///
///     const auto restate = [](const Experience& one) { return adjust_case_adequacy(one, 0.05); };
///     const Adjusted estimator{on_incurred(Mack{}), restate};
template <std::copy_constructible E, std::invocable<Experience> Adjust>
struct Adjusted {
  E estimator;
  Adjust adjust;

  [[nodiscard]] auto fit(const Experience& experience) const {
    return fit_experience(estimator, adjust(experience));
  }
};

template <class E, class Adjust>
Adjusted(E, Adjust) -> Adjusted<E, Adjust>;

}  // namespace runoff

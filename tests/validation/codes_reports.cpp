#include "support/checks.hpp"
#include "support/raised.hpp"
#include "support/samples.hpp"

namespace {

/// A sound square and one more segment, both cut back by three diagonals.
template <class E>
Remarks on_backtest_with(const E& estimator, const Triangle<Incremental>& other) {
  const Portfolio<Incremental> lines(
      {{"sound", random_triangle(4, 4, 1, 20, 4)}, {"other", other}});
  return backtest(estimator, lines, {.diagonals = 3}).remarks;
}

Remarks on_zeros() {
  return on_backtest_with(Mack{}, {{0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}});
}

Remarks on_search_that_fails() {
  const auto paid = random_triangle(5, 5, 1);
  const Structure straight{.origin = Trend{}};
  detail::StructureFit first{project(LogNormal{}.with(straight), paid).regression()};
  bool started = false;
  const auto fit_once = [&](const Structure& /*structure*/) {
    if (std::exchange(started, true)) throw FitError("it has no estimate.");
    return first;
  };
  return detail::search_breaks(fit_once, paid.axes(), straight, {}).remarks;
}

Remarks on_short_history() {
  static const Remarks remarks = calibrate(Book(random_portfolio(10, 5, 1))).remarks;
  return remarks;
}

const Raisers reports_raisers{
    {Code::first_method_failed,
     [] {
       const Triangle<Incremental> refunded{{5, 3, 1}, {6, -2}, {7}};
       return Review(refunded).add("logs", Glm{Gamma{}}).remarks();
     }},
    {Code::unscored_segments,
     [] {
       return on_backtest_with(Glm{Gamma{}},
                               {{5, -1, 2, 1}, {6, 3, 2, 1}, {7, 3, 2, 1}, {8, 3, 2, 1}});
     }},
    {Code::scored_on_moments,
     [] {
       const SimulationOptions one_year{.horizon = Horizon::one_year};
       const auto test = backtest(Mack{}, random_triangle(6, 6, 1), {.simulation = one_year});
       return test.segments[0].value().remarks;
     }},
    {Code::zero_outcomes, on_zeros},
    {Code::missing_percentiles, on_zeros},
    {Code::breaks_passed_over, on_search_that_fails},
    {Code::few_outcomes, on_short_history},
    {Code::short_outcomes, on_short_history}};

}  // namespace

#include <runoff/core/arithmetic.hpp>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/settlement_rate.hpp>
#include <runoff/io/draw_tables.hpp>
#include <runoff/io/risk_tables.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/compound.hpp>
#include <runoff/risk/discount.hpp>
#include <runoff/risk/draws.hpp>
#include <runoff/risk/grid_distribution.hpp>
#include <runoff/risk/ladder_model.hpp>
#include <runoff/risk/one_year.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <runoff/risk/sample.hpp>
#include <runoff/risk/simulate.hpp>
#include <runoff/risk/simulate_portfolio.hpp>
#include <runoff/risk/simulation_options.hpp>

#include "expect.hpp"

namespace released {
namespace {

static_assert(LossDistribution<Sample> && LossDistribution<Approximation> &&
              LossDistribution<GridDistribution>);
static_assert(LadderFit<MackFit<>> && LadderFit<FactorFit<>> && !LadderFit<GlmFit<>>);
static_assert(SimulatedFit<MackFit<>> && SimulatedFit<ChainLadderFit<>> &&
              SimulatedFit<GlmFit<float>> && SimulatedFit<LogNormalFit<>> &&
              SimulatedFit<SettlementRateFit<>> && SimulatedFit<FactorFit<>> &&
              !SimulatedFit<Forecast<>>);

/// Whether the mean of 256 draws is within five standard errors of the fit's reserve.
template <class F>
bool draws_centre_on_fit(const F& fit) {
  const Sample draws = simulate(fit, {.replicates = 256}).total();
  return is_within(draws.mean(), summary(fit).total.reserve, 5 * draws.deviation() / 16);
}

const Case risk_simulation("simulation", [] {
  const auto lines = three_lines();
  const auto& paid = lines[0].triangle;
  EXPECT(draws_centre_on_fit(ChainLadder{}.fit(paid)) && draws_centre_on_fit(Mack{}.fit(paid)));
  EXPECT(draws_centre_on_fit(Glm{OverdispersedPoisson{}}.fit(paid)) &&
         draws_centre_on_fit(Glm{Gamma{}}.fit(paid)));
  EXPECT(draws_centre_on_fit(LogNormal{}.fit(paid)) &&
         draws_centre_on_fit(fit_portfolio(Mack{}, lines)));
  EXPECT(draws_centre_on_fit(Credibility{}.fit(lines)) &&
         draws_centre_on_fit(Multivariate{}.fit(lines)));

  const auto fit = Mack{}.fit(four_years());
  SimulationOptions options{
      .replicates = 256, .seed = 7, .threads = 2, .keep = {.cash_flows = true}};
  const Draws all = simulate(fit, options);
  EXPECT(all.replicates() == 256 && all.seed() == 7 && all.first_replicate() == 0 &&
         all.degenerate() == 0);
  EXPECT(all.origins() == 4 && all.periods() == 3 && all.method() == "mack" &&
         !all.conventions().empty() && !all.notes().empty());
  EXPECT(agrees(all.origin(1).mean() + all.origin(2).mean() + all.origin(3).mean(),
                summary(all).total.reserve));
  EXPECT(agrees(cash_flow(all).periods[0].reserve, all.period(1).mean()));
  options.replicates = 128;
  options.threads = 1;
  const Draws first = simulate(fit, options);
  options.first_replicate = 128;
  EXPECT(join(first, simulate(fit, options)).total().quantile(0.9) == all.total().quantile(0.9));

  const QuantileSummary table = quantile_summary(all, {0.5});
  EXPECT(table.total == all.total().quantiles(table.probabilities) && table.origins.size() == 4);
  EXPECT(table.moments.total.se == all.total().deviation() && table.replicates == 256 &&
         table.degenerate == 0 && !table.by_segment);
  EXPECT(to_table(table).rows() == 5 &&
         holds(printed(to_json(quantile_summary(all))), "\"0.995\""));
  std::ostringstream file;
  write_csv(file, all);
  EXPECT(holds(file.str(), "total"));
  EXPECT(throws<Cancelled>(
      [&] { return simulate(fit, {.progress = [](double /*done*/) { return false; }}); }));
  EXPECT(throws<OptionError>([&] { return simulate(fit, {.replicates = -1}); }));
});

const Case risk_measures("risk measures", [] {
  const std::vector<double> values{5, 1, 4, 2, 3};
  const Sample sample(values);
  EXPECT(sample.size() == 5 && sample.values().size() == 5 && sample.mean() == 3 &&
         agrees(sample.deviation(), std::sqrt(2.5)));
  EXPECT(sample.quantile(0.5) == 3 && agrees(sample.tail_value_at_risk(0.6), 4.5) &&
         sample.exceedance(3.5) == 0.4);
  EXPECT(sample.quantile_error(0.5) > 0 && risk_adjustment(sample, 0.5) == 0 &&
         risk_table(sample, {0.5, 0.75}).rows() == 2);

  const Approximation exponential(2, 2, ApproximationLaw::gamma);
  EXPECT(exponential.mean() == 2 && exponential.deviation() == 2 &&
         agrees(exponential.exceedance(2), std::exp(-1)));
  EXPECT(agrees(exponential.tail_value_at_risk(0.9), exponential.quantile(0.9) + 2));
  EXPECT(agrees(
      Approximation(Reserve<>{.reserve = 4, .se = 3}, ApproximationLaw::log_normal).quantile(0.5),
      3.2));
  EXPECT(agrees(boost::math::median(log_normal_with(4, 3)), 3.2));
  const Interval range = log_normal_interval(4, 3, 0.9);
  EXPECT(agrees(range.lower * range.upper, 3.2 * 3.2));

  const Triangle<Incremental> counts{{30, 22, 7}, {26, 33}, {37}};
  const Triangle<Average> sizes{{5, 7, 6}, {6, 7}, {8}};
  const auto fit =
      Collective{Glm{Poisson{}}, Glm{Gamma{}}, {SeverityOf::one_claim}}.fit(counts, sizes);
  const CompoundDistribution exact = compound_distribution(fit, CompoundOptions{.points = 4096});
  const GridDistribution& grid = exact.total;
  const GridError error = grid.error();
  EXPECT(is_within(grid.mean(), total(fit).reserve, error.amount) &&
         is_within(grid.deviation(), total(fit).process_se.value(), error.amount));
  EXPECT(is_within(grid.exceedance(grid.quantile(0.9)), 0.1, error.probability + 1e-9) &&
         grid.tail_value_at_risk(0.9) > grid.quantile(0.9));
  EXPECT(agrees(exact.origins.at(1).chance_of_zero(), std::exp(-fit.frequency().expected(1, 2))) &&
         !exact.notes.empty());
  EXPECT(simulate(fit, {.replicates = 64}).replicates() == 64);
});

const Case risk_time("discounting, the one-year view and margins", [] {
  const auto fit = Mack{}.fit(four_years());
  const Discount curve{.rates = {0.21}, .timing = 0.5};
  const DiscountedFit<MackFit<>> present = discounted(fit, curve);
  EXPECT(agrees(curve.factor(0.5), 1 / 1.1) &&
         agrees(summary(present).origins[1].se, summary(fit).origins[1].se.value() / 1.1));

  const OneYearView view = one_year_view(fit, 3);
  const OneYearView::Line& line = view.total;  // The years' variances add up to Mack's.
  EXPECT(line.label == "total" &&
         agrees(std::hypot(line.next_year().value(), line.se.at(1), line.se.at(2)), four_years_se));
  Table table = to_table(summary(fit));
  EXPECT(add_one_year(table, view).columns().back().key == "one_year_se" &&
         to_table(view).rows() == view.origins.size() + 1);

  const RiskMargin margin = risk_margin(fit, {.capital = 100});
  EXPECT(agrees(margin.reserves.at(0), four_years_reserve) && agrees(margin.capitals.at(0), 100) &&
         to_table(margin).rows() == 3);
  EXPECT(agrees(margin.margin,
                0.06 * (margin.capitals[0] + margin.capitals.at(1) + margin.capitals.at(2))));
});

}  // namespace
}  // namespace released

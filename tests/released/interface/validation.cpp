#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/io/heat_maps.hpp>
#include <runoff/io/plots.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/report.hpp>
#include <runoff/validation/backtest.hpp>
#include <runoff/validation/break_search.hpp>
#include <runoff/validation/claims_simulator.hpp>
#include <runoff/validation/diagnostics.hpp>
#include <runoff/validation/mack_tests.hpp>
#include <runoff/validation/model_tests.hpp>
#include <runoff/validation/predictor_study.hpp>
#include <runoff/validation/review.hpp>
#include <runoff/validation/study_model.hpp>

#include "expect.hpp"

namespace released {
namespace {

const Case validation_diagnostics("diagnostics", [] {
  const auto paid = paper();
  const Glm straight{Gamma{}, {.structure = {.origin = Trend{}, .lag = Trend{}}}};
  const auto smaller = straight.fit(paid);
  const auto larger = Glm{Gamma{}}.fit(paid);
  const NestedTest nested = nested_test(smaller, larger);
  EXPECT(agrees(nested.deviance_drop, smaller.deviance().value() - larger.deviance().value()));
  EXPECT(nested.chi_squared.degrees_of_freedom == 14 &&
         nested.p_value() == nested.f.value().p_value);
  const TestResult goodness = goodness_of_fit(larger, 1.0);
  EXPECT(agrees(goodness.statistic, larger.deviance()) && goodness.degrees_of_freedom == 28);
  const InformationCriteria criteria = information_criteria(larger).value();
  EXPECT(criteria.parameters == 18 && agrees(criteria.aic, 36 - (2 * criteria.log_likelihood)));
  EXPECT(agrees(criteria.bic - criteria.aic, 18 * (std::log(45) - 2)));
  EXPECT(information_criteria(LogNormal{}.fit(paid)).value().parameters == 18 &&
         statistics_table(larger).rows() > 0);

  const BreakSearch search = find_breaks(straight, paid, {.significance = 0.05, .most_breaks = 1});
  const SearchStep& step = search.steps.at(0);
  EXPECT(step.action == SearchStep::Action::added && step.axis == "lag" && step.p_value < 0.05);
  EXPECT(std::get<Trend>(search.structure.lag).breaks.at(0) == step.label &&
         step.deviance < smaller.deviance());
  EXPECT(to_table(search).rows() == search.steps.size() && search.notes.empty());

  const Residuals residuals = standardised_residuals(larger, ResidualKind::pearson);
  const CellResidual& corner = residuals.cells.front();
  EXPECT(residuals.axes == paid.axes() && corner.cell == Cell{0, 0} &&
         (corner.residual > 0) == (corner.fitted < 1592));
  const std::vector<QuantilePair> pairs = normal_quantiles(residuals);
  EXPECT(agrees(pairs.front().normal, -pairs.back().normal) &&
         pairs.front().residual < pairs.back().residual);
  EXPECT(to_table(standardised_residuals(Mack{}.fit(paid))).rows() == 35);

  const LinkRatios ratios(cumulative(paid), DevelopmentOptions{});
  const RankTest ranks = calendar_year_test(ratios).value();
  EXPECT(agrees(ranks.z(), (ranks.statistic - ranks.expected) / std::sqrt(ranks.variance)));
  EXPECT(agrees(ranks.p_value(), std::erfc(std::abs(ranks.z()) / std::sqrt(2))));
  EXPECT(factor_correlation_test(ratios).value().expected == 0 &&
         rank_test_table(ratios).rows() == 2);

  const std::vector<ActualAndExpected> lines = actual_against_expected(
      ChainLadder{}, Triangle<Cumulative>{{100, 150, 165}, {200, 320}, {400}});
  EXPECT(lines.at(0).label == "2" && lines[0].actual == 120 && agrees(lines[0].expected, 100) &&
         !lines[0].se);
  EXPECT(to_table(lines).rows() == 2);

  for (const auto axis :
       {ResidualAxis::origin, ResidualAxis::lag, ResidualAxis::calendar, ResidualAxis::fitted})
    EXPECT(holds(plot_residuals(residuals, axis), "<svg"));
  EXPECT(holds(plot_normal_quantiles(residuals), "<svg") &&
         holds(plot_link_ratios(ratios), "<svg") && holds(plot_triangle(paid), "<svg"));
});

const Case validation_backtests("backtests", [] {
  const Backtest test =
      backtest(Mack{}, Triangle<Cumulative>{{100, 150}, {200, 320}, {400, 500}}, {.diagonals = 1});
  const BacktestScore& score = test.segments.at(0).value();
  EXPECT(test.method == "mack" && test.diagonals == 1 && test.failed == 0);
  EXPECT(score.latest == 870 && agrees(score.outcome - score.estimate, 500 - (400 * 470.0 / 300)));
  EXPECT(agrees(test.mape, std::abs(score.relative_error.value())) && score.se > 0 &&
         score.percentile < 50);
  EXPECT(!score.conventions.empty());
  static_assert(std::same_as<decltype(score.notes), Notes> &&
                std::same_as<decltype(test.notes), Notes>);

  const Backtest all =
      backtest(Mack{}, three_lines(), {.simulation = SimulationOptions{.replicates = 64}});
  EXPECT(all.ks > 0 && all.ks_critical > 0 && to_table(all).rows() == 3 &&
         statistics_table(all).rows() > 0);
  EXPECT(holds(printed(to_json(all)), "\"mape\"") && agrees(distance_from_uniform({10, 100}), 40));
});

const Case validation_simulators("simulated claims and the predictor study", [] {
  const auto fixed = [](double value) -> ClaimLaw {
    return [=](Stream& /*stream*/) { return value; };
  };
  const ClaimHistory history =
      simulate_claims({.months = 12, .gap = fixed(100), .delay = fixed(70), .size = fixed(5)}, 1);
  const Claim& claim = history.claims().at(0);
  EXPECT(claim.occurred == 100 && claim.reported == 170 && claim.amount == 5 &&
         history.ibnr() == 5);
  EXPECT(history.amounts(Grain::year).at(0, 0) == 10 && history.counts(Grain::year).at(0, 0) == 2);
  EXPECT(ClaimHistory({{1, 2 * ClaimHistory::days_a_month, 7}}, {2000, 1}, 1).ibnr() == 7);
  Stream stream(1);
  EXPECT(is_within(gamma_law(10'000, 100)(stream), 100, 5));  // Five deviations.

  EXPECT(agrees(calibrate_step({1, 2, 3}, 1).factor.variance, 1));
  const StudyModel model = calibrate_study(three_lines());
  const StudyResult result = study_predictors(model, {.replicates = 200, .threads = 1});
  const MonteCarloEstimate blp = result.blp.factors.at(0);
  EXPECT(is_within(blp.value, result.blp_factor_theory.at(0), 5 * blp.error));
  for (const PredictorErrors& errors : {result.classical, result.blup, result.eblup})
    EXPECT(errors.portfolio && errors.segments.size() == 3 && errors.origins.size() == 6);
});

const Case validation_reviews("reviews", [] {
  const auto paid = four_years();
  const ReviewOptions options{.simulation = {.replicates = 64}, .margin = {.discount = {{0.03}}}};
  Review own(paid, options);
  own.add("Mack", Mack{}).add_usual_methods(DevelopmentOptions{});
  const Review::Lead& lead = own.lead().value();
  EXPECT(own.methods().at(0).name == "Mack" && agrees(lead.summary.total.se, four_years_se));
  EXPECT(agrees(lead.cash_flow.total.reserve, four_years_reserve) &&
         lead.discounted.value().reserve < four_years_reserve);
  EXPECT(lead.one_year && lead.margin.result && lead.latest_diagonal.result &&
         own.residuals().result);
  EXPECT(own.increments() == incremental(paid) && own.link_ratios().triangle() == paid);
  EXPECT(own.margin_options().discount.rates.at(0) == 0.03 &&
         own.draws().value().replicates() == 64);
  const CurvePoint last = development_curves(Mack{}.fit(paid)).at(3).back();
  EXPECT(last.lag == 3 && agrees(last.amount, lead.summary.origins[3].ultimate) &&
         agrees(last.se, lead.summary.origins[3].se));

  EXPECT(holds(plot_development(paid, lead.curves), "<svg") &&
         holds(plot_cash_flow(lead.cash_flow), "<svg"));
  EXPECT(holds(plot_reserves(lead.summary.origins, "By origin"), "By origin"));
  EXPECT(holds(plot_distribution(own.draws().value().total()), "<svg"));
  EXPECT(holds(to_html(review(paid, options), "Motor"), "<title>Motor") &&
         holds(to_html(own), "Reserve report"));
  EXPECT(holds(to_html(to_table(lead.summary)), "<table"));
});

}  // namespace
}  // namespace released

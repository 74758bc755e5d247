#include <runoff/core/arithmetic.hpp>
#include <runoff/core/conversions.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/collective.hpp>
#include <runoff/estimators/credibility.hpp>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/multivariate.hpp>
#include <runoff/estimators/pattern.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/estimators/regression_fit.hpp>
#include <runoff/estimators/settlement_rate.hpp>
#include <runoff/estimators/structure.hpp>
#include <runoff/estimators/tail.hpp>

#include "expect.hpp"

namespace released {
namespace {

static_assert(StochasticEstimator<Mack, Triangle<Cumulative, float>> &&
              !Estimator<Mack, Triangle<Average>>);
static_assert(!StochasticEstimator<ChainLadder, Triangle<Cumulative>>);
static_assert(JointEstimator<Credibility, Portfolio<Incremental>> &&
              !JointEstimator<Mack, Portfolio<Incremental>>);
static_assert(std::derived_from<MackFit<>, ChainLadderFit<>> &&
              std::derived_from<CredibilityFit<>, FactorFit<>> &&
              std::derived_from<GlmFit<>, RegressionFit<>> &&
              std::derived_from<LogNormalFit<>, RegressionFit<>> &&
              std::derived_from<BornhuetterFerguson, Benktander>);

const Case estimators_ladder("chain ladder and Mack", [] {
  const auto paid = four_years();
  const ChainLadderFit<> ladder = ChainLadder{}.fit(paid);
  const DevelopmentStep<>& step = ladder.steps().front();
  EXPECT(agrees(step.factor, 5000.0 / 3300) && step.average == ladder.factors()[0]);
  EXPECT(step.source == FactorSource::estimated && step.weight == 3300 &&
         step.gross_weight == 3300 && step.ratios == 3);
  EXPECT(ladder.triangle() == paid && !ladder.tail().present() &&
         ladder.method() == "chain-ladder");
  EXPECT(ladder.notes().empty() && !ladder.conventions().empty());

  const LinkRatios<>& ratios = ladder.link_ratios();
  EXPECT(ratios.origins() == 4 && ratios.steps() == 3 && ratios.used(0, 0) && ratios(0, 0) == 1.5);
  EXPECT(ratios.triangle() == paid && ratios.averaging() == Averaging::volume &&
         ratios.notes().empty());
  EXPECT(ratios.weight(4) == 4 && ratios.unit_variance(4) == 4 && ratios.step_label(0) == "12-24");
  int visits = 0;
  ratios.for_each(0, [&](auto... /*ratio*/) { ++visits; });
  EXPECT(visits == 3);

  const auto judged = ChainLadder{
      {.averaging = Averaging::simple,
       .exclude = {.origins = {"2021"}},
       .selected = {{"36", 1.02}},
       .tail = {.factor =
                    1.1}}}.fit(paid);
  EXPECT(agrees(judged.factors()[0], 1.525) &&
         judged.steps().at(2).source == FactorSource::selected &&
         judged.steps().at(3).source == FactorSource::tail);
  EXPECT(agrees(fitted_tail({1.8, 1.4, 1.2}, TailCurve::exponential, 2), 1.1 * 1.05));
  EXPECT(agrees(fitted_tail({2, 1.25, 1 + (1.0 / 9)}, TailCurve::inverse_power, 1), 1.0625));

  const MackFit<> mack = Mack{{.last_sigma = LastSigma::log_linear}}.fit(paper());
  EXPECT(is_within(total(mack).reserve, paper_reserve, 1e-3) &&
         is_within(total(mack).se, 12565.238, 1e-3));
  EXPECT(agrees(mack.factor_se(0), mack.sigma(0).value() / std::sqrt(mack.steps()[0].weight)));
  EXPECT(is_within(total(Mack{}.fit(paid)).se, four_years_se, 1e-6));

  // A float has seven digits, and a variance loses two in its differences.
  const Summary<float> single = summary(Mack{}.fit(cast<float>(paid)));
  EXPECT(agrees(single.total.reserve, four_years_reserve, 1e-5) &&
         agrees(single.total.se, four_years_se, 1e-4));
});

const Case estimators_priors("expected-loss methods", [] {
  const auto paid = four_years();
  const OriginValues premiums{{2300, 2500, 2700, 2900}};
  const Pattern pattern = Pattern::from_factors({2, 1.25, 1}, 1, {"12", "24", "36", "48"});
  const ExpectedLossFit<> prior =
      BornhuetterFerguson{{.premiums = premiums, .loss_ratio = 0.5, .pattern = pattern}}.fit(paid);
  EXPECT(agrees(total(prior).reserve, (0.2 * 1350) + (0.6 * 1450)));
  EXPECT(agrees(prior.developed()[3], 0.4) && prior.expected_ultimates()[3] == 1450);
  // Repeated often enough, Benktander's step reaches chain ladder.
  EXPECT(
      agrees(total(Benktander{{.loss_ratio = 0.5, .iterations = 50}}.fit(paid, premiums)).reserve,
             four_years_reserve));
  EXPECT(agrees(total(CapeCod{{.pattern = pattern}}.fit(paid, premiums)).reserve,
                6640.0 / 8120 * 2280));
  EXPECT(agrees(total(CapeCod{{.premiums = premiums, .decay = 0}}.fit(paid)).reserve,
                four_years_reserve));
  EXPECT(agrees(pattern_of(ChainLadder{}.fit(paid)).developed[2], 1650.0 / 1700));
  EXPECT(agrees(pattern_of(Glm{OverdispersedPoisson{}}.fit(paid)).developed[2], 1650.0 / 1700));

  const SettlementRate bayes{{.chains = 2, .draws = 50, .least_effective_draws = 1}};
  const SettlementRateFit<> posterior = bayes.fit(paid, premiums);
  const SettlementMixing& mixing = posterior.mixing();
  EXPECT(std::abs(posterior.rate()) < 0.25);  // Five deviations of its prior.
  EXPECT(mixing.largest_r_hat() ==
         (std::max)({mixing.total.r_hat, mixing.rate.r_hat, mixing.variance.r_hat}));
  EXPECT(posterior.variance(posterior.forecast().total_weights()).value().process > 0);
  EXPECT(throws<Error>([&] { return SettlementRate{}.fit(paid); }));
});

const Case estimators_regressions("GLMs and log-normal regression", [] {
  const Glm odp{OverdispersedPoisson{}};
  const GlmFit<> fit = odp.fit(paper());
  EXPECT(is_within(total(fit).reserve, paper_reserve, 1e-3) && agrees(fit.expected(8, 0), 8246));
  EXPECT(fit.family() == odp.family() && fit.link() == odp.options().link &&
         fit.convergence().converged);
  EXPECT(fit.cells().size() == 45 && fit.degrees_of_freedom() == 28 && fit.aliased().empty());
  EXPECT(agrees(fit.leverages().sum(), 17) &&
         agrees(fit.cell_variance(8, 1), fit.dispersion().value() * fit.expected(8, 1)));
  EXPECT(agrees(fit.residuals(ResidualKind::deviance).square().sum(), fit.deviance()));
  const Coefficient intercept = fit.coefficients().front();
  EXPECT(intercept.term == "intercept" && intercept.estimate == fit.regression().estimates[0] &&
         intercept.se == fit.regression().se(0));
  EXPECT(!fit.power_estimate() && !fit.origin_variance());
  const Structure centred{.origin = Factor{Coding::sum_to_zero}};
  EXPECT(centred.two_factors() && Structure{}.is_chain_ladder());
  EXPECT(agrees(total(odp.with(centred).fit(paper())).se, total(fit).se));
  EXPECT(
      agrees(total(odp.fit(cast<float>(paper()))).reserve, paper_reserve, 1e-5));  // Sums in float.
  EXPECT(agrees(Glm{Gamma{}, {.random_origins = RandomEffects{.variance = 0.1}}}
                    .fit(paper())
                    .origin_variance(),
                0.1));
  const PowerEstimate power = Glm{Tweedie{}}.fit(four_years()).power_estimate().value();
  EXPECT(power.lower <= power.power && power.power <= power.upper);
  EXPECT(throws<FitError>(
      [] { return Glm{Gamma{}}.fit(Triangle<Incremental>{{1, 2, -3}, {1, 2}, {1}}); }));

  const LogNormalFit<> logs = LogNormal{}.with({}).fit(paper());
  EXPECT(logs.correction() == Correction::finney &&
         LogNormal{}.options().correction == Correction::finney);
  EXPECT(is_within(total(logs).reserve, 32573.274, 1e-3) &&
         is_within(total(logs).parameter_se, 10468.146, 1e-3));
  EXPECT(agrees(logs.cell_variance(8, 1),
                logs.variance(logs.forecast().cell_weights(8, 1)).value().process));
  EXPECT(is_within(total(LogNormal{{Correction::none}}.fit(paper())).reserve, 32936.995, 1e-3));
  EXPECT(is_within(total(LogNormal{{Correction::plug_in}}.fit(paper())).reserve, 38810.721, 1e-3));
});

const Case estimators_collective("the collective model", [] {
  const auto counts = paper();
  const Triangle<Average> sizes = counts * 5 / counts;
  const Collective model{Glm{Poisson{}}, Glm{Gamma{}}, {.severity = SeverityOf::one_claim}};
  const CollectiveFit<GlmFit<>, GlmFit<>> fit = model.fit(counts, sizes);
  EXPECT(agrees(total(fit).reserve, 5 * paper_reserve) &&
         agrees(total(fit).se, 5 * total(fit.frequency()).se.value()));
  EXPECT(agrees(fit.severity().expected(8, 8), 5) &&
         fit.options().severity == SeverityOf::one_claim);
  EXPECT(agrees(total(model.fit(counts, counts * 5)).reserve, 5 * paper_reserve));
  EXPECT(agrees(Glm{Gamma{}}.fit(sizes, counts).expected(8, 8), 5));
});

const Case estimators_portfolios("portfolios", [] {
  const auto lines = three_lines();
  const PortfolioFit<MackFit<>> apart = fit_portfolio(Mack{}, lines, {.threads = 2});
  const PortfolioSummary<> result = summary(apart, Execution{1});
  double squares = 0;
  for (const auto& one : apart.segments) squares += std::pow(total(one.value()).se.value(), 2);
  EXPECT(agrees(result.total.se, std::sqrt(squares)) && !apart.between && result.left_out.empty());
  EXPECT(result.method == "mack" && result.segments.size() == 3 && !result.conventions.empty());
  EXPECT(!apart.notes.empty() && !result.notes.empty());
  static_assert(std::same_as<decltype(apart.between), PortfolioFit<MackFit<>>::Covariance> &&
                std::same_as<PortfolioFit<MackFit<>>::Real, double>);

  const PortfolioFit<CredibilityFit<>> shrunk = Credibility{}.fit(lines);
  const CredibilityStep& step = shrunk.segments[0].value().steps().front();
  EXPECT(agrees(step.factor,
                (step.weight * step.own.value()) + ((1 - step.weight) * step.collective)));
  EXPECT(step.within > 0 && step.between > 0 && step.collective_variance > 0);
  const Credibility given{{.collective_factors = {1.5, 1.1, 1},
                           .between_variances = {0, 0, 0},
                           .within_variances = {1, 1, 1}}};
  EXPECT(agrees(total(given.fit(four_years())).reserve, 174 + 845));

  const MultivariateFit<> joint = Multivariate{}.fit(lines, {.threads = 1});
  const JointStep& first = joint.steps.front();
  EXPECT(first.joint && first.factors[1] == joint.segments[1].value().factors()[0] &&
         agrees(first.correlation(1, 1), 1));
  EXPECT(first.covariance && first.factor_covariance);
  const FactorFit<> alone = Multivariate{{.last_sigma = LastSigma::mack}}.fit(four_years());
  const auto mack = Mack{}.fit(four_years());
  EXPECT(agrees(total(alone).se, four_years_se) && agrees(alone.sigma(0), mack.sigma(0)) &&
         agrees(alone.factor_se(0), mack.factor_se(0)));
});

}  // namespace
}  // namespace released

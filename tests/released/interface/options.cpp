// Every field of the options, by name and by position. A field put anywhere but at the end moves
// the last value of a positional list to another field.
#include <runoff/runoff.hpp>

#include "expect.hpp"

namespace released {
namespace {

bool go_on(double /*fraction*/) { return true; }

const Case options_of_data("options of data", [] {
  const Timeline timeline{{Month(2024, 1)}, 3, 3, 2};
  EXPECT(timeline.first_age == 2 && Labels{{"a"}, {"b"}, timeline, 3}.lag_months == 3);
  EXPECT(Grains{Grain::year, Grain::quarter, 4}.fiscal_start == 4);
  EXPECT(Cell{.origin = 1, .lag = 2} == Cell{1, 2} && Variance<>{1, 2}.parameter == 2 &&
         WeightedCell<>{1, 2, 3}.weight == 3);
  const OriginValues values{.values = {1}, .origins = {"a"}, .notes = {"n"}};
  EXPECT(OriginValues{{1}, {"a"}, {"n"}}.notes == values.notes);
  EXPECT(Segment<Cumulative>{.name = "a", .triangle = four_years(), .premiums = values}
             .premiums.values == Segment<Cumulative>{"a", four_years(), values}.premiums.values);
  EXPECT(Reserve<>{"a", 1, 2, 3, 4, 5, 6}.parameter_se == 6);
  EXPECT(Summary<>{"m", {}, {}, {}, {"n"}}.notes.size() == 1 &&
         CashFlow<>{{}, {"t"}}.total.label == "t");

  const Dialect dialect{.delimiter = ';',
                        .decimal = DecimalMark::comma,
                        .date_order = DateOrder::day_first,
                        .code_page = 1250};
  EXPECT(Dialect{';', DecimalMark::comma, DateOrder::day_first, 1250}.code_page ==
         dialect.code_page);
  EXPECT(RowFilter{"c", "t"}.text == RowFilter{.column = "c", .text = "t"}.text);
  EXPECT(ReadOptions{"o",
                     "l",
                     "v",
                     "s",
                     "p",
                     {},
                     Grain::year,
                     Grain::month,
                     1,
                     4,
                     Month(2024, 3),
                     1,
                     Dash::zero,
                     false,
                     dialect}
             .dialect.code_page == ReadOptions{.origin = "o",
                                               .lag = "l",
                                               .value = "v",
                                               .segment = "s",
                                               .premium = "p",
                                               .where = {},
                                               .grain = Grain::year,
                                               .lag_grain = Grain::month,
                                               .lag_months = 1,
                                               .fiscal_start = 4,
                                               .valuation = Month(2024, 3),
                                               .cut_back = 1,
                                               .dash = Dash::missing,
                                               .detect_filled_future = false,
                                               .dialect = dialect}
                                       .dialect.code_page);
  EXPECT(ReadValuesOptions{"c", dialect}.dialect.code_page ==
         ReadValuesOptions{.column = "c", .dialect = dialect}.dialect.code_page);
});

const Case options_of_estimators("options of estimators", [] {
  const CellLabel cell{.origin = "a", .lag = "b"};
  const Exclusions exclude{.link_ratios = {cell},
                           .cells = {cell},
                           .origins = {"a"},
                           .diagonals = {"d"},
                           .latest_diagonals = 5};
  EXPECT(CellLabel{"a", "b"}.lag == "b" &&
         Exclusions{{cell}, {cell}, {"a"}, {"d"}, 5}.latest_diagonals == 5 && !exclude.empty());
  const Tail tail{
      .factor = 1.1, .curve = TailCurve::exponential, .periods = 3, .se = 0.1, .sigma = 2};
  EXPECT(Tail{1.1, TailCurve::exponential, 3, 0.1, 2}.sigma == 2);
  const SelectedFactor selected{.lag = "12", .factor = 2};
  const DevelopmentOptions development{.averaging = Averaging::regression,
                                       .exclude = exclude,
                                       .drop_high = 1,
                                       .drop_low = 1,
                                       .selected = {selected},
                                       .tail = tail};
  EXPECT(SelectedFactor{"12", 2}.factor == 2 &&
         DevelopmentOptions{Averaging::simple, exclude, 1, 1, {selected}, tail}.tail.present());
  EXPECT(
      MackOptions{LastSigma::mack, development}.development.drop_low ==
      MackOptions{.last_sigma = LastSigma::mack, .development = development}.development.drop_low);
  EXPECT(DevelopmentStep<>{1, FactorSource::assumed, 1, 2, 3, 4}.ratios == 4 &&
         DevelopmentStep<>{}.source == FactorSource::undefined);

  const OriginValues values{{1, 2}};
  const Pattern pattern{.developed = {1}, .lags = {"12"}, .notes = {"n"}};
  EXPECT(Pattern{{1}, {"12"}, {"n"}}.notes == pattern.notes);
  EXPECT(
      BornhuetterFergusonOptions{values, values, 0.7, pattern, development}.development.drop_low ==
      BornhuetterFergusonOptions{.priors = values,
                                 .premiums = values,
                                 .loss_ratio = 0.7,
                                 .pattern = pattern,
                                 .development = development}
          .development.drop_low);
  EXPECT(BenktanderOptions{values, values, 0.7, pattern, development, 3}.iterations ==
         BenktanderOptions{.priors = values,
                           .premiums = values,
                           .loss_ratio = 0.7,
                           .pattern = pattern,
                           .development = development,
                           .iterations = 3}
             .iterations);
  EXPECT(CapeCodOptions{values, 0.5, 0.1, pattern, development}.development.drop_low ==
         CapeCodOptions{.premiums = values,
                        .decay = 0.5,
                        .trend = 0.1,
                        .pattern = pattern,
                        .development = development}
             .development.drop_low);
  EXPECT(CredibilityOptions{WithinVariance::own, {1}, {2}, {3}, exclude, tail}.tail.sigma ==
         CredibilityOptions{.within = WithinVariance::pooled,
                            .collective_factors = {1},
                            .between_variances = {2},
                            .within_variances = {3},
                            .exclude = exclude,
                            .tail = tail}
             .tail.sigma);
  EXPECT(MultivariateOptions{LastSigma::mack, exclude}.exclude.origins ==
         MultivariateOptions{.last_sigma = LastSigma::mack, .exclude = exclude}.exclude.origins);
  EXPECT(SettlementRateOptions{values, exclude, 2, 50, 10, 7, go_on}.progress &&
         SettlementRateOptions{.premiums = values,
                               .exclude = exclude,
                               .chains = 2,
                               .draws = 50,
                               .least_effective_draws = 10,
                               .seed = 7,
                               .progress = go_on}
             .progress);
  EXPECT(CollectiveOptions{}.severity == SeverityOf::cell_average);
  EXPECT(Execution{2, go_on}.progress &&
         Execution{.threads = 2, .progress = Progress(go_on)}.progress);

  const FutureCalendar future{.continued = false, .rate = 0.1};
  EXPECT(FutureCalendar{false, 0.1}.rate == FutureCalendar::at_rate(0.1).rate &&
         FutureCalendar::trend().continued && !FutureCalendar::level().continued);
  const Structure structure{.origin = Factor{.coding = Coding::corner},
                            .lag = Trend{.breaks = {"24"}},
                            .calendar = Absent{},
                            .future = future,
                            .exposures = values,
                            .last_lag = "48",
                            .tail_lags = 2};
  EXPECT(Structure{Effect{Absent{}}, Hoerl{}, Trend{{"2023"}}, future, values, "48", 2}.tail_lags ==
         2);
  const IrlsOptions irls{.tolerance = 1e-6, .most_iterations = 9, .progress = go_on};
  const RandomEffects random{.law = EffectLaw::gamma,
                             .variance = 1,
                             .dispersion = 2,
                             .dispersion_from = DispersionFrom::pearson};
  EXPECT(IrlsOptions{1e-6, 9, go_on}.progress);
  for (const auto from : {DispersionFrom::deviance, DispersionFrom::moments})
    EXPECT(RandomEffects{EffectLaw::normal, 1, 2, from}.dispersion_from == from);
  const Matrix<> ones = Matrix<>::Ones(2, 2);
  EXPECT(
      GlmOptions{Link::log(), structure, exclude, ones, ones, random, irls}.irls.most_iterations ==
      GlmOptions{.link = Link::log(),
                 .structure = structure,
                 .exclude = exclude,
                 .weights = ones,
                 .offsets = ones,
                 .random_origins = random,
                 .irls = irls}
          .irls.most_iterations);
  EXPECT(LogNormalOptions{Correction::none, structure, exclude, 99, irls}.irls.most_iterations ==
         LogNormalOptions{.correction = Correction::none,
                          .structure = structure,
                          .exclude = exclude,
                          .most_future_cells = 99,
                          .irls = irls}
             .irls.most_iterations);
  EXPECT(Observations{Values::Ones(1), Values::Ones(1), Values::Ones(1)}.offset(0) == 1);
  EXPECT(Convergence{true, 1, 2, 3, 4, 5}.slowest_mean == Convergence{.converged = true,
                                                                      .iterations = 1,
                                                                      .halvings = 2,
                                                                      .last_change = 3,
                                                                      .slowest_row = 4,
                                                                      .slowest_mean = 5}
                                                              .slowest_mean);
  EXPECT(PowerEstimate{1, 2, 3, true, 4, 5}.log_likelihood == PowerEstimate{.power = 1,
                                                                            .lower = 2,
                                                                            .upper = 3,
                                                                            .at_boundary = true,
                                                                            .dispersion = 4,
                                                                            .log_likelihood = 5}
                                                                  .log_likelihood);
  EXPECT(CompoundPoissonGamma{1, 2, 3}.scale == 3 && NegativeBinomial{2}.theta == 2);

  const Variable variable{.column = "c", .kind = Variable::Kind::factor, .cuts = {}, .base = "b"};
  const Term term{.variables = {variable}};
  EXPECT(Variable{"c", Variable::Kind::factor, {}, "b"} == variable &&
         Term{{variable}}.variables == term.variables);
  const RatingOptions rating{.response = "r",
                             .terms = {term},
                             .exposure = "e",
                             .exposure_as = ExposureAs::weight,
                             .family = Gamma{},
                             .cluster = "c",
                             .random = random,
                             .irls = irls,
                             .progress = go_on};
  EXPECT(RatingOptions{"r", {term}, "e", ExposureAs::offset, Gamma{}, "c", random, irls, go_on}
             .progress);
  EXPECT(FrequencySeverityOptions{rating, "c", rating.terms}.severity_terms &&
         FrequencySeverityOptions{.frequency = rating, .cost = "c", .severity_terms = rating.terms}
             .severity_terms);
  EXPECT(Categories{{"a"}, {0}}.codes.size() == 1 &&
         PolicyColumns{{"a"}, {"b"}}.numbers.at(0) == "b");
});

const Case options_of_risk("options of risk and validation", [] {
  const Discount discount{{0.03}, 1};
  const KeptDraws keep{.origins = false, .cash_flows = true};
  EXPECT(discount.timing == 1 && KeptDraws{false, true}.cash_flows &&
         CompoundOptions{64}.points == 64);
  const SimulationOptions simulation{.replicates = 9,
                                     .seed = 2,
                                     .first_replicate = 64,
                                     .threads = 1,
                                     .keep = keep,
                                     .resampling = Resampling::residual,
                                     .scaling = ResidualScaling::leverage,
                                     .process = ProcessLaw::model,
                                     .variance_groups = {"24"},
                                     .horizon = Horizon::one_year,
                                     .discount = discount,
                                     .in_step = true,
                                     .least_denominator = 0.1,
                                     .memory_budget = 1024,
                                     .progress = go_on};
  for (const auto law : {ProcessLaw::poisson, ProcessLaw::residual, ProcessLaw::none})
    EXPECT(SimulationOptions{9,
                             2,
                             64,
                             1,
                             keep,
                             Resampling::parametric,
                             ResidualScaling::degrees_of_freedom,
                             law,
                             {"24"},
                             Horizon::ultimate,
                             discount,
                             true,
                             0.1,
                             1024,
                             go_on}
               .progress);
  const RiskMarginOptions margin{
      .cost_of_capital = 0.1, .confidence = 0.9, .capital = 5, .discount = discount};
  EXPECT(RiskMarginOptions{0.1, 0.9, 5, discount}.discount.timing == 1);
  EXPECT(
      ReviewOptions{{}, simulation, margin}.margin.capital ==
      ReviewOptions{.development = {}, .simulation = simulation, .margin = margin}.margin.capital);
  EXPECT(BacktestOptions{1, simulation, 2, go_on}.progress &&
         BacktestOptions{.diagonals = 1, .simulation = simulation, .threads = 2, .progress = go_on}
             .progress);
  EXPECT(BreakSearchOptions{0.1, 3}.most_breaks == 3);
  for (const auto action :
       {SearchStep::Action::moved, SearchStep::Action::removed, SearchStep::Action::rejected})
    EXPECT(SearchStep{action, "lag", "24", 3, 0.5}.p_value == 0.5);

  const ClaimLaw law = gamma_law(1, 1);
  EXPECT(
      ClaimProcess{{2000, 1}, 12, law, law, law, 9}.most_claims ==
      ClaimProcess{
          .start = {2000, 1}, .months = 12, .gap = law, .delay = law, .size = law, .most_claims = 9}
          .most_claims);
  const Moments moments{.mean = 1, .variance = 2};
  const StudyStep step{
      .factor = moments, .lower = 1, .upper = 2, .ratio_floor = 3, .linear = 4, .quadratic = 5};
  EXPECT(Moments{1, 2}.variance == 2 && StudyStep{moments, 1, 2, 3, 4, 5}.quadratic == 5);
  EXPECT(StudyModel{2, {moments}, {step}}.steps.size() ==
         StudyModel{.origins = 2, .first_column = {moments}, .steps = {step}}.steps.size());
  const StudyPrior prior{.law = StudyPrior::Law::beta, .uniform_share = 0.5};
  EXPECT(StudyPrior{StudyPrior::Law::shifted_gamma, 0.5}.uniform_share == 0.5);
  EXPECT(StudyOptions{prior, 9, 2, 1, go_on}.progress &&
         StudyOptions{.prior = prior, .replicates = 9, .seed = 2, .threads = 1, .progress = go_on}
             .progress);
});

}  // namespace
}  // namespace released

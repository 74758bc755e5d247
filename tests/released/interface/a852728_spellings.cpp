// How a user of a852728 may have spelled its types, concepts and constants.
#include <runoff/runoff.hpp>

#include "shapes.hpp"

namespace released::shapes {

using std::same_as;

static_assert(same_as<BasicBook<>, Book>);
static_assert(same_as<BasicBookSegment<>, BookSegment>);
static_assert(same_as<BasicExperience<>, Experience>);
static_assert(same_as<BasicAdditive<>, Additive>);
static_assert(same_as<BasicCaseOutstanding<>, CaseOutstanding>);
static_assert(same_as<BasicConsensus<>, Consensus>);
static_assert(same_as<BasicDisposalRate<>, DisposalRate>);
static_assert(same_as<BasicDoubleChainLadder<>, DoubleChainLadder>);
static_assert(same_as<BasicMunich<>, Munich>);
static_assert(same_as<BasicPaidIncurred<>, PaidIncurred>);
static_assert(same_as<BasicTailFit<>, TailFit>);
static_assert(same_as<BasicNormalMixture<>, NormalMixture>);
static_assert(same_as<BasicFrequencySeverityTariff<>, FrequencySeverityTariff>);
static_assert(same_as<BasicFrequencySeverity<>, FrequencySeverity>);
static_assert(same_as<BasicRating<>, Rating>);
static_assert(same_as<BasicTariff<>, Tariff>);
static_assert(same_as<BasicCodedDesign<>, CodedDesign>);
static_assert(same_as<BasicDenseDesign<>, DenseDesign>);
static_assert(same_as<BasicTwoWayDesign<>, TwoWayDesign>);
static_assert(same_as<BasicApproximation<>, Approximation>);
static_assert(same_as<BasicReview<>, Review>);

static_assert(same_as<Notes, std::vector<std::string>>);
static_assert(same_as<Conventions, std::vector<Convention>>);
static_assert(same_as<NamedTables, std::vector<NamedTable>>);
static_assert(same_as<AdditiveTriangle, std::variant<Triangle<Cumulative>, Triangle<Incremental>>>);
static_assert(same_as<ExpectedLossRatioOptions, BornhuetterFergusonOptions>);
static_assert(same_as<RowNamer, std::function<std::string(Index)>>);
static_assert(same_as<OptionValues, std::map<std::string, OptionValue, std::less<>>>);
static_assert(same_as<OptionValue, std::variant<bool, int, double, std::string, std::vector<double>,
                                                std::vector<std::string>, std::vector<CellLabel>,
                                                std::vector<SelectedFactor>, OriginValues, Pattern,
                                                std::shared_ptr<const Book>>>);

// A user may keep the reference, or take `begin()` and `end()` from two calls.
template <class... Holders>
constexpr bool lend_notes = (same_as<decltype(a<Holders>().notes()), const Notes&> && ...);
static_assert(lend_notes<Triangle<Cumulative>, Triangle<Incremental>, Triangle<Average>, Forecast<>,
                         Portfolio<Cumulative>, Book, LinkRatios<>, Policies, Tariff>);
static_assert(
    lend_notes<ChainLadderFit<>, MackFit<>, FactorFit<>, ExpectedLossFit<>, ExpectedLossRatioFit<>,
               GlmFit<>, LogNormalFit<>, SettlementRateFit<>, AdditiveFit<>, CaseOutstandingFit<>,
               ClarkFit<>, ConsensusFit<>, DisposalRateFit<>, DoubleChainLadderFit<>,
               InterceptLadderFit<>, MunichFit<>, PaidIncurredFit<>, RescheduledFit<MackFit<>>,
               ElapsedFit<MackFit<>>, BlendFit<MackFit<>, MackFit<>>>);
GIVES(a<Draws>().notes(), Notes);
GIVES(a<FrequencySeverityTariff>().notes(), Notes);
GIVES(notes_of(a<MackFit<>>()), Notes);

template <class... Fits>
constexpr bool have_errors_and_draws = ((StochasticFit<Fits> && SimulatedFit<Fits>) && ...);
static_assert(have_errors_and_draws<AnyFit, AdditiveFit<>, ClarkFit<>, ConsensusFit<>,
                                    PaidIncurredFit<>, RescheduledFit<MackFit<>>,
                                    ElapsedFit<MackFit<>>, BlendFit<MackFit<>, MackFit<>>>);
static_assert(SimulatedFit<DoubleChainLadderFit<>> && !SimulatedFit<Forecast<>>);
static_assert(ResidualFit<MackFit<>> && ResidualFit<GlmFit<>> && ResidualFit<AnyFit> &&
              ResidualFit<RescheduledFit<MackFit<>>> && !ResidualFit<Forecast<>>);
static_assert(LadderFit<MackFit<>> && LadderFit<FactorFit<>> && !LadderFit<GlmFit<>>);
static_assert(ExperienceEstimator<Munich> && !ExperienceEstimator<Mack>);
static_assert(BookEstimator<Consensus> && !BookEstimator<Munich>);
static_assert(LossDistribution<NormalMixture> && LossDistribution<AnyDistribution> &&
              !LossDistribution<double>);
static_assert(std::derived_from<ColumnTable, std::istream> &&
              std::derived_from<AnyPortfolioFit, PortfolioFit<AnyFit>>);
static_assert(std::convertible_to<Triangle<Incremental>, Experience> &&
              std::equality_comparable<Period>);

static_assert(all_measures[0] == Measure::paid && all_measures[5] == Measure::open);
static_assert(all_margin_rules[0] == MarginRule::solvency_2 &&
              all_margin_rules[2] == MarginRule::uk);
static_assert(consensus_constants[0].value == &ConsensusConstants::paid_weight);
static_assert(saved_review_format >= 1 && lane_count == 64 && warning_mark == "Warning: ");
static_assert(limits::memory >= std::size_t{2} << 30U && limits::correlated_lines >= 2000);

using Restate = Experience (*)(const Experience&);
using OnPattern = CapeCod (*)(const Pattern&);
using FitOne = MackFit<> (*)(const Experience&);
using Cells = double (*)(Index, Index);

GIVES(AnyEstimator(Munich{}), AnyEstimator);
GIVES(AnyPortfolioFit{}.simulation(SimulationOptions{}), Draws);
GIVES(any_portfolio_fit(Multivariate{}.fit(a<Portfolio<Cumulative>>())), AnyPortfolioFit);
GIVES((Adjusted<Mack, Restate>{.estimator = Mack{}, .adjust = nullptr}.estimator), Mack);
GIVES((Adjusted{Mack{}, a<Restate>()}), Adjusted<Mack, Restate>);
GIVES((InflationAdjusted<Mack>{.estimator = Mack{}, .inflation = {}}.inflation), Inflation);
GIVES((OnMeasure<Mack>{.estimator = Mack{}, .measure = Measure::reported}.measure), Measure);
GIVES((Pooled<OnPattern>{.make = nullptr, .development = {}}.make), OnPattern);
GIVES((Pooled{a<OnPattern>(), a<DevelopmentOptions>()}), Pooled<OnPattern>);
GIVES((Collective{Mack{}, Glm{Gamma{}}}.fit(a<Experience>()).sampler({})), Sampler);
GIVES(fit_each(a<Book>(), {}, a<FitOne>()), PortfolioFit<MackFit<>>);
GIVES(a<Book>().mapped(a<Restate>()), Book);
GIVES(*a<Book>().begin(), BookSegment);
GIVES(a<Book>().end() - a<Book>().begin(), std::ptrdiff_t);
GIVES(a<Forecast<>>().with_cells(1, a<Cells>()), Forecast<>);
GIVES(a<Projection<>>()(0, 0), double);
GIVES(ref<Review>().add("name", Mack{}, "description"), Review);
GIVES(factor_table(a<FactorFit<>>()), Table);
GIVES(a<Projection<>>().effects(a<Weights<>>(), a<void (*)(Index, Index, double)>()), void);
GIVES(a<BacktestPercentiles>().totals, std::vector<double>);
GIVES(a<BacktestPercentiles>().origins, std::vector<double>);
GIVES(a<BacktestPercentiles>().next_years, std::vector<double>);
GIVES((Streams{.shared = ref<Stream>(), .own = ref<Stream>()}), Streams);
GIVES(a<AdditiveFit<>>().draw(ref<Stream>(), ref<DrawnFuture>()), void);
GIVES(a<ClarkFit<>>().draw(ref<Stream>(), ref<DrawnFuture>(), false), void);
GIVES(a<DoubleChainLadderFit<>>().draw(ref<Stream>(), ref<DrawnFuture>(), false), void);
GIVES(a<PaidIncurredFit<>>().draw(ref<Stream>(), ref<DrawnFuture>(), false), void);

}  // namespace released::shapes

// The fields and enumerators that a852728 added, and every struct that holds notes.
#include <runoff/runoff.hpp>

#include "shapes.hpp"

// `offsetof` works on any aggregate, though the standard promises less.
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Winvalid-offsetof"
#endif

namespace released::shapes {

// analysis
FIELDS(MethodResult, (name, std::string), (measure, Measure), (fit, std::optional<AnyFit>),
       (summary, std::optional<Summary<>>), (error, std::string), (weights, std::vector<double>));
FIELDS(Movement, (label, std::string), (opening, double), (paid, double),
       (actual_against_expected, double), (changed_assumptions, double), (new_exposure, double),
       (closing, double), (expected_payments, double), (actual_payments, double));
FIELDS(ReserveRisk, (range, Sample), (present_value, double), (risk_adjustment, double),
       (booked_margin, std::optional<double>), (booked_confidence, std::optional<double>),
       (margin, std::optional<RiskMargin>));
FIELDS(LineReview, (name, std::string), (experience, Experience),
       (methods, std::vector<MethodResult>), (payments, Forecast<>), (selected, Summary<>),
       (bases, std::vector<std::string>), (premiums, std::vector<double>), (risk, ReserveRisk),
       (range_basis, std::string), (movement, std::vector<Movement>));
FIELDS(BookReview, (title, std::string), (valuation, std::optional<Month>),
       (lines, std::vector<LineReview>), (total, Reserve<>), (risk, ReserveRisk),
       (allocation, Allocation), (quantiles, std::vector<double>),
       (movement, std::vector<Movement>), (judgements, std::vector<Judgement>),
       (left_out, std::vector<std::string>), (conventions, Conventions), (notes, Notes),
       (saved, SavedReview));
static_assert(in_order(DataUse::none, DataUse::optional, DataUse::required));
FIELDS(MethodData, (premiums, DataUse), (portfolio, DataUse), (counts, bool), (averages, bool),
       (measures, std::vector<Measure>), (groups, bool), (paid_only, bool));
FIELDS(MethodOutputs, (errors, bool), (one_year, bool), (simulation, bool), (odp_bootstrap, bool),
       (distribution, bool), (posterior, bool));
FIELDS(FitControl, (seed, std::uint64_t), (progress, Progress));
FIELDS(MethodEntry, (name, std::string), (summary, std::string), (data, MethodData),
       (results, MethodOutputs), (options, std::vector<OptionSpec>),
       (make, std::function<AnyEstimator(const OptionValues&, const FitControl&)>));
FIELDS(Catalogue, (methods, std::vector<MethodEntry>));
static_assert(in_order(OptionKind::flag, OptionKind::whole, OptionKind::number, OptionKind::word,
                       OptionKind::numbers, OptionKind::words, OptionKind::cells,
                       OptionKind::factors, OptionKind::origin_values, OptionKind::pattern,
                       OptionKind::book));
static_assert(in_order(OptionScope::always, OptionScope::segments, OptionScope::simulation,
                       OptionScope::beyond_last_lag));
FIELDS(OtherOption, (name, std::string), (choice, std::optional<std::string>));
FIELDS(Purpose, (segments, bool), (simulation, bool), (beyond_last_lag, bool));
FIELDS(OptionSpec, (name, std::string), (kind, OptionKind), (form, std::string),
       (choices, std::vector<std::string>), (help, std::string),
       (default_value, std::optional<OptionValue>), (group, std::string), (required, bool),
       (needs, std::vector<OtherOption>), (excludes, std::vector<OtherOption>),
       (scope, OptionScope));
static_assert(in_order(RangeMove::shift, RangeMove::scale));
FIELDS(MethodChoice, (name, std::string), (estimator, AnyEstimator), (measure, Measure),
       (reason, std::string), (source, std::string));
FIELDS(Selection, (origins, std::string), (weights, std::map<std::string, double>),
       (ultimate, std::optional<double>), (reason, std::string), (source, std::string),
       (weights_source, std::string));
FIELDS(RangeChoice, (method, std::optional<std::string>), (move, std::optional<RangeMove>),
       (cv, std::optional<double>), (reason, std::string), (source, std::string));
FIELDS(LinePlan, (methods, std::vector<MethodChoice>), (selections, std::vector<Selection>),
       (range, RangeChoice), (booked_margin, std::optional<double>), (leave_out, bool),
       (reason, std::string), (source, std::string));
FIELDS(Judgement, (line, std::string), (subject, std::string), (choice, std::string),
       (reason, std::string));
FIELDS(SavedReview::Origin, (label, std::string), (age_months, int), (elapsed, double),
       (paid, double), (ultimate, double), (payments, std::vector<double>),
       (case_reserves, std::optional<double>));
FIELDS(SavedReview::Line, (name, std::string), (lag_months, int),
       (origins, std::vector<SavedReview::Origin>));
FIELDS(SavedReview, (valuation, std::optional<Month>), (lines, std::vector<SavedReview::Line>));
FIELDS(ReviewPlan, (title, std::string), (defaults, LinePlan),
       (lines, std::map<std::string, LinePlan>), (elapsed, bool), (dependence, Dependence),
       (replicates, std::int64_t), (seed, std::uint64_t), (quantiles, std::vector<double>),
       (allocation_level, double), (margin, RiskMarginOptions), (adjustment_confidence, double),
       (booked_margin, std::optional<double>), (last, std::optional<SavedReview>),
       (judgements, std::vector<Judgement>), (memory_budget, std::size_t));
static_assert(in_order(TailUse::pattern, TailUse::last_step, TailUse::simulated_step,
                       TailUse::step_with_errors));

// core
FIELDS(BookSegment, (name, std::string), (experience, Experience));
FIELDS(Dependence, (correlation, std::optional<double>), (lines, std::vector<std::string>),
       (matrix, std::vector<std::vector<double>>), (degrees_of_freedom, std::optional<double>));
FIELDS(ExperienceParts, (paid, std::optional<AdditiveTriangle>),
       (incurred, std::optional<AdditiveTriangle>),
       (case_reserves, std::optional<AdditiveTriangle>),
       (reported, std::optional<AdditiveTriangle>), (closed, std::optional<AdditiveTriangle>),
       (premiums, OriginValues));
static_assert(in_order(Measure::paid, Measure::incurred, Measure::case_reserves, Measure::reported,
                       Measure::closed, Measure::open));
FIELDS(OriginValues, (values, std::vector<double>), (origins, std::vector<std::string>),
       (notes, Notes), (segments, std::vector<std::string>));
FIELDS(Reserve<>, (label, std::string), (latest, std::optional<double>),
       (ultimate, std::optional<double>), (reserve, double), (se, std::optional<double>),
       (process_se, std::optional<double>), (parameter_se, std::optional<double>),
       (case_reserves, std::optional<double>), (ibnr, std::optional<double>),
       (rbns, std::optional<double>), (ibnyr, std::optional<double>));
FIELDS(Summary<>, (method, std::string), (origins, std::vector<Reserve<>>), (total, Reserve<>),
       (conventions, Conventions), (notes, Notes));
FIELDS(NamedTable, (name, std::string), (table, Table));

// estimators
FIELDS(AdditiveOptions, (premiums, OriginValues), (trend, double), (last_sigma, LastSigma),
       (exclude, Exclusions));
FIELDS(AdditiveFit<>::Lag, (ratio, double), (premiums, double),
       (sigma_squared, std::optional<double>));
static_assert(in_order(Interpolation::exponential, Interpolation::linear));
static_assert(in_order(BlendWeight::given, BlendWeight::share_developed));
FIELDS(BlendOptions, (weight, double), (origins, std::map<std::string, double>), (by, BlendWeight),
       (correlation, double));
FIELDS(CaseOutstandingOptions, (averaging, Averaging), (exclude, Exclusions));
FIELDS(CaseStep, (paid_ratio, double), (case_ratio, double), (ratios, Index));
FIELDS(ClarkOptions, (curve, Curve), (truncate, std::optional<double>), (exclude, Exclusions),
       (omega, std::optional<double>), (theta, std::optional<double>), (premiums, OriginValues));
FIELDS(CollectiveOptions, (severity, SeverityOf), (counts, std::optional<Measure>));
static_assert(in_order(Peers::group, Peers::none));
static_assert(in_order(StillOpen::reported, StillOpen::paid));
FIELDS(ConsensusConstants, (paid_weight, double), (carry, double), (lumpiness, double),
       (noise, double), (disagreement, double), (systemic, double), (spread, double),
       (skew, double), (lone_noise, double), (lone_systemic, double), (lag_months, double),
       (years, double));
FIELDS(ConsensusConstant, (name, std::string_view), (value, double ConsensusConstants::*),
       (least, double), (most, double));
FIELDS(ConsensusOptions, (premiums, OriginValues), (market, std::shared_ptr<const Book>),
       (peers, Peers), (exclude, Exclusions), (tail, std::optional<double>),
       (still_open, StillOpen), (constants, ConsensusConstants));
static_assert(in_order(CollectiveMean::weighted, CollectiveMean::plain));
FIELDS(CredibilityOptions, (within, WithinVariance), (collective_factors, std::vector<double>),
       (between_variances, std::vector<double>), (within_variances, std::vector<double>),
       (exclude, Exclusions), (tail, Tail), (collective_mean, CollectiveMean));
FIELDS(DisposalRateOptions, (count_tail, double), (trend, double),
       (latest_counts, std::optional<int>), (latest_rates, std::optional<int>),
       (latest_severities, std::optional<int>), (trim_rates, int),
       (pool_from, std::optional<std::string>), (decimals, std::optional<int>),
       (exclude, Exclusions));
FIELDS(Disposals, (ultimate_counts, std::vector<double>), (rates, std::vector<double>),
       (severities, std::vector<double>), (closures, std::vector<std::vector<double>>));
static_assert(in_order(Delay::raw, Delay::truncated, Delay::rescaled));
static_assert(in_order(DoubleChainLadderForm::plain, DoubleChainLadderForm::bornhuetter_ferguson,
                       DoubleChainLadderForm::incurred));
static_assert(in_order(PastCounts::observed, PastCounts::fitted));
static_assert(in_order(SettledBy::last_delay, SettledBy::last_lag));
FIELDS(DoubleChainLadderOptions, (form, DoubleChainLadderForm), (delay, Delay),
       (counts, PastCounts), (until, SettledBy), (exclude, Exclusions));
FIELDS(ClaimParameters, (delays, std::vector<double>), (mean, double),
       (inflation, std::vector<double>), (counts, std::vector<double>));
FIELDS(PriorAdjustments, (rates, RateHistory), (claims_factors, OriginValues),
       (loss_ratios, OriginValues), (prior_cv, std::optional<double>));
FIELDS(BornhuetterFergusonOptions, (priors, OriginValues), (premiums, OriginValues),
       (loss_ratio, std::optional<double>), (pattern, std::optional<Pattern>),
       (development, DevelopmentOptions), (adjust, PriorAdjustments));
FIELDS(BenktanderOptions, (priors, OriginValues), (premiums, OriginValues),
       (loss_ratio, std::optional<double>), (pattern, std::optional<Pattern>),
       (development, DevelopmentOptions), (iterations, int), (adjust, PriorAdjustments));
FIELDS(CapeCodOptions, (premiums, OriginValues), (decay, double), (trend, double),
       (pattern, std::optional<Pattern>), (development, DevelopmentOptions),
       (adjust, PriorAdjustments));
FIELDS(Pattern, (developed, std::vector<double>), (lags, std::vector<std::string>), (notes, Notes));
static_assert(in_order(Curve::loglogistic, Curve::weibull));
FIELDS(GrowthCurve, (curve, Curve), (omega, double), (theta, double),
       (truncate, std::optional<double>));
FIELDS(Inflation, (index, OriginValues), (past_rate, std::optional<double>), (future_rate, double));
FIELDS(InterceptLadderOptions, (exclude, Exclusions));
FIELDS(InterceptStep, (intercept, double), (factor, double), (pairs, Index));
static_assert(in_order(Averaging::simple, Averaging::volume, Averaging::regression,
                       Averaging::geometric));
FIELDS(StepChoice, (lag, std::string), (averaging, std::optional<Averaging>),
       (latest_ratios, std::optional<int>), (drop_high, std::optional<int>),
       (drop_low, std::optional<int>));
FIELDS(DevelopmentOptions, (averaging, Averaging), (exclude, Exclusions), (drop_high, int),
       (drop_low, int), (selected, std::vector<SelectedFactor>), (tail, Tail),
       (drop_above, std::optional<double>), (drop_below, std::optional<double>),
       (latest_ratios, std::optional<int>), (least_ratios, int), (by_step, std::vector<StepChoice>),
       (pattern, std::optional<Pattern>));
FIELDS(MunichOptions, (last_sigma, LastSigma), (given_sigma, std::optional<double>),
       (exclude, Exclusions));
FIELDS(MunichSide::Step, (factor, double), (sigma, double), (ratio, double), (rho, double));
FIELDS(MunichSide, (steps, std::vector<MunichSide::Step>), (lambda, double));
FIELDS(RateChange, (month, Month), (change, double), (day, int));
FIELDS(RateHistory, (changes, std::vector<RateChange>), (term, double));
FIELDS(PaidIncurredOptions, (exclude, Exclusions));
FIELDS(PortfolioFit<MackFit<>>, (segments, std::vector<Attempt<MackFit<>>>), (notes, Notes),
       (between, PortfolioFit<MackFit<>>::Covariance));
FIELDS(PortfolioSummary<>, (method, std::string), (segments, std::vector<Attempt<Summary<>>>),
       (total, Reserve<>), (left_out, std::vector<std::string>), (conventions, Conventions),
       (notes, Notes));
FIELDS(TailSpread, (periods, int), (decay, double));
FIELDS(SettlementRateOptions, (premiums, OriginValues), (exclude, Exclusions), (chains, int),
       (draws, int), (least_effective_draws, double), (seed, std::uint64_t), (progress, Progress),
       (most_periods, int));
static_assert(in_order(TailCurve::exponential, TailCurve::inverse_power, TailCurve::weibull,
                       TailCurve::bondy));
FIELDS(Tail, (factor, std::optional<double>), (curve, std::optional<TailCurve>),
       (periods, std::optional<int>), (se, std::optional<double>), (sigma, std::optional<double>),
       (fit_from, std::optional<std::string>), (fit_to, std::optional<std::string>),
       (attach, std::optional<std::string>));

// io
FIELDS(DataColumn, (name, std::string), (values, std::span<const double>),
       (labels, std::optional<std::vector<std::string>>));
FIELDS(TablePlace, (range, std::string), (title, std::string));
FIELDS(Suggestion, (options, ReadOptions), (cumulative, std::optional<bool>));
static_assert(in_order(Origins::down, Origins::across));
static_assert(in_order(WideLabels::both, WideLabels::lags, WideLabels::origins, WideLabels::none));
static_assert(in_order(Blank::missing, Blank::zero));
static_assert(in_order(Totals::skip, Totals::keep));
static_assert(in_order(CaseColumn::balances, CaseColumn::movements));
FIELDS(ReadOptions, (origin, std::optional<std::string>), (lag, std::optional<std::string>),
       (value, std::optional<std::string>), (segment, std::optional<std::string>),
       (premium, std::optional<std::string>), (where, std::vector<RowFilter>),
       (grain, std::optional<Grain>), (lag_grain, std::optional<Grain>),
       (lag_months, std::optional<int>), (fiscal_start, int), (valuation, std::optional<Month>),
       (cut_back, int), (dash, std::optional<Dash>), (detect_filled_future, bool),
       (dialect, Dialect), (memory_budget, std::size_t), (incurred, std::optional<std::string>),
       (case_reserves, std::optional<std::string>), (reported, std::optional<std::string>),
       (closed, std::optional<std::string>), (measure, std::optional<Measure>),
       (case_column, std::optional<CaseColumn>), (claim, std::optional<std::string>),
       (status, std::optional<std::string>), (closed_statuses, std::vector<std::string>),
       (report_date, std::optional<std::string>), (group, std::optional<std::string>),
       (sum_over, std::vector<std::string>), (totals, std::optional<Totals>),
       (origins, std::optional<Origins>), (labels, std::optional<WideLabels>),
       (blank, std::optional<Blank>), (valuation_day, std::optional<int>),
       (days_a_year, std::optional<double>));
FIELDS(ReadValuesOptions, (column, std::optional<std::string>), (dialect, Dialect),
       (segment, std::optional<std::string>), (where, std::vector<RowFilter>),
       (sum_over, std::vector<std::string>));
FIELDS(Dialect, (delimiter, std::optional<char>), (decimal, std::optional<DecimalMark>),
       (date_order, std::optional<DateOrder>), (code_page, std::optional<int>),
       (range, std::optional<std::string>));
FIELDS(SheetOptions, (sheet, std::optional<std::string>), (range, std::optional<std::string>),
       (claims, std::optional<ReadOptions>));

// numerics
FIELDS(MixtureTerms, (mean, double), (steady, double), (scale, double), (skew, double),
       (spread, double));

// rating
static_assert(in_order(Balance::none, Balance::total));
FIELDS(RatingOptions, (response, std::string), (terms, std::vector<Term>),
       (exposure, std::optional<std::string>), (exposure_as, ExposureAs), (family, Family),
       (cluster, std::optional<std::string>), (random, RandomEffects), (irls, IrlsOptions),
       (progress, Progress), (balance, Balance), (memory_budget, std::size_t));
FIELDS(Premiums, (amounts, std::vector<double>), (for_new_cluster, std::vector<double>),
       (notes, Notes));

// risk
FIELDS(LineSample, (name, std::string), (sample, Sample));
FIELDS(Aggregate, (lines, std::vector<LineSample>), (total, Sample));
FIELDS(Allocation::Line, (name, std::string), (alone, double), (allocated, double));
FIELDS(Allocation, (level, double), (lines, std::vector<Allocation::Line>),
       (total, Allocation::Line));
static_assert(in_order(ApproximationLaw::log_normal, ApproximationLaw::gamma,
                       ApproximationLaw::normal));
FIELDS(CompoundDistribution, (origins, std::vector<GridDistribution>), (total, GridDistribution),
       (notes, Notes));
FIELDS(QuantileSummary, (moments, Summary<>), (probabilities, std::vector<double>),
       (origins, std::vector<std::vector<double>>), (total, std::vector<double>),
       (replicates, Index), (degenerate, std::int64_t), (by_segment, bool),
       (segment_notes, std::vector<Notes>), (left_out, std::vector<std::string>));
static_assert(in_order(ExpenseBasis::paid, ExpenseBasis::kittel));
FIELDS(ExpensePeriod, (label, std::string), (expenses, double), (paid, double), (incurred, double));
static_assert(in_order(MarginRule::solvency_2, MarginRule::eu_2027, MarginRule::uk));
FIELDS(RiskMarginOptions, (cost_of_capital, double), (confidence, double),
       (capital, std::optional<double>), (discount, Discount), (taper, double),
       (least_weight, double));
FIELDS(YearlyRisk, (reserves, std::vector<double>), (errors, std::vector<double>));
FIELDS(LineRisk, (name, std::string), (years, YearlyRisk));
FIELDS(Sampler, (draw, std::function<void(const Streams&, Payments&)>),
       (shared_cells, std::vector<Cell>), (conventions, Conventions),
       (degenerate_when, std::string), (picks_by_cell, bool));

// validation
FIELDS(BacktestScore, (latest, double), (estimate, double), (se, std::optional<double>),
       (outcome, double), (relative_error, std::optional<double>),
       (percentile, std::optional<double>), (conventions, Conventions), (notes, Notes),
       (reserve_error, std::optional<double>), (crps, double),
       (origin_percentiles, std::vector<double>), (next_year_percentile, std::optional<double>));
FIELDS(Backtest, (method, std::string), (diagonals, Index),
       (segments, std::vector<Attempt<BacktestScore>>), (failed, Index),
       (mape, std::optional<double>), (ks, std::optional<double>),
       (ks_critical, std::optional<double>), (notes, Notes), (reserve_error, std::optional<double>),
       (crps, std::optional<double>), (coverage, std::optional<double>),
       (origin_coverage, std::optional<double>), (next_year_coverage, std::optional<double>),
       (above_995, std::optional<double>));
FIELDS(BreakSearch, (structure, Structure), (steps, std::vector<SearchStep>), (notes, Notes));
FIELDS(CalibrationOptions, (diagonals, std::optional<Index>), (segments, std::vector<std::string>),
       (consensus, ConsensusOptions), (threads, std::optional<int>), (progress, Progress));
FIELDS(Calibration, (constants, ConsensusConstants), (segments, std::vector<std::string>),
       (notes, Notes));
FIELDS(Review::Lead, (summary, Summary<>), (cash_flow, CashFlow<>),
       (curves, std::vector<std::vector<CurvePoint>>),
       (latest_diagonal, Attempt<std::vector<ActualAndExpected>>),
       (discounted, std::optional<Reserve<>>), (one_year, std::optional<OneYearView>),
       (margin, Attempt<RiskMargin>), (details, NamedTables), (description, std::string));

}  // namespace released::shapes

#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif

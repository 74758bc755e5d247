// The fits and simulations whose speed matters most.
#include <runoff/estimators/detail/cell_fits.ipp>
#include <runoff/estimators/detail/consensus/views.ipp>
#include <runoff/estimators/detail/log_normal_variance.ipp>
#include <runoff/estimators/detail/settlement_posterior.ipp>
#include <runoff/rating/detail/fitter.ipp>
#include <runoff/regression/detail/estimate.ipp>
#include <runoff/risk/detail/sampling/consensus_sampler.ipp>
#include <runoff/risk/detail/sampling/driver.ipp>
#include <runoff/risk/detail/sampling/odp_leverages.ipp>
#include <runoff/risk/detail/sampling/regression_sampler.ipp>
#include <runoff/risk/detail/sampling/samplers.ipp>
#include <runoff/risk/detail/sampling/segment_samplers.ipp>
#include <runoff/validation/detail/calibration.ipp>

namespace runoff {

template Calibration calibrate(const Book&, const CalibrationOptions&);

namespace detail {

// The IRLS loop, and all that is fitted by it: triangles, their simulation, and tariffs.
template double estimate(Regression&, AnyDesign&, const Observations&, const IrlsOptions&,
                         const RowNamer&);
template SharedCells fit_glm(CellData, const Family&, const GlmOptions&);
template SharedCells fit_logs(CellData, const Structure&, const IrlsOptions&);
template std::vector<double> break_scores(const FittedCells&, std::size_t);
template bool is_nested(const FittedCells&, const FittedCells&);
template Variance<> log_normal_variance(const FittedCells&, const LogNormalMoments&,
                                        const std::vector<WeightedCell<>>&);
template Tariff fit_tariff(const Policies&, const RatingOptions&, const double*);
template Sampler regression_sampler(const RegressionModel&, const SimulationOptions&);
template std::vector<double> leverages_of(const OdpModel&);

// The simulation driver, and the samplers that need no regression.
template Draws run_simulation(const Sampler&, Subject, const std::vector<FutureOf>&, const Axes&,
                              const SimulationOptions&);
template Sampler odp_sampler(const OdpModel&, const SimulationOptions&);
template Sampler prior_sampler(const OdpModel&, const PriorRule&, const std::vector<double>&,
                               std::vector<FutureOf>, const SimulationOptions&);
template Sampler ladder_sampler(LadderModel, std::vector<Shocks>, const std::vector<PoolEntry>&,
                                const Axes&, const SimulationOptions&);
template Sampler one_year_sampler(Sampler, LadderModel, std::vector<double>, Index);
template Sampler settlement_sampler(std::shared_ptr<const SettlementPosterior>,
                                    std::vector<FutureOf>, std::vector<double>,
                                    const SimulationOptions&);
template Sampler collective_sampler(const PartSampler&, const PartSampler&,
                                    std::vector<WeightedCell<>>);
template Sampler changed_sampler(const PartSampler&, std::vector<CellChange>);
template double degenerate_share(const PartSampler&);
template Sampler independent_sampler(std::vector<PartSampler>);
template Sampler joint_sampler(std::vector<PartSampler>, const std::vector<std::vector<Index>>&);

// The settlement rate model's chains.
template SettlementPosterior sample_posterior(const SettlementData&, std::vector<double>,
                                              const SettlementRateOptions&, SettlementMixing&);
template ArrayOf<double> expected_amounts(const SettlementPosterior&, Index, Index);
template Variance<> settlement_variance(const SettlementPosterior&,
                                        const std::vector<WeightedCell<>>&);

// The Consensus: its views and its draws.
template std::vector<Attempt<ConsensusViews>> consensus_views(const std::vector<BookSegment>&,
                                                              const ConsensusOptions&,
                                                              const Execution&);
template Sampler consensus_sampler(std::shared_ptr<const ConsensusModel<>>,
                                   const SimulationOptions&);

}  // namespace detail
}  // namespace runoff

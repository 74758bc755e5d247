// The simulation driver, the samplers that need no regression, and the settlement rate model's
// chains.
#include <runoff/estimators/detail/settlement_posterior.ipp>
#include <runoff/risk/detail/sampling/driver.ipp>
#include <runoff/risk/detail/sampling/samplers.ipp>
#include <runoff/risk/detail/sampling/segment_samplers.ipp>

namespace runoff::detail {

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

}  // namespace runoff::detail

namespace runoff::detail {

template SettlementPosterior sample_posterior(const SettlementData&, std::vector<double>,
                                              const SettlementRateOptions&, SettlementMixing&);
template ArrayOf<double> expected_amounts(const SettlementPosterior&, Index, Index);
template Variance<> settlement_variance(const SettlementPosterior&,
                                        const std::vector<WeightedCell<>>&);

}  // namespace runoff::detail

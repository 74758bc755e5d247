// The simulation driver, and the samplers that need no regression.
#include <runoff/risk/detail/sampling/driver.ipp>
#include <runoff/risk/detail/sampling/samplers.ipp>

namespace runoff::detail {

template Draws run_simulation(const Sampler&, Subject, const std::vector<FutureOf>&, const Axes&,
                              const SimulationOptions&);
template Sampler odp_sampler(const OdpModel&, const SimulationOptions&);
template Sampler ladder_sampler(LadderModel, std::vector<Shocks>, const std::vector<PoolEntry>&,
                                const Axes&, ProcessLaw);
template Sampler one_year_sampler(Sampler, LadderModel, std::vector<double>, Index);
template Sampler settlement_sampler(std::shared_ptr<const SettlementPosterior>,
                                    std::vector<FutureOf>, std::vector<double>,
                                    const SimulationOptions&);
template Sampler collective_sampler(const PartSampler&, const PartSampler&,
                                    std::vector<WeightedCell<>>);
template Sampler portfolio_sampler(std::vector<PartSampler>, bool);

}  // namespace runoff::detail

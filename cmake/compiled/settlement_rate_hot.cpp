// The settlement rate model's Markov chains.
#include <runoff/estimators/detail/settlement_posterior.ipp>

namespace runoff::detail {

template SettlementPosterior sample_posterior(const SettlementData&, std::vector<double>,
                                              const SettlementRateOptions&, SettlementMixing&);
template ArrayOf<double> expected_amounts(const SettlementPosterior&, Index, Index);
template Variance<> settlement_variance(const SettlementPosterior&,
                                        const std::vector<WeightedCell<>>&);

}  // namespace runoff::detail

// The Consensus: its views, its draws and its calibration.
#include <runoff/estimators/detail/consensus/views.ipp>
#include <runoff/risk/detail/sampling/consensus_sampler.ipp>
#include <runoff/validation/detail/calibration.ipp>

namespace runoff::detail {

template std::vector<Attempt<ConsensusViews>> consensus_views(const std::vector<BookSegment>&,
                                                              const ConsensusOptions&,
                                                              const Execution&);
template Sampler consensus_sampler(std::shared_ptr<const ConsensusModel<>>,
                                   const SimulationOptions&);

}  // namespace runoff::detail

namespace runoff {

template Calibration calibrate(const Book&, const CalibrationOptions&);

}  // namespace runoff

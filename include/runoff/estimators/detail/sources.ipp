#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/estimators/detail/additive.ipp>
#include <runoff/estimators/detail/buhlmann_straub.ipp>
#include <runoff/estimators/detail/cell_fits.ipp>
#include <runoff/estimators/detail/clark.ipp>
#include <runoff/estimators/detail/consensus/views.ipp>
#include <runoff/estimators/detail/credibility_steps.ipp>
#include <runoff/estimators/detail/development.ipp>
#include <runoff/estimators/detail/expected_loss.ipp>
#include <runoff/estimators/detail/growth_model.ipp>
#include <runoff/estimators/detail/link_ratios.ipp>
#include <runoff/estimators/detail/log_normal_variance.ipp>
#include <runoff/estimators/detail/pattern_shares.ipp>
#include <runoff/estimators/detail/pooled.ipp>
#include <runoff/estimators/detail/segments.ipp>
#include <runoff/estimators/detail/settlement_posterior.ipp>
#include <runoff/estimators/detail/structure.ipp>
#include <runoff/estimators/detail/tail.ipp>

namespace runoff {

namespace detail {

template SharedCells fit_glm(CellData, const Family&, const GlmOptions&);
template SharedCells fit_logs(CellData, const Structure&, const IrlsOptions&);
template std::vector<double> break_scores(const FittedCells&, std::size_t);
template bool is_nested(const FittedCells&, const FittedCells&);
template SettlementPosterior sample_posterior(const SettlementData&, std::vector<double>,
                                              const SettlementRateOptions&, SettlementMixing&);

}  // namespace detail
}  // namespace runoff

// The IRLS loop, and all that is fitted by it: triangles, their simulation, and tariffs.
#include <runoff/estimators/detail/cell_fits.ipp>
#include <runoff/estimators/detail/log_normal_variance.ipp>
#include <runoff/rating/detail/fitter.ipp>
#include <runoff/regression/detail/estimate.ipp>
#include <runoff/risk/detail/sampling/odp_leverages.ipp>
#include <runoff/risk/detail/sampling/regression_sampler.ipp>

namespace runoff::detail {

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

}  // namespace runoff::detail

#pragma once

#include <array>
#include <memory>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/detail/cell_change.hpp>
#include <runoff/estimators/detail/cell_model.hpp>
#include <runoff/estimators/detail/settlement_posterior.hpp>
#include <runoff/risk/detail/ladder_figures.hpp>
#include <runoff/risk/detail/sampling/odp_model.hpp>
#include <runoff/risk/sampler.hpp>
#include <string>
#include <string_view>
#include <vector>

/// What the samplers need to know of a fit, in double, and the calls that make them.
namespace runoff::detail {

struct PoolEntry {
  Cell cell;
  double residual = 0;
};

/// How the errors of one step of a ladder are made. The parts add up to its se and sigma.
struct Shocks {
  double own = 0;                              ///< The factor's loading on a normal of its own,
  std::vector<double> common = {};             ///< on normals that other lines share,
  std::vector<WeightedCell<>> residuals = {};  ///< and on a resampled residual for each link ratio.
  /// If set, the next cell is normal, with these loadings on normals that other lines share.
  std::vector<double> process = {};
};

struct RegressionModel {
  struct FutureCell {
    Cell cell;
    double shift = 0;  ///< Added to its predictor.
    double expected = 0;
  };

  SharedCells fit;
  std::vector<FutureCell> future;
  bool of_logs = false;
  std::string law;  ///< The name of its process noise.
};

/// `own_law` names the model's process noise.
inline Conventions describe(const SimulationOptions& options, bool by_residuals,
                            const std::string& own_law) {
  const std::array<std::string, 4> laws{own_law, "Poisson", "resampled residuals", "none"};
  Conventions found{{"resampling", by_residuals ? "residual" : "parametric"}};
  if (by_residuals)
    found.push_back({"residual scaling", options.scaling == ResidualScaling::leverage
                                             ? "leverage"
                                             : "degrees of freedom"});
  found.push_back({"process", laws.at(static_cast<std::size_t>(options.process))});
  if (!options.variance_groups.empty())
    found.push_back({"variance groups", "from lags " + listed(options.variance_groups, ", ", 50)});
  return found;
}

/// Refuses what a model without residuals, or with its own variance at each lag, cannot do.
inline void require_parametric(const SimulationOptions& options, std::string_view model) {
  if (options.resampling == Resampling::residual || options.process == ProcessLaw::residual ||
      options.process == ProcessLaw::poisson || !options.variance_groups.empty() ||
      options.scaling == ResidualScaling::leverage) {
    fail<OptionError>(model,
                      " is simulated from its own laws. It takes no residual resampling or "
                      "scaling, Poisson process or variance groups.");
  }
}

inline void require_ultimate(const SimulationOptions& options) {
  if (options.horizon == Horizon::one_year)
    fail<OptionError>(
        "a one-year simulation needs a chain-ladder method or the plain over-dispersed Poisson "
        "model.");
}

Sampler odp_sampler(const OdpModel& model, const SimulationOptions& options);

struct PriorRule;

/// `shares` is the fit's pattern.
Sampler prior_sampler(const OdpModel& model, const PriorRule& rule,
                      const std::vector<double>& shares, std::vector<FutureOf> future,
                      const SimulationOptions& options);

/// The diagonal of the hat matrix, for the cells that have a residual.
template <Deferred = double>
std::vector<double> leverages_of(const OdpModel& model);

/// `residuals` may be empty if nothing resamples them.
Sampler ladder_sampler(LadderModel model, std::vector<Shocks> shocks,
                       const std::vector<PoolEntry>& residuals, const Axes& axes,
                       const SimulationOptions& options);

/// `weights[j]` is the weight of today's factor against new link ratios; infinite if they have no
/// say. A year has `periods` periods.
Sampler one_year_sampler(Sampler ultimate, LadderModel model, std::vector<double> weights,
                         Index periods);

template <Deferred = double>
Sampler regression_sampler(const RegressionModel& model, const SimulationOptions& options);

Sampler settlement_sampler(std::shared_ptr<const SettlementPosterior> posterior,
                           std::vector<FutureOf> future, std::vector<double> latest,
                           const SimulationOptions& options);

class ConsensusModel;

Sampler consensus_sampler(std::shared_ptr<const ConsensusModel> model,
                          const SimulationOptions& options);

/// One part of a collective model.
struct PartSampler {
  Sampler sampler;
  std::vector<FutureOf> future;
};

/// Each cell's weight is the squared coefficient of variation of one claim, or 0 where the drawn
/// average has all the noise.
Sampler collective_sampler(const PartSampler& counts, const PartSampler& sizes,
                           std::vector<WeightedCell<>> cells);

Sampler changed_sampler(const PartSampler& whole, std::vector<CellChange> changes);

/// The share of a sampler's draws that are degenerate, in a short run on a fixed seed.
double degenerate_share(const PartSampler& part);

/// Each segment stands as one origin, and redraws its own degenerate replicates.
Sampler independent_sampler(std::vector<PartSampler> segments);

/// The same with all drawing on copies of one shared stream. If `rows` is given, the segments
/// differ in shape and take their residuals by cell; `rows[k][i]` is the common row of segment k's
/// origin i.
Sampler joint_sampler(std::vector<PartSampler> segments,
                      const std::vector<std::vector<Index>>& rows);

}  // namespace runoff::detail

#pragma once

#include <optional>
#include <runoff/core/attempt.hpp>
#include <runoff/estimators/consensus_options.hpp>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/detail/ladder_variance.hpp>
#include <runoff/numerics/parallel.hpp>
#include <vector>

namespace runoff::detail {

/// What one triangle, with its market, says of the future payments.
struct ConsensusView {
  std::vector<CredibilityStep> steps = {};
  std::vector<StepRisk<double>> risks = {};
  std::vector<double> ultimates = {};  ///< Of its own measure, at the last lag.
  std::vector<double> payments = {};   ///< By origin, then lag.
  double surprise = 0;  ///< Last year's movements, less what its factors expect of them.
  /// Its ultimates, on its pattern. Mack's formula on this gives its noise.
  std::optional<Projection<>> path = std::nullopt;
  std::vector<double> priors = {};  ///< The ultimates whose undeveloped shares are its reserves.
};

/// All that the Consensus takes from the data. No constant enters it.
struct ConsensusViews {
  Triangle<Cumulative> data;  ///< Paid.
  Index lags = 0;             ///< Of the longest segment in its market.
  ConsensusView paid = {};
  std::optional<ConsensusView> incurred = std::nullopt;
  std::vector<double> open = {};  ///< What the incurred view leaves unpaid at the last lag.
  Index market = 0;               ///< The number of other segments.
  bool has_premiums = false;
  Remarks remarks = {};
};

/// For each segment of a book.
std::vector<Attempt<ConsensusViews>> consensus_views(const std::vector<BookSegment>& segments,
                                                     const ConsensusOptions& options,
                                                     const Execution& execution);

}  // namespace runoff::detail

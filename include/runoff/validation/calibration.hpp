#pragma once

#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/estimators/consensus.hpp>
#include <runoff/validation/backtest.hpp>
#include <string>
#include <vector>

namespace runoff {

struct CalibrationOptions {
  /// How far to cut back, as in a backtest.
  std::optional<Index> diagonals = std::nullopt;
  /// The segments whose outcomes count. The others still serve as their market. Empty: those whose
  /// payments, and any premiums, were all positive at the cut, and that have been seen since.
  std::vector<std::string> segments = {};
  /// Its constants are where the search starts. Those that the history says nothing of stay so.
  ConsensusOptions consensus = {};
  std::optional<int> threads = std::nullopt;
  Progress progress = {};
};

struct Calibration {
  ConsensusConstants constants = {};
  std::vector<std::string> segments = {};  ///< Those that counted.
  Notes notes = {};
  Remarks remarks = {};  ///< The notes as data.
};

/// Cuts a history back, and fits the Consensus's constants to what happened next.
///
/// The weight and the carry minimise the mean size of the totals' relative errors. Those under 3%
/// count more nearly by their squares, which steadies the result. The skew moves the mean too, so
/// it minimises the backtest's CRPS. The others maximise a log likelihood in which the total, the
/// origins together, and the first three years' payments together each count once.
template <detail::Deferred = double>
Calibration calibrate(const Book& history, const CalibrationOptions& options = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/validation/detail/calibration.ipp>
#endif

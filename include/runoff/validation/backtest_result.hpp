#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/attempt.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/core/types.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A forecast against what happened. Both are the sum over origins of the cumulative amount at the
/// last lag that has since been seen, which for a full square is the total ultimate.
struct BacktestScore {
  double latest = 0;  ///< At the cut.
  double estimate = 0;
  std::optional<double> se = std::nullopt;
  double outcome = 0;
  std::optional<double> relative_error = std::nullopt;  ///< (estimate - outcome) / |outcome|.
  std::optional<double> percentile = std::nullopt;      ///< Of the outcome, from 0 to 100.
  Conventions conventions = {};
  Notes notes = {};
};

struct Backtest {
  std::string method = {};
  Index diagonals = 0;
  std::vector<Attempt<BacktestScore>> segments = {};
  Index failed = 0;
  std::optional<double> mape =
      std::nullopt;  ///< The mean size of the relative errors, as a fraction.
  std::optional<double> ks = std::nullopt;  ///< The percentiles' distance from uniform, in percent.
  std::optional<double> ks_critical = std::nullopt;  ///< Its 5% critical value, 136 / sqrt(n).
  Notes notes = {};

  [[nodiscard]] Notes warnings() const { return warnings_in(notes); }
};

/// The largest gap between the sorted percentiles and 100 i / n (Meyers 2019).
inline double distance_from_uniform(std::vector<double> percentiles) {
  std::sort(percentiles.begin(), percentiles.end());
  double distance = 0;
  for (std::size_t k = 0; k < percentiles.size(); ++k) {
    distance =
        std::max(distance, std::abs(percentiles[k] - (100 * static_cast<double>(k + 1) /
                                                      static_cast<double>(percentiles.size()))));
  }
  return distance;
}

}  // namespace runoff

#pragma once

#include <optional>
#include <runoff/core/notes.hpp>
#include <runoff/core/origin_values.hpp>
#include <string>
#include <variant>
#include <vector>

namespace runoff {

enum class Coding {
  corner,      ///< Each level against the first.
  sum_to_zero  ///< Each level against the mean of all.
};

/// The axis has no effect.
struct Absent {};

/// A parameter for each level.
struct Factor {
  Coding coding = Coding::corner;
};

/// A continuous line whose slope changes at each of these labels.
struct Trend {
  std::vector<std::string> breaks = {};
};

/// A slope on the lag's number and one on its logarithm: under a log link, a gamma-shaped curve.
struct Hoerl {};

using Effect = std::variant<Absent, Factor, Trend, Hoerl>;

/// What a calendar effect does after the latest diagonal.
struct FutureCalendar {
  /// Whether a trend's last slope goes on. If not, the effect stays level.
  bool continued = false;
  double rate = 0;  ///< Growth in each period on top of that, such as 0.03.

  static FutureCalendar level() { return {}; }
  static FutureCalendar trend() { return {.continued = true}; }
  static FutureCalendar at_rate(double rate) { return {.rate = rate}; }
};

/// The linear predictor of a GLM or a log-normal regression: an intercept plus these effects. The
/// default is chain ladder's, the trend paper's equation 2. Trends in origin and lag are its 3.
struct Structure {
  Effect origin = Factor{};
  Effect lag = Factor{};
  Effect calendar = Absent{};
  /// Must be set if there is a calendar effect.
  std::optional<FutureCalendar> future = std::nullopt;
  /// Means are proportional to them. They matter only if the origin is not a factor.
  OriginValues exposures = {};
  /// Later lags are left out of the fit and forecast as zero.
  std::optional<std::string> last_lag = std::nullopt;
  /// Lags to forecast beyond the triangle's, along a trend or a Hoerl curve.
  Index tail_lags = 0;

  [[nodiscard]] bool two_factors() const {
    return std::holds_alternative<Factor>(origin) && std::holds_alternative<Factor>(lag) &&
           std::holds_alternative<Absent>(calendar);
  }

  [[nodiscard]] bool is_chain_ladder() const { return two_factors() && !future && !last_lag; }
};

}  // namespace runoff

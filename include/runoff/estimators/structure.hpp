#pragma once

#include <array>
#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/core/origin_values.hpp>
#include <string>
#include <string_view>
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

namespace detail {

/// An effect's name in options, and the effect of that name.
std::string word_for(const Effect& effect);
Effect effect_named(std::string_view word);

/// The effect on one axis, and the breaks that make it a trend.
void describe_effect(Describer auto& list, const std::string& axis, Effect& effect) {
  std::vector<std::string> words{"factor", "sum-to-zero", "trend", "none"};
  if (axis == "lag") words.emplace_back("hoerl");
  const auto choose = [&](const std::string& word) { effect = effect_named(word); };
  list.option(axis + "-effect", choose, "").choices(words).default_value(word_for(effect));

  const auto break_at = [&](const std::vector<std::string>& labels) { effect = Trend{labels}; };
  auto breaks = list.option(axis + "-breaks", break_at, "A trend whose slope changes at these");
  breaks.form("LABEL");
  for (const std::string& word : words) {
    if (word != "trend") breaks.excludes(axis + "-effect", word);
  }
}

}  // namespace detail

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

  void describe(Describer auto& list) {
    list.heading("Structure");
    detail::describe_effect(list, "origin", origin);
    detail::describe_effect(list, "lag", lag);
    detail::describe_effect(list, "calendar", calendar);
    const auto set_future = [&](const NumberOrWord& value) {
      future = FutureCalendar{.continued = value == NumberOrWord("trend")};
      if (const auto* rate = std::get_if<double>(&value)) future->rate = *rate;
    };
    list.option("future", set_future, "What a calendar effect does after the valuation")
        .form("RATE")
        .choices({"level", "trend"});
    list.option("exposures", exposures, "An exposure for each origin, as an offset").form("FILE");
    list.option("last-lag", last_lag, "Leave out later lags, and forecast them as zero")
        .form("LAG");
    list.option("tail-lags", tail_lags, "Follow the lag's trend this far beyond the triangle")
        .form("N")
        .scope(OptionScope::beyond_last_lag);
  }
};

namespace detail {

/// Axis 0 is the origin, 1 the lag and 2 the calendar period.
inline const Effect& effect_on(const Structure& structure, std::size_t axis) {
  return *std::array{&structure.origin, &structure.lag, &structure.calendar}.at(axis);
}

inline Effect& effect_on(Structure& structure, std::size_t axis) {
  return *std::array{&structure.origin, &structure.lag, &structure.calendar}.at(axis);
}

std::string describe(const Effect& effect);

Conventions describe(const Structure& structure);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/structure.ipp>
#endif

#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/estimators/detail/cell_terms.hpp>
#include <runoff/estimators/structure.hpp>
#include <set>
#include <string>
#include <utility>
#include <vector>

/// Turns a Structure into columns of a model matrix.
namespace runoff::detail {

inline const Effect& effect_on(const Structure& structure, std::size_t axis) {
  return *std::array{&structure.origin, &structure.lag, &structure.calendar}.at(axis);
}

inline Effect& effect_on(Structure& structure, std::size_t axis) {
  return *std::array{&structure.origin, &structure.lag, &structure.calendar}.at(axis);
}

/// `in_logs` says whether the predictor is the logarithm of the mean.
inline void check(const Structure& structure, bool in_logs) {
  const auto& future = structure.future;
  if (std::holds_alternative<Hoerl>(structure.origin) ||
      std::holds_alternative<Hoerl>(structure.calendar)) {
    fail<OptionError>("a Hoerl curve is for the lag only.");
  }
  if (!std::holds_alternative<Absent>(structure.calendar) && !future) {
    fail<OptionError>(
        "a calendar effect needs a choice for the future (--future): level, trend, or a rate.");
  }
  if (future && future->continued && !std::holds_alternative<Trend>(structure.calendar)) {
    fail<OptionError>("only a calendar trend can go on into the future. Choose level or a rate.");
  }
  if (future && !(future->rate > -1 && std::isfinite(future->rate)))
    fail<OptionError>("a future rate must be above -1, not ", future->rate, ".");
  if (!in_logs && (!structure.exposures.empty() || (future && future->rate != 0)))
    fail<OptionError>("an exposure or a future rate needs the log link.");
  if (structure.tail_lags < 0)
    fail<OptionError>("a tail cannot have ", structure.tail_lags, " lags.");
  check_periods(structure.tail_lags, "lags in its tail");
  if (structure.tail_lags > 0 &&
      (structure.last_lag || std::holds_alternative<Factor>(structure.lag))) {
    fail<OptionError>("a tail needs a trend or a Hoerl curve for the lag, and no last lag.");
  }
}

/// A coefficient as it is reported: a sum of multiples of the fitted ones.
struct Contrast {
  std::string name;
  std::vector<std::pair<Index, double>> parts;
};

class TermBuilder {
 public:
  /// `terms` has its levels but no columns yet. Terms named in `left_out` get none.
  TermBuilder(CellTerms terms, const Structure& structure, std::vector<std::string> left_out)
      : terms_(std::move(terms)),
        left_out_(std::move(left_out)),
        continued_(structure.future && structure.future->continued) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Effect& effect = effect_on(structure, axis);
      if (std::holds_alternative<Factor>(effect)) add_factor(axis);
      if (const auto* trend = std::get_if<Trend>(&effect)) add_trend(axis, *trend);
      if (std::holds_alternative<Hoerl>(effect)) {
        add_trend(axis, {});
        add_numeric(axis, "log lag", [](double at) { return std::log1p(at); });
      }
    }
  }

  CellTerms take() { return std::move(terms_); }

 private:
  [[nodiscard]] bool wanted(const std::string& name) const {
    return std::find(left_out_.begin(), left_out_.end(), name) == left_out_.end();
  }

  /// The number of levels that are not in the future.
  [[nodiscard]] Index past(std::size_t axis) const {
    return axis == CellTerms::calendar ? terms_.diagonals : std::ssize(terms_.by_axis[axis].levels);
  }

  /// The first level that has cells is the base. Future calendar periods take the latest one's
  /// column.
  void add_factor(std::size_t axis) {
    AxisTerms& own = terms_.by_axis[axis];
    bool has_base = false;
    for (Index at = 0; at < past(axis); ++at) {
      if (own.levels[at] != Level::fitted || !std::exchange(has_base, true)) continue;
      std::string name = terms_.level_name(axis, at, "=");
      if (!wanted(name)) continue;
      own.dummy[at] = terms_.columns();
      terms_.names.push_back(std::move(name));
    }
    std::fill(own.dummy.begin() + past(axis), own.dummy.end(), own.dummy[past(axis) - 1]);
  }

  /// In periods from the first level, so that a missing origin leaves its gap.
  [[nodiscard]] double position(std::size_t axis, Index at) const {
    const auto& time = terms_.axes.timeline();
    if (axis == CellTerms::origin && time)
      return static_cast<double>(time->origin_starts[at] - time->origin_starts[0]) /
             time->origin_months;
    return static_cast<double>(continued_ ? at : std::min(at, past(axis) - 1));
  }

  template <class Value>
  void add_numeric(std::size_t axis, std::string name, const Value& value) {
    if (!wanted(name)) return;
    AxisTerms& own = terms_.by_axis[axis];
    own.values.conservativeResize(Eigen::NoChange, own.values.cols() + 1);
    for (Index at = 0; at < own.values.rows(); ++at)
      own.values(at, own.values.cols() - 1) = value(position(axis, at));
    own.columns.push_back(terms_.columns());
    terms_.names.push_back(std::move(name));
  }

  /// One column for each stretch between breaks, so that each coefficient is that stretch's slope.
  void add_trend(std::size_t axis, const Trend& trend) {
    const Axes& axes = terms_.axes;
    const Index last = std::array{axes.origins(), axes.lags(), terms_.diagonals}.at(axis) - 1;
    std::set<Index> knots{0};
    for (const auto& label : trend.breaks) {
      Index at = axis == CellTerms::origin ? axes.origin_index(label) : 0;
      if (axis != CellTerms::origin)
        at = axis == CellTerms::lag ? axes.lag_index(label) : axes.calendar_index(label) + last;
      if (at == last || !knots.insert(at).second)
        fail<OptionError>("a trend cannot break at ", terms_.level_name(axis, at),
                          ", which is an end or is given twice.");
    }
    for (auto knot = knots.begin(); knot != knots.end(); ++knot) {
      const auto next = std::next(knot);
      const double from = position(axis, *knot);
      const double span = next == knots.end() ? HUGE_VAL : position(axis, *next) - from;
      const std::string stretch =
          text(terms_.level_name(axis, *knot),
               next == knots.end() ? " on" : " to " + terms_.level_label(axis, *next));
      add_numeric(axis, knots.size() == 1 ? std::string(CellTerms::axis_name(axis)) : stretch,
                  [&](double at) { return std::clamp(at - from, 0.0, span); });
    }
  }

  CellTerms terms_;
  std::vector<std::string> left_out_;
  bool continued_;
};

/// Factors are always fitted against their first level. Sum-to-zero coding moves the mean of a
/// factor's levels into the intercept, and reports every level.
inline std::vector<Contrast> contrasts_of(const CellTerms& terms, const Structure& structure) {
  std::vector<Contrast> all{{terms.names[0], {{0, 1}}}};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const AxisTerms& own = terms.by_axis[axis];
    for (const Index column : own.columns) all.push_back({terms.names[column], {{column, 1}}});
    const auto* factor = std::get_if<Factor>(&effect_on(structure, axis));
    if (factor == nullptr) continue;
    std::vector<Index> levels;
    for (Index at = 0;
         at < (axis == CellTerms::calendar ? terms.diagonals : std::ssize(own.levels)); ++at) {
      if (own.levels[at] == Level::fitted) levels.push_back(at);
    }
    std::vector<std::pair<Index, double>> less_mean;
    for (const Index at : levels) {
      if (factor->coding == Coding::corner || own.dummy[at] < 0) continue;
      all[0].parts.emplace_back(own.dummy[at], 1 / static_cast<double>(levels.size()));
      less_mean.emplace_back(own.dummy[at], -1 / static_cast<double>(levels.size()));
    }
    for (const Index at : levels) {
      if (own.dummy[at] < 0 && factor->coding == Coding::corner) continue;
      all.push_back({terms.level_name(axis, at, "="), less_mean});
      if (own.dummy[at] >= 0) all.back().parts.emplace_back(own.dummy[at], 1);
    }
  }
  return all;
}

}  // namespace runoff::detail

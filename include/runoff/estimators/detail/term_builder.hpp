#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <runoff/estimators/detail/cell_terms.hpp>
#include <runoff/estimators/structure.hpp>
#include <set>
#include <string>
#include <utility>
#include <vector>

/// Turns a Structure into columns of a model matrix.
namespace runoff::detail {

/// `in_logs` says whether the predictor is the logarithm of the mean.
inline void check(const Structure& structure, bool in_logs) {
  const auto& future = structure.future;
  if (std::holds_alternative<Hoerl>(structure.origin) ||
      std::holds_alternative<Hoerl>(structure.calendar)) {
    fail<OptionError>(Code::not_applicable, "a Hoerl curve is for the lag only.");
  }
  if (!std::holds_alternative<Absent>(structure.calendar) && !future) {
    fail<OptionError>(Code::missing_option, "a calendar effect needs a choice for the future (",
                      mention("future"), "): level, trend, or a rate.");
  }
  if (future && future->continued && !std::holds_alternative<Trend>(structure.calendar)) {
    fail<OptionError>(Code::conflicting_options,
                      "only a calendar trend can go on into the future. Choose level or a rate.");
  }
  if (future && !(future->rate > -1 && std::isfinite(future->rate)))
    fail<OptionError>(Code::out_of_range, "a future rate must be above -1, not ", future->rate,
                      ".");
  if (!in_logs && (!structure.exposures.empty() || (future && future->rate != 0)))
    fail<OptionError>(Code::conflicting_options,
                      "an exposure or a future rate needs the log link.");
  if (structure.tail_lags < 0)
    fail<OptionError>(Code::out_of_range, "a tail cannot have ", structure.tail_lags, " lags.");
  check_periods(structure.tail_lags, "lags in its tail");
  if (structure.tail_lags > 0 &&
      (structure.last_lag || std::holds_alternative<Factor>(structure.lag))) {
    fail<OptionError>(Code::conflicting_options,
                      "a tail needs a trend or a Hoerl curve for the lag, and no last lag.");
  }
}

class TermBuilder {
 public:
  /// `terms` has its levels but no columns yet. Terms named in `left_out` get none.
  TermBuilder(CellTerms terms, const Structure& structure, const Context& context,
              std::vector<std::string> left_out)
      : terms_(std::move(terms)),
        left_out_(std::move(left_out)),
        continued_(structure.future && structure.future->continued) {
    terms_.names.reserve(terms_.axes.origins() + terms_.axes.lags());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Effect& effect = effect_on(structure, axis);
      if (std::holds_alternative<Factor>(effect)) add_factor(axis);
      if (const auto* trend = std::get_if<Trend>(&effect)) add_trend(axis, *trend, context);
      if (std::holds_alternative<Hoerl>(effect)) {
        add_trend(axis, {}, context);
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
      if (own.levels[at] != Level::fitted) continue;
      if (!has_base) {
        has_base = true;
        continue;
      }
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
    std::vector<double>& values = own.values.emplace_back(own.levels.size());
    for (Index at = 0; at < std::ssize(values); ++at) values[at] = value(position(axis, at));
    own.columns.push_back(terms_.columns());
    terms_.names.push_back(std::move(name));
  }

  static Index break_at(const Axes& axes, std::size_t axis, const std::string& label) {
    const Index last = std::array{axes.origins(), axes.lags(), axes.diagonals()}.at(axis) - 1;
    Index at = 0;
    if (axis == CellTerms::origin) at = axes.origin_index(label);
    if (axis == CellTerms::lag) at = axes.lag_index(label);
    if (axis == CellTerms::calendar) at = axes.calendar_index(label) + last;
    if (at > 0 && at < last) return at;
    fail<OptionError>(Code::out_of_range, "a trend cannot break at ", CellTerms::axis_name(axis),
                      " ", label, ", which is an end.");
  }

  /// One column for each stretch between breaks, so that each coefficient is that stretch's slope.
  void add_trend(std::size_t axis, const Trend& trend, const Context& context) {
    std::set<Index> knots{0};
    for (const auto& label : trend.breaks) {
      const auto at = find_or_pass_over(
          {terms_.axes, context}, [&](const Axes& axes) { return break_at(axes, axis, label); });
      if (at && !knots.insert(*at).second)
        fail<OptionError>(Code::duplicate, "a trend cannot break at ", terms_.level_name(axis, *at),
                          ", which is given twice.");
    }
    for (auto knot = knots.begin(); knot != knots.end(); ++knot) {
      const auto next = std::next(knot);
      const double from = position(axis, *knot);
      double span = HUGE_VAL;
      std::string name = terms_.level_name(axis, *knot) + " on";
      if (next != knots.end()) {
        span = position(axis, *next) - from;
        name = text(terms_.level_name(axis, *knot), " to ", terms_.level_label(axis, *next));
      }
      if (knots.size() == 1) name = CellTerms::axis_name(axis);
      add_numeric(axis, std::move(name),
                  [&](double at) { return std::clamp(at - from, 0.0, span); });
    }
  }

  CellTerms terms_;
  std::vector<std::string> left_out_;
  bool continued_;
};

}  // namespace runoff::detail

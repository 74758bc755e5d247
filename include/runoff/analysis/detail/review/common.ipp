#pragma once

#include <cmath>
#include <map>
#include <numeric>
#include <runoff/analysis/review_steps.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/core/detail/nearest.hpp>
#include <runoff/risk/elapsed.hpp>
#include <string>
#include <vector>

/// What several steps of a review use.
namespace runoff::detail {

/// "review.toml, line 12: in 'motor', ".
inline Message in_line(const std::string& source, const std::string& line) {
  return message_of(source, source.empty() ? "" : ": ", "in ", in_quotes(line), ", ",
                    RemarkPlace{.segment = line});
}

/// "'paid'", with its place.
inline Message at_method(const std::string& name) {
  return message_of(in_quotes(name), RemarkPlace{.method = name});
}

/// Why a method has no fit.
inline Remark refusal_of(const MethodResult& method) {
  return Attempt<AnyFit>{.error = method.error, .refusal = method.refusal}.reason();
}

/// Throws the same kind of error again, with `place` before its words.
template <std::derived_from<Error> Kind>
[[noreturn]] void fail_at(const Message& place, const Kind& error) {
  fail<Kind>(error.code(), place, error.refusal());
}

/// "60% paid, 40% incurred".
inline std::string basis_of(const Selection& selection) {
  if (selection.ultimate) return "by hand";
  if (selection.ibnr) return "IBNR by hand";
  if (selection.loss_ratio) return "loss ratio by hand";
  std::vector<std::string> parts;
  for (const auto& [name, weight] : selection.weights)
    parts.push_back(weight == 1 ? name : text(roughly(100 * weight), "% ", name));
  return joined(parts);
}

inline int months_at_lag(const Axes& axes, Index lag) {
  const int first_age = axes.timeline() ? axes.timeline()->first_age : axes.lag_months();
  return first_age + (static_cast<int>(lag) * axes.lag_months());
}

/// Without dates, it is the gap between the ages of the first two origins.
inline int length_of_origins(const Axes& axes) {
  if (axes.timeline()) return axes.timeline()->origin_months;
  const Index lags_apart = axes.origins() > 1 ? std::max<Index>(1, axes.age(0) - axes.age(1)) : 1;
  return static_cast<int>(lags_apart) * axes.lag_months();
}

inline bool lags_divide_year(const Axes& axes) { return 12 % axes.lag_months() == 0; }

/// The share of an origin's period that is reserved for.
inline double reserved_share(const LineChoices& line, const Axes& axes, Index origin) {
  return line.elapsed ? axes.elapsed(origin) : 1;
}

/// The part of a fit of whole origins that is reserved for.
inline AnyFit reserved_part(const LineChoices& line, const AnyFit& whole) {
  const Axes& axes = whole.forecast().axes();
  const bool in_doubt = line.elapsed && whole.remarks().has(Code::underwriting_heading);
  if (reserved_share(line, axes, axes.origins() - 1) == 1 && !in_doubt) return whole;
  return AnyFit(elapsed_part(whole));
}

inline bool has_parts(const LineChoices& line) { return line.large.threshold || line.has_events; }

inline double reserve_of_origin(const Forecast<>& payments, Index origin) {
  return payments.mean(payments.origin_weights(origin));
}

/// What a line has paid, with nothing to come.
inline Forecast<> no_payments(const Experience& experience) {
  const auto paid = on_basis<Cumulative>(experience.to_forecast(Measure::paid));
  return Forecast<>(paid, [](Index /*origin*/, Index /*lag*/) { return 0.0; }).elapsed_part();
}

/// Those that the data give for one line, whether or not every origin has one.
inline OriginValues premiums_of_line(const Experience& experience, const std::string& line) {
  const OriginValues& given = experience.premiums();
  if (given.segments.empty()) return given;
  const auto own = [&] { return for_segment(given, {.segment = line}, "premium"); };
  return attempt("", own).result.value_or(OriginValues{});
}

/// paid + the sum over methods of weight x (ultimate - paid).
inline double weighted_ultimate(const std::vector<MethodResult>& methods, Index origin,
                                double paid) {
  double ultimate = paid;
  for (const MethodResult& method : methods) {
    const double weight = method.weights.at(origin);
    if (weight == 0) continue;
    ultimate += weight * (method.summary.value().origins[origin].ultimate.value() - paid);
  }
  return ultimate;
}

/// A fitted method's mean weight, in which each origin counts by the size of its reserve.
inline double share_of_reserve(const MethodResult& method) {
  double weighted = 0;
  double all = 0;
  for (std::size_t i = 0; i < method.weights.size(); ++i) {
    const double size = 1e-9 + std::abs(method.summary.value().origins[i].reserve);
    weighted += method.weights[i] * size;
    all += size;
  }
  return weighted / all;
}

/// The methods that were fitted, from the one with the largest share.
inline std::vector<const MethodResult*> by_share(const std::vector<MethodResult>& methods) {
  std::multimap<double, const MethodResult*> sorted;
  for (const MethodResult& method : methods) {
    if (method.summary) sorted.emplace(-share_of_reserve(method), &method);
  }
  std::vector<const MethodResult*> fitted;
  for (const auto& one : sorted) fitted.push_back(one.second);
  return fitted;
}

/// With its spread apart.
inline const Discount& curve_of_line(const LineChoices& line, const ReviewPlan& plan) {
  return line.discount ? *line.discount : plan.margin.discount;
}

/// From the valuation to the payments of a future period, which counts from 1.
inline double years_until(Index period, const Axes& axes, const Discount& discount) {
  return (static_cast<double>(period - 1) + discount.timing) * axes.lag_months() / 12;
}

inline double inflation_factor(double rate, Index period, const Axes& axes,
                               const Discount& discount) {
  return std::pow(1 + rate, years_until(period, axes, discount));
}

inline bool names_line(const Treaty& treaty, const std::string& line) {
  return treaty.lines.empty() || is_among(treaty.lines, line);
}

inline bool is_reinsured(const LineChoices& line, const std::vector<Treaty>& treaties) {
  const auto covers = [&](const Treaty& treaty) { return names_line(treaty, line.name); };
  return line.ceded || std::any_of(treaties.begin(), treaties.end(), covers);
}

/// `centre` plus `scale` times each value's distance from their mean.
inline Sample moved(const Sample& sample, double centre, double scale) {
  const double mean = sample.mean();
  std::vector<double> values(sample.values().begin(), sample.values().end());
  for (double& value : values) value = centre + (scale * (value - mean));
  return Sample(values);
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/risk/discount.hpp>
#include <span>
#include <utility>

/// Present values and margins, of a line and of the total.
namespace runoff {
namespace detail {

/// The mean of the payments' discount factors, in which each payment counts by its size.
inline double mean_discount_factor(const Forecast<>& payments, const Forecast<>& present) {
  double sizes = 0;
  double present_sizes = 0;
  for (const auto& [i, j, weight] : payments.total_weights()) {
    sizes += std::abs(payments(i, j));
    present_sizes += std::abs(present(i, j));
  }
  return sizes > 0 ? present_sizes / sizes : 1;
}

/// `present` is the distribution of the present value.
inline void measure_margins(ReserveRisk& risk, const Sample& present, const ReviewPlan& plan) {
  risk.risk_adjustment = risk_adjustment(present, plan.adjustment_confidence);
  if (risk.booked_margin)
    risk.booked_confidence = 1 - present.exceedance(risk.present_value + *risk.booked_margin);
}

/// With nothing left to develop, it is zero.
inline double next_year_error(const YearlyRisk& years) {
  return years.errors.empty() ? 0 : years.errors[0];
}

/// A risk margin is on the curve that the lines share, if they do, and otherwise on the plan's.
inline RiskMarginOptions margin_options_for(std::span<const LineValue> lines,
                                            const ReviewPlan& plan) {
  RiskMarginOptions options = plan.margin;
  const Discount first = lines.front().discount.value_or(options.discount);
  const auto shares_it = [&](const LineValue& line) {
    return line.discount.value_or(options.discount).rates == first.rates;
  };
  if (std::all_of(lines.begin(), lines.end(), shares_it)) options.discount.rates = first.rates;
  return options;
}

}  // namespace detail

RUNOFF_INLINE LineValue value_line(const LineChoices& line, const Forecast<>& payments,
                                   const LineRange& range, const ReviewPlan& plan) {
  using namespace detail;
  const Discount curve = with_spread_in_rates(curve_of_line(line, plan));
  const auto present = discounted(payments, curve);
  const double factor = mean_discount_factor(payments, present.forecast());
  ReserveRisk risk{.range = range.sample,
                   .present_value = total(present).reserve,
                   .booked_margin = line.booked_margin};
  measure_margins(risk, moved(range.sample, risk.present_value, factor), plan);
  if (range.years) risk.one_year_se = next_year_error(*range.years);
  LineValue value{.name = line.name,
                  .risk = std::move(risk),
                  .discount_factor = factor,
                  .years = range.years,
                  .remarks = curve.rates.empty() ? Remarks() : present.remarks(),
                  .draws = range.parts,
                  .discount = line.discount};
  if (range.years && !plan.margin.capital)
    value.risk.margin = risk_margin(*range.years, margin_options_for({&value, 1}, plan));
  return value;
}

namespace detail {

/// `ranges` are those of `lines`, once they are joined.
template <Deferred = double>
TotalValue value_of_joined(const std::vector<LineValue>& lines, Aggregate ranges,
                           const Dependence& dependence, const ReviewPlan& plan) {
  std::vector<LineRisk> years;
  for (const LineValue& line : lines) {
    if (line.years) years.push_back({line.name, *line.years});
  }
  ReserveRisk risk{.range = ranges.total, .booked_margin = 0};
  std::vector<double> present(ranges.total.values().size(), 0);
  for (std::size_t k = 0; k < lines.size(); ++k) {
    risk.present_value += lines[k].risk.present_value;
    risk.booked_margin = detail::plus(risk.booked_margin, lines[k].risk.booked_margin);
    const auto values = ranges.lines[k].sample.values();
    for (std::size_t r = 0; r < values.size(); ++r)
      present[r] += lines[k].discount_factor * values[r];
  }
  if (plan.booked_margin) risk.booked_margin = plan.booked_margin;
  detail::measure_margins(risk, detail::moved(Sample(present), risk.present_value, 1), plan);
  if (years.size() == lines.size()) {
    const YearlyRisk together = combined_risk(years, dependence);
    risk.one_year_se = detail::next_year_error(together);
    risk.margin = risk_margin(together, margin_options_for(lines, plan));
  }
  return {std::move(risk), std::move(ranges)};
}

}  // namespace detail

template <detail::Deferred Real>
TotalValue value_total(const std::vector<LineValue>& lines, const Dependence& dependence,
                       const ReviewPlan& plan, const Execution& execution) {
  std::vector<LineSample> samples;
  samples.reserve(lines.size());
  for (const LineValue& line : lines) samples.push_back({line.name, line.risk.range});
  Aggregate ranges = aggregate(std::move(samples), dependence, plan.seed, {execution.threads});
  return detail::value_of_joined<Real>(lines, std::move(ranges), dependence, plan);
}

}  // namespace runoff

#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/summary.hpp>
#include <runoff/risk/detail/draw_table.hpp>
#include <runoff/risk/simulation_options.hpp>

namespace runoff::detail {

/// The draws are of the whole reserve, so an incurred forecast's case reserves move from its
/// amounts to date into what is expected.
template <std::floating_point Real>
void set_case_reserves(Subject& subject, const Forecast<Real>& forecast) {
  subject.adds_case_reserves = forecast.axes().measure() == Measure::incurred;
  for (Index i = 0; i < forecast.origins(); ++i) {
    const auto amount = static_cast<double>(forecast.case_reserves(i).value_or(0));
    subject.case_reserves.push_back(amount);
    if (!subject.adds_case_reserves) continue;
    subject.expected += amount;
    subject.latest[i] = plus(subject.latest[i], std::optional(-amount));
  }
}

/// The parts of a subject that the forecast alone decides.
template <std::floating_point Real>
void set_forecast(Subject& subject, const Forecast<Real>& forecast,
                  const std::optional<Discount>& discount) {
  const auto set_expected = [&](const Forecast<Real>& drawn) {
    subject.expected = static_cast<double>(drawn.mean(forecast.total_weights()));
    remark_on(drawn, subject.remarks, subject.conventions);
  };
  if (discount) {
    const auto present = discounted(forecast, *discount);
    append(subject.conventions, present.conventions());
    subject.remarks.merge(present.remarks());
    set_expected(present.forecast());
  } else {
    set_expected(forecast);
  }
  subject.scale = static_cast<double>(forecast.scale());
  subject.origins = forecast.axes().labels().origins;
  for (Index i = 0; i < forecast.origins(); ++i) subject.latest.emplace_back(forecast.latest(i));
  for (Index k = 1, last = forecast.periods(); k <= last; ++k)
    subject.periods.push_back(forecast.axes().calendar_label(k));
  if (is_split(forecast)) set_case_reserves(subject, forecast);
}

template <Fit F>
Subject subject_of(const F& fit, const SimulationOptions& options) {
  require_additive(fit.forecast());
  Subject subject{
      .method = method_of(fit), .conventions = conventions_of(fit), .remarks = remarks_of(fit)};
  set_forecast(subject, fit.forecast(), options.discount);
  const bool has_own_error =
      !options.discount && options.horizon == Horizon::ultimate && options.variance_groups.empty();
  if (!has_own_error) return subject;
  if (const auto variance = variance_of(fit, fit.forecast().total_weights()))
    subject.se =
        std::sqrt(not_below_zero(static_cast<double>(variance->process + variance->parameter)));
  return subject;
}

}  // namespace runoff::detail

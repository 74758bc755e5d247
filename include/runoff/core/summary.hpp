#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/concepts.hpp>
#include <runoff/core/detail/plausibility.hpp>
#include <runoff/core/detail/reserve_lines.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// One line of results: an origin, a calendar period or a total. An empty figure is one that the
/// method or the data cannot give.
template <std::floating_point Real = double>
struct Reserve {
  std::string label = {};
  std::optional<Real> latest = std::nullopt;
  std::optional<Real> ultimate = std::nullopt;
  Real reserve = 0;
  std::optional<Real> se = std::nullopt;  ///< Root mean squared error of prediction.
  std::optional<Real> process_se = std::nullopt;
  std::optional<Real> parameter_se = std::nullopt;
  /// The two parts of the reserve, where paid and incurred are both known. `latest` is then paid.
  std::optional<Real> case_reserves = std::nullopt;
  std::optional<Real> ibnr = std::nullopt;
  /// Another split, by a method that counts claims: reported but not settled, and not yet reported.
  std::optional<Real> rbns = std::nullopt;
  std::optional<Real> ibnyr = std::nullopt;
  /// Beside the elapsed part of origins that have not ended, the cost of the rest of their
  /// exposure. It is in neither the reserve nor the ultimate.
  std::optional<Real> unexpired = std::nullopt;
};

template <std::floating_point Real = double>
struct Summary {
  std::string method = {};
  std::vector<Reserve<Real>> origins = {};
  Reserve<Real> total = {};
  Conventions conventions = {};
  Notes notes = {};  ///< The remarks as plain text.
  Remarks remarks = {};

  /// Those of the notes that say a figure may well be wrong.
  [[nodiscard]] Notes warnings() const { return warnings_in(notes); }
};

/// The reserve by future calendar period.
template <std::floating_point Real = double>
struct CashFlow {
  std::vector<Reserve<Real>> periods = {};
  Reserve<Real> total = {};
};

/// The expected value and the errors of any weighted sum of future cells.
template <Fit F>
Reserve<RealOf<F>> evaluate(const F& fit, const Weights<RealOf<F>>& sum,
                            const std::string& label = "sum") {
  Reserve<RealOf<F>> line{.label = label};
  detail::set_reserve(line, fit, sum);
  return line;
}

/// The total line alone, which is cheaper than a summary.
template <Fit F>
Reserve<RealOf<F>> total(const F& fit) {
  const auto& forecast = fit.forecast();
  detail::require_additive(forecast);
  auto line = evaluate(fit, forecast.total_weights(), "total");
  std::optional<RealOf<F>> latest = 0;
  std::optional<RealOf<F>> case_reserves = 0;
  line.unexpired = 0;
  for (Index i = 0; i < forecast.origins(); ++i) {
    line.unexpired = detail::plus(line.unexpired, forecast.unexpired(i));
    latest = detail::plus(latest, forecast.latest(i));
    case_reserves = detail::plus(case_reserves, forecast.case_reserves(i));
  }
  detail::set_latest(line, latest);
  detail::set_split(line, case_reserves, forecast.axes().measure());
  return line;
}

/// Reserves and errors by origin and in total.
template <Fit F>
Summary<RealOf<F>> summary(const F& fit) {
  const auto& forecast = fit.forecast();
  Summary<RealOf<F>> result{
      .method = method_of(fit), .total = total(fit), .conventions = conventions_of(fit)};
  result.origins.reserve(forecast.origins());
  for (Index i = 0; i < forecast.origins(); ++i) {
    auto& line = result.origins.emplace_back();
    line.label = forecast.axes().origin_label(i);
    detail::set_reserve(line, fit, forecast.origin_weights(i));
    detail::set_latest(line, forecast.latest(i));
    line.unexpired = forecast.unexpired(i);
    if (result.total.case_reserves)
      detail::set_split(line, forecast.case_reserves(i), forecast.axes().measure());
  }
  Remarks remarks = remarks_of(fit);
  detail::remark_on_lines(remarks, result.origins, result.total, forecast.scale());
  detail::remark_on(forecast, remarks, result.conventions);
  set_remarks(result, std::move(remarks));
  return result;
}

/// Expected payments and their errors by future calendar period.
template <Fit F>
CashFlow<RealOf<F>> cash_flow(const F& fit) {
  const auto& forecast = fit.forecast();
  detail::require_additive(forecast);
  CashFlow<RealOf<F>> result{.total = evaluate(fit, forecast.total_weights(), "total")};
  for (Index k = 1, last = forecast.periods(); k <= last; ++k) {
    result.periods.push_back(
        evaluate(fit, forecast.period_weights(k), forecast.axes().calendar_label(k)));
  }
  return result;
}

}  // namespace runoff

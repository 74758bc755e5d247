#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/concepts.hpp>
#include <string>

namespace runoff {
template <std::floating_point Real>
struct Reserve;
}

/// Fills in the lines of a summary.
namespace runoff::detail {

template <std::floating_point Real>
Real finite(Real figure, const std::string& label) {
  if (std::isfinite(figure)) return figure;
  fail<FitError>(Code::overflow, "the result for ", label,
                 " overflows. State the amounts in larger units.");
}

/// An unbiased estimate of a variance can be negative, and then has no root.
template <std::floating_point Real>
void set_errors(Reserve<Real>& line, const Variance<Real>& variance) {
  const Real process = finite(variance.process, line.label);
  const Real parameter = finite(variance.parameter, line.label);
  if (process >= 0) line.process_se = std::sqrt(process);
  if (parameter >= 0) line.parameter_se = std::sqrt(parameter);
  if (process >= 0 && parameter >= 0) line.se = std::sqrt(finite(process + parameter, line.label));
}

template <std::floating_point Real>
void set_latest(Reserve<Real>& line, std::optional<Real> latest) {
  line.latest = latest;
  if (latest) line.ultimate = finite(*latest + line.reserve, line.label);
}

/// A forecast of incurred amounts is the IBNR alone, so the case reserves move from `latest` to it.
template <std::floating_point Real>
void set_split(Reserve<Real>& line, std::optional<Real> case_reserves, Measure forecast) {
  if (!case_reserves) return;
  if (forecast == Measure::incurred) {
    line.reserve += *case_reserves;
    if (line.latest) *line.latest -= *case_reserves;
  }
  line.case_reserves = case_reserves;
  line.ibnr = line.reserve - *case_reserves;
}

template <std::floating_point Real>
std::optional<Real> plus(std::optional<Real> a, std::optional<Real> b) {
  if (!a || !b) return std::nullopt;
  return *a + *b;
}

template <std::floating_point Real>
void require_additive(const Forecast<Real>& forecast) {
  if (forecast.additive()) return;
  fail<OptionError>(
      Code::not_applicable,
      "averages do not add up to a reserve. Combine them with counts in a Collective.");
}

/// Fills in a line that has its label.
template <Fit F>
void set_reserve(Reserve<RealOf<F>>& line, const F& fit, const Weights<RealOf<F>>& sum) {
  line.reserve = finite(fit.forecast().mean(sum), line.label);
  line.ibnyr = unreported_of(fit, sum);
  if (line.ibnyr) line.rbns = line.reserve - *line.ibnyr;
  if (const auto variance = variance_of(fit, sum)) set_errors(line, *variance);
}

}  // namespace runoff::detail

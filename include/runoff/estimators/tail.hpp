#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/error.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/core/types.hpp>
#include <runoff/numerics/detail/line.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A curve for the factors f(k), step k being counted from 1.
enum class TailCurve {
  exponential,   ///< log(f - 1) is linear in k.
  inverse_power  ///< log(f - 1) is linear in log k.
};

/// Development after the last lag, as one more step. There is none unless a factor or a curve is
/// set.
struct Tail {
  std::optional<double> factor = std::nullopt;
  std::optional<TailCurve> curve = std::nullopt;
  /// Steps of the curve to multiply. Empty: all of an exponential, 100 of an inverse power.
  std::optional<int> periods = std::nullopt;
  /// The factor's standard error and the step's sigma (Mack 1999). Empty: Mack interpolates them.
  std::optional<double> se = std::nullopt;
  std::optional<double> sigma = std::nullopt;

  [[nodiscard]] bool present() const { return factor || curve; }
};

namespace detail {

inline double curve_position(TailCurve curve, double step) {
  return curve == TailCurve::exponential ? step : std::log(step);
}

/// A factor nearer to 1 than this is left out of a curve. Its excess is rounding or an accident,
/// and the logarithm of that would outweigh all the other steps.
inline constexpr double least_curve_factor = 1.00001;

/// Fitted to the factors above `least_curve_factor`, each at its own step.
inline Line decay_line(const std::vector<double>& factors, TailCurve curve) {
  Line line;
  for (std::size_t k = 0; k < factors.size(); ++k) {
    if (factors[k] > least_curve_factor)
      line.add(curve_position(curve, static_cast<double>(k + 1)), std::log(factors[k] - 1));
  }
  return line;
}

inline void check(const Tail& tail) {
  if (tail.factor && tail.curve) fail<OptionError>("a tail takes a factor or a curve, not both.");
  if (!tail.present() && (tail.se || tail.sigma)) {
    fail<OptionError>("a tail's error or sigma needs a tail factor or curve.");
  }
  if (tail.periods && (!tail.curve || *tail.periods < 1 || *tail.periods > 100'000)) {
    fail<OptionError>("a tail's periods need a curve, and must be from 1 to 100000.");
  }
  if (tail.factor && !(*tail.factor > 0 && std::isfinite(*tail.factor))) {
    fail<OptionError>("a tail factor must be positive, not ", *tail.factor, ".");
  }
  for (const double spread : {tail.se.value_or(0), tail.sigma.value_or(0)}) {
    if (!(spread >= 0 && std::isfinite(spread))) {
      fail<OptionError>("a tail's error and sigma must be zero or more, not ", spread, ".");
    }
  }
}

/// The last of `factors` is the tail. A fitted one is doubted if it adds more than the later half
/// of the steps that it was fitted to, and over half a percent.
template <std::floating_point Real>
[[gnu::cold]] Notes warnings_on(const Tail& tail, const std::vector<Real>& factors) {
  const auto factor = static_cast<double>(factors.back());
  if (tail.se.value_or(0) > factor / 2)
    return {warning("The tail's error of ", tail.se.value_or(0),
                    " is over half the tail factor. An error of 5% is 0.05.")};
  if (!tail.curve) {
    if (factor >= 0.75 && factor < 5) return {};
    return {warning("The tail multiplies every ultimate by ", factor, ". A tail of 5% is 1.05.")};
  }
  const std::size_t steps = factors.size() - 1;
  double later = 1;
  for (std::size_t j = steps / 2; j < steps; ++j) later *= static_cast<double>(factors[j]);
  if (factor <= std::max(later, 1.005)) return {};
  return {warning("The fitted tail is ", std::round(1e4 * factor) / 1e4,
                  ", yet the later half of the factors multiply to only ",
                  std::round(1e4 * later) / 1e4,
                  ", so the data do not support it. "
                  "Give a tail factor, or fewer --tail-periods.")};
}

inline std::string describe(const Tail& tail, double factor) {
  if (!tail.curve) return text(factor, ", given");
  return text(factor, *tail.curve == TailCurve::exponential ? ", exponential" : ", inverse power");
}

}  // namespace detail

/// The product of a fitted curve's factors after the given ones. Refuses a curve that does not
/// decay, or that comes to over 1,000.
inline double fitted_tail(const std::vector<double>& factors, TailCurve curve,
                          std::optional<int> periods = std::nullopt) {
  detail::check({.curve = curve, .periods = periods});
  const detail::Line line = detail::decay_line(factors, curve);
  if (!line.determined()) {
    detail::fail<FitError>("a tail curve needs two factors above ", detail::least_curve_factor,
                           ". Give a tail factor instead.");
  }
  const bool to_the_end = !periods && curve == TailCurve::exponential;
  const int steps = periods.value_or(to_the_end ? 100'000 : 100);
  double log_tail = 0;
  double excess = 1;
  for (int k = 1; k <= steps && excess > 1e-18; ++k) {
    excess =
        std::exp(line(detail::curve_position(curve, static_cast<double>(std::ssize(factors) + k))));
    log_tail += std::log1p(excess);
  }
  if (line.slope() > -1e-12 || (to_the_end && excess > 1e-18) || log_tail > std::log(1000.0)) {
    detail::fail<FitError>("the tail curve does not decay: its slope is ", line.slope(),
                           ". Give a tail factor instead.");
  }
  return std::exp(log_tail);
}

}  // namespace runoff

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/tail.hpp>
#include <runoff/numerics/detail/solvers.hpp>

namespace runoff {
namespace detail {

/// A factor nearer to 1 than this is left out of a curve. Its excess is rounding or an accident,
/// and the logarithm of that would outweigh all the other steps.
inline constexpr double least_curve_factor = 1.00001;

inline double curve_position(TailCurve curve, double step) {
  return curve == TailCurve::exponential ? step : std::log(step);
}

[[noreturn]] inline void refuse_short_curve() {
  fail<FitError>(Code::too_little_data, "a tail curve needs two factors above ", least_curve_factor,
                 ". Give a tail factor instead.");
}

/// The sums that fit y = a b^h by least squares at one value of b.
struct BondySums {
  double cross = 0;       ///< Of y b^h,
  double squares = 0;     ///< and of b^2h.
  double step_cross = 0;  ///< The same two, with each term times h.
  double step_squares = 0;

  BondySums(const std::vector<double>& y, double b) {
    double power = 1;
    for (std::size_t h = 0; h < y.size(); ++h) {
      const auto step = static_cast<double>(h);
      cross += y[h] * power;
      squares += power * power;
      step_cross += step * y[h] * power;
      step_squares += step * power * power;
      power *= b;
    }
  }

  [[nodiscard]] double best_a() const { return cross / squares; }
  [[nodiscard]] double explained() const { return cross * cross / squares; }
  /// It has the sign of the derivative of `explained` by b.
  [[nodiscard]] double slope() const {
    return cross * ((step_cross * squares) - (cross * step_squares));
  }
};

/// The best b of a grid, and then the nearest at which the derivative is zero.
inline double bondy_ratio(const std::vector<double>& logs) {
  double best = 0.5;
  if (logs.size() == 1) return best;
  for (int k = 1; k <= 100; ++k) {
    if (BondySums(logs, 0.01 * k).explained() > BondySums(logs, best).explained()) best = 0.01 * k;
  }
  const auto slope = [&](double b) { return BondySums(logs, b).slope(); };
  return falling_root(slope, best, 0.01, 1e-9, 1, 1e-13);
}

RUNOFF_INLINE Line decay_line(const std::vector<double>& factors, TailCurve curve) {
  Line line;
  for (std::size_t k = 0; k < factors.size(); ++k) {
    if (!(factors[k] > least_curve_factor)) continue;
    const double excess = factors[k] - 1;
    const double level = curve == TailCurve::weibull ? std::log1p(1 / excess) : excess;
    line.add(curve_position(curve, static_cast<double>(k + 1)), std::log(level));
  }
  return line;
}

RUNOFF_INLINE void check(const Tail& tail) {
  if (tail.factor && tail.curve)
    fail<OptionError>(Code::conflicting_options, "a tail takes a factor or a curve, not both.");
  if (!tail.present() && (tail.se || tail.sigma))
    fail<OptionError>(Code::missing_option,
                      "a tail's error or sigma needs a tail factor or curve.");
  if (tail.periods && (!tail.curve || *tail.periods < 1 || *tail.periods > 100'000))
    fail<OptionError>(tail.curve ? Code::out_of_range : Code::missing_option,
                      "a tail's periods need a curve, and must be from 1 to 100000.");
  if ((tail.fit_from || tail.fit_to) && !tail.curve)
    fail<OptionError>(Code::missing_option, "a range of steps to fit needs a tail curve.");
  if (tail.attach && !tail.present())
    fail<OptionError>(Code::missing_option, "a lag to attach at needs a tail factor or curve.");
  if (tail.factor && !(*tail.factor > 0 && std::isfinite(*tail.factor)))
    fail<OptionError>(Code::out_of_range, "a tail factor must be positive, not ", *tail.factor,
                      ".");
  for (const double spread : {tail.se.value_or(0), tail.sigma.value_or(0)}) {
    if (spread >= 0 && std::isfinite(spread)) continue;
    fail<OptionError>(Code::out_of_range, "a tail's error and sigma must be zero or more, not ",
                      spread, ".");
  }
}

RUNOFF_INLINE Remarks remarks_on_tail(const Tail& tail, const std::vector<double>& factors) {
  const double factor = factors.back();
  const std::size_t steps = factors.size() - 1;
  double later = 1;
  for (std::size_t j = steps / 2; j < steps; ++j) later *= factors[j];
  Remarks found;
  if (const double se = tail.se.value_or(0); se > factor / 2) {
    found.add(Code::large_tail_error, "The tail's error of ", se,
              " is over half the tail factor. An error of 5% is 0.05.");
  } else if (tail.attach && tail.factor >= 1.0 && factor < 1 - 1e-9) {
    found.add(Code::tail_used_up, "The triangle's steps from lag ", *tail.attach,
              RemarkPlace{.lag = *tail.attach},
              " multiply to more than the tail factor, so amounts fall after the last lag, by a "
              "factor of ",
              std::round(1e4 * factor) / 1e4, ". Give a larger ", mention("tail"),
              ", or select those steps (", mention("select"), ").");
  } else if (!tail.curve && !(factor >= 0.75 && factor < 5)) {
    found.add(Code::looks_like_percent, "The tail multiplies every ultimate by ", factor,
              ". A tail of 5% is 1.05.");
  } else if (tail.curve && factor > std::max(later, 1.005)) {
    found.add(Code::unsupported_tail, "The fitted tail is ", std::round(1e4 * factor) / 1e4,
              ", yet the later half of the factors multiply to only ",
              std::round(1e4 * later) / 1e4,
              ", so the data do not support it. Give a tail factor, or fewer ",
              mention("tail-periods"), ".");
  }
  return found;
}

RUNOFF_INLINE std::string describe(const Tail& tail, double factor) {
  if (tail.factor && tail.attach)
    return text(factor, ", left of ", *tail.factor, " given from lag ", *tail.attach);
  if (!tail.curve) return text(factor, ", given");
  constexpr std::array names{"exponential", "inverse power", "Weibull", "Bondy"};
  std::string words = text(factor, ", ", names.at(static_cast<std::size_t>(*tail.curve)));
  if (tail.fit_from) words += ", fitted from lag " + *tail.fit_from;
  if (tail.fit_to) words += ", fitted to lag " + *tail.fit_to;
  if (tail.attach) words += ", attached at lag " + *tail.attach;
  return words;
}

}  // namespace detail

RUNOFF_INLINE TailFit::TailFit(std::vector<double> factors, TailCurve curve, Index first, Index end)
    : curve_(curve), steps_(std::ssize(factors)), first_(first) {
  factors.resize(std::min(end, steps_));
  if (first < 0 || first >= std::ssize(factors))
    detail::fail<OptionError>(Code::out_of_range,
                              "the range of steps for the tail curve is empty.");
  if (curve == TailCurve::bondy) {
    fit_bondy({factors.begin() + first, factors.end()});
    return;
  }
  std::fill_n(factors.begin(), first, 1);
  const detail::Line line = detail::decay_line(factors, curve);
  if (!line.determined()) detail::refuse_short_curve();
  a_ = line(0);
  b_ = line.slope();
}

RUNOFF_INLINE void TailFit::fit_bondy(std::vector<double> logs) {
  for (double& value : logs) {
    if (!(value > 0))
      detail::fail<FitError>(Code::invalid_value,
                             "Bondy's tail needs positive factors, and one is ", value,
                             ". Give a tail factor instead.");
    value = std::log(value);
  }
  b_ = detail::bondy_ratio(logs);
  a_ = detail::BondySums(logs, b_).best_a();
  anchor_ = logs[0];
}

RUNOFF_INLINE double TailFit::excess(Index step) const {
  if (curve_ == TailCurve::bondy) return std::expm1(anchor_ * std::pow(b_, step - first_));
  const double position = detail::curve_position(curve_, static_cast<double>(step + 1));
  const double level = std::exp(a_ + (b_ * position));
  return curve_ == TailCurve::weibull ? 1 / std::expm1(level) : level;
}

RUNOFF_INLINE double TailFit::slope() const {
  if (curve_ == TailCurve::weibull) return -b_;
  return curve_ == TailCurve::bondy ? b_ - 1 : b_;
}

RUNOFF_INLINE double TailFit::tail(std::optional<int> periods) const {
  detail::check({.curve = curve_, .periods = periods});
  const bool to_the_end =
      !periods && (curve_ == TailCurve::exponential || curve_ == TailCurve::bondy);
  const int count = periods.value_or(to_the_end ? 100'000 : 100);
  double log_tail = 0;
  bool ended = false;
  for (int k = 0; k < count && !ended; ++k) {
    const double more = excess(steps_ + k);
    log_tail += std::log1p(more);
    ended = !(std::abs(more) > 1e-18);
  }
  if (slope() > -1e-12 || (to_the_end && !ended) || !(log_tail <= std::log(1000.0)))
    detail::fail<FitError>(Code::no_estimate, "the tail curve does not decay: its slope is ",
                           slope(), ". Give a tail factor instead.");
  return std::exp(log_tail);
}

RUNOFF_INLINE double fitted_tail(const std::vector<double>& factors, TailCurve curve,
                                 std::optional<int> periods) {
  if (factors.empty()) detail::refuse_short_curve();
  return TailFit(factors, curve).tail(periods);
}

}  // namespace runoff

#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/core/types.hpp>
#include <runoff/numerics/detail/line.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A curve for the factors f(k), step k being counted from 1.
enum class TailCurve {
  exponential,    ///< log(f - 1) is linear in k.
  inverse_power,  ///< log(f - 1) is linear in log k.
  weibull,        ///< log log(f / (f - 1)) is linear in log k.
  bondy           ///< log f falls in a fixed ratio from each step to the next.
};

/// What a method takes from a tail.
enum class TailUse {
  pattern,           ///< It changes the share developed at every lag.
  last_step,         ///< It is one more step after the last lag.
  simulated_step,    ///< That step's standard error counts, in a simulation only.
  step_with_errors,  ///< Its standard error and its sigma count.
};

/// Development after the last lag, as one more step. There is none unless a factor or a curve is
/// set.
struct Tail {
  std::optional<double> factor = std::nullopt;
  std::optional<TailCurve> curve = std::nullopt;
  /// Steps of the curve to multiply. Empty: all of an exponential, or of Bondy's, and 100 of the
  /// others.
  std::optional<int> periods = std::nullopt;
  /// The factor's standard error and the step's sigma (Mack 1999). Empty: Mack interpolates them.
  std::optional<double> se = std::nullopt;
  std::optional<double> sigma = std::nullopt;
  /// The lags at which the first and the last step start that the curve is fitted to. Empty: all of
  /// them.
  std::optional<std::string> fit_from = std::nullopt;
  std::optional<std::string> fit_to = std::nullopt;
  /// The curve replaces the factors from the step that starts at this lag, unless they are
  /// selected.
  std::optional<std::string> attach = std::nullopt;

  [[nodiscard]] bool present() const { return factor || curve; }

  void describe(Describer auto& list) {
    const std::vector<std::string> curves{"exponential", "inverse-power", "weibull", "bondy"};
    const auto set_tail = [&](const NumberOrWord& value) {
      if (const auto* number = std::get_if<double>(&value)) factor = *number;
      for (std::size_t k = 0; k < curves.size(); ++k) {
        if (value == NumberOrWord(curves[k])) curve = static_cast<TailCurve>(k);
      }
    };
    list.heading("Tail");
    list.option("tail", set_tail, "Development after the last lag")
        .form("FACTOR")
        .choices(curves)
        .scope(OptionScope::beyond_last_lag);
    list.option("tail-periods", periods, "How far to follow a tail curve").form("N");
    list.option("tail-fit-from", fit_from, "Fit the curve to the steps from this lag on")
        .form("LAG");
    list.option("tail-fit-to", fit_to, "and up to the step that starts at this one").form("LAG");
    list.option("tail-attach", attach, "The curve replaces the factors from this lag on")
        .form("LAG");
    list.option("tail-se", se, "Standard error of the tail factor").form("X");
    list.option("tail-sigma", sigma, "Mack's sigma for the tail").form("X");
  }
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
    if (!(factors[k] > least_curve_factor)) continue;
    const double excess = factors[k] - 1;
    line.add(curve_position(curve, static_cast<double>(k + 1)),
             std::log(curve == TailCurve::weibull ? std::log1p(1 / excess) : excess));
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
  if ((tail.fit_from || tail.fit_to || tail.attach) && !tail.curve)
    fail<OptionError>("a range of steps to fit, or a lag to attach at, needs a tail curve.");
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
inline Remarks remarks_on_tail(const Tail& tail, const std::vector<double>& factors) {
  const double factor = factors.back();
  Remarks found;
  if (const double se = tail.se.value_or(0); se > factor / 2) {
    found.add(Code::large_tail_error, "The tail's error of ", se,
              " is over half the tail factor. An error of 5% is 0.05.");
    return found;
  }
  if (!tail.curve) {
    if (!(factor >= 0.75 && factor < 5))
      found.add(Code::looks_like_percent, "The tail multiplies every ultimate by ", factor,
                ". A tail of 5% is 1.05.");
    return found;
  }
  const std::size_t steps = factors.size() - 1;
  double later = 1;
  for (std::size_t j = steps / 2; j < steps; ++j) later *= factors[j];
  if (factor > std::max(later, 1.005))
    found.add(Code::unsupported_tail, "The fitted tail is ", std::round(1e4 * factor) / 1e4,
              ", yet the later half of the factors multiply to only ",
              std::round(1e4 * later) / 1e4,
              ", so the data do not support it. Give a tail factor, or fewer ",
              mention("tail-periods"), ".");
  return found;
}

// TRANSITIONAL
template <std::floating_point Real>
Notes warnings_on(const Tail& tail, const std::vector<Real>& factors) {
  return remarks_on_tail(tail, {factors.begin(), factors.end()}).notes();
}

inline std::string describe(const Tail& tail, double factor) {
  if (!tail.curve) return text(factor, ", given");
  constexpr std::array names{"exponential", "inverse power", "Weibull", "Bondy"};
  return text(factor, ", ", names.at(static_cast<std::size_t>(*tail.curve)),
              tail.fit_from ? ", fitted from lag " + *tail.fit_from : "",
              tail.fit_to ? ", fitted to lag " + *tail.fit_to : "",
              tail.attach ? ", attached at lag " + *tail.attach : "");
}

}  // namespace detail

/// A curve through the factors of the steps from `first` to before `end`, which are counted from 0.
///
/// Bondy's is fitted by least squares to log f = a b^h, where h counts the steps from `first`. It
/// is then followed from the first factor as observed. With one factor b is 1/2, so that it repeats
/// once. The others are the line a + b x of TailCurve, through the factors above 1.00001.
class TailFit {
 public:
  TailFit(std::vector<double> factors, TailCurve curve, Index first = 0,
          Index end = limits::periods)
      : curve_(curve), steps_(std::ssize(factors)), first_(first) {
    factors.resize(std::min(end, steps_));
    if (first < 0 || first >= std::ssize(factors))
      detail::fail<OptionError>("the range of steps for the tail curve is empty.");
    if (curve == TailCurve::bondy) {
      fit_bondy({factors.begin() + first, factors.end()});
      return;
    }
    std::fill_n(factors.begin(), first, 1);
    const detail::Line line = detail::decay_line(factors, curve);
    if (!line.determined())
      detail::fail<FitError>("a tail curve needs two factors above ", detail::least_curve_factor,
                             ". Give a tail factor instead.");
    a_ = line(0);
    b_ = line.slope();
  }

  [[nodiscard]] double a() const { return a_; }
  [[nodiscard]] double b() const { return b_; }

  /// The curve's factor less 1 at a step.
  [[nodiscard]] double excess(Index step) const {
    if (curve_ == TailCurve::bondy) return std::expm1(anchor_ * std::pow(b_, step - first_));
    const double level =
        std::exp(a_ + (b_ * detail::curve_position(curve_, static_cast<double>(step + 1))));
    return curve_ == TailCurve::weibull ? 1 / std::expm1(level) : level;
  }

  /// The product of its factors after the given ones. Refuses a curve that does not decay, or that
  /// comes to over 1,000.
  [[nodiscard]] double tail(std::optional<int> periods = std::nullopt) const {
    detail::check({.curve = curve_, .periods = periods});
    const bool to_the_end =
        !periods && (curve_ == TailCurve::exponential || curve_ == TailCurve::bondy);
    const int count = periods.value_or(to_the_end ? 100'000 : 100);
    double log_tail = 0;
    double last = 1;
    for (int k = 0; k < count && std::abs(last) > 1e-18; ++k)
      log_tail += std::log1p(last = excess(steps_ + k));
    const double slope =
        curve_ == TailCurve::weibull ? -b_ : b_ - (curve_ == TailCurve::bondy ? 1 : 0);
    if (slope > -1e-12 || (to_the_end && std::abs(last) > 1e-18) || !(log_tail <= std::log(1000.0)))
      detail::fail<FitError>("the tail curve does not decay: its slope is ", slope,
                             ". Give a tail factor instead.");
    return std::exp(log_tail);
  }

 private:
  /// For a given b the best a is linear, so b is found where the derivative of what that explains
  /// is zero.
  void fit_bondy(std::vector<double> logs) {
    for (double& value : logs) {
      if (!(value > 0))
        detail::fail<FitError>("Bondy's tail needs positive factors, and one is ", value,
                               ". Give a tail factor instead.");
      value = std::log(value);
    }
    const auto sums = [&](double b) {
      std::array<double, 4> all{};  // Of y b^h and of b^2h, and of each times h.
      double power = 1;
      for (std::size_t h = 0; h < logs.size(); ++h, power *= b) {
        const auto step = static_cast<double>(h);
        all = {all[0] + (logs[h] * power), all[1] + (power * power),
               all[2] + (step * logs[h] * power), all[3] + (step * power * power)};
      }
      return all;
    };
    const auto explained = [&](double b) {
      const auto s = sums(b);
      return s[0] * s[0] / s[1];
    };
    const auto slope = [&](double b) {
      const auto s = sums(b);
      return s[0] * ((s[2] * s[1]) - (s[0] * s[3]));
    };
    b_ = 0.5;
    for (int k = 1; k <= 100 && logs.size() > 1; ++k)
      b_ = explained(0.01 * k) > explained(b_) ? 0.01 * k : b_;
    if (logs.size() > 1) b_ = detail::falling_root(slope, b_, 0.01, 1e-9, 1, 1e-13);
    a_ = sums(b_)[0] / sums(b_)[1];
    anchor_ = logs[0];
  }

  TailCurve curve_;
  Index steps_;
  Index first_;
  double a_ = 0;
  double b_ = 0;
  double anchor_ = 0;
};

/// An earlier spelling of TailFit.
template <std::same_as<double> = double>
using BasicTailFit = TailFit;

/// The product of a fitted curve's factors after the given ones.
inline double fitted_tail(const std::vector<double>& factors, TailCurve curve,
                          std::optional<int> periods = std::nullopt) {
  if (factors.empty())
    detail::fail<FitError>("a tail curve needs two factors above ", detail::least_curve_factor,
                           ". Give a tail factor instead.");
  return TailFit(factors, curve).tail(periods);
}

}  // namespace runoff

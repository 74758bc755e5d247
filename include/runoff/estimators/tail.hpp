#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/core/types.hpp>
#include <runoff/numerics/detail/line.hpp>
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
  /// selected. A factor is that from this lag to the ultimate: the later steps stay, and what they
  /// leave of it comes after the last lag.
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
    list.option("tail-attach", attach, "The tail factor, or the curve, runs from this lag")
        .form("LAG");
    list.option("tail-se", se, "Standard error of the tail factor").form("X");
    list.option("tail-sigma", sigma, "Mack's sigma for the tail").form("X");
  }
};

/// A curve through the factors of the steps from `first` to before `end`, which are counted from 0.
///
/// Bondy's is fitted by least squares to log f = a b^h, where h counts the steps from `first`. It
/// is then followed from the first factor as observed. With one factor b is 1/2, so that it repeats
/// once. The others are the line a + b x of TailCurve, through the factors above 1.00001.
class TailFit {
 public:
  TailFit(std::vector<double> factors, TailCurve curve, Index first = 0,
          Index end = limits::periods);

  [[nodiscard]] double a() const { return a_; }
  [[nodiscard]] double b() const { return b_; }

  /// The curve's factor less 1 at a step.
  [[nodiscard]] double excess(Index step) const;

  /// The product of its factors after the given ones. Refuses a curve that does not decay, or that
  /// comes to over 1,000.
  [[nodiscard]] double tail(std::optional<int> periods = std::nullopt) const;

 private:
  void fit_bondy(std::vector<double> logs);
  /// Negative if the curve decays.
  [[nodiscard]] double slope() const;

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
double fitted_tail(const std::vector<double>& factors, TailCurve curve,
                   std::optional<int> periods = std::nullopt);

namespace detail {

/// The line of a TailCurve through the factors above 1.00001, each at its own step.
Line decay_line(const std::vector<double>& factors, TailCurve curve);

void check(const Tail& tail);

/// The last of `factors` is the tail. A fitted one is doubted if it adds more than the later half
/// of the steps that it was fitted to, and over half a percent.
Remarks remarks_on_tail(const Tail& tail, const std::vector<double>& factors);

std::string describe(const Tail& tail, double factor);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/tail.ipp>
#endif

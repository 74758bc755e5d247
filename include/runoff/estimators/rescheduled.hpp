#pragma once

#include <runoff/core/describer.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/core/distribution.hpp>
#include <runoff/estimators/detail/cell_change.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/estimators/tail.hpp>
#include <vector>

/// Fits whose future payments are another fit's, scaled or moved to other lags. Errors and draws go
/// with them.
namespace runoff {

struct TailSpread {
  int periods = 1;
  double decay = 1;  ///< Each period's payment over the one before.

  void describe(Describer auto& list) {
    list.heading("Tail");
    list.option("tail-spread", periods, "Pay the tail over N periods, not one")
        .form("N")
        .default_value(std::nullopt)
        .scope(OptionScope::beyond_last_lag);
    list.option("tail-decay", decay, "Each of those payments over the one before")
        .form("X")
        .needs("tail-spread");
  }
};

namespace detail {

struct FitWorkings;

/// How one forecast's cells become another's.
struct Rescheduling {
  Forecast<> shape;  ///< It has the amounts to date.
  std::vector<CellChange> changes = {};
  Convention convention = {};
  Remarks remarks = {};
};

Rescheduling adding_tail(const Forecast<>& own, double factor);
Rescheduling spreading_tail(const Forecast<>& own, const TailSpread& spread);

Forecast<> rescheduled(const Forecast<>& from, const Rescheduling& plan);
/// A sum of the changed cells as one of `from`'s, but for a constant.
Weights<> before_changes(const Forecast<>& from, const std::vector<CellChange>& changes,
                         const Weights<>& sum);

}  // namespace detail

template <Fit F>
  requires std::same_as<RealOf<F>, double>
class RescheduledFit : public detail::FitBase<double> {
  static_assert(!detail::VarianceLacksConst<F>, "runoff: a fit's variance(sum) must be const");
  static_assert(!RUNOFF_LACKS_CONST(F, standardised_residuals()),
                "runoff: a fit's standardised_residuals() must be const");

 public:
  RescheduledFit(F fit, detail::Rescheduling plan)
      : detail::FitBase<double>(method_of(fit), detail::rescheduled(fit.forecast(), plan),
                                remarks_of(fit), conventions_of(fit)),
        fit_(std::move(fit)),
        changes_(std::move(plan.changes)) {
    add_convention(plan.convention.name, plan.convention.value);
    add_remarks(plan.remarks);
  }

  /// A sum of this fit's cells as one of the other's, but for a constant.
  [[nodiscard]] Weights<> in_whole(const Weights<>& sum) const {
    return detail::before_changes(fit_.forecast(), changes_, sum);
  }

  [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& sum) const
    requires StochasticFit<F>
  {
    return fit_.variance(in_whole(sum));
  }
  [[nodiscard]] std::optional<AnyDistribution> distribution(const Weights<>& sum) const {
    const auto whole = distribution_of(fit_, in_whole(sum));
    return whole ? std::optional(whole->moved_to(forecast().mean(sum))) : std::nullopt;
  }
  [[nodiscard]] std::optional<double> unreported(const Weights<>& sum) const {
    return unreported_of(fit_, in_whole(sum));
  }
  [[nodiscard]] NamedTables details() const { return details_of(fit_); }
  [[nodiscard]] auto standardised_residuals() const
    requires requires(const F& fit) { fit.standardised_residuals(); }
  {
    return fit_.standardised_residuals();
  }
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const
    requires detail::CanBeDrawn<F>;

 private:
  friend struct detail::FitWorkings;

  F fit_;
  std::vector<detail::CellChange> changes_;
};

/// Multiplies each ultimate by a tail factor, for a method that has no tail of its own. The factor
/// is taken as exact.
template <Fit F>
RescheduledFit<F> with_tail(const F& fit, double factor) {
  return {fit, detail::adding_tail(fit.forecast(), factor)};
}

/// Pays a tail over several periods, for cash flows and discounting. The tail is the forecast's
/// last lag.
template <Fit F>
RescheduledFit<F> spread_tail(const F& fit, const TailSpread& spread) {
  return {fit, detail::spreading_tail(fit.forecast(), spread)};
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/rescheduled.ipp>
#endif

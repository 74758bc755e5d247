#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/core/distribution.hpp>
#include <runoff/core/summary.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// Yearly compounded spot rates for terms of 1, 2, ... years, as fractions. They are joined by
/// straight lines and held level at both ends, so one rate is a flat curve.
struct Discount {
  std::vector<double> rates = {};
  double timing = 0.5;  ///< How far through its period a payment falls.
  /// Added to every rate, such as a premium for illiquidity. A risk margin leaves it out.
  double spread = 0;

  /// The value now of 1 paid in so many years.
  [[nodiscard]] double factor(double years) const;

  void describe(Describer auto& list) {
    list.heading("Risk");
    list.option("discount", rates, "A yearly rate such as 0.03, or spot rates for years 1, 2, ...")
        .form("RATE");
    list.option("timing", timing, "How far through its period a payment falls")
        .form("X")
        .needs("discount");
    list.option("spread", spread, "Added to every discount rate, except in a risk margin")
        .form("RATE")
        .needs("discount");
  }
};

namespace detail {

void check(const Discount& discount);

/// The same curve, with its spread in its rates.
Discount with_spread_in_rates(Discount discount);

Discount without_spread(Discount discount);

/// For future periods 1, 2, ...
std::vector<double> period_factors(const Discount& discount, const Axes& axes, Index periods);

Convention describe(const Discount& discount, const Axes& axes);

/// On discounting a forecast with these axes and this many lags.
Remarks discounting_remarks(const Axes& axes, Index lags);

}  // namespace detail

/// A fit whose future cells are present values, with their errors.
template <Fit F>
class DiscountedFit : public detail::FitBase<RealOf<F>> {
  using Real = RealOf<F>;

 public:
  DiscountedFit(F fit, const Discount& discount)
      : DiscountedFit(fit, detail::period_factors(discount, fit.forecast().axes(),
                                                  fit.forecast().periods())) {
    auto [name, value] = detail::describe(discount, fit_.forecast().axes());
    this->add_convention(std::move(name), std::move(value));
    this->add_remarks(detail::discounting_remarks(fit_.forecast().axes(), fit_.forecast().lags()));
  }

  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const
    requires StochasticFit<F>
  {
    return fit_.variance(sum.scaled(by_cell(fit_, factors_)));
  }

  [[nodiscard]] std::optional<AnyDistribution> distribution(const Weights<Real>& sum) const {
    return distribution_of(fit_, sum.scaled(by_cell(fit_, factors_)));
  }

  [[nodiscard]] std::optional<Real> unreported(const Weights<Real>& sum) const {
    return unreported_of(fit_, sum.scaled(by_cell(fit_, factors_)));
  }

 private:
  DiscountedFit(F& fit, std::vector<double> factors)
      : detail::FitBase<Real>(method_of(fit), fit.forecast().scaled(by_cell(fit, factors)),
                              remarks_of(fit), conventions_of(fit)),
        fit_(std::move(fit)),
        factors_(std::move(factors)) {}

  static auto by_cell(const F& fit, const std::vector<double>& factors) {
    return [&](Index i, Index j) {
      return static_cast<Real>(factors[fit.forecast().period(i, j) - 1]);
    };
  }

  F fit_;
  std::vector<double> factors_;
};

template <Fit F>
DiscountedFit<F> discounted(F fit, const Discount& discount) {
  return {std::move(fit), discount};
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/discount.ipp>
#endif

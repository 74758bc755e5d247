#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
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

  /// The value now of 1 paid in so many years.
  [[nodiscard]] double factor(double years) const {
    if (rates.empty()) return 1;
    const double at = std::clamp(years - 1, 0.0, static_cast<double>(rates.size() - 1));
    const auto below = static_cast<std::size_t>(at);
    return std::pow(1 + std::lerp(rates[below], rates[std::min(below + 1, rates.size() - 1)],
                                  at - static_cast<double>(below)),
                    -years);
  }
};

namespace detail {

inline void check(const Discount& discount) {
  for (const double rate : discount.rates) {
    if (!(rate > -1 && rate < 1))
      fail<OptionError>("a discount rate is a fraction between -1 and 1, such as 0.03, not ", rate,
                        ".");
  }
  if (!(discount.timing >= 0 && discount.timing <= 1))
    fail<OptionError>("a payment's timing must be from 0 to 1, not ", discount.timing, ".");
}

/// For future periods 1, 2, ...
inline std::vector<double> period_factors(const Discount& discount, const Axes& axes,
                                          Index periods) {
  check(discount);
  const double years = axes.lag_months() / 12.0;
  std::vector<double> factors;
  for (Index k = 0; k < periods; ++k)
    factors.push_back(discount.factor((static_cast<double>(k) + discount.timing) * years));
  return factors;
}

inline Convention describe(const Discount& discount, const Axes& axes) {
  return {"discounted", text(discount.rates.size() == 1 ? text("at ", 100 * discount.rates[0], "%")
                                                        : "on a curve",
                             ", paid ", discount.timing, " of the way through periods of ",
                             counted(axes.lag_months(), "month"))};
}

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
    if (const Measure measure = fit_.forecast().axes().measure(); measure != Measure::paid) {
      this->add_warning("The movements of the ", name_of(measure),
                        " triangle are not payments, so this is not the present value of the "
                        "claims. Discount a forecast of paid.");
    }
    if (fit_.forecast().lags() == fit_.forecast().axes().lags() + 1) {
      this->add_note(
          "The tail is discounted as one payment in the period after the last lag. If it lasts "
          "longer, give --tail-spread.");
    }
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
                              notes_of(fit), conventions_of(fit)),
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

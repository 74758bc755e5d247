#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <runoff/numerics/detail/special.hpp>
#include <vector>

namespace runoff::detail {

/// What Stirling's formula leaves out of log x!.
inline double stirling_error(double x) {
  if (x < 15)
    return log_gamma(x + 1) - ((x + 0.5) * std::log(x)) + x - (std::log(2 * std::numbers::pi) / 2);
  const double q = 1 / (x * x);
  return ((1.0 / 12) -
          (q * ((1.0 / 360) - (q * ((1.0 / 1260) - (q * ((1.0 / 1680) - (q / 1188)))))))) /
         x;
}

/// j log(j / m) - j + m at j = m + gap, which cancels when the gap is small.
inline double poisson_distance(double m, double gap) {
  const double u = gap / m;
  if (std::abs(u) > 0.01) return ((m + gap) * std::log1p(u)) - gap;
  double sum = 0;
  for (int k = 9; k >= 2; --k) sum = (1.0 / (k * (k - 1))) - (u * sum);
  return gap * u * sum;
}

/// The Tweedie density at its own mean, from which any other follows by the deviance.
///
/// It is a sum over the number of claims j (Dunn and Smyth 2005). With gamma shape a and m expected
/// claims, Stirling's form of the Poisson and gamma factors (Loader 2000) leaves nothing large to
/// cancel:
///
///     y f(y) = sqrt(a) / (2 pi)  sum of exp(-s(j) - s(ja) - (1 + a) (j log(j/m) - j + m))
class TweedieSeries {
 public:
  /// `tabulated` terms are worked out in advance, which pays when there are many densities to find.
  explicit TweedieSeries(double power, int tabulated = 0)
      : power_(power), shape_((2 - power) / (power - 1)) {
    for (int j = 1; j <= tabulated; ++j) table_.push_back(fixed_part(j));
  }

  [[nodiscard]] double log_density_at_mean(double log_y, double log_dispersion) const {
    const double log_m = ((2 - power_) * log_y) - log_dispersion - std::log(2 - power_);
    const double m = std::exp(std::min(log_m, 700.0));
    const double width = std::sqrt(m / (1 + shape_));
    // Over a wide peak, every step-th term gives the sum to within exp(-2 pi² width² / step²).
    const double step = width < 8 ? 1 : width / 1.5;
    const double centre = width < 8 ? std::max(1.0, std::round(m)) : m;
    const auto log_term = [&](double gap) {
      const double j = centre + gap;
      if (j > few_claims)
        return -stirling_error(j) - stirling_error(j * shape_) -
               ((1 + shape_) * poisson_distance(m, centre - m + gap));
      const bool known = step == 1 && j <= static_cast<double>(table_.size());
      return (known ? table_[static_cast<std::size_t>(j) - 1] : fixed_part(j)) +
             ((1 + shape_) * ((j * log_m) - m));
    };
    double top = log_term(0);
    double sum = 1;
    for (const double direction : {step, -step}) {
      for (int k = 1; centre + (k * direction) >= 1; ++k) {
        const double term = log_term(k * direction);
        if (!(term > top - 37)) break;
        if (term > top) {
          sum = (sum * std::exp(top - term)) + 1;
          top = term;
        } else {
          sum += std::exp(term - top);
        }
      }
    }
    return top + std::log(sum * step * std::sqrt(shape_) / (2 * std::numbers::pi)) - log_y +
           (std::max(0.0, log_m - 700) / 2);
  }

 private:
  static constexpr double few_claims = 64;

  [[nodiscard]] double fixed_part(double j) const {
    return -stirling_error(j) - stirling_error(j * shape_) - ((1 + shape_) * j * (std::log(j) - 1));
  }

  double power_;
  double shape_;
  std::vector<double> table_;
};

}  // namespace runoff::detail

#pragma once

#include <cmath>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/risk/payments.hpp>
#include <vector>

namespace runoff {

/// Mack's model and those that only estimate its factors in another way.
template <class F>
concept LadderFit = StochasticFit<F> && requires(const F& fit) {
  fit.internals();
  fit.sigma(0);
  fit.factor_se(0);
};

namespace detail {

/// A ladder's figures in double, for simulation and the one-year view.
struct LadderModel {
  struct Link {
    double factor = 1;
    double sigma = 0;
    double se = 0;
  };

  std::vector<Link> links;
  std::vector<FutureOf> future;
  std::vector<double> latest;
  Averaging averaging = Averaging::volume;

  /// Takes sigmas and errors as zero where the fit has none.
  template <Fit F>
  explicit LadderModel(const F& fit) : future(future_of(fit.forecast())) {
    const auto& projection = fit.internals();
    for (Index j = 0; j < projection.steps(); ++j) {
      Link& link = links.emplace_back(Link{static_cast<double>(projection.factors()[j])});
      if constexpr (LadderFit<F>) {
        link.sigma = static_cast<double>(fit.sigma(j).value_or(0));
        link.se = static_cast<double>(fit.factor_se(j).value_or(0));
      }
    }
    for (Index i = 0; i < projection.origins(); ++i)
      latest.push_back(static_cast<double>(projection(i, projection.first_step(i))));
    if constexpr (requires { fit.link_ratios(); }) averaging = fit.link_ratios().averaging();
  }

  [[nodiscard]] Index steps() const { return std::ssize(links); }
  [[nodiscard]] Index origins() const { return std::ssize(latest); }
  [[nodiscard]] Index first_step(Index origin) const { return future[origin].first_lag - 1; }

  /// |C|^exponent for the exponent 0, 1 or 2.
  template <class Amounts>
  static Amounts raised(const Amounts& amounts, int exponent) {
    using std::abs;
    if (exponent == 0) return (0 * amounts) + 1;
    return exponent == 1 ? Amounts(abs(amounts)) : Amounts(amounts * amounts);
  }

  /// The variance of the next cell for a sigma of 1, and the weight of its link ratio.
  template <class Amounts>
  [[nodiscard]] Amounts unit_variance(const Amounts& from) const {
    return raised(from, 2 - static_cast<int>(averaging));
  }
  template <class Amounts>
  [[nodiscard]] Amounts weight(const Amounts& from) const {
    return raised(from, static_cast<int>(averaging));
  }
};

template <Fit F>
void require_errors(const F& fit, std::string_view purpose) {
  if (variance_of(fit, fit.forecast().total_weights())) return;
  fail<FitError>(purpose, " needs a prediction error, which these data cannot give. ",
                 listed(notes_of(fit), " ", 4));
}

}  // namespace detail
}  // namespace runoff

// A function that is neither overloaded nor a template can be passed by name.
#include <functional>
#include <runoff/runoff.hpp>

#include "expect.hpp"

namespace released {
namespace {

template <class... Functions>
bool all_named(Functions... functions) {
  return ((functions != nullptr) && ...);
}

const Case by_name("functions passed by name", [] {
  EXPECT(
      all_named(log_normal_with, log_normal_interval, logpdf, normal_quantiles, study_predictors));
  EXPECT(all_named(plot_cash_flow, plot_development, plot_distribution, plot_normal_quantiles,
                   plot_reserves, plot_residuals));
  EXPECT(all_named(&Approximation::exceedance, &Approximation::tail_value_at_risk, &Rating::fit,
                   &FrequencySeverity::fit, &Review::add_usual_methods));

  const std::function<double(const TweedieDistribution&, double)> density = runoff::pdf;
  const TweedieDistribution law(2, 1, 1.5);
  EXPECT(agrees(density(law, 0), std::exp(-law.compound().claims)));
  EXPECT(agrees(std::invoke(&Approximation::quantile, Approximation(100, 0), 0.9), 100));
});

}  // namespace
}  // namespace released

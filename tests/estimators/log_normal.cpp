#include "support/checks.hpp"
#include "support/samples.hpp"

TEST_CASE("Finney's forecast and errors are unbiased where the others are not", "[estimators]") {
  constexpr int runs = 4000;
  constexpr double sigma = 0.5;
  const auto level = [](Index j) { return 5 - (0.4 * static_cast<double>(j)); };
  const Axes axes = random_triangle(5, 5, 1).axes();
  double mean = 0;
  double process = 0;
  for (Index j = 1; j < 5; ++j) {
    const double cell = std::exp(level(j) + (sigma * sigma / 2));
    mean += static_cast<double>(j) * cell;
    process += static_cast<double>(j) * cell * cell * std::expm1(sigma * sigma);
  }

  Stream stream(1);
  std::array<std::vector<double>, 5> errors;
  for (int run = 0; run < runs; ++run) {
    const Triangle<Incremental> paid(axes, [&](Index /*i*/, Index j) {
      return std::exp(level(j) + (sigma * draw_normal(stream)));
    });
    const auto reserve = [&](Correction correction) {
      const auto forecast = LogNormal{{.correction = correction}}.fit(paid).forecast();
      return forecast.mean(forecast.total_weights());
    };
    const auto fit = LogNormal{}.fit(paid);
    const auto sum = fit.forecast().total_weights();
    const auto variance = fit.variance(sum).value_or(Variance<>{});
    errors[0].push_back(fit.forecast().mean(sum) - mean);
    errors[1].push_back(variance.process - process);
    errors[2].push_back(variance.parameter - std::pow(errors[0].back(), 2));
    errors[3].push_back(reserve(Correction::none) - mean);
    errors[4].push_back(reserve(Correction::plug_in) - mean);
  }
  const auto bias = [&](std::size_t k) {
    return std::abs(Sample(errors.at(k)).mean()) /
           (Sample(errors.at(k)).deviation() / std::sqrt(runs));
  };
  // In Monte Carlo standard errors.
  for (const std::size_t unbiased : {0U, 1U, 2U}) CHECK(bias(unbiased) < 3);
  for (const std::size_t biased : {3U, 4U}) CHECK(bias(biased) > 5);
}

TEST_CASE("the plug-in error of one cell is that of its predictive log-normal", "[estimators]") {
  const auto fit = LogNormal{{.correction = Correction::plug_in}}.fit(random_triangle(5, 5, 2, 4));
  const auto& covariance = fit.regression().unscaled_covariance;
  const std::vector<Index> columns{0, 4, 8};
  const double variance = given(fit.dispersion()) * (1 + covariance(columns, columns).sum());
  const auto cell = evaluate(fit, fit.forecast().cell_weights(4, 4));
  CHECK(cell.reserve ==
        close_to(std::exp(fit.regression().estimates(columns).sum() + (variance / 2))));
  CHECK(given(cell.se) == close_to(cell.reserve * std::sqrt(std::expm1(variance))));
}

TEST_CASE("log-normal regression names what it refuses", "[estimators]") {
  CHECK_REFUSED(FitError, LogNormal{}.fit(Triangle<Incremental>{{5, 3, 1}, {4, 0}, {3}}),
                "origin 2, lag 2 is 0");
  CHECK_REFUSED(FitError, LogNormal{}.fit(Triangle<Incremental>{{5, 3}, {4}}), "too few cells");
  const auto large = summary(LogNormal{{.most_future_cells = 9}}.fit(random_triangle(5, 5, 1)));
  CHECK_FALSE(large.total.se);
  CHECK(contains(joined(large.notes), "more than 9 future cells"));
}

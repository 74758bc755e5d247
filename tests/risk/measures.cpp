#include "support/checks.hpp"
#include "support/files.hpp"

TEST_CASE("risk measures of a sample and of an approximation agree", "[risk]") {
  Stream stream(1);
  const Values values = Values::NullaryExpr(40'000, [&] { return 25 * draw_gamma(stream, 4); });
  const Sample sample(std::span(values.data(), 40'000));
  const Approximation gamma(100, 50, ApproximationLaw::gamma);
  CHECK(sample.quantile(0.95) == within(gamma.quantile(0.95), 4 * sample.quantile_error(0.95)));
  CHECK(sample.tail_value_at_risk(0.95) == close_to(gamma.tail_value_at_risk(0.95), 0.02));
  CHECK(sample.exceedance(150) == within(gamma.exceedance(150), 0.007));
  // In theory sqrt(p (1 - p) / n) over the density. The slope comes from 170 values, so is good to
  // 8%.
  const double density = (gamma.exceedance(gamma.quantile(0.95) - 0.01) - 0.05) / 0.01;
  CHECK(sample.quantile_error(0.95) == close_to(std::sqrt(0.05 * 0.95 / 40'000) / density, 0.25));

  const Approximation standard(std::exp(0.5), std::sqrt(std::expm1(1) * std::exp(1)));
  CHECK(risk_adjustment(standard, 0.5) == close_to(1 - std::exp(0.5)));
  CHECK(standard.tail_value_at_risk(0.5) ==
        close_to(std::exp(0.5) * std::erfc(-1 / std::numbers::sqrt2)));
  CHECK_REFUSED(FitError, Approximation(Reserve<>{.reserve = 5}), "prediction error");
}

TEST_CASE("discounting and the risk margin by hand", "[risk]") {
  const auto fit = ChainLadder{}.fit(
      Triangle<Incremental>{{100, 50, 20}, {100, 50}, {100}});  // Pays 70, then 20.
  CHECK(total(discounted(fit, {{0.1, 0.2}, 1})).reserve == close_to((70 / 1.1) + (20 / 1.44)));
  CHECK(total(discounted(fit, {{0.1, 0.2}})).reserve ==
        close_to((70 / std::sqrt(1.1)) + (20 / std::pow(1.15, 1.5))));
  const auto halves = ChainLadder{}.fit(
      from_rows<Incremental>({{100, 50, 20}, {100, 50}, {100}}, {.lag_months = 6}));
  CHECK(total(discounted(halves, {{0.1}, 1})).reserve ==
        close_to((70 / std::sqrt(1.1)) + (20 / 1.1)));
  CHECK_REFUSED(OptionError, discounted(fit, {{3}}), "0.03");
  CHECK(risk_margin(fit, {.capital = 45, .discount = {{0.1}}}).margin ==
        close_to(0.06 * ((45 / 1.1) + (10 / 1.21))));
  CHECK_REFUSED(FitError, risk_margin(fit), "`capital`");

  const auto mack = Mack{}.fit(read_triangle<Cumulative>(input_file("clean.csv")));
  const double upper =
      log_normal_interval(total(mack).reserve, given(one_year_view(mack).total.next_year()), 0.99)
          .upper;
  CHECK(risk_margin(mack).capitals[0] == close_to(upper - total(mack).reserve));
}

TEST_CASE("the FFT gives a single cell's Tweedie law, within its own bound", "[risk]") {
  for (const auto& one : std::vector<std::array<double, 2>>{{0.5, 4}, {30, 0.2}, {500'000, 3}}) {
    INFO(one[0]);
    const std::vector cells{detail::CompoundCell{one[0], 1, 100, one[1], true}};
    const auto found = detail::sum_of(cells, 1 << 13);
    const TweedieDistribution exact(CompoundPoissonGamma{one[0], 1 / one[1], 100 * one[1]});
    CHECK(found.error().amount < 0.25 * standard_deviation(exact));
    CHECK(found.chance_of_zero() == close_to(cdf(exact, 0)));
    for (const double p : {0.7, 0.995, 0.99999})
      CHECK(found.quantile(p) == within(quantile(exact, p), found.error().amount));
    CHECK(found.quantile(0.995) == close_to(quantile(exact, 0.995), 1e-4));
  }
}

TEST_CASE("the FFT agrees with simulated claims and with the analytic moments", "[risk]") {
  const Triangle<Incremental> counts{{30, 9, 8}, {20, 19}, {25}};
  const Triangle<Average> sizes{{10, 12, 15}, {14, 11}, {13}};
  for (const auto convention : {SeverityOf::cell_average, SeverityOf::one_claim}) {
    const auto fit =
        Collective{Glm{OverdispersedPoisson{}}, Glm{Gamma{}}, {convention}}.fit(counts, sizes);
    const auto found = compound_distribution(fit, {1024});
    CHECK(found.total.mean() == close_to(total(fit).reserve, 1e-6));
    CHECK(found.total.deviation() ==
          close_to(given(total(fit).process_se), 0.005));  // The grid is coarse.
    CHECK(found.origins[0].quantile(0.9) == 0);

    Stream stream(1);
    const double excess = given(fit.frequency().dispersion()) - 1;
    const double spread = given(fit.severity().dispersion());
    std::vector<double> totals(20'000, 0);
    for (double& sum : totals) {
      for (const auto& [i, j, weight] : fit.forecast().total_weights()) {
        const double claims = draw_poisson(
            stream, excess * draw_gamma(stream, fit.frequency().expected(i, j) / excess));
        const double scale = fit.severity().expected(i, j) * spread;
        sum +=
            scale * (convention == SeverityOf::one_claim ? draw_gamma(stream, claims / spread)
                                                         : claims * draw_gamma(stream, 1 / spread));
      }
    }
    for (const double p : {0.1, 0.75, 0.99})
      CHECK(found.total.quantile(p) ==
            within(Sample(totals).quantile(p), 4 * Sample(totals).quantile_error(p)));
    CHECK(found.total.tail_value_at_risk(0.9) ==
          close_to(Sample(totals).tail_value_at_risk(0.9), 0.02));
  }
}

TEST_CASE("mixing statistics of chains whose correlation is known", "[risk]") {
  Stream stream(1);
  Matrix<> chains(5000, 4);
  double state = 0;
  for (double& value : chains.reshaped()) value = state = (0.6 * state) + draw_normal(stream);
  CHECK(mixing_of(chains).effective_draws == close_to(20'000 * 0.4 / 1.6, 0.15));
  CHECK(mixing_of(chains).r_hat == within(1, 0.01));
  chains.col(0).array() += 3;
  CHECK(mixing_of(chains).r_hat > 1.3);
}

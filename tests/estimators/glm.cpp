#include "support/checks.hpp"
#include "support/samples.hpp"

TEST_CASE("the ODP model is chain ladder in every shape", "[estimators]") {
  for (const auto& paid :
       {random_triangle(8, 8, 1), random_triangle(9, 4, 2), random_triangle(4, 14, 3, 20, 4),
        Triangle<Incremental>{{100, 60, -5, 4}, {110, 70, 20}, {120, 65}, {130}, {90}}}) {
    const auto odp = summary(Glm{OverdispersedPoisson{}}.fit(paid));
    const auto ladder = summary(ChainLadder{}.fit(paid));
    for (std::size_t i = 0; i < odp.origins.size(); ++i)
      CHECK(odp.origins[i].reserve == close_to(ladder.origins[i].reserve, 1e-9));
  }
}

TEST_CASE("an all-zero lag or origin is fitted as zero", "[estimators]") {
  const Triangle<Incremental> paid{{100, 60, 0, 4, 2}, {0, 0, 0, 0}, {120, 65, 0}, {130, 80}, {90}};
  const auto fit = Glm{OverdispersedPoisson{}}.fit(paid);
  CHECK(total(fit).reserve == close_to(total(ChainLadder{}.fit(paid)).reserve, 1e-9));
  CHECK(fit.forecast()(4, 2) == 0);
  CHECK(fit.degrees_of_freedom() == 2);
  CHECK(contains(joined(fit.notes()), "zero for lag 3"));
  CHECK(given(summary(Glm{Tweedie{1.5}}.fit(paid)).origins[1].se) == 0);
}

TEST_CASE("lags that only years without business have reached give a warning", "[estimators]") {
  const auto warnings = [](double oldest) {
    const Triangle<Incremental> paid{{oldest, 0, 0, 0}, {100, 60, 30}, {120, 65}, {130}};
    return joined(warnings_in(Glm{OverdispersedPoisson{}}.fit(paid).notes()));
  };
  CHECK(contains(warnings(0), "beyond lag 3"));
  CHECK(warnings(80).empty());
}

TEST_CASE("weights, offsets and leverages obey their identities", "[estimators]") {
  const auto paid = random_triangle(6, 6, 6);
  const auto plain = Glm{Gamma{}}.fit(paid);
  // The dispersion absorbs a common weight, and the origin's level absorbs its offset.
  const Matrix<> offsets = Vector<>::LinSpaced(6, 0, 2).replicate(1, 6);
  const auto shifted =
      Glm{Gamma{}, {.weights = Matrix<>::Constant(6, 6, 4), .offsets = offsets}}.fit(paid);
  check_same(summary(plain), summary(shifted));
  CHECK(given(shifted.dispersion()) == close_to(4 * given(plain.dispersion()), 1e-9));
  CHECK(shifted.coefficients()[5].estimate == within(plain.coefficients()[5].estimate - 2, 1e-9));

  Matrix<> weights = Matrix<>::Ones(6, 6);
  weights(1, 2) = 0;
  check_same(summary(Glm{Gamma{}, {.weights = weights}}.fit(paid)),
             summary(Glm{Gamma{}, {.exclude = {.cells = {{"2", "3"}}}}}.fit(paid)));

  CHECK(plain.leverages().sum() == close_to(11));
  CHECK(plain.leverages()[20] == close_to(1));
  CHECK(plain.residuals().square().sum() == close_to(10 * given(plain.dispersion())));
}

TEST_CASE("parameter error under another link is the numerical delta method", "[estimators]") {
  const auto fit = Glm{Gamma{}, {.link = Link::power(-0.5)}}.fit(random_triangle(5, 5, 7, 200));
  const auto reserve = [&](const Vector<>& beta) {
    double sum = 0;
    for (const auto& cell : fit.forecast().total_weights())
      sum += std::pow(beta[0] + beta[cell.origin] + beta[4 + cell.lag], -2);
    return sum;
  };
  const Regression& regression = fit.regression();
  const Vector<> gradient = Vector<>::NullaryExpr(9, [&](Index k) {
    const Vector<> nudge = 1e-7 * Vector<>::Unit(9, k);
    return (reserve(regression.estimates + nudge) - reserve(regression.estimates - nudge)) / 2e-7;
  });
  CHECK(total(fit).reserve == close_to(reserve(regression.estimates)));
  CHECK(std::pow(given(total(fit).parameter_se), 2) ==
        close_to(given(fit.dispersion()) * gradient.dot(regression.unscaled_covariance * gradient),
                 1e-6));
}

TEST_CASE("a GLM names what it refuses", "[estimators]") {
  const Glm odp{OverdispersedPoisson{}};
  CHECK_REFUSED(FitError, Glm{Gamma{}}.fit(Triangle<Incremental>{{5, 3, 1}, {4, 0}, {3}}),
                "origin 2, lag 2 is 0", "positive");
  CHECK_REFUSED(FitError, Glm{Poisson{}}.fit(Triangle<Incremental>{{5, -1, 1}, {4, 3}, {3}}),
                "origin 1, lag 2 is -1");
  CHECK_REFUSED(FitError, odp.fit(Triangle<Incremental>{{5, 3, -1}, {4, 3}, {3}}),
                "lag 3 sum to -1");
  CHECK_REFUSED(FitError, odp.fit(Triangle<Incremental>{{0, 3, 1}, {0, 3}, {3}}),
                "no finite forecast for origin 3, lag 2");
  CHECK_REFUSED(FitError, odp.fit(Triangle<Incremental>{{5, 3}}), "too few cells");
  CHECK_REFUSED(FitError, odp.fit(Triangle<Incremental>{{5, 3, 1}, {4, 2}, {unknown}}), "origin 3");
  CHECK_REFUSED(OptionError, Glm{Tweedie{0.5}}, "0.5");

  const auto saturated = summary(odp.fit(Triangle<Incremental>{{10, 5}, {20}}));
  CHECK(saturated.total.reserve == close_to(10, 1e-9));
  CHECK_FALSE(saturated.total.se);
  CHECK(saturated.remarks.has(Code::no_dispersion));
}

TEST_CASE("zeros that leave a forecast without bound are refused", "[estimators]") {
  // Chain ladder's last factor is 50 over 0.
  const Triangle<Cumulative> late{
      {0, 0, 0, 0, 50}, {100, 160, 180, 190}, {110, 170, 195}, {120, 190}, {130}};
  CHECK_REFUSED(FitError, Glm{OverdispersedPoisson{}}.fit(late), "origin 2, lag 5");
  CHECK_THROWS_AS(Glm{Tweedie{1.5}}.fit(late), FitError);
  // One early amount is enough for a factor, and the model is then chain ladder.
  const Triangle<Cumulative> tied{
      {0, 0, 0, 5, 50}, {100, 160, 180, 190}, {110, 170, 195}, {120, 190}, {130}};
  CHECK(total(Glm{OverdispersedPoisson{}}.fit(tied)).reserve ==
        close_to(total(ChainLadder{}.fit(tied)).reserve, 1e-8));
}

#include <runoff/core/summary.hpp>
#include <runoff/estimators/expected_loss_ratio.hpp>

#include "support/checks.hpp"

TEST_CASE("the expected loss method's ultimate is its prior", "[estimators]") {
  const Triangle<Cumulative> paid{{100, 150, 160}, {110, 190}, {120}};
  const Pattern pattern{{0.5, 0.8, 1}};
  const ExpectedLossRatio method{
      {.premiums = {{200, 200, 300}}, .loss_ratio = 0.9, .pattern = pattern}};
  const auto fit = method.fit(paid);
  const auto result = summary(fit);
  CHECK(result.method == "expected-loss");
  CHECK(given(result.total.ultimate) == close_to(0.9 * 700));
  CHECK(result.origins[1].reserve == close_to(180 - 190));
  CHECK(fit.forecast()(2, 1) == close_to((270 - 120) * 0.3 / 0.5));
  CHECK(fit.forecast()(2, 2) == close_to((270 - 120) * 0.2 / 0.5));
  CHECK(fit.forecast()(0, 3) == close_to(180 - 160));  // Fully developed, so one lag further.
  CHECK(contains(joined(result.notes), "above the prior for origin 2"));
  CHECK(contains(joined(result.notes), "nothing left for origin 1"));
  CHECK(total(method.fit(cast<float>(incremental(paid)))).reserve == close_to(160, 1e-6));

  const ExpectedLossRatio twice{
      {.priors = {{160, 200, 220}}, .pattern = pattern, .development = {.pattern = pattern}}};
  CHECK_REFUSED(OptionError, twice.fit(paid), "not both");

  const auto finished = ExpectedLossRatio{{.priors = {{160, 200, 0}}, .pattern = {{{0.5, 1, 1}}}}};
  const auto cells = finished.fit(paid).forecast();
  CHECK(cells.lags() == 3);
  CHECK(cells(1, 2) == 10);
  CHECK(cells(2, 1) == -120);

  const auto uneven =
      ExpectedLossRatio{{.priors = {{160, 190, 220}}, .pattern = {{{0.999, 1.3, 1}}}}};
  CHECK(uneven.fit(paid).forecast()(2, 1) == close_to(100 * 0.301 / 0.601));
  CHECK(uneven.fit(paid).forecast()(2, 2) == close_to(100 * 0.3 / 0.601));

  const Triangle<Incremental> gap{{100, 50, 10}, {unknown, 80}, {120}};
  CHECK_REFUSED(FitError, method.fit(gap), "origin 2", "total to date");
  CHECK_REFUSED(OptionError, ExpectedLossRatio{}.fit(paid), "prior ultimates");
}

TEST_CASE("with chain ladder's ultimates as priors, the expected loss method is chain ladder",
          "[estimators]") {
  const Triangle<Cumulative> paid{{100, 150, 160}, {110, 190}, {120}};
  const DevelopmentOptions development{.tail = {.factor = 1.05}};
  const auto ladder = ChainLadder{development}.fit(paid);
  OriginValues priors;
  for (const auto& line : summary(ladder).origins) priors.values.push_back(given(line.ultimate));
  const auto fit = ExpectedLossRatio{{.priors = priors, .development = development}}.fit(paid);
  REQUIRE(fit.forecast().lags() == ladder.forecast().lags());
  for (const auto& [i, j, weight] : ladder.forecast().total_weights())
    CHECK(fit.forecast()(i, j) == close_to(ladder.forecast()(i, j)));
}

#include <runoff/validation/detail/study_prior.hpp>
#include "support/checks.hpp"
#include "support/samples.hpp"

TEST_CASE("each prior has the moments that it was fitted to", "[validation]") {
  const StudyStep step = calibrate_step({2.27, 2.13, 2.18, 2.10, 1.93, 2.99}, 1);
  CHECK(step.factor.mean == close_to(13.6 / 6));
  Stream stream(1);
  for (const StudyPrior prior :
       {StudyPrior{}, StudyPrior{StudyPrior::Law::beta}, StudyPrior{StudyPrior::Law::beta, 0.4}}) {
    std::vector<double> draws(40'000);
    for (double& draw : draws) draw = detail::draw_factor(stream, step, prior);
    const Moments expected =
        detail::prior_moments(step, prior);  // Both within four standard errors.
    CHECK(Sample(draws).mean() == within(expected.mean, 4 * std::sqrt(expected.variance / 40'000)));
    CHECK(Sample(draws).deviation() == close_to(std::sqrt(expected.variance), 0.02));
    CHECK(Sample(draws).quantile(0) >= step.lower);
  }
}

TEST_CASE("the BLP's error is its theoretical one, and below the classical", "[validation]") {
  const StudyModel model = calibrate_study(random_portfolio(4, 5, 1));
  for (const StudyPrior prior : {StudyPrior{}, StudyPrior{StudyPrior::Law::beta, 0.5}}) {
    const StudyResult result = study_predictors(model, {.prior = prior, .replicates = 3000});
    for (std::size_t j = 0; j < 4; ++j) {
      const MonteCarloEstimate blp = result.blp.factors[j];
      CHECK(blp.value == within(result.blp_factor_theory[j], 3.5 * blp.error));
      CHECK(blp.value + (3 * blp.error) < result.classical.factors[j].value);
      CHECK(blp.value < result.blup.factors[j].value);
    }
    CHECK_FALSE(result.eblup.origins[0]);
  }
}

TEST_CASE("a study's Monte Carlo error is the spread between seeds, on any number of threads",
          "[validation]") {
  const StudyModel model = calibrate_study(random_portfolio(3, 4, 2));
  const auto run = [&](std::uint64_t seed, int threads) {
    return study_predictors(model, {.replicates = 200, .seed = seed, .threads = threads})
        .eblup.portfolio.value_or(MonteCarloEstimate{});
  };
  CHECK(run(1, 1).value == run(1, 3).value);
  std::vector<double> values;
  std::vector<double> errors;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const MonteCarloEstimate one = run(seed, 1);
    values.push_back(one.value);
    errors.push_back(one.error * one.error);
  }
  CHECK(Sample(values).deviation() ==
        close_to(std::sqrt(Sample(errors).mean()), 0.4));  // Three standard errors on 30.
}

#include <algorithm>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/samples.hpp"

namespace {

bool same_draws(const Draws& a, const Draws& b) {
  const auto rows = [](const Draws& draws) {
    std::ostringstream out;
    write_csv(out, draws);
    return out.str();
  };
  return rows(a) == rows(b) && a.degenerate() == b.degenerate();
}

}  // namespace

TEST_CASE("draws do not depend on threads or on how a run is split", "[risk]") {
  const auto fit = Glm{OverdispersedPoisson{}}.fit(
      read_triangle<Incremental>(input_file("unstable_bootstrap.csv")));
  const auto run = [&](std::int64_t first, std::int64_t count, int threads,
                       std::uint64_t seed = 7) {
    return simulate(fit, {.replicates = count,
                          .seed = seed,
                          .first_replicate = first,
                          .threads = threads,
                          .keep = {.cash_flows = true}});
  };
  const Draws whole = run(0, 1000, 1);
  CHECK(whole.degenerate() > 0);
  CHECK(same_draws(whole, run(0, 1000, 3)));
  CHECK(same_draws(whole, join(join(run(0, 333, 2), run(333, 1, 1)), run(334, 666, 2))));
  CHECK_FALSE(same_draws(whole, run(0, 1000, 1, 8)));
  CHECK_REFUSED(OptionError, join(whole, whole), "replicate 1000");
  CHECK_REFUSED(OptionError, join(whole, run(1000, 10, 1, 8)), "seed");
}

TEST_CASE("the bootstrap's deviations are near the analytic errors", "[risk]") {
  // With noise of 3% a cell, the delta method is good to 0.5%, and 40,000 draws to 4 x 0.35%.
  const auto fit = Glm{OverdispersedPoisson{}}.fit(random_triangle(8, 8, 1, 1000));
  const auto analytic = summary(fit);
  for (const auto law : {ProcessLaw::model, ProcessLaw::poisson}) {
    const auto draws = simulate(
        fit,
        {.replicates = 40'000, .keep = {.cash_flows = law == ProcessLaw::model}, .process = law});
    CHECK(draws.total().mean() == close_to(analytic.total.reserve, 0.002));
    CHECK(draws.total().deviation() == close_to(given(analytic.total.se), 0.02));
    for (Index i = 0; i < 8; ++i)
      CHECK(draws.origin(i).deviation() == close_to(given(analytic.origins[i].se), 0.02));
    for (Index k = 1; k <= draws.periods(); ++k)
      CHECK(draws.period(k).deviation() == close_to(given(cash_flow(fit).periods[k - 1].se), 0.02));
  }
  CHECK(simulate(fit, {.replicates = 40'000, .process = ProcessLaw::none}).total().deviation() ==
        close_to(given(analytic.total.parameter_se), 0.02));
}

TEST_CASE("leverage scaling sets the variance of the residuals", "[risk]") {
  const auto fit = Glm{OverdispersedPoisson{}}.fit(random_triangle(8, 8, 2, 1000));
  std::vector<double> scaled;
  for (Index k = 0; k < 36; ++k) {
    if (fit.leverages()[k] < 0.999)
      scaled.push_back(fit.residuals()[k] / std::sqrt(1 - fit.leverages()[k]));
  }
  REQUIRE(scaled.size() == 34);
  const double ratio = Sample(scaled).deviation() * std::sqrt(33.0 / 34 / given(fit.dispersion()));
  const auto draws = simulate(
      fit,
      {.replicates = 40'000, .scaling = ResidualScaling::leverage, .process = ProcessLaw::none});
  CHECK(draws.total().deviation() == close_to(ratio * given(total(fit).parameter_se), 0.02));
}

TEST_CASE("a perfect fit has no noise, and limits are checked first", "[risk]") {
  const auto exact = ChainLadder{}.fit(Triangle<Incremental>{{8, 4, 2}, {16, 8}, {32}});
  CHECK(simulate(exact).total().quantile(0.01) == close_to(4 + 16 + 8));
  CHECK_REFUSED(LimitError, simulate(exact, {.replicates = 1'000'000'000'000}), "budget");
  CHECK_REFUSED(OptionError, simulate(exact, {.replicates = 0}), "at least 1");
  CHECK_REFUSED(FitError, simulate(ChainLadder{}.fit(Triangle<Incremental>{{8, 4}, {16}})),
                "too few cells");
  CHECK_REFUSED(OptionError, simulate(exact).period(1), "cash_flows");
}

TEST_CASE("quantiles interpolate between order statistics", "[risk]") {
  const Sample sample(std::vector<double>{5, 1, 4, 2, 3});
  CHECK(sample.quantiles({0.9, 0, 0.375, 1}) == std::vector<double>{4.6, 1, 2.5, 5});
  CHECK(sample.deviation() == close_to(std::sqrt(2.5)));
  CHECK_REFUSED(OptionError, sample.quantile(1.5), "1.5");
}

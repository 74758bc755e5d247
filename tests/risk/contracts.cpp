#include <atomic>
#include <runoff/estimators/settlement_rate.hpp>
#include <runoff/numerics/tweedie.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/elapsed.hpp>
#include <runoff/risk/simulate_portfolio.hpp>
#include <thread>

#include "support/checks.hpp"
#include "support/samples.hpp"

TEST_CASE("far tails have values, not Boost's overflow", "[risk]") {
  CHECK(Approximation(5e6, 1.5e5, ApproximationLaw::gamma).exceedance(1e-7) == 1);
  CHECK(Approximation(5e6, 1.5e5, ApproximationLaw::gamma).exceedance(1e308) == 0);
  // Nearly all of that is the chance of no claim.
  const TweedieDistribution law(1000, 1e4, 1.001);
  CHECK(cdf(law, 1e-9) == close_to(std::exp(-std::pow(1000, 0.999) / (1e4 * 0.999))));
  CHECK_REFUSED(OptionError, Approximation(1, 1).exceedance(NAN), "number");
}

TEST_CASE("the settlement rate model has a limit that can be raised", "[risk]") {
  const auto premiums = [](std::size_t count) {
    return OriginValues{std::vector<double>(count, 9000)};
  };
  CHECK_REFUSED(LimitError, SettlementRate{}.fit(random_triangle(120, 120, 1), premiums(120)),
                "48");
  const SettlementRate raised{
      {.progress = [](double /*done*/) { return false; }, .most_periods = 60}};
  CHECK_THROWS_AS(raised.fit(random_triangle(49, 49, 1), premiums(49)), Cancelled);
}

TEST_CASE("an estimator's progress is reported on the caller's thread only", "[risk]") {
  const auto caller = std::this_thread::get_id();
  std::atomic<int> calls = 0;
  std::atomic<int> elsewhere = 0;
  const Progress progress = [&](double /*done*/) {
    ++(std::this_thread::get_id() == caller ? calls : elsewhere);
    std::this_thread::yield();
    return true;
  };
  const auto portfolio = random_portfolio(200, 8, 1);
  // On a busy machine the other thread may take every segment.
  for (int run = 0; run < 100 && calls == 0; ++run)
    fit_portfolio(Glm{Gamma{}, {.irls = {.progress = progress}}}, portfolio, {.threads = 2});
  CHECK(calls > 0);
  CHECK(elsewhere == 0);
}

TEST_CASE("the elapsed part of an origin is its share of the ultimate", "[risk]") {
  const auto plain = random_triangle(6, 6, 5, 200);
  const Triangle<Incremental> midyear(
      Axes(dated_labels({2020, 1}, 6, 6, {.first_age = 9}), plain.axes().ages()), plain);
  const auto fit = Mack{}.fit(midyear);
  const auto whole = summary(fit);
  const auto part = summary(elapsed_part(fit));
  CHECK(whole.warnings().size() == 1);
  CHECK(part.warnings().empty());
  CHECK(given(part.origins[5].ultimate) == close_to(0.75 * given(whole.origins[5].ultimate)));
  const double owed = part.origins[5].reserve / whole.origins[5].reserve;
  CHECK(given(part.origins[5].parameter_se) ==
        close_to(0.75 * given(whole.origins[5].parameter_se)));
  CHECK(given(part.origins[5].process_se) ==
        close_to(std::sqrt(0.75 * owed) * given(whole.origins[5].process_se)));
  CHECK(part.origins[4].reserve == close_to(whole.origins[4].reserve));
  // Five Monte Carlo errors of 10,000 draws.
  const Sample drawn = simulate(elapsed_part(fit), {.resampling = Resampling::parametric}).total();
  CHECK(drawn.mean() == within(part.total.reserve, 0.05 * given(part.total.se)));
  CHECK(drawn.deviation() == close_to(given(part.total.se), 0.035));
}

TEST_CASE("lines of different shapes keep their correlation in step", "[risk]") {
  // The second line is the first without its oldest origin, so the two move almost as one.
  const auto longer = random_triangle(9, 9, 2);
  const Triangle<Incremental> shorter(detail::sub_axes(longer.axes(), 1, 9),
                                      [&](Index i, Index j) { return longer(i + 1, j); });
  const auto fits =
      fit_portfolio(ChainLadder{}, Portfolio<Incremental>({{"a", longer}, {"b", shorter}}));
  const auto correlation = [&](bool in_step) {
    const Draws draws =
        simulate(fits, {.replicates = 4000, .process = ProcessLaw::residual, .in_step = in_step});
    const double a = draws.origin(0).deviation();
    const double b = draws.origin(1).deviation();
    return (std::pow(draws.total().deviation(), 2) - (a * a) - (b * b)) / (2 * a * b);
  };
  CHECK(correlation(true) > 0.6);
  CHECK(correlation(false) == within(0, 0.07));  // Over four Monte Carlo errors.
}

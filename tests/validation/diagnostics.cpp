#include "support/checks.hpp"
#include "support/samples.hpp"

namespace {

/// Gamma cells with a noise of 10% about a predictor in origin, lag and calendar period.
Triangle<Incremental> trend_triangle(std::uint64_t seed,
                                     const std::function<double(double, double)>& predictor) {
  Stream stream(seed);
  return {random_triangle(12, 12, 1).axes(), [&](Index i, Index j) {
            return std::exp(predictor(static_cast<double>(i), static_cast<double>(j))) *
                   draw_gamma(stream, 100) / 100;
          }};
}

std::set<std::string> breaks_found(const Triangle<Incremental>& paid) {
  const auto structure =
      find_breaks(Glm{Gamma{}, {.structure = {.origin = Trend{}, .lag = Trend{}}}}, paid).structure;
  std::set<std::string> found;
  for (const auto& label : std::get<Trend>(structure.origin).breaks)
    found.insert("origin " + label);
  for (const auto& label : std::get<Trend>(structure.lag).breaks) found.insert("lag " + label);
  return found;
}

/// The share of some seeded triangles in which the search finds exactly these breaks.
double share_found(int triangles, const std::set<std::string>& planted,
                   const std::function<double(double, double)>& predictor) {
  int right = 0;
  for (int seed = 0; seed < triangles; ++seed)
    right += breaks_found(trend_triangle(static_cast<std::uint64_t>(seed), predictor)) == planted
                 ? 1
                 : 0;
  return static_cast<double>(right) / triangles;
}

double straight(double i, double j) { return 8 + (0.03 * i) - (0.4 * j); }
double broken(double i, double j) {
  return straight(i, j) + std::min(j, 2.0) + (0.3 * std::max(j - 6, 0.0)) +
         (0.25 * std::max(i - 5, 0.0));
}

}  // namespace

TEST_CASE("planted breaks are found, and false ones are rare", "[validation]") {
  // At a rate of 96%, four misses in ten have a chance under 1 in 2,000.
  CHECK(share_found(10, {"lag 3", "lag 7", "origin 6"}, broken) >= 0.7);
  CHECK(share_found(60, {}, straight) >= 0.88);  // 95% less two and a half standard errors.

  const auto search = find_breaks(LogNormal{{.structure = {.origin = Trend{}, .lag = Trend{}}}},
                                  trend_triangle(1, broken));
  CHECK(search.steps.front().action == SearchStep::Action::added);
  CHECK(search.steps.back().action == SearchStep::Action::rejected);
  CHECK(search.steps.back().p_value >= 0.05);
}

TEST_CASE("the rates of the break search that the docs give",
          "[validation][optimised][break-rates]") {
  // Another processor may draw other triangles, so three binomial standard errors are allowed.
  const auto documented = [](double rate) {
    return within(rate, 3 * std::sqrt(rate * (1 - rate) / 2000));
  };
  CHECK(share_found(2000, {"lag 3", "lag 7", "origin 6"}, broken) == documented(0.959));
  CHECK(1 - share_found(2000, {}, straight) == documented(0.031));
}

TEST_CASE("Mack's residuals have variance 1, and normal quantiles are symmetric", "[validation]") {
  const auto fit =
      Mack{{.development = {.averaging = Averaging::simple}}}.fit(random_triangle(9, 9, 1));
  const auto residuals = standardised_residuals(fit);
  REQUIRE(residuals.cells.size() == 35);
  double squares = 0;
  for (const auto& one : residuals.cells) squares += one.residual * one.residual;
  CHECK(squares == close_to(35));  // Exactly so when the weights are equal.
  const auto pairs = normal_quantiles(residuals);
  CHECK(pairs.front().normal == close_to(-pairs.back().normal));
  CHECK(pairs.front().residual < pairs.back().residual);
}

TEST_CASE("the calendar-year test sees a shock on some diagonals", "[validation]") {
  const auto shocked = trend_triangle(
      1, [](double i, double j) { return straight(i, j) + (std::fmod(i + j, 2) * 0.6); });
  CHECK(calendar_year_test(LinkRatios(cumulative(shocked))).value_or(RankTest{}).p_value() < 0.001);
  CHECK_FALSE(calendar_year_test(LinkRatios(Triangle<Cumulative>{{1, 2}, {1}})));
}

TEST_CASE("the deviance tests a Poisson fit", "[validation]") {
  const auto test =
      goodness_of_fit(Glm{Poisson{}}.fit(Triangle<Incremental>{{10, 20, 5}, {20, 10}, {7}}));
  const double deviance = 4 * ((10 * std::log(10.0 / 15)) + (20 * std::log(20.0 / 15)));
  CHECK(test.statistic == close_to(deviance, 1e-9));
  CHECK(test.p_value == close_to(std::erfc(std::sqrt(deviance / 2)), 1e-9));
}

TEST_CASE("actual against expected by hand", "[validation]") {
  const auto lines = actual_against_expected(
      ChainLadder{}, Triangle<Cumulative>{{100, 150, 165}, {200, 320}, {400}});
  REQUIRE(lines.size() == 2);
  CHECK(lines[0].label == "2");
  CHECK(lines[1].actual == 120);
  CHECK(lines[1].expected == close_to(100));
}

TEST_CASE("simulated claims add up at every grain, under any laws", "[validation]") {
  const auto history = simulate_claims({.months = 30});
  double all = 0;
  for (const Claim& claim : history.claims()) all += claim.amount;
  CHECK(to_matrix(history.amounts(Grain::month), 0).sum() + history.ibnr() == close_to(all));
  CHECK(regrain(history.counts(Grain::month), {.origin = Grain::year}) ==
        history.counts(Grain::year));

  const auto fixed = [](double value) { return [=](Stream& /*stream*/) { return value; }; };
  CHECK(simulate_claims({.months = 12, .gap = fixed(100), .delay = fixed(70), .size = fixed(5)})
            .ibnr() == 5);
  CHECK_REFUSED(LimitError, simulate_claims({.gap = fixed(0), .most_claims = 100}), "most_claims");
}

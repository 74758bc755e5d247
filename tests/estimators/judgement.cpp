#include "support/checks.hpp"
#include "support/samples.hpp"

namespace {

Triangle<Cumulative> five_years() {
  return from_rows<Cumulative>({{1000, 1500, 1650, 1700, 1720},
                                {1100, 1760, 1900, 1990},
                                {1200, 1740, 1980},
                                {1300, 2100},
                                {900}},
                               dated_labels({2020, 1}, 5, 5));
}

Summary<> mack_with(const DevelopmentOptions& development) {
  return summary(Mack{{.development = development}}.fit(five_years()));
}

}  // namespace

TEST_CASE("exclusions and averages agree with chainladder-python", "[estimators]") {
  // Version 0.10.1, Mack's last sigma. Its drop_valuation names the diagonal that ratios start on.
  const auto check = [](const DevelopmentOptions& development, double reserve, double se) {
    CHECK(mack_with(development).total.reserve == close_to(reserve, 1e-9));
    CHECK(given(mack_with(development).total.se) == close_to(se, 1e-9));
  };
  check({.exclude = {.latest_diagonals = 2}}, 1185.651449, 237.5003299);
  check({.exclude = {.link_ratios = {{"2021", "12"}}}}, 1165.466686, 172.533917);
  check({.averaging = Averaging::simple}, 1177.642362, 158.0114611);
  CHECK(mack_with({.exclude = {.diagonals = {"2023"}}}).total.reserve ==
        close_to(1319.306967, 1e-9));
  CHECK(mack_with({.drop_high = 1, .drop_low = 1}).total.reserve == close_to(1171.315147, 1e-9));
}

TEST_CASE("a rise from zero has a rank only in the average that counts it", "[estimators]") {
  const Triangle<Cumulative> paid{{100, 200},  {100, 300}, {0, 250}, {100, 400},
                                  {100, 2000}, {100, 250}, {100}};
  const auto factor = [&](const DevelopmentOptions& options) {
    return ChainLadder{options}.fit(paid).factors()[0];
  };
  for (const Averaging kind : {Averaging::simple, Averaging::regression}) {
    CHECK(factor({.averaging = kind, .drop_high = 1, .drop_low = 1}) == close_to(9.5 / 3));
    CHECK(factor({.averaging = kind, .latest_ratios = 4}) == close_to(29.5 / 4));
  }
  CHECK(factor({.averaging = Averaging::geometric, .drop_high = 1, .drop_low = 1}) ==
        close_to(std::cbrt(30.0)));
  CHECK(factor({.drop_high = 1, .drop_low = 1}) == close_to(2950.0 / 400));
  CHECK(factor({.latest_ratios = 4}) == close_to(2900.0 / 300));
}

TEST_CASE("every way to exclude is the same mask", "[estimators]") {
  const auto ratios = [](std::vector<CellLabel> from) {
    return mack_with({.exclude = {.link_ratios = std::move(from)}});
  };
  check_same(mack_with({.exclude = {.cells = {{"2021", "24"}}}}),
             ratios({{"2021", "12"}, {"2021", "24"}}));
  check_same(mack_with({.exclude = {.origins = {"2022"}}}),
             ratios({{"2022", "12"}, {"2022", "24"}}));
  check_same(mack_with({.exclude = {.diagonals = {"2022"}}}),
             ratios({{"2020", "24"}, {"2021", "12"}}));
  check_same(mack_with({.drop_high = 1}), ratios({{"2023", "12"}, {"2022", "24"}, {"2021", "36"}}));
  CHECK_REFUSED(OptionError, ratios({{"2019", "12"}}), "no origin '2019'", "2020, 2021");
  CHECK_REFUSED(OptionError, ratios({{"2024", "12"}}), "no link ratio starts");
  CHECK_REFUSED(FitError, ratios({{"2020", "48"}}), "48-60");
}

TEST_CASE("an excluded cell has no say in errors or in draws", "[estimators]") {
  const auto usual = cumulative(random_triangle(7, 7, 1));
  const Triangle<Cumulative> spiked(
      usual.axes(), [&](Index i, Index j) { return usual.at(i, j) * (i == 1 && j == 2 ? 5 : 1); });
  const DevelopmentOptions without{.exclude = {.cells = {{"2", "3"}}}};
  check_same(summary(Mack{{.development = without}}.fit(usual)),
             summary(Mack{{.development = without}}.fit(spiked)));
  const auto draws = [&](const auto& paid) {
    return summary(simulate(ChainLadder{without}.fit(paid), {.replicates = 640})).total;
  };
  CHECK(given(draws(spiked).se) == close_to(given(draws(usual).se)));
}

TEST_CASE("dropping high ratios does not bias the bootstrap", "[estimators]") {
  const auto fit = ChainLadder{{.drop_high = 2}}.fit(random_triangle(10, 10, 3, 30));
  CHECK(simulate(fit).total().mean() ==
        close_to(total(fit).reserve, 0.01));  // The ratio's own bias is 0.3%.
}

TEST_CASE("selected factors and tails carry into errors and draws", "[estimators]") {
  const auto paid = random_triangle(7, 7, 2, 1000);
  const DevelopmentOptions judged{.selected = {{"1", 2}},
                                  .tail = {.factor = 1.1, .se = 0.03, .sigma = 0}};
  const auto mack = Mack{{.development = judged}}.fit(paid);
  CHECK(mack.factors()[0] == 2);
  CHECK(given(mack.factor_se(0)) == given(Mack{}.fit(paid).factor_se(0)));
  const auto oldest = summary(mack).origins[0];
  CHECK(oldest.reserve == close_to(0.1 * given(oldest.latest)));
  CHECK(given(oldest.se) == close_to(0.03 * given(oldest.latest)));

  // The tail's error is nearly all of the oldest origin's; 20,000 draws give it to 0.5%.
  const auto draws = simulate(ChainLadder{judged}.fit(paid), {.replicates = 20'000});
  CHECK(draws.total().mean() == close_to(total(mack).reserve, 0.005));
  CHECK(draws.origin(0).deviation() == close_to(given(oldest.se), 0.02));
}

TEST_CASE("a tail curve uses the factors above 1 at their own steps", "[estimators]") {
  CHECK(fitted_tail({1.4, 1.2, 1.1, 1.05}, TailCurve::exponential) == within(1.050839, 1e-6));
  CHECK(fitted_tail({1.4, 1.2, 0.99, 1.05}, TailCurve::exponential) == within(1.050839, 1e-6));
  CHECK(fitted_tail({2, 1.25}, TailCurve::inverse_power, 2) ==
        close_to((1 + (1.0 / 9)) * (1 + (1.0 / 16))));
  for (const auto curve : {TailCurve::exponential, TailCurve::inverse_power})
    CHECK_REFUSED(FitError, fitted_tail({1.02, 1.05, 1.1}, curve), "does not decay");

  // chainladder-python 0.10.1, which interpolates the tail's error and sigma in the same way.
  CHECK(ChainLadder{{.tail = {.curve = TailCurve::inverse_power}}}
            .fit(five_years())
            .factors()
            .back() == close_to(1.028889275, 1e-9));
  const auto tailed = mack_with({.tail = {.curve = TailCurve::exponential}});
  CHECK(tailed.total.reserve == close_to(1227.985777, 1e-9));
  CHECK(given(tailed.total.se) == close_to(167.902583, 1e-8));
}

TEST_CASE("expected-loss methods agree with chainladder-python", "[estimators]") {
  const OriginValues premiums{{3100, 2400, 2500, 2700, 3000},
                              {"2024", "2020", "2021", "2022", "2023"}};
  const auto reserve = [](const auto& method) { return total(method.fit(five_years())).reserve; };
  CHECK(reserve(BornhuetterFerguson{{.premiums = premiums, .loss_ratio = 0.75}}) ==
        close_to(1466.809188, 1e-9));
  CHECK(reserve(Benktander{{.premiums = premiums, .loss_ratio = 0.75}}) ==
        close_to(1319.295698, 1e-9));
  CHECK(reserve(CapeCod{{.premiums = premiums}}) == close_to(1447.127125, 1e-9));
  // It trends by days, so its years are up to 0.2% long or short.
  CHECK(reserve(CapeCod{{.premiums = premiums, .decay = 0.7, .trend = 0.05}}) ==
        close_to(1510.785048, 1e-4));

  CHECK(reserve(Benktander{{.priors = premiums, .iterations = 200}}) ==
        close_to(reserve(ChainLadder{})));
  CHECK(reserve(CapeCod{{.premiums = premiums, .decay = 0}}) == close_to(reserve(ChainLadder{})));
  const Pattern from_glm = pattern_of(Glm{OverdispersedPoisson{}}.fit(five_years()));
  CHECK(reserve(CapeCod{{.premiums = premiums, .pattern = from_glm}}) ==
        close_to(1447.127125, 1e-9));
  CHECK_REFUSED(InputError, reserve(CapeCod{{.premiums = {{1}, {"2020"}}}}),
                "no premium for origin '2021'");
  CHECK_REFUSED(OptionError, reserve(BornhuetterFerguson{{.premiums = premiums}}), "loss ratio");
}

TEST_CASE("a given pattern may be longer than the triangle and leave a tail", "[estimators]") {
  const auto fit =
      BornhuetterFerguson{{.priors = {{100, 200}}, .pattern = Pattern{{0.2, 0.5, 0.9}}}}.fit(
          Triangle<Cumulative>{{0, 30}, {0}});
  CHECK(total(fit).reserve == close_to(50 + 160));
  CHECK(cash_flow(fit).periods[0].reserve == close_to(40 + 60));
  CHECK(cash_flow(fit).periods[2].reserve == close_to(20));
}

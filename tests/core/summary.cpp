#include "support/checks.hpp"
#include "support/samples.hpp"

TEST_CASE("origins and calendar periods split the same total", "[core]") {
  const auto fit = Glm{Gamma{}}.fit(random_triangle(5, 12, 1, 20, 3));
  const auto by_origin = summary(fit);
  const auto by_period = cash_flow(fit);
  REQUIRE(by_period.periods.size() == 9);
  for (const auto* lines : {&by_origin.origins, &by_period.periods}) {
    double reserve = 0;
    double process = 0;
    for (const auto& line : *lines) {
      reserve += line.reserve;
      process += std::pow(given(line.process_se), 2);
    }
    CHECK(reserve == close_to(by_origin.total.reserve));
    CHECK(std::sqrt(process) ==
          close_to(given(by_origin.total.process_se)));  // Cells are independent.
  }
}

TEST_CASE("a summary by hand", "[core]") {
  const auto result =
      summary(ChainLadder{}.fit(Triangle<Cumulative>{{100, 150, 165}, {200, 300}, {400}}));
  CHECK(result.origins[1].reserve == close_to(30));
  CHECK(given(result.origins[2].ultimate) == close_to(660));
  CHECK(given(result.total.latest) == close_to(865));
  CHECK_FALSE(result.total.se);
  CHECK_REFUSED(OptionError, summary(Glm{Gamma{}}.fit(Triangle<Average>{{1, 2, 3}, {2, 3}, {4}})),
                "averages");
}

TEST_CASE("a change of currency scales reserves and errors", "[core]") {
  const auto paid = random_triangle(7, 7, 2);
  const auto check = [&](const auto& estimator) {
    for (const double rate : {1e-9, 1e12})
      check_same(summary(estimator.fit(paid)), summary(estimator.fit(paid * rate)), 1e-8, rate);
  };
  check(Mack{});
  check(LogNormal{});
  for (const Family& family :
       {Family(OverdispersedPoisson{}), Family(Gamma{}), Family(Tweedie{1.3})})
    check(Glm{family});
}

TEST_CASE("float and long double agree with double", "[core]") {
  const auto paid = random_triangle(7, 7, 3);
  const auto check = [&](const auto& estimator) {
    const auto usual = total(estimator.fit(paid));
    CHECK(given(total(estimator.fit(cast<float>(paid))).se) == close_to(given(usual.se), 1e-4));
    CHECK(given(total(estimator.fit(cast<long double>(paid))).se) == close_to(given(usual.se)));
  };
  check(Mack{});
  check(Glm{Gamma{}});
  check(LogNormal{});
}

#include "support/checks.hpp"
#include "support/samples.hpp"

TEST_CASE("a linear calendar term beside both factors is aliased, by name", "[estimators]") {
  const auto paid = random_triangle(6, 6, 1);
  const auto fit =
      Glm{Gamma{}}.with({.calendar = Trend{}, .future = FutureCalendar::trend()}).fit(paid);
  CHECK(contains(joined(fit.notes()), "The term calendar is aliased"));
  check_same(summary(Glm{Gamma{}}.fit(paid)), summary(fit));
  CHECK_REFUSED(OptionError, Glm{Gamma{}}.with({.calendar = Trend{}}).fit(paid), "`future");
}

TEST_CASE("a trend that breaks everywhere is a factor", "[estimators]") {
  const auto paid = random_triangle(5, 5, 2);
  const Structure saturated{.origin = Trend{{"2", "3", "4"}}, .lag = Trend{{"4", "2", "3"}}};
  check_same(summary(Glm{Gamma{}}.fit(paid)), summary(Glm{Gamma{}}.with(saturated).fit(paid)));
  check_same(summary(LogNormal{}.fit(paid)), summary(LogNormal{}.with(saturated).fit(paid)));
  CHECK_REFUSED(OptionError, LogNormal{}.with({.lag = Trend{{"5"}}}).fit(paid), "lag 5");
}

TEST_CASE("sum-to-zero coding on a full table gives the row and column means", "[estimators]") {
  const Matrix<> logs{{1, 2, 6}, {2, 5, 5}, {3, 2, 10}};
  const auto fit =
      LogNormal{}
          .with({.origin = Factor{Coding::sum_to_zero}, .lag = Factor{Coding::sum_to_zero}})
          .fit(from_matrix<Incremental>(logs.array().exp()));
  const std::array expected{4.0, -1.0, 0.0, 1.0, -2.0, -1.0, 3.0};
  for (std::size_t k = 0; k < 7; ++k)
    CHECK(fit.coefficients().at(k).estimate == within(expected.at(k), 1e-12));
  CHECK(given(fit.coefficients()[0].se) == close_to(std::sqrt(given(fit.dispersion()) / 9)));
}

TEST_CASE("exposure and a trend carry an exact pattern into the tail", "[estimators]") {
  const Triangle<Incremental> paid{{64, 32, 16}, {192, 96}, {128}};
  const Structure structure{
      .origin = Absent{}, .lag = Trend{}, .exposures = {{1, 3, 2}}, .tail_lags = 2};
  const double expected = 12 + (3 * 28) + (2 * 60);
  CHECK(total(Glm{OverdispersedPoisson{}}.with(structure).fit(paid)).reserve ==
        close_to(expected, 1e-9));
  CHECK(total(LogNormal{}.with(structure).fit(paid)).reserve == close_to(expected, 1e-9));
  CHECK_REFUSED(OptionError, Glm{Gamma{}}.with({.tail_lags = 2}).fit(paid), "trend");
}

TEST_CASE("an inverse link that leaves its range names the cell", "[estimators]") {
  const Triangle<Incremental> rising{{10, 15, 31}, {11, 14}, {9}};
  const Glm model{
      Gamma{},
      {.link = Link::inverse(), .structure = {.origin = Absent{}, .lag = Trend{}, .tail_lags = 3}}};
  CHECK_REFUSED(FitError, model.fit(rising), "origin 1, lag 3+", "inverse link");
}

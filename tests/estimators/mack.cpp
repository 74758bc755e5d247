#include "support/checks.hpp"
#include "support/samples.hpp"

TEST_CASE("Mack's recursion equals a numerical delta method for any weights", "[estimators]") {
  const auto fit = Mack{}.fit(random_triangle(6, 6, 4));
  const auto weight = [](Index i, Index j) { return std::sin(static_cast<double>((3 * i) + j)); };
  // The weighted sum with one factor nudged, for all origins or for one.
  const auto sum = [&](Index step, double nudge, std::optional<Index> only) {
    double result = 0;
    for (Index i = 0; i < 6; ++i) {
      double amount = fit.triangle().at(i, 5 - i);
      for (Index j = 5 - i; j < 5; ++j) {
        const double next =
            amount * (fit.factors()[j] + (j == step && only.value_or(i) == i ? nudge : 0));
        result += weight(i, j + 1) * (next - amount);
        amount = next;
      }
    }
    return result;
  };
  Variance<> expected;
  for (Index j = 0; j < 5; ++j) {
    expected.parameter += std::pow(sum(j, given(fit.factor_se(j)), {}) - sum(j, 0, {}), 2);
    for (Index i = 5 - j; i < 6; ++i) {
      expected.process += std::pow(
          sum(j, given(fit.sigma(j)) / std::sqrt(fit.projection()(i, j)), i) - sum(j, 0, i), 2);
    }
  }
  const auto found = fit.variance(fit.forecast().weights(weight)).value_or(Variance<>{});
  CHECK(found.process == close_to(expected.process, 1e-9));
  CHECK(found.parameter == close_to(expected.parameter, 1e-9));
}

TEST_CASE("chain ladder says what it cannot know", "[estimators]") {
  CHECK_REFUSED(FitError, Mack{}.fit(Triangle<Cumulative>{{1, 2, 3}}), "too few cells");
  CHECK_REFUSED(FitError, Mack{}.fit(Triangle<Cumulative>{{1}, {2}}), "too few cells");
  CHECK_REFUSED(FitError, Mack{}.fit(Triangle<Cumulative>{{0, 5, 6}, {0, 4}, {3}}), "origin 3",
                "factor 1-2");
  CHECK_REFUSED(FitError, Mack{}.fit(Triangle<Incremental>{{1, unknown, 6}, {2, 4}, {3}}),
                "origin 1, lag 2");

  const auto small = summary(Mack{}.fit(Triangle<Cumulative>{{10, 20, 22}, {10, 30}, {10}}));
  CHECK(small.total.reserve == close_to(3 + 17.5));
  CHECK_FALSE(small.total.se);
  CHECK(contains(joined(small.notes), "too few link ratios"));

  const auto empty = summary(Mack{}.fit(Triangle<Cumulative>{{0, 0, 0}, {0, 0}, {0}}));
  CHECK(empty.total.reserve == 0);
  CHECK(contains(joined(empty.notes), "Only zeros"));
}

TEST_CASE("a triangle and its negative have the same error", "[estimators]") {
  const auto paid = random_triangle(6, 6, 5);
  const auto negative = summary(Mack{}.fit(paid * -1));
  CHECK(negative.total.reserve == close_to(-total(Mack{}.fit(paid)).reserve));
  CHECK(given(negative.total.se) == close_to(given(total(Mack{}.fit(paid)).se)));
  CHECK(contains(joined(negative.notes), "negative"));
}

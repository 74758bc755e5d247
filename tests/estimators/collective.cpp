#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

/// A user's estimator: every future average claim is 10, for certain.
struct FlatSeverity {
  struct Result {
    Forecast<> cells;
    [[nodiscard]] const Forecast<>& forecast() const { return cells; }
    [[nodiscard]] static std::optional<Variance<>> variance(const Weights<>& /*sum*/) {
      return Variance<>{};
    }
  };
  [[nodiscard]] static Result fit(const Triangle<Average>& severities) {
    return {{severities, [](Index /*origin*/, Index /*lag*/) { return 10.0; }}};
  }
};

auto paper_model(SeverityOf severity = SeverityOf::cell_average) {
  return Collective{Glm{Poisson{}}, Glm{Gamma{}}, {severity}};
}

}  // namespace

TEST_CASE("a certain severity scales the frequency model", "[estimators]") {
  const auto counts = paper_triangle("collective_counts");
  const auto severities = read_triangle<Average>(paper_file("collective_severities.csv"));
  check_same(summary(Mack{}.fit(counts)),
             summary(Collective{Mack{}, FlatSeverity{}}.fit(counts, severities)), 1e-11, 10);
  CHECK_FALSE(total(Collective{ChainLadder{}, FlatSeverity{}}.fit(counts, severities)).se);
  CHECK_REFUSED(
      OptionError,
      (Collective{Mack{}, FlatSeverity{}, {SeverityOf::one_claim}}.fit(counts, severities)),
      "weighted");
}

TEST_CASE("amounts give what their averages give, and no claims is no severity", "[estimators]") {
  const Triangle<Incremental> counts{{10, 5, 2, 0}, {12, 0, 3}, {9, 4}, {11}};
  const Triangle<Incremental> amounts{{100, 60, 30, 0}, {132, 0, 39}, {108, 52}, {143}};
  for (const auto convention : {SeverityOf::cell_average, SeverityOf::one_claim}) {
    const auto model = paper_model(convention);
    const auto expected =
        summary(model.fit(counts, Triangle<Average>{{10, 12, 15, 0}, {11, 0, 13}, {12, 13}, {13}}));
    CHECK(given(expected.total.latest) == close_to(664));
    CHECK(given(expected.total.se) > 0);
    check_same(expected,
               summary(model.fit(
                   counts, Triangle<Average>{{10, 12, 15}, {11, unknown, 13}, {12, 13}, {13}})));
    check_same(expected, summary(model.fit(counts, amounts)));
    check_same(expected, summary(model.fit(cumulative(counts), cumulative(amounts))));
  }
}

TEST_CASE("mismatched triangles are refused", "[estimators]") {
  const Triangle<Incremental> counts{{10, 5, 2}, {12, 0}, {9}};
  const auto model = paper_model();
  CHECK_REFUSED(InputError, model.fit(counts, Triangle<Average>{{1, 1, 1}, {1, 1}, {1}, {1}}),
                "origin '4'");
  CHECK_REFUSED(InputError, model.fit(counts, Triangle<Average>{{1, 1}, {1}}), "origin 1, lag 3",
                "a count of 2");
  CHECK_REFUSED(InputError, model.fit(counts, Triangle<Average>{{1, 1, 1}, {1, 1, 1}, {1, 1}}),
                "origin 2, lag 3", "no count");
  CHECK_REFUSED(InputError, model.fit(counts, Triangle<Incremental>{{1, 1, 1}, {1, 7}, {1}}),
                "origin 2, lag 2", "no claims");
}

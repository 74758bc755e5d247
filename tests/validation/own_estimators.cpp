// An estimator with any one shape of `fit` gives what Mack itself gives, wherever it is taken.
#include "support/checks.hpp"
#include "support/samples.hpp"

namespace {

template <class Data>
struct MackOf {
  [[nodiscard]] MackFit<> fit(const Data& data) const { return project(Mack{}, data); }
};

template <class E>
void check_like_mack(const E& own) {
  const auto lines = random_portfolio(2, 6, 7);
  const auto& paid = lines[0].triangle;
  const SimulationOptions few{.replicates = 64};

  Review page(paid, {.simulation = few});
  page.add("own", own);
  const auto mack = project(Mack{}, paid);
  check_same(page.lead().value().summary, summary(mack));
  CHECK(page.draws().value().total().mean() == close_to(simulate(mack, few).total().mean()));

  const double expected = actual_against_expected(Mack{}, paid).back().expected;
  CHECK(page.lead().value().latest_diagonal.value().back().expected == close_to(expected));
  CHECK(actual_against_expected(own, paid).back().expected == close_to(expected));

  const double mape = given(backtest(Mack{}, lines).mape);
  CHECK(backtest(own, lines).mape.value() == close_to(mape));
  CHECK(backtest(own, Book(lines)).mape.value() == close_to(mape));

  CHECK(simulate(project(own, lines), few).total().mean() ==
        close_to(simulate(project(Mack{}, lines), few).total().mean()));
}

/// A float has seven digits, and a reserve is a difference of amounts several times its size.
template <std::floating_point Real>
void check_like_double() {
  const auto lines = random_portfolio(3, 6, 8);
  std::vector<Segment<Incremental, Real>> segments;
  for (const auto& line : lines) segments.push_back({line.name, cast<Real>(line.triangle)});
  const Portfolio<Incremental, Real> others(segments);
  const MackOf<Triangle<Cumulative>> in_double;

  const double mape = given(backtest(Mack{}, lines).mape);
  CHECK(given(backtest(Mack{}, others).mape) == close_to(mape, 1e-3));
  CHECK(given(backtest(in_double, others).mape) == close_to(mape, 1e-3));
  CHECK(actual_against_expected(in_double, others[0].triangle).back().expected ==
        close_to(actual_against_expected(Mack{}, lines[0].triangle).back().expected, 1e-4));
  CHECK(calibrate_study(others).steps[0].factor.mean ==
        close_to(calibrate_study(lines).steps[0].factor.mean, 1e-4));

  const auto fit = project(Mack{}, others[0].triangle);
  const auto usual = project(Mack{}, lines[0].triangle);
  CHECK(one_year_view(fit).total.se[0] == close_to(one_year_view(usual).total.se[0], 1e-3));
  CHECK(simulate(fit, {.replicates = 64}).total().mean() ==
        close_to(simulate(usual, {.replicates = 64}).total().mean(), 1e-3));
}

}  // namespace

TEST_CASE("one shape of fit is enough for reports, backtests and draws", "[validation]") {
  check_like_mack(MackOf<Triangle<Cumulative>>{});
  check_like_mack(MackOf<Triangle<Incremental>>{});
  check_like_mack(MackOf<Experience>{});
}

TEST_CASE("backtests, studies and draws take float and long double", "[validation]") {
  check_like_double<float>();
  check_like_double<long double>();
}

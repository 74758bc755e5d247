#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/samples.hpp"

namespace {

Portfolio<Cumulative> uneven_portfolio() {
  std::istringstream in(
      "line,origin,lag,paid\n"
      "a,1,1,100\na,1,2,150\na,1,3,165\na,1,4,170\na,2,1,110\na,2,2,176\na,2,3,190\na,3,1,120\na,3,"
      "2,174\na,4,1,130\n"
      "b,1,1,50\nb,1,2,95\nb,1,3,99\nb,1,4,99\nb,2,1,0\nb,2,2,40\nb,2,3,50\nb,3,1,60\nb,3,2,130\nb,"
      "4,1,70\n"
      "young,4,1,10\n");
  return read_portfolio<Cumulative>(in, {.segment = "line"});
}

}  // namespace

TEST_CASE("a segment that fails is reported and left out of the total", "[estimators]") {
  const auto portfolio = uneven_portfolio();
  const auto all = summary(fit_portfolio(Mack{}, portfolio, {.threads = 2}));
  const auto a = total(Mack{}.fit(portfolio.at("a").triangle));
  const auto b = total(Mack{}.fit(portfolio.at("b").triangle));
  CHECK(contains(all.segments[2].error, "too few cells"));
  CHECK(all.left_out == std::vector<std::string>{"young"});
  CHECK(contains(joined(all.notes), "leaves out 1 segment"));
  CHECK(all.total.reserve == close_to(a.reserve + b.reserve));
  CHECK(given(all.total.se) == close_to(std::hypot(given(a.se), given(b.se))));
}

TEST_CASE("segments must be aligned", "[estimators]") {
  const Triangle<Cumulative> three{{1, 2, 3}, {1, 2}, {1}};
  CHECK_REFUSED(InputError, Portfolio<Cumulative>({{"a", three}, {"b", {{1, 2}, {1}}}}), "origin 1",
                "'b'");
  CHECK_REFUSED(InputError, Portfolio<Cumulative>({{"a", three}, {"a", three}}), "twice");
  CHECK_REFUSED(InputError,
                Portfolio<Cumulative>(
                    {{"a", three}, {"b", from_rows<Cumulative>({{1, 2}}, {.lags = {"12", "24"}})}}),
                "lag 12");
}

TEST_CASE("a short history borrows the collective's factors", "[estimators]") {
  for (const auto within : {WithinVariance::pooled, WithinVariance::own}) {
    const auto fit = Credibility{{.within = within}}.fit(uneven_portfolio());
    const auto& young = fit.segments[2].value();
    double ultimate = 10;
    for (const auto& step : young.steps()) ultimate *= step.collective;
    CHECK(young.steps().size() == 3);
    CHECK(total(young).reserve == close_to(ultimate - 10));
    CHECK(given(summary(fit).total.se) > 0);
  }
}

TEST_CASE("credibility runs from the market to Mack as the between-variance grows",
          "[estimators]") {
  const auto paid = random_triangle(5, 5, 1);
  const std::vector market{1.5, 1.2, 1.1, 1.05};
  const auto with = [&](double between) {
    return Credibility{{.collective_factors = market, .between_variances = std::vector(4, between)}}
        .fit(paid);
  };
  CHECK(with(0).factors() == market);
  CHECK(given(total(with(0)).parameter_se) == 0);
  check_same(summary(Mack{}.fit(paid)), summary(with(1e9)), 1e-9);
  CHECK_REFUSED(OptionError, Credibility{}.fit(paid), "market");

  // With equal data in every segment, the pooled variance is Mack's too.
  const Portfolio<Incremental> twins({{"a", paid}, {"b", paid}});
  check_same(
      summary(Mack{}.fit(paid)),
      summary(
          Credibility{{.between_variances = std::vector(4, 1e9)}}.fit(twins).segments[0].value()),
      1e-9);
}

TEST_CASE("credibility's errors are those of simulated portfolios", "[estimators]") {
  constexpr int runs = 1500;
  const std::vector mean{1.6, 1.2, 1.1};
  const std::vector between{0.0004, 0.0002, 0.0001};
  const std::vector within{4.0, 2.0, 1.0};
  const Credibility blup{{.between_variances = between, .within_variances = within}};
  const Axes axes = random_triangle(4, 4, 1).axes();
  Stream stream(1);
  std::array<std::vector<double>, 2> scores;
  for (int run = 0; run < runs; ++run) {
    std::vector<Segment<Cumulative>> segments;
    std::vector<double> outcomes;
    for (const char* name : {"a", "b", "c", "d"}) {
      Matrix<> square = Matrix<>::Constant(4, 4, 1000);
      for (Index j = 0; j < 3; ++j) {
        const double factor = mean[j] + (std::sqrt(between[j]) * draw_normal(stream));
        for (Index i = 0; i < 4; ++i)
          square(i, j + 1) =
              (factor * square(i, j)) + (std::sqrt(within[j] * square(i, j)) * draw_normal(stream));
      }
      segments.push_back({name, {axes, [&](Index i, Index j) { return square(i, j); }}});
      outcomes.push_back(square.col(3).sum());
    }
    const auto result = summary(blup.fit(Portfolio(segments), {.threads = 1}), {.threads = 1});
    const auto score = [](const Reserve<>& line, double outcome) {
      return (outcome - given(line.ultimate)) / given(line.se);
    };
    scores[0].push_back(score(result.segments[0].value().total, outcomes[0]));
    scores[1].push_back(score(result.total, outcomes[0] + outcomes[1] + outcomes[2] + outcomes[3]));
  }
  // Three standard errors of a deviation.
  for (const auto& one : scores)
    CHECK(Sample(one).deviation() == close_to(1, 3 / std::sqrt(2.0 * runs)));
}

TEST_CASE("plainly different variances are noted", "[estimators]") {
  const auto alike = random_portfolio(6, 8, 1);
  CHECK_FALSE(contains(joined(Credibility{}.fit(alike).notes), "plainly differ"));
  std::vector<Segment<Incremental>> mixed(alike.begin(), alike.end());
  mixed[0].triangle = mixed[0].triangle * 100;
  CHECK(contains(joined(Credibility{}.fit(Portfolio(mixed)).notes), "plainly differ"));
}

TEST_CASE("multivariate chain ladder is Mack for one line, and needs every line", "[estimators]") {
  const auto paid = random_triangle(7, 7, 1);
  check_same(summary(Mack{}.fit(paid)), summary(Multivariate{}.fit(paid)));
  CHECK_REFUSED(FitError, Multivariate{}.fit(uneven_portfolio()), "'young'");
  CHECK_REFUSED(FitError, Multivariate{}.fit(random_portfolio(6, 7, 1)), "6 lines need 9 origins");

  // Lines that are nearly one line have nearly the sum of their errors.
  const auto twins = summary(Multivariate{}.fit(
      Portfolio<Incremental>({{"a", paid}, {"b", paid + (random_triangle(7, 7, 2) * 0.02)}})));
  const double sum =
      given(twins.segments[0].value().total.se) + given(twins.segments[1].value().total.se);
  CHECK(given(twins.total.se) == close_to(sum, 0.02));
}

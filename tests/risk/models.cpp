#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/samples.hpp"

// With noise of 3% a cell, the analytic errors, which are linear approximations, are good to 0.5%.
// A deviation from n draws has a standard error of 1 / sqrt(2n), and four of those are allowed.

namespace {

void check_draws(const Draws& draws, const Reserve<>& analytic) {
  const auto n = static_cast<double>(draws.replicates());
  INFO(draws.method() << ", " << to_json(draws.conventions()));
  CHECK(draws.total().mean() ==
        within(analytic.reserve,
               (0.002 * analytic.reserve) + (4 * given(analytic.se) / std::sqrt(n))));
  CHECK(draws.total().deviation() == close_to(given(analytic.se), 0.005 + (4 / std::sqrt(2 * n))));
}

template <SimulatedFit F>
void check_near_analytic(const F& fit, SimulationOptions options, std::int64_t replicates) {
  options.replicates = replicates;
  check_draws(simulate(fit, options),
              options.discount ? total(discounted(fit, *options.discount)) : total(fit));
}

Triangle<Incremental> quiet_triangle(std::uint64_t seed = 1) {
  return random_triangle(6, 6, seed, 1000);
}

}  // namespace

TEST_CASE("simulations of Mack's model have its errors", "[risk]") {
  const auto paid = quiet_triangle();
  const auto fit = Mack{}.fit(paid);
  check_near_analytic(fit, {}, 20'000);
  check_near_analytic(fit, {.resampling = Resampling::parametric, .discount = Discount{{0.1, 0.3}}},
                      20'000);
  check_near_analytic(fit, {.process = ProcessLaw::residual}, 20'000);
  const DevelopmentOptions judged{.averaging = Averaging::simple,
                                  .exclude = {.origins = {"2"}},
                                  .selected = {{"1", 1.8}},
                                  .tail = {.factor = 1.1, .se = 0.003, .sigma = 0.004}};
  check_near_analytic(Mack{{.development = judged}}.fit(paid), {}, 20'000);
  check_near_analytic(Credibility{{.collective_factors = {1.6, 1.2, 1.1, 1.05, 1.03},
                                   .between_variances = std::vector(5, 1e-4)}}
                          .fit(paid),
                      {}, 20'000);
  check_near_analytic(Glm{OverdispersedPoisson{}}.fit(paid), {.resampling = Resampling::parametric},
                      20'000);
}

TEST_CASE("simulations of regressions have their errors", "[risk]") {
  const auto paid = random_triangle(5, 5, 1, 1000);
  const Structure trend{.lag = Trend{}, .tail_lags = 2};
  check_near_analytic(Glm{Gamma{}}.fit(paid), {}, 1600);
  check_near_analytic(Glm{Gamma{}, {.link = Link::power(-0.5)}}.fit(paid),
                      {.resampling = Resampling::parametric}, 1600);
  check_near_analytic(
      Glm{Tweedie{1.5}, {.structure = trend, .exclude = {.cells = {{"1", "2"}}}}}.fit(paid),
      {.process = ProcessLaw::residual}, 1600);
  check_near_analytic(LogNormal{}.fit(paid), {}, 1600);
  check_near_analytic(Glm{OverdispersedPoisson{}, {.random_origins = RandomEffects{}}}.fit(paid),
                      {}, 10'000);
}

TEST_CASE("draws of random origins are centred on the forecast", "[risk]") {
  // The predictors' errors are so wide that their exponentials would average some 10% too high.
  const auto fit = Glm{Gamma{}, {.random_origins = RandomEffects{.variance = 0.5}}}.fit(
      random_triangle(4, 4, 1, 1));
  const Sample draws = simulate(fit, {.replicates = 20'000, .process = ProcessLaw::none}).total();
  CHECK(draws.mean() == within(total(fit).reserve, 4 * draws.deviation() / std::sqrt(20'000)));
}

TEST_CASE("late lags that are small beside the dispersion can be refitted", "[risk]") {
  const Triangle<Incremental> paid{{900, 700, 90, 2}, {1300, 400, 30}, {800, 900}, {1000}};
  const auto fit =
      Glm{OverdispersedPoisson{}}.with({.future = FutureCalendar::at_rate(0.01)}).fit(paid);
  const Draws parametric = simulate(fit, {.replicates = 256, .resampling = Resampling::parametric});
  CHECK(parametric.degenerate() == 0);
  const std::string notes = joined(simulate(fit, {.replicates = 256}).notes());
  CHECK(contains(notes, "parametric resampling"));
  CHECK(contains(notes, "biases the result"));
}

TEST_CASE("simulations of the collective model have its errors", "[risk]") {
  const Triangle<Incremental> counts{{900, 500, 300}, {1000, 520}, {1100}};
  const Triangle<Average> sizes{{10, 12, 15}, {11, 12.5}, {13}};
  for (const auto convention : {SeverityOf::cell_average, SeverityOf::one_claim}) {
    check_near_analytic(Collective{Glm{Poisson{}}, Glm{Gamma{}}, {convention}}.fit(counts, sizes),
                        {.resampling = Resampling::parametric}, 2500);
  }
}

TEST_CASE("variance groups give each lag its own noise", "[risk]") {
  // Relative noise of 20% early and 1% late. The last cell's error is then far below the pooled
  // one.
  Stream stream(1);
  const Triangle<Incremental> paid(random_triangle(12, 6, 1).axes(), [&](Index /*i*/, Index j) {
    return (j < 2 ? 100 : 1000) * (1 + ((j < 2 ? 0.2 : 0.01) * draw_normal(stream)));
  });
  const auto fit = Glm{OverdispersedPoisson{}}.fit(paid);
  std::array<double, 2> squares{};
  for (std::size_t k = 0; k < fit.cells().size(); ++k)
    squares.at(fit.cells()[k].lag < 2 ? 0 : 1) +=
        std::pow(fit.residuals()[static_cast<Index>(k)], 2);
  const double ratio = (squares[1] / 34) / ((squares[0] + squares[1]) / 56);
  const auto process = [&](const std::vector<std::string>& groups) {
    const auto variance = [&](ProcessLaw law) {
      return std::pow(
          simulate(fit, {.replicates = 20'000, .process = law, .variance_groups = groups})
              .origin(7)
              .deviation(),
          2);
    };
    return variance(ProcessLaw::model) - variance(ProcessLaw::none);
  };
  CHECK(ratio < 0.3);
  CHECK(process({"3"}) ==
        close_to(ratio * process({}), 0.08));  // Four standard errors of a difference of variances.
}

TEST_CASE("portfolios are drawn with their dependence", "[risk]") {
  const auto paid = quiet_triangle();
  const Portfolio<Incremental> twins({{"a", paid}, {"b", paid * 2}});
  const auto fits = fit_portfolio(Mack{}, twins);
  check_draws(simulate(fits), summary(fits).total);
  const auto in_step = simulate(fits, {.process = ProcessLaw::residual, .in_step = true});
  CHECK(in_step.total().deviation() == close_to(3 * in_step.origin(0).deviation(), 1e-9));
  const auto unlike =
      fit_portfolio(Mack{}, Portfolio<Incremental>({{"a", paid}, {"b", random_triangle(6, 5, 1)}}));
  CHECK(simulate(unlike, {.in_step = true}).origin(0).deviation() ==
        close_to(simulate(unlike).origin(0).deviation(),
                 0.05));  // Five Monte Carlo errors of the difference.

  const Portfolio<Incremental> alike(
      {{"a", paid}, {"b", paid + quiet_triangle(2)}, {"c", quiet_triangle(3)}});
  const auto credible = Credibility{}.fit(alike);
  check_draws(simulate(credible), summary(credible).total);
  const auto joint = Multivariate{}.fit(alike);
  check_draws(simulate(joint), summary(joint).total);
}

TEST_CASE("a run reports progress, can be cancelled, and keeps only what is asked", "[risk]") {
  const auto fit = Mack{}.fit(quiet_triangle());
  std::vector<double> seen;
  const auto draws =
      simulate(fit, {.replicates = 6400,
                     .threads = 2,
                     .keep = {.origins = false},
                     .memory_budget = std::size_t{8} * 6400,
                     .progress = [&](double done) { return seen.emplace_back(done) <= 1; }});
  CHECK(draws.origins() == 0);
  CHECK(std::is_sorted(seen.begin(), seen.end()));
  CHECK(seen.back() == 1);
  CHECK_REFUSED(
      Cancelled,
      simulate(fit, {.replicates = 6400, .progress = [](double done) { return done < 0.3; }}),
      "cancelled");
}

TEST_CASE("the years' errors add up to Mack's, and re-reserving gives the first", "[risk]") {
  const DevelopmentOptions judged{.drop_high = 1,
                                  .tail = {.factor = 1.1, .se = 0.003, .sigma = 0.1}};
  const auto quarters = random_triangle(10, 10, 1, 1000);
  const Triangle<Incremental> dated(
      Axes(dated_labels({2020, 1}, 10, 10, {{}, 3, 3, 3}), quarters.axes().ages()), quarters);
  for (const auto& fit :
       {Mack{}.fit(quiet_triangle()), Mack{{.development = judged}}.fit(dated),
        Mack{{.development = {Averaging::regression}}}.fit(random_triangle(7, 5, 1, 1000))}) {
    const auto view = one_year_view(fit);
    CHECK(Eigen::Map<const Vector<>>(view.total.se.data(), std::ssize(view.total.se)).norm() ==
          close_to(given(total(fit).se)));
    check_draws(simulate(fit, {.resampling = Resampling::parametric, .horizon = Horizon::one_year}),
                {.reserve = total(fit).reserve, .se = view.total.next_year()});
  }
  CHECK(one_year_view(Mack{}.fit(dated)).total.se.size() == 3);

  // With one period to go, a year is all of it.
  const auto odp = Glm{OverdispersedPoisson{}}.fit(quiet_triangle());
  CHECK(simulate(odp, {.horizon = Horizon::one_year}).origin(1).deviation() ==
        close_to(given(summary(odp).origins[1].se), 0.035));
  CHECK_REFUSED(OptionError, simulate(LogNormal{}.fit(dated), {.horizon = Horizon::one_year}),
                "chain-ladder");
}

TEST_CASE("the settlement rate model finds a planted rate, and its draws have its errors",
          "[risk]") {
  Stream stream(1);
  const Triangle<Cumulative> paid(random_triangle(9, 4, 1).axes(), [&](Index i, Index j) {
    return 700 * std::exp((-0.5 * static_cast<double>(3 - j) * std::pow(0.94, i)) +
                          (0.004 * draw_normal(stream)));
  });
  const auto fit =
      SettlementRate{
          {.premiums = {std::vector(9, 1000.0)}, .draws = 150, .least_effective_draws = 100}}
          .fit(paid);
  CHECK(fit.rate() == within(0.06, 0.005));
  CHECK_FALSE(contains(detail::listed(fit.notes()), "wide priors"));
  check_near_analytic(fit, {.discount = Discount{{0.5}}}, 20'000);
  const SettlementRate small{{.premiums = {{1, 1}}}};
  CHECK_REFUSED(FitError, small.fit(Triangle<Cumulative>{{0, 1}, {1}}), "origin 1, lag 1 is 0");
}

// Fits written against the public interface alone get what runoff's own fits get.
#include "support/checks.hpp"
#include "support/samples.hpp"

namespace {

/// Mack's model rebuilt from its public members, with normal draws of its own.
struct OwnLadder {
  MackFit<> mack;

  [[nodiscard]] const Forecast<>& forecast() const { return mack.forecast(); }
  [[nodiscard]] auto variance(const Weights<>& sum) const { return mack.variance(sum); }
  [[nodiscard]] Projection<> projection() const { return {mack.triangle(), mack.factors()}; }
  [[nodiscard]] double sigma(Index j) const { return given(mack.sigma(j)); }
  [[nodiscard]] double factor_se(Index j) const { return given(mack.factor_se(j)); }
  [[nodiscard]] Residuals standardised_residuals() const {
    return {forecast().axes(), {{{0, 1}, 2, 3}}};
  }
  [[nodiscard]] NamedTables details() const { return {{"own", Table("row", {"first"})}}; }

  void draw(Stream& stream, DrawnFuture& future) const {
    std::vector<double> factors = mack.factors();
    for (Index j = 0; j < std::ssize(factors); ++j)
      factors[j] += factor_se(j) * draw_normal(stream);
    for (Index i = 0; i < forecast().origins(); ++i) {
      double amount = given(forecast().latest(i));
      for (Index j = forecast().first_lag(i) - 1; j < std::ssize(factors); ++j) {
        const double increment =
            (amount * (factors[j] - 1)) + (sigma(j) * std::sqrt(amount) * draw_normal(stream));
        future.pay(i, j + 1, increment);
        amount += increment;
      }
    }
  }
};

struct OwnLadders {
  template <AdditiveBasis Basis>
  [[nodiscard]] OwnLadder fit(const Triangle<Basis>& triangle) const {
    return {Mack{}.fit(triangle)};
  }
};

/// Pays whatever `pay` does, on a forecast of 1 in each cell.
struct Scripted {
  Forecast<> expected{Triangle<Incremental>{{1, 1}, {1}},
                      [](Index /*origin*/, Index /*lag*/) { return 1.0; }};
  std::function<void(Stream&, DrawnFuture&)> pay;

  [[nodiscard]] const Forecast<>& forecast() const { return expected; }
  void draw(Stream& stream, DrawnFuture& future) const { pay(stream, future); }
};

/// Uniform between 0 and 2 in the same cell, drawn in lanes. Lanes under 0.5 are degenerate.
struct InLanes {
  Forecast<> expected = Scripted{}.expected;

  [[nodiscard]] const Forecast<>& forecast() const { return expected; }
  [[nodiscard]] Sampler sampler(const SimulationOptions& /*options*/) const {
    return {[](const Streams& streams, Payments& payments) {
      Lanes amount;
      for (int k = 0; k < lane_count; ++k) amount[k] = 2 * draw_uniform(streams.own);
      payments.require_positive(amount - 0.5);
      payments.pay(1, 1, amount);
    }};
  }
};

static_assert(SimulatedFit<OwnLadder> && LadderFit<OwnLadder> && ResidualFit<OwnLadder>);
static_assert(SimulatedFit<InLanes> && !LadderFit<InLanes> && !SimulatedFit<Forecast<>>);
static_assert(!SimulatedFit<CollectiveFit<MackFit<>, Forecast<>>>);

constexpr int own_replicates = 3200;

/// Four standard errors of the mean, and of the deviation, of nearly normal draws.
void check_moments(const Sample& draws, double mean, double se) {
  CHECK(draws.mean() == within(mean, 4 * se / std::sqrt(own_replicates)));
  CHECK(draws.deviation() == close_to(se, 4 / std::sqrt(2.0 * own_replicates)));
}

}  // namespace

TEST_CASE("a plain draw gives cash flows, present values and the one-year view", "[risk]") {
  const OwnLadder fit = OwnLadders{}.fit(random_triangle(6, 6, 3));
  const Discount discount{.rates = {0.2}};
  SimulationOptions options{
      .replicates = own_replicates, .keep = {.cash_flows = true}, .discount = discount};
  const Draws draws = simulate(fit, options);
  const auto flow = cash_flow(discounted(fit.mack, discount));
  check_moments(draws.total(), flow.total.reserve, given(flow.total.se));
  check_moments(draws.period(2), flow.periods[1].reserve, given(flow.periods[1].se));
  options.threads = 1;
  CHECK(simulate(fit, options).total().mean() == draws.total().mean());

  const OneYearView view = one_year_view(fit);
  CHECK(view.total.se == one_year_view(fit.mack).total.se);
  check_moments(simulate(fit, {.replicates = own_replicates, .horizon = Horizon::one_year}).total(),
                total(fit).reserve, view.total.se[0]);
}

TEST_CASE("a plain draw works in portfolios, backtests and the report", "[risk]") {
  const auto lines = random_portfolio(2, 6, 4);
  const auto whole = summary(fit_portfolio(Mack{}, lines)).total;
  check_moments(
      simulate(fit_portfolio(OwnLadders{}, lines), {.replicates = own_replicates}).total(),
      whole.reserve, given(whole.se));

  const auto square = random_triangle(6, 6, 5, 20, 6);
  const BacktestScore analytic = backtest(Mack{}, square).segments[0].value();
  const BacktestScore drawn =
      backtest(OwnLadders{}, square,
               {.simulation = SimulationOptions{.replicates = own_replicates}})
          .segments[0]
          .value();
  CHECK(given(drawn.se) == close_to(given(analytic.se), 4 / std::sqrt(2.0 * own_replicates)));
  CHECK(given(drawn.se) != given(analytic.se));

  Review page(lines[0].triangle, {.simulation = {.replicates = 64}});
  page.add("own", OwnLadders{});
  CHECK(page.draws().value().replicates() == 64);
  CHECK(page.residuals().value().cells.at(0).residual == 3);
  CHECK(page.lead().value().one_year.has_value());
  CHECK(details_of(OwnLadders{}.fit(square)).at(0).name == "own");
}

TEST_CASE("a draw's slips are refused or counted", "[risk]") {
  const Scripted past{.pay = [](Stream& /*stream*/, DrawnFuture& future) { future.pay(0, 1, 1); }};
  CHECK_REFUSED(OptionError, simulate(past), "row 0 and column 1", "does not forecast");
  CHECK_REFUSED(OptionError, simulate(past, {.process = ProcessLaw::none}), "its own draws");
  CHECK_REFUSED(OptionError, simulate(past, {.horizon = Horizon::one_year}), "one-year");
  const Scripted never{
      .pay = [](Stream& /*stream*/, DrawnFuture& future) { future.pay(1, 1, NAN); }};
  CHECK_REFUSED(FitError, simulate(never), "gave up");
}

TEST_CASE("a sampler in lanes has its degenerate lanes drawn again", "[risk]") {
  const Draws draws = simulate(InLanes{}, {.replicates = own_replicates});
  check_moments(draws.total(), 1.25, 1.5 / std::sqrt(12.0));
  // The failures before each success are geometric, with mean 1/3 and deviation 2/3.
  CHECK(static_cast<double>(draws.degenerate()) ==
        within(own_replicates / 3.0, 4 * std::sqrt(own_replicates) * 2 / 3));
}

TEST_CASE("draws that vary far more than the fit says give a warning", "[risk]") {
  struct Claimed : Scripted {
    double se = 0;
    [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& /*sum*/) const {
      return Variance<>{se * se, 0};
    }
  };
  const auto warnings = [](double se) {
    const Scripted normal{.pay = [](Stream& stream, DrawnFuture& future) {
      future.pay(1, 1, 3 * draw_normal(stream));
    }};
    return joined(simulate(Claimed{normal, se}, {.replicates = 2000}).warnings());
  };
  CHECK(contains(warnings(1.5), "far above the fit's own error, 1.5"));
  CHECK_FALSE(contains(warnings(3), "far above"));
}

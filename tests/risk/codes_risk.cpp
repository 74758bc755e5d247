#include "support/checks.hpp"
#include "support/raised.hpp"
#include "support/samples.hpp"

namespace {

/// Forecasts 1, with an error of 1, and draws whatever `amount` gives.
struct OneCell {
  std::function<double(Stream&)> amount;
  Forecast<> expected{Triangle<Incremental>{{1, 1}, {1}},
                      [](Index /*origin*/, Index /*lag*/) { return 1.0; }};

  [[nodiscard]] const Forecast<>& forecast() const { return expected; }
  [[nodiscard]] Variance<> variance(const Weights<>& /*sum*/) const { return {1, 0}; }
  void draw(Stream& stream, DrawnFuture& future) const { future.pay(1, 1, amount(stream)); }
};

Remarks on_draws(std::function<double(Stream&)> amount) {
  return simulate(OneCell{std::move(amount)}, {.replicates = 640}).remarks();
}

Remarks on_failing(double share) {
  return on_draws([=](Stream& stream) { return draw_uniform(stream) < share ? HUGE_VAL : 1; });
}

/// The counts are all but proportional, and so vary far less than a Poisson's.
Remarks on_steady_counts() {
  const Triangle<Incremental> counts{{100, 50, 20}, {200, 101}, {300}};
  const Triangle<Average> sizes{{10, 22, 30}, {12, 20}, {11}};
  const Collective model{Glm{OverdispersedPoisson{}}, Glm{Gamma{}}};
  return compound_distribution(project(model, counts, sizes), {.points = 1024}).remarks;
}

const Raisers risk_raisers{
    {Code::discounted_movements,
     [] {
       const auto paid = cumulative(random_triangle(4, 4, 1));
       const Experience incurred(ExperienceParts{.incurred = paid});
       return discounted(project(ChainLadder{}, incurred), {.rates = {0.03}}).remarks();
     }},
    {Code::tail_paid_at_once,
     [] {
       const ChainLadder ladder{{.tail = {.factor = 1.05}}};
       return discounted(project(ladder, random_triangle(4, 4, 1)), {.rates = {0.03}}).remarks();
     }},
    {Code::degenerate_draws, [] { return on_failing(0.02); }},
    {Code::many_degenerate_draws, [] { return on_failing(0.3); }},
    {Code::draws_off_centre, [] { return on_draws([](Stream& /*stream*/) { return 2.0; }); }},
    {Code::draws_too_wide,
     [] { return on_draws([](Stream& stream) { return 3 * draw_normal(stream); }); }},
    {Code::normal_approximation, [] { return Approximation(-1, 1).remarks(); }},
    {Code::skewed_approximation, [] { return Approximation(1, 3).remarks(); }},
    {Code::process_risk_only, on_steady_counts},
    {Code::counts_taken_as_poisson, on_steady_counts}};

}  // namespace

TEST_CASE("advice on a distribution names its option as data", "[risk]") {
  const Remarks remarks = Approximation(1, 3).remarks();
  CHECK(remarks[0].options.at(0).name == "approximate");
  CHECK(remarks[0].options.at(0).value == "normal");
}

TEST_CASE("a segment that cannot be simulated is the place of its warning", "[risk]") {
  const Triangle<Incremental> zeros{{0, 0, 0, 0}, {0, 0, 0}, {0, 0}, {0}};
  const Portfolio<Incremental> lines({{"sound", random_triangle(4, 4, 1)}, {"empty", zeros}});
  const Draws draws = simulate(project(ChainLadder{}, lines), {.replicates = 64});
  const Remarks remarks = draws.remarks();
  CHECK(std::any_of(remarks.begin(), remarks.end(), [](const Remark& remark) {
    return remark.code == Code::segments_left_out && remark.where.segment == "empty";
  }));
}

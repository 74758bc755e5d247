#include "support/checks.hpp"
#include "support/samples.hpp"

namespace regression_precision {
namespace {

/// Float rounds each cumulative amount to 7 digits, and an increment loses two more.
template <std::floating_point Real>
constexpr double tolerance = std::same_as<Real, float> ? 1e-4 : 1e-9;

/// The fit keeps the triangle's type, and has the figures of the fit in double.
template <std::floating_point Real, class E>
void check_in(const E& estimator, const OriginValues& premiums = {},
              double margin = tolerance<Real>) {
  const Triangle<Cumulative> paid = cumulative(random_triangle(6, 6, 1));
  const auto fit = project(estimator, cast<Real>(paid), premiums);
  static_assert(std::same_as<RealOf<decltype(fit)>, Real>);
  const auto found = total(fit);
  const auto expected = total(project(estimator, paid, premiums));
  CHECK(static_cast<double>(found.reserve) == close_to(expected.reserve, margin));
  CHECK(static_cast<double>(given(found.se)) == close_to(given(expected.se), margin));
}

template <std::floating_point Real>
void check_all() {
  const OriginValues premiums{.values = {5000, 5100, 5200, 5300, 5400, 5500}};
  check_in<Real>(Glm{OverdispersedPoisson{}});
  check_in<Real>(Glm{Gamma{}, {.structure = {.lag = Hoerl{}}}});
  check_in<Real>(LogNormal{});
  check_in<Real>(Clark{});
  check_in<Real>(ClarkCapeCod{}, premiums);
  check_in<Real>(Multivariate{});
  // Rounding could turn one of the chains' choices, which leaves Monte Carlo error.
  check_in<Real>(SettlementRate{{.draws = 40, .least_effective_draws = 0}}, premiums, 0.05);

  const Portfolio<Incremental> lines = random_portfolio(2, 8, 1);
  const Portfolio<Incremental, Real> own(
      {{"0", cast<Real>(lines[0].triangle)}, {"1", cast<Real>(lines[1].triangle)}});
  const auto joint = summary(project(Multivariate{}, own)).total;
  const auto expected = summary(project(Multivariate{}, lines)).total;
  CHECK(static_cast<double>(given(joint.se)) == close_to(given(expected.se), tolerance<Real>));
}

TEST_CASE("regressions and growth curves take float triangles", "[precision]") {
  check_all<float>();
}

TEST_CASE("regressions and growth curves take long double triangles", "[precision]") {
  check_all<long double>();
}

TEST_CASE("a growth curve of a float triangle can be simulated", "[precision]") {
  const auto paid = random_triangle(6, 6, 1);
  const auto mean_of = [](const auto& fit) {
    return simulate(fit, {.replicates = 64}).total().mean();
  };
  CHECK(mean_of(Clark{}.fit(cast<float>(paid))) == close_to(mean_of(Clark{}.fit(paid)), 1e-4));
}

}  // namespace
}  // namespace regression_precision

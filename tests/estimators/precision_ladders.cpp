#include "support/checks.hpp"
#include "support/samples.hpp"

namespace ladder_precision {
namespace {

/// A float has 7 digits, and a reserve or a sigma is made of differences that lose two or three.
template <std::floating_point Real>
constexpr double tolerance = std::same_as<Real, float> ? 2e-4 : 1e-11;

template <std::floating_point Real>
void check_near(const Reserve<Real>& found, const Reserve<>& expected) {
  CHECK(static_cast<double>(found.reserve) == close_to(expected.reserve, tolerance<Real>));
  CHECK(static_cast<double>(found.se.value_or(0)) ==
        close_to(expected.se.value_or(0), tolerance<Real>));
}

/// The fit keeps the triangle's type, and agrees with that in double.
template <std::floating_point Real, class E>
void check_in(const E& estimator) {
  const auto paid = random_triangle(6, 6, 7);
  const Summary<Real> found = summary(project(estimator, cast<Real>(paid)));
  INFO(found.method);
  check_near(found.total, summary(project(estimator, paid)).total);
}

TEMPLATE_TEST_CASE("ladders and priors take other floating types", "[estimators]", float,
                   long double) {
  const OriginValues premiums{std::vector<double>(6, 5000)};
  const Tail curve{.curve = TailCurve::exponential};
  const Pattern pattern{{0.4, 0.6, 0.75, 0.85, 0.9, 0.95}};
  check_in<TestType>(ChainLadder{});
  check_in<TestType>(ChainLadder{{.averaging = Averaging::geometric, .drop_high = 1}});
  check_in<TestType>(ChainLadder{{.pattern = pattern}});
  check_in<TestType>(Mack{});
  check_in<TestType>(Mack{{LastSigma::log_linear, {.tail = curve}}});
  check_in<TestType>(InterceptLadder{});
  check_in<TestType>(BornhuetterFerguson{{.premiums = premiums, .loss_ratio = 0.8}});
  check_in<TestType>(Benktander{{.priors = premiums, .pattern = pattern}});
  check_in<TestType>(CapeCod{{.premiums = premiums, .decay = 0.8}});
  check_in<TestType>(ExpectedLossRatio{{.priors = premiums}});
  check_in<TestType>(Additive{{.premiums = premiums}});
  check_in<TestType>(Credibility{{.collective_factors = {1.6, 1.25, 1.1, 1.06, 1.04}}});
}

TEMPLATE_TEST_CASE("credibility takes a portfolio of other floating types", "[estimators]", float,
                   long double) {
  const auto paid = random_portfolio(3, 6, 7);
  std::vector<Segment<Incremental, TestType>> segments;
  for (const auto& one : paid) segments.push_back({one.name, cast<TestType>(one.triangle)});
  const Portfolio<Incremental, TestType> other(std::move(segments));
  check_near<TestType>(summary(project(Credibility{}, other)).total,
                       summary(project(Credibility{}, paid)).total);
}

}  // namespace
}  // namespace ladder_precision

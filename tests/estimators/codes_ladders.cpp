#include "support/checks.hpp"
#include "support/raised.hpp"
#include "support/samples.hpp"

namespace ladder_codes {
namespace {

using Totals = Triangle<Cumulative>;

Totals sound() {
  return {{100, 150, 170, 175, 176}, {110, 170, 190, 198}, {120, 175, 200}, {130, 200}, {140}};
}

Totals small() { return {{100, 150, 160}, {110, 170}, {120}}; }

/// Three origins, each of so many months.
Totals dated(int months) {
  return from_rows<Cumulative>({{100, 150, 160}, {110, 170}, {120}},
                               dated_labels({2021, 1}, 3, 3, {{}, months, months, months}));
}

Remarks by_mack(const Totals& paid, const DevelopmentOptions& options = {}) {
  return Mack{{.development = options}}.fit(paid).remarks();
}

Remarks by_priors(const BornhuetterFergusonOptions& options) {
  return ExpectedLossRatio{options}.fit(small()).remarks();
}

Remarks by_cape_cod(int months, double trend, const RateHistory& rates = {}) {
  const CapeCod method{{.premiums = {{200, 200, 200}}, .trend = trend, .adjust = {rates}}};
  return method.fit(dated(months)).remarks();
}

Remarks by_credibility(const std::vector<Totals>& triangles) {
  std::vector<Segment<Cumulative>> segments;
  for (const Totals& one : triangles) segments.push_back({std::to_string(segments.size()), one});
  return Credibility{}.fit(Portfolio<Cumulative>(segments), {.threads = 1}).remarks;
}

const Raisers raisers{
    {Code::ratios_spared, [] { return by_mack(sound(), {.drop_high = 1}); }},
    {Code::zero_denominator, [] { return by_mack({{100, 150, 160}, {0, 170}, {120}}); }},
    {Code::negative_cumulative, [] { return by_mack({{100, 150, 160}, {-5, 170}, {120}}); }},
    {Code::thin_denominator, [] { return by_mack({{100, 150, 160}, {0.1, 170}, {120}}); }},
    {Code::thin_factor, [] { return by_mack({{1, 2, 3}, {1000, 1500}, {1200}}); }},
    {Code::odd_factor, [] { return by_mack({{100, 150, 16}, {110, 170}, {120}}); }},
    {Code::unneeded_factor, [] { return by_mack({{0, 150, 160}, {0, 170}, {0}}); }},
    {Code::zero_step, [] { return by_mack({{0, 0, 0}, {0, 0}, {0}}); }},
    {Code::assumed_factor, [] { return by_mack({{0, 0, 0}, {110, 170}, {120}}); }},
    {Code::latest_not_positive, [] { return by_mack({{100, 150, 160}, {110, 170}, {0}}); }},
    {Code::exact_selection,
     [] { return by_mack(small(), {.exclude = {.origins = {"1"}}, .selected = {{"2", 1.1}}}); }},
    {Code::extrapolated_sigma, [] { return by_mack(sound()); }},
    {Code::no_step_variance, [] { return by_mack(small()); }},
    {Code::no_step_variance,
     [] { return Additive{{{{200, 200}}}}.fit(Totals{{1, 2}, {1}}).remarks(); }},
    {Code::unsupported_tail,
     [] {
       return by_mack({{100, 120, 142}, {100, 120}, {100}},
                      {.tail = {.curve = TailCurve::exponential}});
     }},
    {Code::large_tail_error, [] { return by_mack(sound(), {.tail = {.factor = 1.05, .se = 5}}); }},
    {Code::interpolated_tail_error, [] { return by_mack(sound(), {.tail = {.factor = 1.01}}); }},
    {Code::no_tail_error, [] { return by_mack(sound(), {.tail = {.factor = 0.9}}); }},
    {Code::no_intercept, [] { return InterceptLadder().fit(small()).remarks(); }},
    {Code::intercept_only,
     [] { return InterceptLadder().fit(Totals{{0, 150, 160}, {0, 170}, {120}}).remarks(); }},
    {Code::pooled_pattern, [] { return pooled_pattern(Book(random_portfolio(2, 4, 1))).remarks; }},
    {Code::odd_pattern,
     [] {
       return by_priors({.priors = {{200, 200, 200}}, .pattern = Pattern{{0.6, 0.25, 0.15}}});
     }},
    {Code::priors_out_of_scale, [] { return by_priors({.priors = {{2, 2, 2}}}); }},
    {Code::zero_prior, [] { return by_priors({.priors = {{200, 200, 0}}}); }},
    {Code::latest_above_prior, [] { return by_priors({.priors = {{200, 160, 200}}}); }},
    {Code::pattern_used_up, [] { return by_priors({.priors = {{200, 200, 200}}}); }},
    {Code::trend_by_origin, [] { return by_cape_cod(3, 0.01); }},
    {Code::steep_trend_by_origin, [] { return by_cape_cod(3, 0.05); }},
    {Code::late_rate_change, [] { return by_cape_cod(12, 0, {{{{2030, 1}, 0.05}}}); }},
    {Code::idle_rate_changes, [] { return by_cape_cod(12, 0, {{{{2000, 1}, 0.05}}}); }},
    {Code::lag_without_premium, [] { return Additive{{{{0, 200, 200}}}}.fit(small()).remarks(); }},
    {Code::no_credibility_weights, [] { return by_credibility({small(), small()}); }},
    {Code::zero_between_variance, [] { return by_credibility({sound(), sound()}); }},
    {Code::unequal_variances, [] {
       const auto even = cumulative(random_triangle(5, 5, 1, 1e4));
       return by_credibility({even, cumulative(random_triangle(5, 5, 2, 2))});
     }}};

TEST_CASE("a ladder's remark has its place and its remedy as data", "[estimators]") {
  const Totals paid{{100, 150, 160}, {0.1, 170}, {120}};
  const Remarks warnings = by_mack(paid).warnings();
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].code == Code::thin_denominator);
  const RemarkPlace& where = warnings[0].where;
  CHECK(where == RemarkPlace{.origin = "2", .lag = "1"});
  CHECK(warnings[0].options.at(0).name == "exclude-ratio");
  const Exclusions advised{.link_ratios = {{where.origin, where.lag}}};
  CHECK_FALSE(by_mack(paid, {.exclude = advised}).has_warning());
}

TEST_CASE("a list of steps is placed at its first", "[estimators]") {
  const Axes axes = sound().axes();
  CHECK_FALSE(detail::steps_where(axes, 4, [](Index) { return false; }));
  const auto odd = detail::steps_where(axes, 4, [](Index j) { return j % 2 == 1; });
  CHECK(odd == Message{"2-3, 4-5", {.lag = "2"}});
}

TEST_CASE("a prior method keeps chain ladder's doubts of the pattern alone", "[estimators]") {
  const Totals paid{{100, 150, 160}, {-5, 170}, {0}};
  REQUIRE(by_mack(paid).has(Code::latest_not_positive));
  const auto fit = BornhuetterFerguson{{.priors = {{200, 200, 200}}}}.fit(paid);
  CHECK(fit.remarks().has(Code::negative_cumulative));
  CHECK_FALSE(fit.remarks().has(Code::latest_not_positive));
}

}  // namespace
}  // namespace ladder_codes

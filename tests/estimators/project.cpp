#include "support/checks.hpp"

namespace {

/// Each future increment is `amount`, so that a reserve counts the future cells.
template <class Data>
Forecast<> level_forecast(const Data& data, double amount) {
  return {data, [&](Index /*origin*/, Index /*lag*/) { return amount; }};
}

/// Each shape of estimator forecasts a cell from which one can tell what it was given.
template <AdditiveBasis Basis>
struct TakesOneBasis {
  [[nodiscard]] Forecast<> fit(const Triangle<Basis>& triangle) const {
    return level_forecast(triangle, triangle.at(0, 1));
  }
};

struct TakesPremiums {
  [[nodiscard]] static Forecast<> fit(const Triangle<Cumulative>& triangle,
                                      const OriginValues& premiums) {
    return level_forecast(triangle, premiums.values.at(0));
  }
};

struct TakesExperience {
  [[nodiscard]] static Forecast<> fit(const Experience& experience) {
    const auto measures = static_cast<double>(experience.measures().size());
    return level_forecast(experience.to_forecast(Measure::paid), measures);
  }
};

struct TakesPortfolio {
  [[nodiscard]] static PortfolioFit<Forecast<>> fit(const Portfolio<Incremental>& portfolio,
                                                    const Execution& /*execution*/) {
    PortfolioFit<Forecast<>> all;
    const auto segments = static_cast<double>(portfolio.size());
    for (const auto& segment : portfolio)
      all.segments.push_back({segment.name, level_forecast(segment.triangle, segments)});
    return all;
  }
};

/// It has one future cell.
template <std::floating_point Real = double>
Triangle<Cumulative, Real> two_by_two() {
  return {{100, 150}, {110}};
}

Experience with_incurred() {
  const Triangle<Cumulative> incurred{{160, 155}, {140}};
  return Experience({.paid = two_by_two(), .incurred = incurred, .premiums = {{200, 210}}});
}

Book two_regions() { return Book({{"north", with_incurred()}, {"south", with_incurred()}}); }

double reserve_by(const auto& estimator, const auto&... data) {
  return summary(project(estimator, data...)).total.reserve;
}

}  // namespace

TEST_CASE("project converts a triangle to the basis that an estimator takes", "[estimators]") {
  const auto paid = two_by_two();
  CHECK(reserve_by(TakesOneBasis<Cumulative>{}, paid) == 150);
  CHECK(reserve_by(TakesOneBasis<Cumulative>{}, incremental(paid)) == 150);
  CHECK(reserve_by(TakesOneBasis<Incremental>{}, paid) == 50);
  CHECK(reserve_by(TakesOneBasis<Incremental>{}, AdditiveTriangle(paid)) == 50);
  CHECK(reserve_by(TakesOneBasis<Incremental>{}, two_by_two<float>()) == 50);
  CHECK(reserve_by(TakesOneBasis<Cumulative>{}, two_by_two<long double>()) == 150);
}

TEST_CASE("project takes each shape of estimator to each kind of data", "[estimators]") {
  const Portfolio<Cumulative> lines(
      {{"motor", two_by_two(), {{200, 210}}}, {"home", two_by_two(), {{30, 31}}}});

  CHECK(reserve_by(TakesOneBasis<Incremental>{}, with_incurred()) == 50);
  CHECK(reserve_by(TakesOneBasis<Incremental>{}, lines) == 2 * 50);
  CHECK(reserve_by(TakesOneBasis<Incremental>{}, two_regions()) == 2 * 50);

  CHECK(reserve_by(TakesPremiums{}, two_by_two(), OriginValues{{70, 71}}) == 70);
  CHECK(reserve_by(TakesPremiums{}, with_incurred()) == 200);
  CHECK(reserve_by(TakesPremiums{}, lines) == 200 + 30);
  CHECK(reserve_by(TakesPremiums{}, two_regions()) == 2 * 200);
  CHECK_REFUSED(OptionError, project(TakesPremiums{}, two_by_two()), "needs premiums");

  CHECK(reserve_by(TakesExperience{}, two_by_two()) == 1);
  CHECK(reserve_by(TakesExperience{}, with_incurred()) == 3);
  CHECK(reserve_by(TakesExperience{}, lines) == 2 * 1);
  CHECK(reserve_by(TakesExperience{}, two_regions()) == 2 * 3);

  CHECK(reserve_by(TakesPortfolio{}, two_by_two()) == 1);
  CHECK(reserve_by(TakesPortfolio{}, with_incurred()) == 1);
  CHECK(reserve_by(TakesPortfolio{}, lines) == 2 * 2);
  CHECK(reserve_by(TakesPortfolio{}, two_regions()) == 2 * 2);
}

TEST_CASE("an estimator chosen at run time takes the same data", "[estimators]") {
  CHECK(reserve_by(AnyEstimator(TakesOneBasis<Incremental>{}), two_by_two()) == 50);
  CHECK(reserve_by(AnyEstimator(TakesPremiums{}), with_incurred()) == 200);
  CHECK(reserve_by(AnyEstimator(TakesExperience{}), two_regions()) == 2 * 3);
  CHECK(reserve_by(AnyEstimator(TakesPortfolio{}), two_regions()) == 2 * 2);
}

TEST_CASE("a forecast built on to_forecast has case reserves and IBNR", "[estimators]") {
  const auto line = total(project(TakesExperience{}, with_incurred()));
  CHECK(line.case_reserves == (155 - 150) + (140 - 110));
  CHECK(line.ibnr == 3 - 35);
}

TEST_CASE("a triangle's context is in the open, and alone() drops it", "[estimators]") {
  CHECK(two_by_two().context().empty());
  const auto north = cumulative(two_regions().at("north").experience.to_forecast(Measure::paid));
  CHECK(north.context().segment == "north");
  CHECK(north.context().case_reserves == std::vector<std::optional<double>>{5, 30});
  CHECK(incremental(north).context().segment == "north");
  CHECK(total(project(ChainLadder{}, north)).case_reserves == 35);
  CHECK_FALSE(total(project(ChainLadder{}, north.alone())).case_reserves);

  // Cape Cod's reserve does not change with the premiums' scale, only with their ratio.
  const CapeCod by_segment{
      {.premiums = {.values = {1, 9, 2, 2}, .segments = {"south", "south", "north", "north"}}}};
  const CapeCod level{{.premiums = {{5, 5}}}};
  CHECK(reserve_by(by_segment, north) == close_to(reserve_by(level, two_by_two())));
  CHECK_REFUSED(InputError, project(by_segment, north.alone()), "segment");
}

TEST_CASE("a segment that is cut back passes over exclusions of the cut cells", "[estimators]") {
  const Triangle<Cumulative> paid{{10, 15, 17}, {11, 18}, {12}};
  const Portfolio<Cumulative> lines({{"motor", paid}});
  const auto earlier = cut_back(lines[0].triangle, 1);
  const ChainLadder excluding{{.exclude = {.link_ratios = {{"2", "1"}}}}};
  CHECK(reserve_by(excluding, earlier) == close_to(11 * 0.5));
  CHECK_REFUSED(OptionError, project(excluding, earlier.alone()), "no link ratio");
}

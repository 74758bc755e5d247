// The methods of several measures with float and long double data, and with users' estimators as
// their parts. The cells are small whole numbers, which every type holds exactly.
#include <runoff/runoff.hpp>

#include "support/checks.hpp"

namespace experience_precision {

template <class Real>
struct Data {
  using Totals = Triangle<Cumulative, Real>;
  Totals paid{{40, 70, 92, 100}, {44, 80, 99}, {50, 85}, {52}};
  Totals incurred{{80, 95, 101, 100}, {90, 104, 108}, {95, 118}, {101}};
  Totals reported{{20, 28, 31, 32}, {22, 30, 34}, {24, 33}, {25}};
  Totals closed{{10, 20, 27, 30}, {12, 23, 29}, {13, 25}, {14}};

  [[nodiscard]] Experience experience() const {
    return Experience({.paid = paid, .incurred = incurred, .reported = reported, .closed = closed});
  }
};

inline OriginValues premiums() { return {{150, 160, 170, 180}}; }

template <Fit F>
double reserve_in(const F& fit) {
  return static_cast<double>(fit.forecast().mean(fit.forecast().total_weights()));
}

template <class Real>
void check_precision(double relative) {
  const Data<Real> own;
  const Data<double> usual;
  const auto of_experience = [&](const auto& estimator) {
    CHECK(reserve_in(project(estimator, own.experience())) ==
          reserve_in(project(estimator, usual.experience())));
  };
  of_experience(Consensus{});
  of_experience(Munich{});
  of_experience(PaidIncurred{});
  of_experience(CaseOutstanding{});
  of_experience(DoubleChainLadder{});
  of_experience(DisposalRate{});
  of_experience(on_incurred(ChainLadder{}));
  of_experience(
      Adjusted{ChainLadder{}, [](const Experience& one) { return adjust_settlement_rate(one); }});

  const auto of_triangle = [&](const auto& estimator) {
    CHECK(reserve_in(project(estimator, own.paid, premiums())) ==
          reserve_in(project(estimator, usual.paid, premiums())));
  };
  of_triangle(Consensus{});
  of_triangle(Blend{ChainLadder{}, CapeCod{}});
  of_triangle(InflationAdjusted{ChainLadder{}, {.past_rate = 0.02, .future_rate = 0.03}});

  const Collective model{ChainLadder{}, Glm{Gamma{}}};
  CHECK(reserve_in(project(model, own.closed, own.paid)) ==
        close_to(reserve_in(project(model, usual.closed, usual.paid)), relative));
  CHECK(reserve_in(with_tail(project(ChainLadder{}, own.experience()), 1.1)) ==
        reserve_in(with_tail(project(ChainLadder{}, usual.paid), 1.1)));
}

/// Chain ladder, in each shape that a user may give an estimator.
struct OfTotals {
  [[nodiscard]] static Forecast<> fit(const Triangle<Cumulative>& totals) {
    return ChainLadder{}.fit(totals).forecast();
  }
};
struct OfIncrements {
  [[nodiscard]] static Forecast<> fit(const Triangle<Incremental>& increments) {
    return OfTotals::fit(cumulative(increments));
  }
};
struct WithPremiums {
  [[nodiscard]] static Forecast<> fit(const Triangle<Cumulative>& totals,
                                      const OriginValues& /*premiums*/) {
    return OfTotals::fit(totals);
  }
};
struct OfExperience {
  [[nodiscard]] static Forecast<> fit(const Experience& one) { return project(OfTotals{}, one); }
};
struct OfBook {
  [[nodiscard]] static PortfolioFit<Forecast<>> fit(const Book& book, const Execution& execution) {
    return project(OfTotals{}, book, execution);
  }
};

template <class Shape>
void check_as_part() {
  const Experience data = Data<double>{}.experience().with_premiums(premiums());
  const double ladder = reserve_in(project(ChainLadder{}, data));
  const auto unchanged = [](const Experience& one) { return one; };
  CHECK(reserve_in(project(Blend{Shape{}, OfTotals{}}, data)) == close_to(ladder));
  CHECK(reserve_in(project(OnMeasure<Shape>{}, data)) == close_to(ladder));
  CHECK(reserve_in(project(Adjusted{Shape{}, unchanged}, data)) == close_to(ladder));
  CHECK(reserve_in(project(InflationAdjusted{Shape{}, {.past_rate = 0}}, data)) ==
        close_to(ladder));
  CHECK(reserve_in(project(Collective{Shape{}, Glm{Gamma{}}}, data)) ==
        close_to(reserve_in(project(Collective{ChainLadder{}, Glm{Gamma{}}}, data))));
}

TEST_CASE("the methods of several measures take float and long double", "[estimators]") {
  check_precision<float>(1e-4);        // A collective model may compute in float.
  check_precision<long double>(1e-7);  // Its GLM stops at a tolerance.
}

TEST_CASE("an estimator of any shape can be a part of another", "[estimators]") {
  check_as_part<OfTotals>();
  check_as_part<OfIncrements>();
  check_as_part<WithPremiums>();
  check_as_part<OfExperience>();
  check_as_part<OfBook>();
}

TEST_CASE("a collective model of an experience keeps its case reserves", "[estimators]") {
  const auto fit = project(Collective{ChainLadder{}, Glm{Gamma{}}}, Data<double>{}.experience());
  CHECK(given(fit.forecast().case_reserves(3)) == 101 - 52);
}

}  // namespace experience_precision

#include <concepts>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/attempt.hpp>
#include <runoff/core/axes.hpp>
#include <runoff/core/concepts.hpp>
#include <runoff/core/conversions.hpp>
#include <runoff/core/dense.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/core/forecast.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/core/matrix.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/period.hpp>
#include <runoff/core/portfolio.hpp>
#include <runoff/core/records.hpp>
#include <runoff/core/reshape.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/core/triangle.hpp>
#include <runoff/core/types.hpp>
#include <runoff/core/weights.hpp>

#include "expect.hpp"

namespace released {
namespace {

static_assert(AdditiveBasis<Incremental> && AdditiveBasis<Cumulative> && !AdditiveBasis<Average>);
static_assert(AnyBasis<Average> && !AnyBasis<int>);
static_assert(std::same_as<Triangle<Average, float>::basis_type, Average>);
static_assert(std::same_as<Triangle<Average>::value_type, double>);
static_assert(std::same_as<Index, Eigen::Index> && std::same_as<Vector<>, Eigen::VectorXd> &&
              std::same_as<Matrix<float>, Eigen::MatrixXf>);
static_assert(limits::periods >= 1200 && limits::line_bytes >= 1U << 20U &&
              limits::parameters >= 10'000);
static_assert(std::derived_from<Error, std::runtime_error> &&
              std::derived_from<InputError, Error> && std::derived_from<FitError, Error> &&
              std::derived_from<OptionError, Error> && std::derived_from<LimitError, Error> &&
              std::derived_from<Cancelled, Error>);
static_assert(months_in(Grain::month) == 1 && months_in(Grain::quarter) == 3 &&
              months_in(Grain::half_year) == 6 && months_in(Grain::year) == 12);
static_assert(days_in(Month(2024, 2)) == 29 && Month(2024, 1) - 1 < Month(2024, 1));
static_assert((Month(2023, 11) + 3).year() == 2024 && (Month(2023, 11) + 3).month() == 2);
static_assert(Month(2024, 2) - period_start({2024, 2}, 12, 4) == 10);

const Case core_axes("axes", [] {
  EXPECT(to_string(Month(2024, 3)) == "2024-03" && period_label({2024, 4}, 3) == "2024Q2");
  const Timeline timeline{.origin_starts = {{2023, 1}, {2024, 1}},
                          .origin_months = 12,
                          .lag_months = 12,
                          .first_age = 12};
  const Labels labels{.origins = {"2023", "2024"},
                      .lags = {"12", "24"},
                      .timeline = timeline,
                      .lag_months = std::nullopt};
  EXPECT(dated_labels({2023, 1}, 2, 2, Timeline{}) == labels);
  const Axes axes(labels, {2, 1});
  EXPECT(axes.origins() == 2 && axes.lags() == 2 && axes.diagonals() == 2);
  EXPECT(axes.labels().lags == labels.lags && axes.timeline() == timeline &&
         axes.lag_months() == 12);
  EXPECT(axes.ages().size() == 2 && axes.age(1) == 1 && axes.past(0, 1) && !axes.past(1, 1));
  EXPECT(axes.calendar(1, 1) == 1 && axes.valuation() == Month(2024, 12));
  EXPECT(axes.origin_label(1) == "2024" && axes.lag_label(1) == "24" &&
         axes.step_label(0) == "12-24");
  EXPECT(axes.origin_index("2024") == 1 && axes.lag_index("24") == 1);
  EXPECT(axes.calendar_index(axes.calendar_label(-1)) == -1 && holds(axes.cell_name(1, 0), "2024"));
  EXPECT(axes == cut_back(from_rows<Cumulative>({{1, 2}, {1, 2}}, labels), 1).axes());
});

const Case core_triangles("triangles", [] {
  const auto paid = four_years();
  EXPECT(paid.origins() == 4 && paid.lags() == 4 && paid.cells().size() == 10 &&
         paid.notes().empty());
  EXPECT(paid.cells().back() == Cell{3, 0} && paid.latest_lag(1) == 2 && !paid(3, 1));
  EXPECT(paid.diagonal() == Triangle<Cumulative>::Row{1700, 1900, 1740, 1300} &&
         paid.diagonal(-1)[0] == 1650);
  EXPECT(incremental(paid).at(1, 1) == 660 && cumulative(incremental(paid)) == paid);
  EXPECT(latest(incremental(paid), 1) == 1900 && cast<float>(paid).at(0, 1) == 1500.0F);
  EXPECT(paid + paid == 2 * paid && paid * 3 - paid == paid / 0.5 && (paid / paid).at(2, 1) == 1);
  EXPECT(as_at(paid, {2023, 12}) == cut_back(paid, 1));
  EXPECT(from_matrix<Cumulative>(to_matrix(paid, NAN), paid.axes().labels()) == paid);
  EXPECT(from_records<Cumulative>(
             {{2023, 12, 5}, {2023, 24, 8}, {.origin = 2024, .lag = 12, .value = 6}})
             .at(0, 1) == 8);

  const Triangle<Incremental> gap{{30, 22, 27}, {unknown, 33}, {37}};
  EXPECT(gap.state(0, 0) == CellState::observed && gap.state(1, 0) == CellState::unknown &&
         gap.state(2, 1) == CellState::future && !gap.observed(1, 0));
  const auto halves =
      from_rows<Incremental>({{1, 2}, {4}}, dated_labels({2024, 1}, 2, 2, {{}, 6, 6, 6}));
  EXPECT(regrain(halves, {.origin = Grain::year, .lag = Grain::year, .fiscal_start = 1}).at(0, 0) ==
         7);
  EXPECT(throws<LimitError>(
      [] { return from_records<Cumulative>({{1, 1, 1}, {2, 1, 1}, {1, 2, 1}, {90'000, 1, 1}}); }));

  const auto lines = three_lines();
  EXPECT(lines.size() == 3 && lines.end() - lines.begin() == 3 && lines.lags().size() == 6);
  EXPECT(lines.at("2").triangle == lines[1].triangle && lines[1].name == "2" &&
         lines[1].premiums.empty());
  EXPECT(lines.notes().front() == "made up");
});

/// A user's estimator: 10 in each future cell, with a process variance of 9 and a shared error
/// of 2.
struct TenACell {
  struct Result {
    Forecast<> cells;
    [[nodiscard]] const Forecast<>& forecast() const { return cells; }
    [[nodiscard]] std::string method() const { return "ten"; }
    [[nodiscard]] Notes notes() const { return {"a note"}; }
    [[nodiscard]] Conventions conventions() const { return {{.name = "each", .value = "10"}}; }
    [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& sum) const {
      double squares = 0;
      double all = 0;
      for (const WeightedCell<>& cell : sum) {
        squares += cell.weight * cell.weight;
        all += cell.weight;
      }
      return Variance<>{.process = 9 * squares, .parameter = 4 * all * all};
    }
  };
  [[nodiscard]] Result fit(const Triangle<Cumulative>& paid) const {
    return {Forecast<>(paid, [](Index /*origin*/, Index /*lag*/) { return 10.0; }, 0)};
  }
};
static_assert(Estimator<TenACell, Triangle<Cumulative>> && !Estimator<TenACell, Triangle<Average>>);
static_assert(StochasticEstimator<TenACell, Triangle<Cumulative>>);
static_assert(Fit<Forecast<>> && !StochasticFit<Forecast<>> && StochasticFit<TenACell::Result>);
static_assert(std::same_as<RealOf<FitOf<TenACell, Triangle<Cumulative>>>, Forecast<>::value_type>);

const Case core_forecasts("forecasts", [] {
  const auto fit = TenACell{}.fit(four_years());
  const Forecast<>& forecast = fit.forecast().forecast();
  EXPECT(forecast.origins() == 4 && forecast.lags() == 4 && forecast.periods() == 3);
  EXPECT(forecast.axes() == four_years().axes() && forecast.additive() && forecast.notes().empty());
  EXPECT(forecast.first_lag(2) == 2 && forecast.latest(2) == 1740 && forecast.period(3, 2) == 2);
  EXPECT(forecast.has(3, 1) && forecast(3, 1) == 10 &&
         forecast.mean(forecast.total_weights()) == 60);
  EXPECT(forecast.origin_weights(2).size() == 2 && forecast.period_weights(1).size() == 3);
  const Weights<> one = forecast.cell_weights(3, 2);
  EXPECT(one[0].origin == 3 && one[0].lag == 2 && !one.empty() && Weights<>{}.empty());
  const auto twice = [](Index /*origin*/, Index /*lag*/) { return 2.0; };
  EXPECT(forecast.scaled(twice).mean(one.scaled(twice)) == 40);
  EXPECT(evaluate(fit, forecast.weights(twice), "double").reserve == 120);

  EXPECT(method_of(fit) == "ten" && notes_of(fit) == Notes{"a note"});
  EXPECT(conventions_of(fit).front() == Convention{"each", "10"});
  EXPECT(variance_of(fit, one).value().parameter == 4 && cell_variance_of(fit, 3, 2) == 9);
  const Summary<> result = summary(fit);
  const Reserve<>& last = result.origins.at(3);
  EXPECT(last.label == "2024" && last.latest == 1300 && last.ultimate == 1330 &&
         last.reserve == 30);
  EXPECT(agrees(last.se, std::sqrt(63)) && agrees(last.process_se, std::sqrt(27)) &&
         last.parameter_se == 6);
  EXPECT(result.method == "ten" && !result.notes.empty() && !result.conventions.empty());
  const CashFlow<> flow = cash_flow(fit);
  EXPECT(flow.periods.at(1).reserve == 20 && flow.total.se == total(fit).se &&
         result.total.reserve == 60);

  EXPECT(Attempt<int>{.name = "a", .result = 1, .error = ""}.value() == 1);
  EXPECT(throws<Error>([] { return Attempt<int>{"a", std::nullopt, "failed"}.value(); }));
});

}  // namespace
}  // namespace released

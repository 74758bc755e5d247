// A quarter-end review of a whole book, built in C++.
#include <iostream>
#include <runoff/analysis/board_paper.hpp>
#include <runoff/analysis/methods.hpp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/risk_tables.hpp>
#include <runoff/risk/simulate_portfolio.hpp>

int main() try {
  using namespace runoff;
  const Book book = read_book<Cumulative>(
      RUNOFF_DATA "/book.csv",
      {.value = "paid", .segment = "region", .premium = "premium", .incurred = "incurred"});

  ReviewPlan plan{.dependence = {.correlation = 0.25},
                  .margin = margin_rule(MarginRule::eu_2027, {{0.03}})};
  plan.defaults.methods = {{"paid", AnyEstimator(Mack{})},
                           {"incurred", AnyEstimator(Mack{}), Measure::incurred},
                           {"cape-cod", make_estimator(standard_catalogue(), "cape-cod")}};
  plan.defaults.selections = {{.weights = {{"paid", 0.5}, {"incurred", 0.5}}}};
  plan.lines["north"].selections = {
      {.origins = "latest 2", .weights = {{"cape-cod", 1}}, .reason = "Little is paid yet."}};

  const BookReview quarter = review(book, plan);
  for (const auto& [name, table] : tables_of(quarter)) std::cout << name << '\n' << table << '\n';
  const std::string page = to_html(quarter);
  const std::string paper = board_paper(quarter);
  std::cout << "The report has " << page.size() / 1000 << " kB, and the board paper "
            << paper.size() / 1000 << " kB.\n\n";

  const ReviewData data = review_data(book, plan);
  const LineChoices& line = data.lines[0];
  const Experience& experience = data.book.at(line.name).experience;
  SelectedUltimates selected = select_ultimates(experience, line, fit_methods(data.book, line));
  selected.ultimates.back() *= 1.1;
  const Forecast<> payments = time_payments(experience, line, selected).payments;
  const LineRange range = range_of_line(line, selected, payments);
  std::cout << "With 10% more on the last origin, 99.5% is " << range.sample.quantile(0.995)
            << "\n\n";

  ReviewPlan on_paid = plan;
  on_paid.defaults.selections = {{.weights = {{"paid", 1}}}};
  plan.scenarios = {{.name = "inflation", .inflation = 0.02},
                    {.name = "paid", .plan = std::make_shared<ReviewPlan>(on_paid)}};
  plan.replay = 2;

  ReviewStore store;
  for (const ScenarioResult& one : review(store, book, plan).scenarios)
    std::cout << one.name << ": " << one.total.change.reserve << '\n';

  const auto fits = project(Mack{}, book);
  const Dependence dependence{.correlation = 0.25, .degrees_of_freedom = 5};
  const Draws draws = aggregate(simulate(fits), dependence);
  std::cout << to_table(allocate_capital(lines_of(draws), 0.99))
            << "Error of the total: " << summary(correlated(fits, dependence)).total.se.value()
            << '\n'
            << "Risk margin: " << risk_margin(fits, margin_rule(MarginRule::uk), dependence).margin
            << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

// Paid, incurred, counts and premiums together, for several segments.
#include <iostream>
#include <runoff/core/book.hpp>
#include <runoff/estimators/collective.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/write.hpp>

using namespace runoff;

/// Each origin's case reserves are paid in its next lag, and nothing else is.
struct CaseEstimates {
  [[nodiscard]] static Forecast<> fit(const Experience& experience) {
    const auto open = experience.case_reserves();
    const auto expected = [&](Index origin, Index lag) {
      const Index last = open.latest_lag(origin);
      return lag == last + 1 ? open.at(origin, last) : 0;
    };
    return {experience.to_forecast(Measure::paid), expected, 1};
  }
};

int main() try {
  const char* const file = RUNOFF_DATA "/book.csv";

  const Book book = read_book<Cumulative>(file, {.value = "paid",
                                                 .segment = "region",
                                                 .premium = "premium",
                                                 .incurred = "incurred",
                                                 .reported = "reported",
                                                 .closed = "closed"});
  const Experience north = book.at("north").experience;
  std::cout << north.case_reserves();
  std::cout << summary(project(Mack{}, north.with_measure(Measure::incurred)));
  std::cout << summary(project(Collective{Glm{OverdispersedPoisson{}}, Glm{Gamma{}}}, book));
  std::cout << summary(project(Mack{}, cut_back(book.sum(), 1)));
  std::cout << summary(project(CaseEstimates{}, book));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

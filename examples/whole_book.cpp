// Paid, incurred, counts and premiums together, for several segments.
#include <iostream>
#include <runoff/core/book.hpp>
#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/collective.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/write.hpp>

int main() try {
  using namespace runoff;
  const char* const file = RUNOFF_DATA "/book.csv";

  const Book book = read_book<Cumulative>(file, {.value = "paid",
                                                 .segment = "region",
                                                 .premium = "premium",
                                                 .incurred = "incurred",
                                                 .reported = "reported",
                                                 .closed = "closed"});
  const Experience north = book.at("north").experience;
  std::cout << north.case_reserves();
  std::cout << summary(fit_experience(Mack{}, north.with_measure(Measure::incurred)));
  std::cout << summary(fit_portfolio(Collective{Glm{OverdispersedPoisson{}}, Glm{Gamma{}}}, book));
  std::cout << summary(fit_experience(Mack{}, cut_back(book.sum(), 1)));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

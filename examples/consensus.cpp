// The consensus for each segment of a book, a blend of two methods, and a backtest of both.
#include <iostream>
#include <runoff/estimators/blend.hpp>
#include <runoff/estimators/consensus.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/read.hpp>
#include <runoff/validation/backtest.hpp>

int main() try {
  using namespace runoff;
  const Book book = read_book<Cumulative>(
      RUNOFF_DATA "/book.csv",
      {.value = "paid", .segment = "region", .premium = "premium", .incurred = "incurred"});

  const auto all = project(Consensus{}, book);
  std::cout << summary(all);
  const auto& north = all.segments[0].value();
  if (const auto law = north.distribution(north.forecast().total_weights()))
    std::cout << "99.5% quantile: " << law->quantile(0.995) << '\n';

  const Blend mine{ChainLadder{}, CapeCod{}, by_origin({{"2025", 0.2}})};
  std::cout << summary(project(mine, book));

  std::cout << comparison_table({backtest(Consensus{}, book), backtest(mine, book)});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

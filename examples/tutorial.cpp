// docs/tutorial.md: from a spreadsheet to a reserve and a range.
#include <iostream>
#include <runoff/io/workbook.hpp>
#include <runoff/runoff.hpp>

int main() try {
  using namespace runoff;
  Sheet sheet(RUNOFF_DATA "/tutorial.xlsx");
  const Book book = read_book<Cumulative>(
      sheet, {.value = "paid", .segment = "line", .premium = "premium", .incurred = "incurred"});
  const Experience motor = book.at("motor").experience;
  std::cout << motor.paid();

  const auto fit = project(Mack{}, motor.paid());
  std::cout << to_table(total(fit));

  const Draws draws = simulate(fit, {.replicates = 100'000});
  std::cout << "Enough in 199 of 200 outcomes: about " << std::round(draws.total().quantile(0.995))
            << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

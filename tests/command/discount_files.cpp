#include <runoff/io/workbook.hpp>

#include "support/command.hpp"

// The flags that read a discount curve from a file.
namespace discount_files {
namespace {

/// Chain ladder gives one payment, of 100 in the next year.
constexpr auto triangle = "origin,12,24\n2023,100,200\n2024,100,\n";
constexpr auto reserve = "reserve - --cumulative --method chain-ladder --timing 1 --discount-file ";

TEST_CASE("the command discounts on a column of a file, and its advice works", "[command]") {
  const Scratch scratch;
  const std::string file = reserve + scratch.file("rates.csv", "term,EUR,USD\n1,2,4\n2,3,5\n");
  check_fails(1, file, triangle, "--discount-column");
  check_fails(1, file + " --discount-column USD", triangle, "--discount-rates-are percent");
  const std::string full = file + " --discount-column USD --discount-rates-are percent";
  CHECK(figure(json_of(full + " --spread 0.01", triangle), "/total/reserve") ==
        close_to(100 / 1.05));
  check_fails(2, full + " --discount 0.03", triangle, "excludes");
}

#ifdef RUNOFF_HAS_WORKBOOKS
TEST_CASE("a sheet's percentages are not divided again", "[command]") {
  const Scratch scratch;
  const std::vector<std::string> terms{"1", "2"};
  const Table rates =
      TableOf("term", terms, [](const std::string& term) {
        return term;
      }).column("Lira", [](const std::string& /*term*/) { return 0.25; }, NumberStyle::percent);
  write_workbook(scratch.path("rates.xlsx"), {{"spot", rates}});
  for (const char* more : {"", " --discount-rates-are percent"}) {
    const std::string arguments = reserve + scratch.path("rates.xlsx") + "#spot" + more;
    CHECK(figure(json_of(arguments, triangle), "/total/reserve") == close_to(80));
  }
}
#endif

}  // namespace
}  // namespace discount_files

#include <sstream>

#include "support/checks.hpp"
#include "support/files.hpp"

TEST_CASE("one line of results is a table", "[io]") {
  std::ostringstream out;
  write_csv(out, to_table(Reserve<>{.label = "total", .latest = 5, .ultimate = 7, .reserve = 2}));
  CHECK(out.str() == "line,latest,ultimate,reserve,se,process_se,parameter_se\ntotal,5,7,2,,,\n");
}

TEST_CASE("wide and long files are written as expected and read back", "[io]") {
  const auto paid = parsed("origin,12,24,36\n2021,,0.1,-3\n2022,1e20,1000000,\n2023,5,,\n");
  std::ostringstream wide;
  std::ostringstream tall;
  write_triangle(wide, paid);
  write_triangle(tall, paid, TriangleLayout::long_form);
  CHECK(wide.str() == "origin,12,24,36\n2021,,0.1,-3\n2022,1e+20,1000000,\n2023,5,,\n");
  CHECK(tall.str().starts_with("origin,lag,value\n2021,12,\n2021,24,0.1\n"));
  CHECK(parsed(tall.str()) == paid);
}

TEST_CASE("a file is replaced whole or not at all", "[io]") {
  const Scratch scratch;
  const auto path = scratch.file("out.csv", "old");
  write_file(path, "new");
  CHECK(contents_of(path) == "new");
  CHECK_REFUSED(Error, write_file(scratch.path("none/out.csv"), "new"), "cannot write");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}) == 1);
}

TEST_CASE("a table lines up, and leaves out a column with no figures", "[io]") {
  const std::array<std::optional<double>, 2> amounts{-1234.5, std::nullopt};
  std::ostringstream out;
  out << Table("origin", {"żółć", "total"})
             .add("paid_to_date", [&](std::size_t k) { return amounts.at(k); })
             .add("se", [](std::size_t /*row*/) { return std::optional<double>(); })
             .with_total();
  CHECK(out.str() ==
        "origin  paid to date\n"
        "--------------------\n"
        "żółć       -1,234.50\n"
        "--------------------\n"
        "total              -\n");
}

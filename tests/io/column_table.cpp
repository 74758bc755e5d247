#include <limits>
#include <map>
#include <runoff/io/detail/reading/text/dictionary.hpp>

#include "support/checks.hpp"

namespace {

using Numbers = std::vector<double>;

constexpr double empty_cell = std::numeric_limits<double>::quiet_NaN();

/// A long table of three years, whose cells a test may change.
struct ThreeYears {
  Numbers origins{2021, 2021, 2021, 2022, 2022, 2023};
  Numbers lags{12, 24, 36, 12, 24, 12};
  Numbers paid{1000, 1500, 1.234, 0.1 + 0.2, -1e300, 5e-324};

  [[nodiscard]] Triangle<Cumulative> read(const ReadOptions& options = {}) const {
    ColumnTable table({{"origin", origins}, {"lag", lags}, {"paid", paid}});
    return read_triangle<Cumulative>(table, options);
  }
};

}  // namespace

TEST_CASE("columns in memory keep every digit, under either decimal mark", "[io]") {
  const ThreeYears table;
  const auto expected = from_rows<Cumulative>({{1000, 1500, 1.234}, {0.1 + 0.2, -1e300}, {5e-324}},
                                              dated_labels({2021, 1}, 3, 3));
  CHECK(table.read() == expected);
  CHECK(table.read({.dialect = {.decimal = DecimalMark::comma}}) == expected);
  CHECK(table.read({.dialect = {.range = "A1:C6"}}).origins() == 2);

  const Numbers years{2021, 2022, 2023};
  const Numbers first{1000, 0.1 + 0.2, 5e-324};
  const Numbers second{1500, -1e300, empty_cell};
  const Numbers third{1.234, empty_cell, empty_cell};
  for (const DecimalMark mark : {DecimalMark::point, DecimalMark::comma}) {
    ColumnTable wide({{"origin", years}, {"12", first}, {"24", second}, {"36", third}});
    CHECK(read_triangle<Cumulative>(wide, {.dialect = {.decimal = mark}}) == expected);
  }
}

TEST_CASE("columns in memory meet the checks on a file", "[io]") {
  ThreeYears table;
  table.paid[1] = empty_cell;
  CHECK(table.read().state(0, 1) == CellState::unknown);
  table.paid[1] = HUGE_VAL;
  CHECK_REFUSED(InputError, table.read(), "line 3, column 3", "not a finite number");
  table = {};
  table.lags[2] = 24;
  CHECK_REFUSED(InputError, table.read(), "on line 3 and again on line 4");
  table.lags[2] = 24.5;
  CHECK_REFUSED(InputError, table.read(), "line 4, column 2", "'24.5'");
  table.lags[2] = empty_cell;
  CHECK_REFUSED(InputError, table.read(), "line 4, column 2", "is empty");
  table.lags.pop_back();
  CHECK_REFUSED(InputError, table.read(), "'lag' has 5 rows", "'origin' has 6");

  table = {};
  ColumnTable labelled(
      {{"origin", table.origins, {{"2021"}}}, {"lag", table.lags}, {"paid", table.paid}});
  CHECK_REFUSED(InputError, read_triangle<Cumulative>(labelled), "line 2, column 1",
                "no label at position 2021");
  ColumnTable nothing({});
  CHECK_REFUSED(InputError, read_triangle<Cumulative>(nothing), "empty");
}

TEST_CASE("transactions give one book as columns and as text, in any order", "[io]") {
  const std::vector<std::string> lines{"motor", " fire ", "'marine", "Total"};
  const std::vector<std::string> dates{"05/03/2021", "13/11/2021", "01/02/2022", "28/12/2022",
                                       "07/07/2023"};
  // There are more rows than a reader looks ahead at.
  std::vector<std::array<std::size_t, 4>> rows(51'000);
  Stream stream(1);
  for (auto& row : rows) {
    const std::size_t loss = stream() % 5;
    row = {stream() % 4, loss, loss + (stream() % (5 - loss)), stream() % 1000};
  }
  const ReadOptions options{
      .origin = "loss", .lag = "paid on", .value = "amount", .segment = "line"};
  std::map<std::string, double> totals;
  std::string csv = "line,loss,paid on,amount\n";
  for (const auto& [line, loss, paid, amount] : rows) {
    csv += detail::text(line == 2 ? "'" : "", lines[line], ",", dates[loss], ",", dates[paid], ",",
                        amount, "\n");
    totals[std::string(detail::trimmed(lines[line]))] += static_cast<double>(amount);
  }
  std::istringstream in(csv);
  const Book expected = read_book<Incremental>(in, options);
  REQUIRE(expected.size() == 3);

  std::sort(rows.begin(), rows.end());
  std::array<Numbers, 4> values;
  for (const auto& row : rows) {
    for (std::size_t k = 0; k < 4; ++k) values.at(k).push_back(static_cast<double>(row.at(k)));
  }
  const std::vector<DataColumn> columns{{"line", values[0], lines},
                                        {"loss", values[1], dates},
                                        {"paid on", values[2], dates},
                                        {"amount", values[3]}};
  ColumnTable table(columns);
  const Book found = read_book<Incremental>(table, options);
  REQUIRE(found.size() == 3);
  for (const auto& [name, experience] : found) {
    CHECK(experience.paid() == expected.at(name).experience.paid());
    double sum = 0;
    for (const auto& latest : experience.paid().diagonal()) sum += given(latest);
    CHECK(sum == totals.at(name));
  }

  ColumnTable cancelled(columns, [](double done) { return done < 0.5; });
  CHECK_THROWS_AS(read_book<Incremental>(cancelled, options), Cancelled);
}

TEST_CASE("a dictionary tells apart short words, long words and their padding", "[io]") {
  std::map<std::string, int> words;
  for (int k = 0; k < 3000; ++k)
    words.emplace(std::string(k % 11, k % 2 == 0 ? '\0' : 'x') + std::to_string(k / 22), k);
  words.emplace("", -1);
  detail::Dictionary dictionary;
  int mistakes = 0;
  for (const auto& [word, id] : words) {
    mistakes += dictionary.find(word) ? 1 : 0;
    dictionary.set(word, id);
  }
  for (const auto& [word, id] : words) mistakes += dictionary.find(word) == id ? 0 : 1;
  CHECK(mistakes == 0);
}

TEST_CASE("a long whole number names its segment in full", "[io]") {
  const ThreeYears cells;
  const Numbers names(6, 4'000'001'000'000'000);
  ColumnTable table(
      {{"origin", cells.origins}, {"lag", cells.lags}, {"paid", cells.paid}, {"id", names}});
  CHECK(read_book<Cumulative>(table, {.segment = "id"})[0].name == "4000001000000000");
}

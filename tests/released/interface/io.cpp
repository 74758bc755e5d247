#include <filesystem>
#include <random>
#include <runoff/estimators/mack.hpp>
#include <runoff/io/fit_tables.hpp>
#include <runoff/io/json.hpp>
#include <runoff/io/numbers.hpp>
#include <runoff/io/periods.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/progress.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/read_options.hpp>
#include <runoff/io/read_values.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/table.hpp>
#include <runoff/io/table_reader.hpp>
#include <runoff/io/write.hpp>

#include "expect.hpp"

namespace released {
namespace {

const Case io_cells("numbers and periods", [] {
  EXPECT(parse_number("1,234.5") == 1234.5 && parse_number("0,1", DecimalMark::comma) == 0.1);
  EXPECT(parse_number("-2.5e-3", DecimalMark::point) == -2.5e-3 && !parse_number("12 apples") &&
         !parse_number("1e999"));
  EXPECT(parse_period("2024Q2") == Period{{2024, 4}, 3, std::nullopt});
  EXPECT(parse_period("01/02/2024", DateOrder::month_first, 1) ==
         Period{.start = {2024, 1}, .months = 1, .day = 2});
});

const Case io_reading("reading and writing files", [] {
  const auto paid = four_years();
  for (const auto layout : {TriangleLayout::wide, TriangleLayout::long_form}) {
    std::stringstream file;
    write_triangle(file, paid, layout);
    EXPECT(read_triangle<Cumulative>(file) == paid);
  }
  std::istringstream polish(
      "Rok;12;24\n2023;1\xC2\xA0"
      "000,5;2\xC2\xA0"
      "000\n2024;\xE2\x88\x92"
      "3;\n");
  const auto single = read_triangle<Incremental, float>(polish, {.dialect = {.delimiter = ';'}});
  EXPECT(single.at(0, 0) == 1000.5F && single.at(1, 0) == -3);
  std::istringstream lines(
      "line,origin,lag,paid\na,1,1,5\na,1,2,6\na,2,1,7\nb,1,1,1\nb,1,2,2\nb,2,1,3\n");
  EXPECT(read_portfolio<Cumulative>(lines, {.segment = "line"}).at("b").triangle.at(1, 0) == 3);
  std::istringstream listing(
      "loss_date,payment_date,amount\n2023-02-01,2023-03-01,4\n2023-05-01,2023-06-01,8\n2024-01-05,"
      "2024-12-31,1\n");
  const ClaimTriangles<> claims = read_claims(listing);
  EXPECT(claims.amounts.at(0, 0) == 12 && claims.counts.at(0, 0) == 2 &&
         claims.averages.at(0, 0) == 6);
  std::istringstream premiums("origin,gross,net\n2023,9,7\n2024,10,8\n");
  EXPECT(read_origin_values(premiums, {.column = "net"}).values == std::vector<double>{7, 8});
  std::istringstream pattern("lag,developed\n12,0.5\n24,1\n");
  EXPECT(read_pattern(pattern).developed == std::vector<double>{0.5, 1});

  const auto path = std::filesystem::temp_directory_path() /
                    ("runoff-released-" + std::to_string(std::random_device{}()));
  write_triangle(path, paid);
  EXPECT(read_triangle<Cumulative>(path) == paid);
  write_file(path, lines.str());
  EXPECT(read_portfolio<Cumulative>(path, {.segment = "line"}).size() == 2);
  write_file(path, listing.str());
  EXPECT(read_claims(path).counts == claims.counts);
  write_file(path, pattern.str());
  EXPECT(read_pattern(path).developed.size() == 2);
  std::filesystem::remove(path);
  EXPECT(throws<InputError>([&] { return read_origin_values(path); }));
});

const Case io_tables("tables and JSON", [] {
  const auto half = [](std::size_t row) { return 0.5 * static_cast<double>(row); };
  Table table("name", {"a", "b"});
  table.add("share", half, NumberStyle::percent).with_total().with_blanks();
  const Table::Column& column = table.columns().back();
  EXPECT(column.key == "share" && column.style == NumberStyle::percent &&
         column.numbers.at(1) == 0.5);
  EXPECT(table.columns().front().words.at(1) == "b" && table.rows() == 2 && table.has_total());
  EXPECT(table.numeric() == std::vector{false, true} && table.shown().back().front() == "b" &&
         holds(printed(table), "50"));
  std::ostringstream csv;
  write_csv(csv, table);
  EXPECT(csv.str() == "name,share\na,0\nb,0.5\n");
  EXPECT(printed(to_json(table).at(0)) == printed(to_json(table, 0)));
  for (const auto style :
       {NumberStyle::amount, NumberStyle::factor, NumberStyle::count, NumberStyle::general})
    EXPECT(Table::of("n", std::vector{1, 2}, [](int n) { return std::to_string(n); })
               .add("x", half, style)
               .columns()
               .back()
               .style == style);

  Json json = Json::object();
  json["gone"] = "words";
  Json& list = json["list"] = Json::array();
  for (const Json& item :
       {Json(1), Json(0.1), Json(std::optional<double>{}), Json(std::vector<std::string>{"\""})})
    list.push_back(item);
  std::string compact = printed(json.erase("gone"));
  std::erase_if(compact, [](char letter) { return letter == ' ' || letter == '\n'; });
  EXPECT(compact == R"({"list":[1,0.1,null,["\""]]})");

  const auto fit = Mack{}.fit(four_years());
  const auto result = summary(fit);
  EXPECT(to_table(result).rows() == 5 && to_table(result.total).rows() == 1 &&
         to_table(cash_flow(fit)).rows() == 4);
  EXPECT(factor_table(fit).rows() == 3 && to_table(fit.forecast()).rows() == 4);
  EXPECT(to_table(std::vector<Coefficient>{{"slope", 2, 1}}).rows() == 1);
  EXPECT(printed(to_json(result)) == printed(to_json(result, to_table(result))));
  EXPECT(holds(printed(to_json(Conventions{{"tail", "none"}})), "\"tail\""));
  EXPECT(holds(printed(result), "2024") && holds(printed(cash_flow(fit)), "2025") &&
         holds(printed(four_years()), "2021"));
  EXPECT(to_table(four_years(), TriangleLayout::long_form).rows() == 10 &&
         holds(printed(to_json(four_years())), "\"values\""));

  const auto shrunk = Credibility{}.fit(three_lines());
  const auto lines = summary(shrunk);
  EXPECT(to_table(lines).rows() == 4 && factor_table(shrunk.segments[0].value()).rows() == 5);
  EXPECT(holds(printed(to_json(lines)), "\"left_out\"") && holds(printed(lines), "total"));
  std::ostringstream out;
  write_notes(out, all_notes(lines));
  EXPECT(holds(out.str(), "made up") && progress_bar(out, "working")(0.5));
});

}  // namespace
}  // namespace released

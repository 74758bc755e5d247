// Made-up workbooks, of kinds that other programs write and that reinsurers publish.
#include "support/checks.hpp"
#include "support/command.hpp"

namespace {

std::string workbook_kind(const std::string& name) {
  return input_argument("workbooks/kinds/" + name + ".xlsx");
}

/// The figures are known to the cent.
void check_kind(const std::string& name, const std::string& options, double reserve) {
  INFO(name);
  const auto found = json_of("reserve" + workbook_kind(name) + options);
  CHECK(figure(found, "/total/reserve") == within(reserve, 0.005));
  CHECK(found.at("warnings").empty());
}

}  // namespace

TEST_CASE("cells are read as their format defines them", "[command]") {
  for (const char* name : {"inline_v", "dot0", "dot0_yyyymm", "backslash", "text_de_all"})
    check_kind(name, "--cumulative", 1179.69);
  for (const char* name : {"text_de", "text_de_all"})
    check_kind(name, "--cumulative --decimal comma", 1179.69);
  for (const char* name : {"java_yyyymmdd", "fmt_ms"}) check_kind(name, "--incremental", 1179.69);
  check_kind("dot0_long", "--cumulative --where line=1", 1179.69);
  check_kind("table_total_de", "--incremental --range Claims", 1179.69);
  for (const std::string line : {"Motor", "Fire Home"})
    check_kind("escapes", "--cumulative --where 'line=" + line + "'", 1179.69);
  CHECK(json_of("triangle" + workbook_kind("dot0") + "--cumulative").at("origins").at(0) == "2021");
  CHECK(contains(Run("reserve" + workbook_kind("dot0_yyyymm") + "--cumulative --discount 0.05").out,
                 "1,175.83"));

  // The rows of 16:00 leave balances of 50 and 70, and those of 9:00 come later in the file.
  const Run timed("triangle" + workbook_kind("time_of_day") +
                  "--incremental --claim claim --case case --measure case --format csv");
  CHECK(contains(timed.out, ",50"));
  CHECK(contains(timed.out, ",70"));
}

TEST_CASE("errors and stale formulas are objected to", "[command]") {
  check_fails(1, "reserve" + workbook_kind("na_cell") + "--cumulative", "", "line 3, column 3");
  const auto stale = json_of("reserve" + workbook_kind("xlsxwriter_formula") + "--incremental");
  CHECK(contains(stale.at("warnings").dump(), "C10"));
}

TEST_CASE("published layouts need no option", "[command]") {
  check_kind("two_row_header", "--cumulative", 1616.64);
  check_kind("years_later", "--cumulative", 1616.64);
  check_kind("loss_ratio_triangle", "--cumulative", 4234.42);
}

TEST_CASE("the tables that are listed can be chosen as they are written", "[command]") {
  for (const auto& [name, choice] :
       {std::pair("gap_hides_sheet", "--sheet 'Paid' --range A2:G9"),
        std::pair("gap_under_header", "--sheet 'Work' --range A2:G9"),
        std::pair("sheet_apostrophe", "--sheet \"Employers' liability\" --range A1:G7")}) {
    check_fails(1, "reserve" + workbook_kind(name) + "--cumulative", "", choice);
    check_kind(name, std::string("--cumulative ") + choice, 1616.64);
  }
}

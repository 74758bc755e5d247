// The workbooks in data/workbooks were written by openpyxl and by LibreOffice.
#include "support/checks.hpp"
#include "support/command.hpp"

namespace {

std::string workbook(const std::string& name) { return input_argument("workbooks/" + name); }

/// Mack's figures for the triangle that all of them hold.
void check_six_years(const std::string& arguments) {
  INFO(arguments);
  const auto found = json_of("reserve" + arguments);
  CHECK(figure(found, "/total/reserve") == within(2919.2412, 5e-5));
  CHECK(figure(found, "/total/se") == within(237.3085, 5e-5));
}

}  // namespace

TEST_CASE("sheets, ranges and names are read", "[command]") {
  check_six_years(input_argument("layouts/workbook.xlsx") + "--cumulative");
  for (const std::string writer : {"openpyxl", "libreoffice"}) {
    const std::string review = workbook("review_" + writer + ".xlsx");
    check_six_years(review + "--cumulative --range MotorPaid");
    check_six_years(review + "--cumulative --sheet \"motor's data\" --range B3:H9");
    check_six_years(review + "--cumulative --sheet \"Motor's data\" --range C4:H9");
    check_six_years(review + "--incremental --sheet Listing --where 'line=Motor \"A\"'");
    check_six_years(workbook("one_table_" + writer + ".xlsx") + "--incremental");
    CHECK(json_of("triangle" + workbook("one_table_" + writer + ".xlsx") + "--incremental")
              .at("valuation") == "2020-12");
    CHECK(contains(Run("triangle" + review + "--incremental --sheet Listing").err, "1 hidden row"));

    const auto both = json_of("reserve" + review +
                              "--cumulative --range MotorPaid --incurred-file \"#Motor's "
                              "data!B13:H19\" --method cape-cod --premiums '#!Earned'");
    CHECK(figure(both, "/total/case") == 11824);
    CHECK(Run("triangle" + review +
              "--cumulative --range MotorPaid --premiums Premiums --show loss-ratios")
              .status == 0);

    check_fails(1, "reserve" + review + "--cumulative", "",
                "--range B3:H9 ('Paid'); --sheet \"Motor's data\" --range B13:H19 ('Incurred')");
    check_fails(1, "reserve" + review + "--cumulative --sheet Nowhere", "", "'Read me'");
    check_fails(1, "reserve" + review + "--cumulative --range Nothing", "", "MotorPaid");
    check_fails(1, "reserve" + review + "--cumulative --sheet Errors", "", "line 4, column 3");
  }
  check_six_years(workbook("review_libreoffice.xlsx") + "--cumulative --sheet Formulas");
  check_fails(1, "reserve" + workbook("review_openpyxl.xlsx") + "--cumulative --sheet Formulas", "",
              "no stored value");
}

TEST_CASE("what is not a sound .xlsx file is refused by its kind", "[command]") {
  check_fails(1, "reserve" + workbook("old.xls") + "--cumulative", "", "old Excel workbook");
  check_fails(1, "reserve" + workbook("encrypted.xlsx") + "--cumulative", "", "encrypted");
  check_fails(1, "reserve" + workbook("open_document.ods") + "--cumulative", "", ".ods");
  const Scratch scratch;
  std::string bytes = contents_of(input_file("layouts/workbook.xlsx"));
  check_fails(1, "reserve --cumulative " + scratch.file("cut.xlsx", bytes.substr(0, 3000)), "",
              "damaged");
  bytes.replace(bytes.find("sheet1.xml") + 200, 20, std::string(20, 'x'));
  check_fails(1, "reserve --cumulative " + scratch.file("marred.xlsx", bytes), "", "damaged");
}

TEST_CASE("every subcommand writes a workbook", "[command]") {
  const Scratch scratch;
  const std::string out = " '" + scratch.path("out.xlsx") + "' ";
  const std::string paid = input_argument("results/six_years.csv") + "--cumulative";
  const std::string lines =
      paper_argument("lines.csv") + "--cumulative --value paid --segment line";
  for (const std::string& job :
       {"reserve" + paid, "simulate" + paid, "portfolio" + lines, "backtest" + lines,
        "report" + paid + " --output " + scratch.path("page.html"),
        "collective --counts" + paper_argument("collective_counts.csv") + "--severities" +
            paper_argument("collective_severities.csv"),
        "rate" + paper_argument("policies.csv") + "--response cost --factor zone --power 1.5",
        "triangle" + paid}) {
    INFO(job);
    std::filesystem::remove(scratch.path("out.xlsx"));
    CHECK(Run(detail::text(job, " --workbook", out)).status == 0);
    CHECK(contents_of(scratch.path("out.xlsx")).starts_with("PK"));
  }
  check_six_years(out + "--cumulative");
  check_fails(2, "triangle" + out + "--cumulative --workbook" + out, "", "overwrite");
  check_fails(1, "triangle" + paid + " --workbook " + scratch.path("no/folder.xlsx"), "",
              "cannot write");

  // Were a label stored as a formula, it would read back as that formula's value.
  REQUIRE(
      Run("triangle - --cumulative --workbook" + out, "origin,1,2,3\n=A+B,5,6,7\n@C,5,6\n-D,5\n")
          .status == 0);
  CHECK(json_of("triangle" + out + "--cumulative").at("origins") ==
        nlohmann::json::array({"=A+B", "@C", "-D"}));
}

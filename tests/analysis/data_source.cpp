#include <runoff/analysis/data_source.hpp>
#include <runoff/analysis/option_list.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

DataSource source_from(const OptionValues& given) {
  return options_from<DataSource>(check_given(specs_of<DataSource>(), given));
}

}  // namespace

TEST_CASE("the options of reading set their members", "[analysis]") {
  const DataSource source = source_from({{"cumulative", true},
                                         {"segment", std::vector<std::string>{"line", "region"}},
                                         {"where", "company=a=b"},
                                         {"grain", "Quarter"},
                                         {"delimiter", "tab"},
                                         {"full-square", true},
                                         {"case-file", "case.csv"}});
  CHECK(source.cumulative);
  CHECK(source.read.segment == "line,region");
  CHECK(source.read.where.at(0).column == "company");
  CHECK(source.read.where.at(0).text == "a=b");
  CHECK(source.read.grain == Grain::quarter);
  CHECK(source.read.dialect.delimiter == '\t');
  CHECK_FALSE(source.read.detect_filled_future);
  CHECK(source.measure_files.at(Measure::case_reserves) == "case.csv");
}

TEST_CASE("a valuation keeps its day only in mid-month", "[analysis]") {
  const ReadOptions middle = source_from({{"valuation", "2024-02-15"}}).read;
  const ReadOptions end = source_from({{"valuation", "2024-02-29"}}).read;
  CHECK(middle.valuation == end.valuation);
  CHECK(middle.valuation_day == 15);
  CHECK_FALSE(end.valuation_day);
  CHECK(source_from({{"valuation", "2024Q1"}}).read.valuation == end.valuation.value() + 1);
}

TEST_CASE("malformed or conflicting options of reading are refused", "[analysis]") {
  CHECK_REFUSED(OptionError, source_from({{"valuation", "soon"}}), "PERIOD");
  CHECK_REFUSED(OptionError, source_from({{"where", "motor"}}), "COLUMN=TEXT");
  CHECK_REFUSED(OptionError, source_from({{"delimiter", ";;"}}), "CHARACTER|tab");
  CHECK_REFUSED(OptionError, source_from({{"cumulative", true}, {"incremental", true}}), "cannot");
  CHECK_REFUSED(OptionError, source_from({{"case", "a"}, {"case-file", "b.csv"}}), "cannot");
}

TEST_CASE("a data source joins its files into one book", "[analysis]") {
  const Scratch scratch;
  DataSource source{.file = scratch.file("paid.csv", "origin,12,24\n2023,100,150\n2024,200,\n"),
                    .cumulative = true};
  source.measure_files[Measure::incurred] =
      scratch.file("incurred.csv", "origin,12,24\n2023,170,160\n2024,330,\n");
  source.premiums_file = scratch.file("premiums.csv", "origin,premium\n2023,250\n2024,400\n");
  const Experience experience = read_book(source)[0].experience;
  CHECK(experience.triangle(Measure::paid).at(0, 1) == 150);
  CHECK(experience.triangle(Measure::case_reserves).at(1, 0) == 330 - 200);
  CHECK_FALSE(experience.premiums().empty());

  source.read.measure = Measure::incurred;
  CHECK(read_book(source)[0].experience.measure() == Measure::incurred);

  source.measure_files[Measure::incurred] = scratch.file("bad.csv", "origin,12,24\n2023,1,2\n");
  CHECK_REFUSED(InputError, read_book(source), "bad.csv");
  source.sheet = "Paid";
  CHECK_REFUSED(OptionError, read_book(source), "is for a workbook");
}

#ifdef RUNOFF_HAS_WORKBOOKS
TEST_CASE("a file's name may give a sheet and a range", "[analysis]") {
  const std::string workbook = input_file("workbooks/review_libreoffice.xlsx");
  DataSource source{.file = workbook, .sheet = "Paid", .workbooks = workbook_reader()};
  CHECK(locate_file(source, workbook).sheet == "Paid");
  for (const std::string& name : {workbook + "#Data!B3:L13", std::string("#Data!B3:L13")}) {
    const FilePart part = locate_file(source, name);
    CHECK(part.path == workbook);
    CHECK(part.sheet == "Data");
    CHECK(part.range == "B3:L13");
  }
  CHECK(locate_file(source, "Data").sheet == "Data");
  CHECK(locate_file(source, "absent.csv").path == "absent.csv");
  source.workbooks.reset();
  CHECK(locate_file(source, "#Data").path == "#Data");
}
#endif

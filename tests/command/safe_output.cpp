#include <runoff/io/workbook.hpp>

#include "support/command.hpp"

namespace {

/// Runs a script in the scratch folder. In it, `runoff` is the command.
Run safe_output_script(const Scratch& scratch, const std::string& script) {
  const Scratch other;
  const std::string head = "runoff() { '" RUNOFF_COMMAND "' \"$@\"; }\n";
  return Run(other.file("script", head + script), "", scratch.path(""), "bash");
}

auto safe_output_entries(const Scratch& scratch) {
  return std::distance(std::filesystem::directory_iterator(scratch.path("")), {});
}

std::string safe_output_triangle(int size) {
  std::string rows = "origin,lag,paid\n";
  for (int i = 0; i < size; ++i) {
    for (int j = 1; i + j <= size; ++j) rows += detail::text(1960 + i, ",", j, ",", 1000 * j, "\n");
  }
  return rows;
}

std::string safe_output_sheet(const std::string& path, const std::string& name) {
  Sheet sheet(path, {.sheet = name, .claims = std::nullopt});
  std::ostringstream rows;
  rows << sheet.rdbuf();
  return rows.str();
}

std::string safe_output_review(const std::string& file) {
  return "format = 1\r\ntitle = \"Zo\xEB\"\r\n[data]\r\nfile = " + file +
         "\r\nbasis = \"cumulative\"\r\n[defaults.methods.mack]\r\n[simulation]\r\n"
         "replicates = 100\r\n";
}

}  // namespace

TEST_CASE("a write that runs out of room keeps the old file", "[command]") {
  const Scratch scratch;
  (void)scratch.file("paid.csv", safe_output_triangle(60));
  const std::string old = scratch.file("old", "old");
  const std::string job = "runoff triangle paid.csv --cumulative --workbook old >/dev/null";
  for (const std::string& script :
       {"trap '' XFSZ; ulimit -f 20; " + job, "ulimit -f 20; " + job, "ulimit -f 1; " + job,
        "ulimit -f 1; runoff simulate" + paper_argument("paid.csv") +
            "--cumulative --replicates 200 --draws-file old"}) {
    const Run run = safe_output_script(scratch, "export TMPDIR=$PWD; " + script);
    INFO(script << "\n" << run.err);
    CHECK(run.status == 1);
    CHECK(contains(run.err, "cannot write"));
    CHECK(contents_of(old) == "old");
    CHECK(safe_output_entries(scratch) == 2);
  }
}

TEST_CASE("no file is written if the results cannot be printed", "[command]") {
  const Scratch scratch;
  std::string review = safe_output_review("'" + paper_file("paid.csv") + "'");
  std::erase(review, '\xEB');
  (void)scratch.file("review.toml", review);
  const std::string job = "runoff review review.toml --output a --results b --workbook c";
  // The second is a pipe whose reader has ended.
  for (const std::string& script :
       {job + " >/dev/full", "exec 3> >(:); wait $!; " + job + " >&3"}) {
    const Run run = safe_output_script(scratch, script);
    INFO(script << "\n" << run.err);
    CHECK(run.status == 1);
    CHECK(contains(run.err, "could not be written"));
    CHECK(safe_output_entries(scratch) == 1);
  }
  CHECK(safe_output_script(scratch, job).status == 0);
  CHECK(safe_output_entries(scratch) == 4);
  CHECK(safe_output_script(scratch, "runoff review review.toml --results /dev/stdout | cat")
            .out.starts_with("{"));
}

TEST_CASE("a workbook has each warning's code, and no character that XML lacks", "[command]") {
  const Scratch scratch;
  const std::string path = scratch.path("out.xlsx");
  REQUIRE(Run("reserve" + paper_argument("paid.csv") + "--cumulative --tail 3 --workbook " + path)
              .status == 0);
  const std::string remarks = safe_output_sheet(path, "conventions and warnings");
  CHECK(contains(remarks, "code"));
  CHECK(contains(remarks, "no_tail_error"));

  write_workbook(path, {{"a\xEF\xBF\xBE", Table("line", {"no\xEF\xBF\xBFrth", ""})}});
  CHECK(contains(safe_output_sheet(path, "a ufffe"), "no\\uffffrth"));
}

TEST_CASE("a number in an argument is decimal, and cannot be empty", "[command]") {
  const std::string paid = paper_argument("paid.csv") + "--cumulative ";
  for (const char* option : {"--discount ''", "--discount 0.03,,0.04", "--discount ,",
                             "--expense-ratio ''", "--booked ''", "--cut-back ''"})
    check_fails(2, "reserve" + paid + option, "", "number");
  CHECK(json_of("reserve" + paid + "--discount 0.03,0.04") ==
        json_of("reserve" + paid + "--discount .03 --discount 4e-2"));
  CHECK(figure(json_of("simulate" + paid + "--replicates 01000"), "/replicates") == 1000);
  CHECK(json_of("triangle - --cumulative --cut-back 010", safe_output_triangle(14))
            .at("origins")
            .size() == 4);
  const std::string claims = "triangle" + paper_argument("claims.csv") +
                             "--incremental --value paid --where line=motor --fiscal-start ";
  CHECK(json_of(claims + "08") == json_of(claims + "8"));
}

TEST_CASE("a filter's text may hold a comma", "[command]") {
  const std::string rows =
      "region,line,origin,lag,paid\n"
      "\"north, east\",a,2021,1,5\n\"north, east\",a,2021,2,6\n\"north, east\",a,2022,1,7\n"
      "north,a,2021,1,1\nnorth,a,2021,2,2\nnorth,a,2022,1,3\n";
  const std::string job = "triangle - --cumulative --value paid --where ";
  CHECK(figure(json_of(job + "'region=north, east'", rows), "/values/0/0") == 5);
  CHECK(figure(json_of(job + "region=north,line=a", rows), "/values/0/0") == 1);
}

TEST_CASE("a review file from Windows is read, or its backslashes explained", "[command]") {
  const Scratch scratch;
  for (const char* path : {R"("C:\Users\paid.csv")", R"("C:\temp\new.csv")"}) {
    std::string review = safe_output_review(path);
    std::erase(review, '\xEB');
    check_fails(1, "review " + scratch.file("review.toml", review), "", "single quotes");
  }
  std::filesystem::copy_file(paper_file("paid.csv"), scratch.path("paid.csv"));
  const std::string latin = safe_output_review("'paid.csv'");
  check_fails(1, "review " + scratch.file("review.toml", latin), "", "as UTF-8");
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  for (const char c : latin) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& bytes : {little, big})
    CHECK(contains(json_of("review " + scratch.file("review.toml", bytes)).dump(), "Zo\xC3\xAB"));
}

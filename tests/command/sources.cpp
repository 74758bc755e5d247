// Tables that are joined from several files or columns. Unless a figure is given, each is compared
// with the same data written as one plain file.
#include <runoff/analysis/data_source.hpp>

#include "support/command.hpp"
#include "support/raised.hpp"

namespace {

std::string sources_input(const std::string& name) { return input_argument("sources/" + name); }

double sources_reserve(const std::string& arguments) {
  return figure(json_of("reserve" + arguments), "/total/reserve");
}

std::string sources_cells(const std::string& arguments, const std::string& input = {}) {
  return json_of("triangle " + arguments, input).at("values").dump();
}

/// The remarks on files with these contents, and on a file of claims if it has any.
Raisers::Raise sources_raiser(const std::vector<std::string>& files, const ReadOptions& options,
                              const std::string& claims = {}) {
  return [=] {
    const Scratch scratch;
    DataSource source{.file = scratch.file("0.csv", files.at(0)), .read = options};
    for (std::size_t k = 1; k < files.size(); ++k)
      source.more_files.push_back(scratch.file(std::to_string(k) + ".csv", files[k]));
    if (!claims.empty()) source.claims_file = scratch.file("claims.csv", claims);
    return reading_remarks(source, read_book(source));
  };
}

constexpr const char* sources_cells_file = "origin,lag,paid\n2021,12,5\n2021,24,3\n2022,12,6\n";
constexpr const char* sources_payments =
    "claim,payment date,paid\nA,2021-04-09,5\nB,2022-12-20,7\n";
constexpr const char* sources_claims =
    "claim,loss date\nA,2021-03-05\nB,2022-02-07\nC,2022-05-06\n";
constexpr const char* sources_corrected =
    "claim,loss date,payment date,paid\nA,2019-11-05,2021-04-09,5\nB,2021-02-07,2021-06-11,7\n"
    "A,2021-01-05,2022-03-09,2\nC,2022-02-07,2022-12-20,4\n";

const Raisers sources_raisers{
    {Code::overlapping_files, sources_raiser({sources_cells_file, sources_cells_file}, {})},
    {Code::joined_claims, sources_raiser({sources_payments}, {.claim = "claim"}, sources_claims)},
    {Code::claims_without_rows,
     sources_raiser({sources_payments}, {.claim = "claim"}, sources_claims)},
    {Code::corrected_loss_date, sources_raiser({sources_corrected}, {.claim = "claim"})},
    {Code::measure_levels,
     sources_raiser({"origin,lag,kind,value\n2021,12,paid,5\n"}, {.measure_column = "kind"})},
    {Code::ambiguous_measure,
     sources_raiser({"origin,lag,kind,value\n2021,12,reported,5\n"}, {.measure_column = "kind"})}};

}  // namespace

TEST_CASE("each new source raises its code", "[command]") {
  for (const Code code : {Code::overlapping_files, Code::joined_claims, Code::claims_without_rows,
                          Code::corrected_loss_date, Code::measure_levels})
    CHECK(Raisers::all().find(code)->second().has(code));
}

TEST_CASE("joined sources give the reserves of their samples", "[command]") {
  // The figures are given to two places.
  std::string runs;
  for (const char* k : {"1", "2", "3", "4"})
    runs += sources_input(std::string("one_file_a_valuation_") + k + ".csv");
  CHECK(sources_reserve(runs + "--cumulative --claim claim --strict") == within(2876.35, 0.005));
  CHECK(sources_reserve(sources_input("corrected_loss_date.csv") + "--cumulative --claim claim") ==
        within(2876.35, 0.005));
  CHECK(sources_reserve(sources_input("claims_in_two_files.csv") +
                        "--incremental --claim claim_id --claims-file" +
                        sources_input("claims_in_two_files_claims.csv")) == within(3587.15, 0.005));
  CHECK(sources_reserve(sources_input("year_and_month_columns.csv") +
                        "--incremental --grain quarter --origin claim_year,claim_month "
                        "--lag dev_year,dev_month --value paid") == within(205.61, 0.005));
  const std::string rows = input_argument("guesses/paid_and_reported_rows.csv") + "--incremental ";
  const std::string both =
      rows + "--measure-column field --measure-level paid=paid_loss,incurred=reported_loss ";
  CHECK(sources_reserve(both) == within(1616.64, 0.005));
  CHECK(sources_cells(both + "--measure incurred") ==
        sources_cells(rows + "--where field=reported_loss"));
}

TEST_CASE("several files are matched by heading, and named in messages", "[command]") {
  const Scratch scratch;
  const auto file = [&](const std::string& name, const std::string& contents) {
    return " '" + scratch.file(name, contents) + "'";
  };
  const std::string first =
      "--cumulative" + file("a.csv", "Stand Juni\nSchadenjahr;Abwicklung;Betrag\n2021;6;1,5\n");
  const std::string top = "Stand\n\nbetrag;Notiz;Schadenjahr;Abwicklung\n";
  const std::string second = file("b.csv", top + "2,5;x;2021;18\n\n4;;2022;6\n6,5;;Summe\n");
  CHECK(sources_cells(first + second) == "[[1.5,2.5],[4]]");
  CHECK(contains(Run("triangle " + first + second).err, "line 7 of " + scratch.path("b.csv")));

  const auto refuses = [&](const std::string& contents, const std::string& part) {
    check_fails(1, "triangle " + first + file("c.csv", contents), "", part);
  };
  refuses(top + "2,5;;2021;18\n\nviel;;2022;6\n", "c.csv, line 6, column 1: 'viel'");
  refuses(top + "2,5;;2021;6\n",
          "a.csv, line 3 and again on " + scratch.path("c.csv") + ", line 4");
  refuses("Schadenjahr;Abwicklung\n2021;18\n", "c.csv: line 1 has no column 'Betrag'");
  refuses("Schadenjahr,Abwicklung,Betrag\n2021,18,2.500\n", "--decimal");
  refuses(top, "c.csv: there are no rows");
  CHECK(sources_cells(first +
                      file("d.csv", "Schadenjahr,Abwicklung,Betrag\n2021,18,3\n2022,6,4\n")) ==
        "[[1.5,3],[4]]");
  refuses("", "c.csv: the file is empty");
  CHECK(contains(Run("triangle " + first + second + second).err, "is given twice"));

  const std::string wide = "--cumulative" + file("old.csv", ",12,24\n2021,1,2\n");
  CHECK(sources_cells(wide + file("new.csv", ",12,24\n2022,3\n")) == "[[1,2],[3]]");
  check_fails(1, "triangle " + wide + file("more.csv", ",12,24,36\n2020,1,2,3\n"), "", "'36'");
}

TEST_CASE("files stream past the rows that are previewed", "[command]") {
  const Scratch scratch;
  std::string rows = "origin,lag,paid\n";
  for (int k = 0; k < 52'000; ++k) rows += "2021,12,1\n";
  const std::string first = "--incremental " + scratch.file("a.csv", rows) + " ";
  CHECK(sources_cells(first + scratch.file("b.csv", sources_cells_file)) == "[[52005,3],[6]]");
  check_fails(1, "triangle " + first + scratch.file("c.csv", "origin,lag,paid\n2021,24,1,9\n"), "",
              "c.csv: line 2, column 4");
}

#ifdef RUNOFF_HAS_REVIEWS
TEST_CASE("a review file lists several files", "[command]") {
  const Scratch scratch;
  const auto reserve = [&](const std::string& files) {
    const std::string plan =
        "format = 1\n[data]\nbasis = \"cumulative\"\nclaim = \"claim\"\nfile = ";
    const Run run(
        "review --format csv " +
        scratch.file("review.toml",
                     plan + files + "\n[defaults]\nmethods.mack = {}\nweights = { mack = 1 }\n"));
    INFO(run.err);
    CHECK(run.status == 0);
    return run.out;
  };
  std::string list;
  for (const char* k : {"1", "2", "3", "4"})
    list += sources_input(std::string("one_file_a_valuation_") + k + ".csv") + ",";
  CHECK(reserve("[" + list + "]") == reserve(sources_input("corrected_loss_date.csv")));
}
#endif

TEST_CASE("a file of claims gives dates and segments, and never amounts", "[command]") {
  const Scratch scratch;
  const std::string claims =
      "branche;an;mois;dossier;total paid\nauto;2021;3;A;99\nauto;2022;7;B;99\nvie;2021;5;C;99\n";
  const auto with = [&](const std::string& contents) {
    return "- --incremental --claim dossier --origin an,mois --grain year --where branche=auto "
           "--claims-file " +
           scratch.file("claims.csv", contents);
  };
  const std::string payments =
      "dossier,payment "
      "date,paid\nA,2021-04-09,5\nC,2021-06-09,50\nA,2022-01-09,1\nB,2022-12-20,7\n";
  CHECK(sources_cells(with(claims), payments) == "[[5,1],[7]]");
  check_fails(1, "triangle " + with(claims), payments + "D,2022-12-20,7\n",
              "line 6, column 1: claim 'D' is not in");
  check_fails(1, "triangle " + with(claims + "auto;2020;3;A;99\n"), payments,
              "claims.csv: line 5, column 4: claim 'A' is also on line 2");
  check_fails(1, "triangle " + with(claims + "auto;2020;13;E;99\n"), payments,
              "claims.csv: line 5");
}

TEST_CASE("a date may be in two or three columns", "[command]") {
  const std::string quarters = "jahr,vj,3,6\n2021,4,1,2\n2022,1,3\n";
  const std::string wide = "- --cumulative --origin jahr,vj";
  check_fails(1, "triangle " + wide, quarters, "--grain quarter");
  CHECK(json_of("triangle " + wide + " --grain quarter", quarters).at("origins").dump() ==
        R"(["2021Q4","2022Q1"])");

  const std::string header = "paid,claim,y,m,d,ry,rm,py,pm\n";
  const std::string rows = "5,A,2021,3,5,2021,Apr,2022,Feb\n7,B,2022,11,30,2022,Dec,2022,Dec\n";
  const std::string listing =
      "- --incremental --claim claim --origin y,m,d --report-date ry,rm --lag py,pm";
  CHECK(sources_cells(listing, header + rows) == "[[0,5],[7]]");
  CHECK(sources_cells("- --incremental --grain year --origin y,m --lag py,pm",
                      "y,m,py,pm,paid\n2021,5,2021,12,5\nTotal,5,,105,5\n") == "[[5]]");
  CHECK(sources_cells(listing + " --measure reported", header + rows) == "[[1,0],[1]]");
  check_fails(1, "triangle " + listing, header + rows + "1,C,2022,2,30,2022,Dec,2022,Dec\n",
              "line 4, column 3");
  check_fails(1, "triangle " + listing, header + rows + "1,C,2022,2,3,2022,Dec,2022,\n", "line 4");
  CHECK(sources_cells("- --cumulative --origin 'a,b'", "\"a,b\",12,24\n2021,1,2\n2022,3\n") ==
        "[[1,2],[3]]");
}

TEST_CASE("a corrected date of loss moves the claim's earlier payments too", "[command]") {
  const Scratch scratch;
  const std::string options = " --incremental --claim claim";
  CHECK(sources_cells(scratch.file("a.csv", sources_corrected) + options) == "[[12,2],[4]]");
  const auto paid = parsed<Incremental>(sources_corrected, {.claim = "claim"});
  CHECK(paid.origins() == 2);
  CHECK(paid.at(0, 0) == 12);

  std::string reused = "claim,loss date,payment date,paid\n";
  for (const std::string claim : {"1", "2", "3"})
    reused.append(claim)
        .append(",2021-03-05,2022-04-09,5\n")
        .append(claim)
        .append(",2022-03-05,2022-05-09,5\n");
  check_fails(1, "triangle -" + options, reused, "a name of its own");
}

TEST_CASE("a column may name each row's measure", "[command]") {
  const std::string rows =
      "ay,lag,art,wert\n2021,6,Zahlung,5\n2021,6,Reserve,9\n2021,6,Anzahl,2\n2021,18,Reserve,4\n"
      "2021,18,Zahlung,8\n2022,6,Zahlung,6\n2022,6,Reserve,7\n";
  const std::string file = "- --cumulative --measure-column art ";
  const std::string named = file + "--measure-level paid=Zahlung,case=Reserve";
  CHECK(sources_cells(named, rows) == "[[5,8],[6]]");
  CHECK(sources_cells(named + " --measure incurred", rows) == "[[14,12],[13]]");
  check_fails(1, "triangle " + file, rows, "--measure-level");
  check_fails(1, "triangle " + file + "--measure-level paid=Zahlungen", rows, "'Zahlung'");
  check_fails(1, "triangle " + named, rows + "2022,6,Reserve,7\n", "again on line 9");
}

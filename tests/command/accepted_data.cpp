#include <map>

#include "support/command.hpp"

TEST_CASE("each method takes each kind of data as docs/data.md says", "[command]") {
  const std::string head = "origin,1,2,3,4,5\n";
  const std::string rest = "3,120,185,207\n4,130,205\n5,140\n";
  const std::map<std::string, std::string> kinds{
      {"zero cell", head + "1,100,160,160,170,175\n2,110,180,205,212\n" + rest},
      {"zero lag", head + "1,100,160,180,180,185\n2,110,180,205,205\n" + rest},
      {"negative cell", head + "1,100,160,155,170,175\n2,110,180,205,212\n" + rest},
      {"negative lag", head + "1,100,160,180,170,175\n2,110,180,205,208\n" + rest},
      {"gap", head + "1,100,,180,190,195\n2,110,180,205,212\n" + rest},
      {"trapezoid", "origin,1,2,3\n1,100,160,180\n2,110,180,205\n" + rest},
      {"more lags", "origin,1,2,3,4,5,6\n1,30,110,160,180,190,195\n2,35,120,180,205\n3,40,135\n"},
      {"equal ages", head + "1,100,160,180,190,195\n2,110,180,205,212\n" + rest + "6,150\n"}};
  const Scratch scratch;
  const std::string premiums =
      " --premiums " +
      scratch.file("premiums.csv", "origin,premium\n1,300\n2,300\n3,300\n4,300\n5,300\n6,300\n");
  const std::string counts = scratch.path("counts.csv");
  const std::map<std::string, std::string> needs{
      {"tweedie", " --power 1.5"},
      {"bf", premiums + " --loss-ratio 0.7"},
      {"benktander", premiums + " --loss-ratio 0.7"},
      {"cape-cod", premiums},
      {"additive", premiums},
      {"clark-cape-cod", premiums},
      {"double-chain-ladder", " --reported-file " + counts},
      {"disposal-rate", " --reported-file " + counts + " --closed-file " + counts}};

  std::istringstream page(contents_of(RUNOFF_SOURCE_DIR "/docs/data.md"));
  std::vector<std::string> columns;
  int checked = 0;
  for (std::string line; std::getline(page, line);) {
    std::vector<std::string> cells;
    std::istringstream parts(line);
    for (std::string cell; std::getline(parts, cell, '|');)
      cells.emplace_back(detail::trimmed(cell));
    if (line.starts_with("| method |")) columns = cells;
    if (columns.empty() || !line.starts_with("| `")) continue;
    const std::string method = cells[1].substr(1, cells[1].size() - 2);
    for (std::size_t k = 2; k < cells.size(); ++k, ++checked) {
      (void)scratch.file("counts.csv", kinds.at(columns[k]));
      const Run run("reserve - --cumulative --method " + method +
                        (needs.contains(method) ? needs.at(method) : ""),
                    kinds.at(columns[k]));
      INFO(method << " on " << columns[k] << ": " << run.err);
      CHECK(run.status == (cells[k] == "yes" ? 0 : 1));
      if (cells[k] != "yes") CHECK(contains(run.err, "lag "));
    }
  }
  CHECK(checked >= 80);
}

TEST_CASE("judgement and priors are options of the command", "[command]") {
  const auto reserve = [](const std::string& options) {
    return figure(json_of("reserve" + input_argument("clean.csv") + "--cumulative " + options),
                  "/total/reserve");
  };
  const double second = 3550.0 / 3260;
  const auto by_hand = [](double f1, double f2, double tail = 1) {
    return ((1700 + ((1900 + ((1740 + (1300 * f1)) * f2)) * 1700 / 1650)) * tail) - 6640;
  };
  CHECK(reserve("--exclude-ratio 2022:12,2023:12") == close_to(by_hand(1.5, second)));
  CHECK(reserve("--exclude-cell 2022:24") == close_to(by_hand(3240.0 / 2200, 1.1)));
  CHECK(reserve("--exclude-origin 2022") == close_to(by_hand(3240.0 / 2200, 1.1)));
  CHECK(reserve("--exclude-diagonal 2022") == close_to(by_hand(3500.0 / 2300, second)));
  CHECK(reserve("--latest-diagonals 1") == close_to(by_hand(1.45, 1900.0 / 1760)));
  CHECK(reserve("--drop-high 1 --drop-low 1") == close_to(by_hand(1.5, second)));
  CHECK(reserve("--select 12=2 --select 24=1.2 --tail 1.05") == close_to(by_hand(2, 1.2, 1.05)));

  const Scratch scratch;
  const std::string priors =
      "--method bf --priors " +
      scratch.file(
          "priors.csv",
          "Priors\nYear;Prior\n2021;1 000,0\n2022;1 000\n2023;1 000\n2024;2 000\nTotal;5 000\n");
  CHECK(reserve(priors + " --pattern " +
                scratch.file("a.csv", "lag,developed\n12,50%\n24,80%\n36,90%\n48,100%\n")) ==
        close_to(1300));
  CHECK(reserve(priors + " --pattern " +
                scratch.file("b.csv", "lag,factor\n48,1.25\n36,1\n24,1\n12,2\n")) ==
        close_to(600 + 1200));
  check_fails(2,
              "reserve" + input_argument("clean.csv") +
                  "--cumulative --latest-diagonals 2 --pattern x " + priors,
              "", "cannot be given with");
}

TEST_CASE("one file of claims feeds the collective model and the triangle command", "[command]") {
  const std::string claims =
      "loss_date,payment_date,amount\n2021-03-04,2021-05-01,30\n2021-06-04,2021-07-01,10\n2021-03-"
      "09,2022-01-05,40\n2022-02-02,2022-12-30,60\n";
  // The count doubles by half, and the average by two.
  CHECK(figure(json_of("collective --claims -", claims), "/total/reserve") ==
        close_to(0.5 * 120, 1e-9));
  CHECK(Run("triangle - --incremental --to-cumulative --format csv", claims).out ==
        "origin,12,24\n2021,40,80\n2022,60,\n");
  CHECK(json_of("triangle - --incremental --grain half-year", claims)["origins"][3] == "2022H2");
}

TEST_CASE("labels stay text in every format", "[command]") {
  const std::string file = "origin,1,2\n\"=cmd|\"\"x\"\",y\",1,2\n\"@a\x1b[31m\nb\",3\n";
  const std::string csv = Run("reserve - --cumulative --format csv", file).out;
  CHECK(contains(csv, "\n\"'=cmd|\"\"x\"\",y\",2"));
  CHECK(contains(csv, "\n\"'@a\\u001b[31m\nb\",3"));
  CHECK(json_of("reserve - --cumulative", file)["origins"][1]["origin"] == "@a\x1b[31m\nb");
  const Run table("reserve - --cumulative --exclude-origin none", file);
  CHECK(contains(table.err, "@a\\u001b[31m\\u000ab"));
  CHECK_FALSE(contains(Run("reserve - --cumulative", file).out, "\x1b"));
}

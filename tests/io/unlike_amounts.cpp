#include <runoff/analysis/data_source.hpp>
#include <runoff/analysis/detail/file_checks.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/guesses.hpp"

namespace {

/// Two claims a year from 2020, each with a row for each of `levels` in each year to 2023.
std::string guess_claims(const std::vector<std::string>& levels, int first = 2020,
                         int last = 2023) {
  std::string rows = "claim,loss date,payment date,view,paid\n";
  for (const std::string& level : levels) {
    for (int k = 0; k < 8; ++k) {
      for (int year = std::max(first, 2020 + (k / 2)); year <= last; ++year)
        rows += detail::text("C", k, ",", 2020 + (k / 2), "-02-0", k + 1, ",", year, "-12-1", k,
                             ",", level, ",10\n");
    }
  }
  return rows;
}

Remarks guess_source(const DataSource& source) {
  return reading_remarks(source, read_book(source));
}

double guess_latest(const std::string& rows, const ReadOptions& options, Measure measure) {
  std::istringstream in(rows);
  const Book book = read_book<Cumulative>(in, options);
  const auto totals = detail::totals_as_given(book[0].experience, measure);
  return totals.at(0, totals.latest_lag(0));
}

}  // namespace

TEST_CASE("a column that splits most transactions is a dimension", "[io][guesses]") {
  const std::string views = guess_claims({"brut", "net"});
  CHECK(guess_advice(guessed(views), Code::levels_added) ==
        "where view=brut;sum-over view;segment view;measure-column view;");
  CHECK(guess_advice(guessed(views, {.claim = "claim"}), Code::levels_added) ==
        "where view=brut;measure-column view;");
  CHECK_FALSE(guessed(views, {.where = {{"view", "brut"}}}).has_warning());
  const Remarks twice = guessed(guess_claims({"brut", "brut"}));
  CHECK_FALSE(twice.has(Code::levels_added));
  CHECK(twice.has(Code::repeated_transactions));
  // Claims of two lines that share their dates.
  std::string lines = "claim,line,loss date,payment date,paid\n";
  for (const char* day : {"03", "04", "05", "06"})
    lines += detail::text("A", day, ",fire,2023-01-", day, ",2023-12-09,5\nB", day,
                          ",motor,2023-01-", day, ",2023-12-09,7\n");
  CHECK_FALSE(guessed(lines).has_warning());
  CHECK_FALSE(guessed(contents_of(input_file("results/quiet_line.csv"))).has_warning());
}

TEST_CASE("a long listing that is sorted by its dimension is questioned", "[io][guesses]") {
  std::string rows = "claim,loss date,payment date,view,paid\n";
  for (const char* view : {"a", "b"}) {
    for (int k = 0; k < 5000; ++k)
      rows += detail::text(k, ",2023-01-", 10 + (k % 19), ",2023-12-", 10 + (k % 17), ",", view,
                           ",5\n");
  }
  CHECK(guessed(rows).has(Code::levels_added));
}

TEST_CASE("a year that is missing among several files is named", "[io][guesses]") {
  const Scratch scratch;
  const auto year = [&](int one) {
    return scratch.file(detail::text(one, ".csv"), guess_claims({"all"}, one, one));
  };
  DataSource source{.file = year(2020)};
  source.more_files = {year(2021), year(2023)};
  const Remarks missing = guess_source(source).warnings();
  REQUIRE(missing.has(Code::lag_without_rows));
  CHECK(contains(missing[0].text, "2022"));
  source.more_files.push_back(year(2022));
  CHECK_FALSE(guess_source(source).has_warning());
}

TEST_CASE("a column that only a later file has cannot hide a dimension", "[io][guesses]") {
  const Scratch scratch;
  const auto read = [&](const std::vector<std::string>& levels) {
    DataSource source{
        .file = scratch.file("a.csv",
                             "claim,loss date,payment date,paid\nC0,2020-02-01,2020-12-10,5\n")};
    source.more_files = {scratch.file("b.csv", guess_claims(levels, 2021))};
    return guess_source(source);
  };
  CHECK(read({"brut", "net"}).has(Code::levels_added));
  CHECK(read({"EUR", "CHF"}).has(Code::currencies_added));
  CHECK_FALSE(read({"brut"}).has_warning());
}

TEST_CASE("the currencies of a file of claims are questioned", "[io][guesses]") {
  const Scratch scratch;
  DataSource source{
      .file = scratch.file("a.csv", "claim,payment date,paid\nA,2023-12-09,5\nB,2023-12-11,7\n")};
  source.read.claim = "claim";
  source.claims_file =
      scratch.file("b.csv", "claim,loss date,mena\nA,2023-01-04,EUR\nB,2023-02-05,CZK\n");
  CHECK(guess_advice(guess_source(source), Code::currencies_added).starts_with("where mena=EUR;"));
  source.read.where = {{"mena", "EUR"}};
  CHECK(detail::totals_as_given(read_book(source)[0].experience, Measure::paid).at(0, 0) == 5);
}

TEST_CASE("loss ratios that are written as whole numbers are questioned", "[io][guesses]") {
  const auto rows = [](const std::string& heading, int premium) {
    return detail::text("origin,lag,premium,", heading, "\n2021,1,", premium, ",40.0\n2021,2,",
                        premium, ",60.0\n2022,1,", premium, ",45.0\n");
  };
  const auto doubted = [](const std::string& contents, const ReadOptions& options = {}) {
    return guessed<Cumulative>(contents, options).has(Code::looks_like_ratios);
  };
  CHECK(doubted(rows("paid", 9000)));
  CHECK(doubted(rows("paid", 9000), {.premium = "premium"}));
  CHECK(doubted(rows("paid loss ratio", 200)));
  CHECK(doubted(rows("paid (%)", 200)));
  CHECK(doubted("Loss ratio (%),12,24\n2021,40.0,60.0\n2022,45.0\n"));
  CHECK_FALSE(doubted(rows("paid", 200)));
  CHECK_FALSE(doubted("year,premium,12,24\n2021,90000,10,15\n2022,90000,11\n",
                      {.measure = Measure::reported}));
  CHECK_FALSE(doubted(rows("paid at 100%", 200)));
  const ReadOptions advised{.premium = "premium", .values_are = ValuesAre::percentages};
  CHECK_FALSE(doubted(rows("paid (%)", 200), advised));
  CHECK(guess_latest(rows("paid (%)", 200), advised, Measure::paid) == 120);

  const Scratch scratch;
  DataSource source{.file = scratch.file("a.csv", "origin,1,2\n2021,40,60\n2022,45\n"),
                    .cumulative = true};
  source.premiums_file = scratch.file("b.csv", "origin,premium\n2021,9000\n2022,9500\n");
  CHECK(guess_source(source).has(Code::looks_like_ratios));
  source.premiums_file = scratch.file("c.csv", "origin,premium\n2021,90\n2022,95\n");
  CHECK_FALSE(guess_source(source).has_warning());
}

TEST_CASE("case reserves are not counted twice without a warning", "[io][guesses]") {
  const auto doubted = [](const std::string& heading) {
    return guessed<Cumulative>(
               "origin,lag," + heading + ",case\n2021,1,90,60\n2021,2,99,20\n2022,1,95,70\n",
               {.value = heading, .case_reserves = "case"})
        .has(Code::may_be_incurred);
  };
  CHECK(doubted("Paid and outstanding"));
  CHECK(doubted("Paid + RBNS"));
  CHECK_FALSE(doubted("Paid to date"));

  const Scratch scratch;
  const std::string totals = "origin,1,2\n2021,90,99\n2022,95\n";
  DataSource source{.file = scratch.file("motor.csv", totals), .cumulative = true};
  source.measure_files[Measure::case_reserves] =
      scratch.file("b.csv", "origin,1,2\n2021,60,20\n2022,70\n");
  CHECK(guess_source(source).has(Code::may_be_incurred));
  source.file = scratch.file("long.csv", "origin,lag,paid\n2021,1,90\n2021,2,99\n2022,1,95\n");
  CHECK_FALSE(guess_source(source).has_warning());
  source.file = scratch.file("motor.csv", totals);
  source.read.measure = Measure::paid;
  CHECK_FALSE(guess_source(source).has_warning());
}

TEST_CASE("a blank in a snapshot is questioned if it hides an amount", "[io][guesses]") {
  const auto rows = [](const std::string& first) {
    return "claim,loss date,valuation date,paid,case\nA,2022-03-04,2022-12-31,10," + first +
           "\nA,2022-03-04,2023-12-31,45,\nB,2023-05-06,2023-12-31,12,30\n";
  };
  ReadOptions options{.case_reserves = "case", .claim = "claim"};
  CHECK(guess_advice(guessed<Cumulative>(rows("40"), options), Code::vanished_claim) ==
        "blank zero;blank unknown;");
  CHECK_FALSE(guessed<Cumulative>(rows("0"), options).has_warning());
  options.blank = Blank::zero;
  CHECK(guess_latest(rows("40"), options, Measure::case_reserves) == 0);
  options.blank = Blank::missing;
  CHECK(guess_latest(rows("40"), options, Measure::case_reserves) == 40);
  CHECK_FALSE(guessed<Cumulative>(rows("40"), options).has_warning());
}

TEST_CASE("a word for unknown in a listing is counted, and questioned if alone", "[io][guesses]") {
  const auto rows = [](const std::string& paid, const std::string& reserve) {
    return "claim,loss date,payment date,paid,case\nA,2022-03-04,2022-04-05,10,40\n"
           "A,2022-03-04,2022-05-06," +
           paid + ",0\nA,2022-03-04,2022-06-07," + paid + "," + reserve +
           "\nB,2023-05-06,2023-12-30,12,30\n";
  };
  ReadOptions options{.value = "paid", .claim = "claim"};
  CHECK_FALSE(guessed(rows("", ""), options).has(Code::unknown_as_zero));
  for (const std::string word : {"NaN", "n/a"}) {
    const Remarks beside = guessed(rows(word, "7"), options);
    CHECK_FALSE(beside.has(Code::unknown_transaction));
    const auto counts = [](const Remark& remark) {
      return remark.code == Code::unknown_as_zero &&
             remark.text.find("2 cells") != std::string::npos &&
             remark.text.find("line 3") != std::string::npos;
    };
    CHECK(std::any_of(beside.begin(), beside.end(), counts));
    CHECK(guess_advice(guessed(rows(word, ""), options), Code::unknown_transaction) ==
          "blank zero;");
  }
  options.blank = Blank::zero;
  const Remarks stated = guessed(rows("NaN", ""), options);
  CHECK(stated.has(Code::unknown_as_zero));
  CHECK_FALSE(stated.has(Code::unknown_transaction));
}

TEST_CASE("snapshots by age end on the latest diagonal", "[io][guesses]") {
  const auto vanishes = [](const std::string& more) {
    const std::string rows =
        "claim,origin,age,paid,incurred\nA,2020,12,0,200\nA,2020,24,0,300\nA,2020,36,300,300\n"
        "B,2021,12,0,200\nC,2022,12,0,200\n";
    const ReadOptions options{.value = "paid", .incurred = "incurred", .claim = "claim"};
    return guessed<Cumulative>(rows + more, options).has(Code::vanished_claim);
  };
  CHECK_FALSE(vanishes("B,2021,24,0,300\n"));
  CHECK(vanishes("B,2021,24,0,300\nD,2021,12,0,50\n"));
  CHECK(vanishes(""));  // No claim of 2021 reaches the diagonal.
}

TEST_CASE("the advice on a wide table of several triangles works", "[io][guesses]") {
  const std::string measures =
      "what,origin,12,24,36\npaid,2021,5,6,7\npaid,2022,7,8\nincurred,2021,9,9,9\n";
  CHECK_REFUSED(InputError, parsed(measures, {.measure_column = "what"}), "wide",
                "`where=what=paid`");
  CHECK(parsed(measures, {.where = {{"what", "paid"}}}).at(0, 1) == 6);

  const std::string blocks =
      "year,2021,2022\nPaid\n2021,5,6\n2022,,7\nIncurred\n2021,8,9\n2022,,9\n";
  CHECK_REFUSED(InputError, parsed(blocks), "`range=A1:C5`");
  CHECK(parsed(blocks, {.dialect = {.range = "A1:C5"}}).at(1, 0) == 7);
}

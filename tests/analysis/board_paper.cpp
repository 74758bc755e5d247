#include <runoff/analysis/board_paper.hpp>
#include <runoff/analysis/review_file.hpp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/io/detail/drawing/fitting.hpp>

#include "support/checks.hpp"
#include "support/command.hpp"

// The words of the board paper. tests/browser/print checks its layout.
namespace board_words {
namespace {

/// The factors are 2 and 1.5, so the reserves are 0, 100 and 400.
Triangle<Cumulative> paid() { return {{100, 200, 300}, {100, 200}, {200}}; }

ReviewPlan plain_plan() {
  ReviewPlan plan{.defaults = {.methods = {{"ladder", AnyEstimator(ChainLadder{})}}},
                  .replicates = 100};
  plan.defaults.range.cv = 0;
  plan.dependence.correlation = 0;
  return plan;
}

BookReview of_one_line(const ReviewPlan& plan = plain_plan()) {
  return review(Book({{"motor", paid()}}), plan);
}

BookReview of_two_lines(const ReviewPlan& plan = plain_plan()) {
  return review(Book({{"motor", paid()}, {"home", paid()}}), plan);
}

/// What a reader sees, with a bar for each run of tags.
std::string words_of(const BookReview& whole) {
  const std::string page = board_paper(whole);
  std::string words;
  for (std::size_t k = page.find("<body>"); k < page.size(); ++k) {
    if (page[k] == '<') {
      k = page.find('>', k);
      if (!words.ends_with('|')) words += '|';
    } else if (page.compare(k, 5, "&#39;") == 0) {
      words += '\'';
      k += 4;
    } else if (page[k] != '\n') {
      words += page[k];
    }
  }
  return words;
}

void check_says(const BookReview& whole, const std::vector<std::string>& said,
                const std::vector<std::string>& unsaid = {}) {
  const std::string words = words_of(whole);
  INFO(words);
  for (const std::string& part : said) CHECK_THAT(words, Catch::Contains(part));
  for (const std::string& part : unsaid) CHECK_THAT(words, !Catch::Contains(part));
}

/// Motor has three times the whole movement, and home takes twice of it back.
BookReview moved_by(Movement total) {
  BookReview whole = of_two_lines();
  total.closing = whole.total.reserve;
  total.opening = total.closing + total.paid - total.actual_against_expected -
                  total.changed_assumptions - total.new_exposure - total.exchange;
  const auto share = [&](const char* name, double times) {
    return Movement{.label = name,
                    .actual_against_expected = times * total.actual_against_expected,
                    .changed_assumptions = times * total.changed_assumptions};
  };
  whole.movement = {share("motor", 3), share("home", -2), total};
  whole.change_in_cost = total.actual_against_expected + total.changed_assumptions;
  return whole;
}

TEST_CASE("a board paper on one triangle says only what applies", "[analysis][board]") {
  check_says(of_one_line(),
             {"The reserve is 500.00. In nine of ten", "to be paid come to 500.00.",
              "|3|400.00|2|100.00|1|0.00|Total|500.00|", "No earlier review", "raised nothing",
              "|All claims|Estimated by the method 'ladder'|No reason was recorded.|500.00|",
              "Claims paid and unpaid \302\2611%|-12.00|+12.00|"},
             {"reinsurance", "resent value", "IFRS", "handling", "open claims", "scenario",
              "Page 2", "Any one method", "millions"});
}

TEST_CASE("the board paper's movement is true for each sign", "[analysis][board]") {
  Movement rise{
      .paid = 10, .actual_against_expected = 20, .changed_assumptions = 30, .new_exposure = 40};
  rise.exchange = 5;
  check_says(moved_by(rise),
             {"up 85.00 since", "has risen by 50.00.", "Payments took off 10.00.",
              "did not cover added 40.00.", "Exchange rates added 5.00.", "|Exchange|+5.00|",
              "worse than expected and added 20.00, led by motor (+60.00).",
              "Changed assumptions added 30.00, led by motor (+90.00)."});

  Movement fall{
      .paid = -10, .actual_against_expected = -20, .changed_assumptions = -30, .new_exposure = -40};
  fall.exchange = -5;
  BookReview fallen = moved_by(fall);
  fallen.changes = {{.kind = ChangeKind::restated, .amount = -30}};
  check_says(fallen, {"down 85.00 since", "has fallen by 50.00.", "That counts any correction",
                      "Recoveries beyond payments added 10.00.", "did not cover took off 40.00.",
                      "better than expected and took off 20.00, led by motor (-60.00).",
                      "or in the data took off 30.00", "Exchange rates took off 5.00."});

  check_says(moved_by({.actual_against_expected = 1e-9}),
             {"unchanged since", "has not changed.", "Payments made no difference.",
              "review made no difference."},
             {"added", "took off", "Exchange", "+0.00", "-0.00"});
}

TEST_CASE("the board paper gives the last review's date and rates", "[analysis][board]") {
  BookReview whole = moved_by({.exchange = -5});
  whole.last_valuation = Month(2025, 9);
  whole.last_currency = ExchangeRates{"EUR", {{"GBP", 1.2}, {"USD", 0.95}}};
  whole.currency = ExchangeRates{"EUR", {{"GBP", 1.2}, {"USD", 0.88}}};
  check_says(whole, {"was at 30 September 2025.", ": USD went from 0.95 to 0.88 EUR."},
             {"GBP went"});
}

TEST_CASE("the board paper names a hold and a change of treaties", "[analysis][board]") {
  BookReview whole = moved_by({});
  whole.saved.lines.at(0).keys["hold"] = "ultimates";
  check_says(whole, {"are held in 1 of 2 lines, so"}, {"review made no difference"});
  whole.saved.lines.at(1).keys["hold"] = "ultimates";
  const TotalPart net{
      whole.total, whole.risk, {{.opening = 10, .closing = 40, .changed_treaties = 25}}};
  whole.cessions = TotalCessions{net, net};
  check_says(whole, {"are held, so", "up 30.00. Changes to the reinsurance treaties added 25.00."});
}

TEST_CASE("the board paper's reserve is true for each sign and size", "[analysis][board]") {
  BookReview whole = of_one_line();
  const auto with_case = [&](double amount) {
    whole.total.case_reserves = amount;
    whole.total.ibnr = whole.total.reserve - amount;
    return whole;
  };
  check_says(with_case(300), {"come to 300.00. The reserve holds 200.00 more"});
  check_says(with_case(700), {"come to 700.00. The reserve is 200.00 less"});
  check_says(with_case(500), {"The reserve is the same."});
  whole.total.reserve = -500;
  check_says(whole, {"The reserve is -500.00.", "more is expected back"});
  whole.total.reserve = 27'084'321;
  check_says(with_case(27'081'321),
             {"The reserve is 27.08m.", "holds 3,000 more", "in full is 27,084,321."});
  check_says(moved_by({.changed_assumptions = -590'120.45}), {"down 590,120 since", "|-590,120|"});

  ReviewPlan plan = plain_plan();
  plan.lines["motor"].selections = {{.origins = "2", .ultimate = 200},
                                    {.origins = "3", .ultimate = 200}};
  check_says(of_one_line(plan), {"The reserve is 0.00.", "No reserve rests on any judgement."},
             {"below zero"});
}

TEST_CASE("the board paper gives net figures, margins and scenarios", "[analysis][board]") {
  ReviewPlan plan = plain_plan();
  plan.treaties = {{.name = "quota", .type = TreatyType::quota_share, .share = 0.2}};
  plan.booked_margin = 1;
  check_says(of_one_line(plan),
             {"500.00 before reinsurance, and 400.00 net of reinsurance.", "|3|400.00|320.00|",
              "no more than 500.00, or 400.00 net.", "the reserve is enough in over 99%"});

  // 300 is paid after one year and 200 after two: 240 + 128 at 25%, and 241.94 + 130.07 at 24%.
  plan = plain_plan();
  plan.margin.discount = {{0.25}, 1};
  plan.booked_margin = -1;
  plan.scenarios = {{.name = "dear", .inflation = 0.1, .reason = "Wages."},
                    {.name = "cheap", .inflation = -0.1},
                    {.name = "no interest", .rate_shift = -0.25}};
  check_says(of_one_line(plan),
             {"present value is 368.00.", "the present value is enough in under 1%",
              "1 point lower would raise the present value by 4.01.",
              "'dear' would raise the reserve by 72.00. Wages.",
              "'cheap' would lower the reserve by 68.00.",
              "would leave the reserve as it is and raise its present value by 132.00."});
}

TEST_CASE("the board paper gives the accounts, expenses and groups", "[analysis][board]") {
  BookReview whole = of_two_lines();
  whole.currency = ExchangeRates{"EUR"};
  whole.expenses = ExpenseProvision{.reserve = 50};
  whole.accounts = Accounts{.gross = {{.closing = 1050}, {.closing = 70}},
                            .ceded = IncurredClaims{{.closing = 200}, {.closing = 14}}};
  whole.groups = {{.name = "personal", .lines = {}, .total = {.reserve = 750}, .risk = whole.risk}};
  check_says(whole, {"Amounts are in EUR.", "handling the claims, 50.00, is held apart",
                     "claims is 1,120.00. That is 1,050.00 for the claims and their handling, and "
                     "70.00 for risk. The reinsurers' share is 214.00.",
                     "|Groups of lines|personal|750.00|"});
}

TEST_CASE("the board paper's judgements are the largest, with reasons", "[analysis][board]") {
  ReviewPlan plan = plain_plan();
  plan.defaults.selections = {{.weights = {{"ladder", 1}}, .reason = "Steady."}};
  plan.lines["home"].selections = {{.origins = "3", .ultimate = 1100, .reason = "A storm."}};
  check_says(
      of_two_lines(plan),
      {"|home, period 3|Set by hand|A storm.|900.00|motor|Estimated by the method 'ladder'|Steady."
       "|500.00|home, periods 1 to 2|Estimated by the method 'ladder'|Steady.|100.00|"});

  plan.lines["home"].selections = {{.origins = "2", .ultimate = 1100}};
  check_says(of_two_lines(plan), {"|home, period 2|", "|home, 2 of the periods 1 to 3|"});

  ReviewFile file = read_review_file(RUNOFF_SOURCE_DIR "/examples/data/review.toml");
  file.plan.replicates = 100;
  const std::string words = words_of(review(file));
  CHECK_THAT(words, Catch::Contains(
                        "very late costs (method paid, tail from 1.03 to 1.05)|Raised from 1.03"));
  CHECK(words.find("Raised from") == words.rfind("Raised from"));
}

TEST_CASE("the board paper counts what it has no room for", "[analysis][board]") {
  std::vector<BookSegment> lines;
  for (int k = 0; k < 40; ++k) lines.push_back({detail::text("line ", k), paid()});
  ReviewPlan plan = plain_plan();
  plan.lines["line 0"].leave_out = true;
  BookReview whole = review(Book(lines), plan);
  whole.attention.assign(30,
                         {"line 1", "3", AttentionCause::case_reserves, -7, "", Measure::incurred});
  whole.attention[0] = {"line 2", "", AttentionCause::payments, 9, "", Measure::paid};
  Remarks doubt;
  doubt.add(Code::restated_data, "Look.");
  set_remarks(whole, doubt);
  check_says(whole, {"|24 other lines|12,000|Total|19,500|", "No figure here includes line 0.",
                     "line 2: Recent payments were 9 more than usual.",
                     "line 1, 3: The reported cost of claims is 7 less than usual",
                     "than usual, mostly through the estimates", "Warning: Look.", " more items.",
                     "Page 2 says"});
  whole.attention.clear();
  whole.accepted = {{Code::restated_data, "Known."}};
  check_says(whole, {"also has warnings that were accepted."}, {"Warning:", "raised nothing"});
}

TEST_CASE("users' text stays text in the board paper and the report's folds", "[analysis][board]") {
  const std::string markup = "<i>&\"";
  ReviewPlan plan = plain_plan();
  plan.title = markup;
  plan.defaults.selections = {{.weights = {{"ladder", 1}}, .reason = markup + "\r\n  next"}};
  plan.lines[markup].selections = {{.origins = "3", .ultimate = 900, .reason = markup}};
  plan.scenarios = {{.name = markup, .inflation = 0.1, .reason = markup}};
  const BookReview whole = review(Book({{markup, paid()}, {"home", paid()}}), plan);
  for (const std::string& page : {board_paper(whole), to_html(whole)}) {
    CHECK_FALSE(contains(page, "<i>"));
    CHECK_FALSE(contains(page, "<script"));
  }
  CHECK(contains(board_paper(whole), "&#60;i&#62;&#38;&#34; next"));
  CHECK(contains(to_html(whole), "<summary>&#60;i&#62;&#38;&#34;: reserve 800.00"));
}

TEST_CASE("the report lists its sections, and folds a long table under its total",
          "[analysis][board]") {
  std::vector<BookSegment> lines;
  for (int k = 0; k < 31; ++k) lines.push_back({detail::text("line ", k), paid()});
  ReviewPlan plan = plain_plan();
  plan.currencies = ExchangeRates{"EUR"};
  plan.lines["line 1"].discount = Discount{{0.0125}};
  BookReview whole = review(Book(lines), plan);
  whole.lines[0].allocated_ibnr = {{.origin = "3", .unit = "north"}};
  const std::string page = to_html(whole);
  for (const char* part :
       {R"(<a href="#part-1">Reserves by line</a>)", R"(<h2 id="part-1">Reserves by line)",
        "Amounts are in EUR.", ">1.25%<", ">IBNR by unit</a>", "<summary>The 31 lines"})
    CHECK_THAT(page, Catch::Contains(part));
  const std::size_t fold = page.find("<summary>The table of 31 rows");
  CHECK(page.find("<td>total</td>") < fold);
  CHECK(page.find("<td>line 0</td>") > fold);
}

TEST_CASE("text is cut to the lines that it may take", "[analysis][board]") {
  using detail::lines_taken;
  using detail::within_lines;
  // A W is one em wide.
  CHECK(lines_taken("", 5) == 1);
  CHECK(lines_taken("WWWWW", 5) == 1);
  CHECK(lines_taken("WWW WWW WWW", 5) == 3);
  CHECK(lines_taken("W WWWWWWWWWWW", 5) == 4);
  CHECK(within_lines("WWWWW", 5) == "WWWWW");
  CHECK(within_lines("WWWWWW", 5) == "WWW\xE2\x80\xA6");
  CHECK(within_lines("WWWWWWWWWWWW WWWWWW", 16) == "WWWWWWWWWWWW\xE2\x80\xA6");
  CHECK(within_lines("\xE4\xBF\x9D\xE9\x99\xBA\xE6\x96\x99", 3) == "\xE4\xBF\x9D\xE2\x80\xA6");
}

TEST_CASE("the command refuses a board paper that it could not write", "[analysis][board]") {
  check_fails(2,
              "review '" RUNOFF_SOURCE_DIR
              "/examples/data/review.toml' --board-paper same.html --output same.html",
              "", "named for two outputs");
  check_fails(2, "review --next old.toml --board-paper paper.html", "", "excludes");
}

}  // namespace
}  // namespace board_words

#include <random>
#include <runoff/analysis/review_file.hpp>
#include <runoff/analysis/review_ledger.hpp>
#include <runoff/core/detail/lists.hpp>
#include <sstream>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/raised.hpp"

namespace {

using detail::text;

/// A folder of data, and reviews of it that are saved there.
struct BookFolder {
  Scratch scratch;

  void add(const std::string& name, const std::string& rows) const {
    std::ignore = scratch.file(name, rows);
  }

  [[nodiscard]] ReviewFile read(const std::string& keys) const {
    return read_review_file(
        scratch.file("review.toml", "format = 1\n" + keys + "\n[simulation]\nreplicates = 100\n"));
  }

  [[nodiscard]] BookReview run(const std::string& keys) const { return review(read(keys)); }

  /// The review of `now`, after that of `then`.
  [[nodiscard]] BookReview run_after(const std::string& then, const std::string& now) const {
    std::ostringstream saved;
    saved << to_json(run(then));
    add("last.json", saved.str());
    return run("last-review = 'last.json'\n" + now);
  }
};

constexpr const char* plain_ladder =
    "[defaults]\nrange = { cv = 0.1 }\n[defaults.methods.chain-ladder]\n";

std::string at_rates(double dollar, double pound = 1.2) {
  return text("[currencies]\nreporting = 'EUR'\nrates = { USD = ", dollar, ", GBP = ", pound,
              " }\n");
}

struct TwoCurrencies : BookFolder {
  TwoCurrencies() {
    add("two.csv",
        "ccy,origin,12,24,36\nEUR,2022,100,150,150\nEUR,2023,200,320,\nEUR,2024,100,,\n"
        "USD,2022,100,200,200\nUSD,2023,100,190,\nUSD,2024,100,,\n");
  }

  static std::string keys(int year, const std::string& more) {
    return text("valuation = ", year,
                "\n[data]\nfile = 'two.csv'\nbasis = 'cumulative'\ncurrency = 'ccy'\n",
                plain_ladder, more);
  }
};

/// Motor is in three currencies, marine in dollars and home in euros.
struct RandomListing : BookFolder {
  explicit RandomListing(unsigned seed) {
    std::mt19937 random(seed);
    std::string rows = "claim,line,ccy,loss_date,paid_date,paid,case\n";
    std::string premiums = "line,origin,ccy,premium\n";
    int claim = 0;
    for (const char* book : {"motor,EUR", "motor,USD", "motor,GBP", "marine,USD", "home,EUR"}) {
      const std::string name = book;
      for (int year = 2019; year <= 2024; ++year) {
        premiums += text(name.substr(0, name.size() - 3), year, name.substr(name.size() - 4), ",",
                         3000 + (random() % 900), "\n");
        for (int k = 0; k < 6; ++k) rows += history(text(++claim, ",", name), year, k, random);
      }
    }
    add("claims.csv", rows);
    add("premiums.csv", premiums);
  }

  static std::string history(const std::string& claim, int year, int k, std::mt19937& random) {
    std::string rows;
    auto open = 100 + (random() % (k == 0 ? 3000 : 400));
    for (int when = year; when <= 2024 && open > 0; ++when) {
      const auto paid = when > year + 2 ? open : open * (20 + (random() % 50)) / 100;
      open = (open - paid) * (90 + (random() % 40)) / 100;
      const std::string month = text("-0", 1 + (random() % 9), "-15");
      rows += text(claim, ",", year, "-01-02,", when, month, ",", paid, ",", open, "\n");
    }
    return rows;
  }

  static std::string keys(const std::string& top, const std::string& more) {
    return top +
           "\n[data]\nfile = 'claims.csv'\nbasis = 'incremental'\nsegment = 'line'\n"
           "claim = 'claim'\nvalue = 'paid'\ncase = 'case'\ncurrency = 'ccy'\ngrain = 'year'\n"
           "premiums = 'premiums.csv'\n"
           "[defaults]\nweights = { mack = 0.6, cape-cod = 0.4 }\nrange = { cv = 0.1 }\n"
           "[defaults.methods.mack]\n[defaults.methods.cape-cod]\nmeasure = 'incurred'\n" +
           more;
  }
};

constexpr const char* two_treaties =
    "[lines.marine]\nlarge = { threshold = 300 }\n"
    "[treaties.share]\ntype = 'quota-share'\nshare = 0.3\nlines = ['motor']\n"
    "[treaties.layer]\ntype = 'excess-of-loss'\nretention = 600\nlines = ['marine']\n";

/// Every table of movements, gross, ceded and net.
std::vector<std::vector<Movement>> all_movements(const BookReview& whole) {
  std::vector<std::vector<Movement>> all{whole.movement};
  if (whole.cessions)
    all.insert(all.end(), {whole.cessions->ceded.movement, whole.cessions->net.movement});
  for (const LineReview& line : whole.lines) {
    all.push_back(line.movement);
    if (line.cessions)
      all.insert(all.end(), {line.cessions->ceded.movement, line.cessions->net.movement});
  }
  return all;
}

Table table_of_book(const BookReview& whole, const char* name) {
  const NamedTables tables = tables_of(whole);
  return detail::find_named(tables, name)->table;
}

/// The amounts are thousands, so this is rounding.
Near to_rounding(double value) { return within(value, 1e-7); }

void check_adds_up_with_exchange(const BookReview& whole) {
  for (const std::vector<Movement>& rows : all_movements(whole)) {
    double exchange = 0;
    for (const Movement& row : rows) {
      CHECK(row.opening + row.exchange - row.paid + row.actual_against_expected +
                row.changed_assumptions + row.new_exposure ==
            to_rounding(row.closing));
      exchange += row.exchange;
    }
    CHECK(exchange == to_rounding(2 * rows.back().exchange));
  }
}

void check_only_exchange(const BookReview& whole) {
  CHECK(whole.changes.empty());
  CHECK_FALSE(all_remarks(whole).has(Code::restated_data));
  CHECK_FALSE(all_remarks(whole).has(Code::changed_units));
  for (const Attention& row : whole.attention) CHECK(row.cause != AttentionCause::restated_data);
  CHECK(whole.change_in_cost == to_rounding(0));
  CHECK(std::abs(whole.movement.back().exchange) > 10);
  for (const std::vector<Movement>& rows : all_movements(whole)) {
    for (const Movement& row : rows) {
      INFO(row.label);
      CHECK(row.opening + row.exchange == to_rounding(row.closing));
      CHECK(row.actual_against_expected == to_rounding(0));
      CHECK(row.paid == to_rounding(0));
    }
  }
}

/// One line is yearly, from a wide triangle. The other is quarterly, from transactions.
struct TwoGrains : BookFolder {
  static constexpr const char* yearly = "file = 'wide.csv'\nbasis = 'cumulative'\n";
  static constexpr const char* quarterly =
      "file = 'paid.csv'\nbasis = 'incremental'\ngrain = 'quarter'\n";

  TwoGrains() {
    add("wide.csv",
        "origin,12,24,36,48,60\n2020,90,140,155,161,163\n"
        "2021,100,150,170,175,\n2022,110,170,190,,\n2023,120,175,,,\n2024,130,,,,\n");
    std::string rows = "loss_date,paid_date,paid\n";
    const auto date = [](int quarter) {
      return text(2021 + (quarter / 4), "-", 1 + (3 * (quarter % 4)), "-15");
    };
    for (int origin = 0; origin < 16; ++origin) {
      for (int lag = 0; lag < 7 && origin + lag < 16; ++lag)
        rows += text(date(origin), ",", date(origin + lag), ",",
                     70 - (9 * lag) + ((origin * (lag + 3)) % 7), "\n");
    }
    add("paid.csv", rows);
  }

  static std::string both(const std::string& top, const std::string& more = "") {
    return text(top, "\n[lines.old.data]\n", yearly, "[lines.new.data]\n", quarterly,
                "[defaults.methods.mack]\n", more);
  }
};

Remarks remarks_of_joint_method() {
  const std::string keys = "[lines.old]\nweights = 'mack'\n[lines.old.methods.credibility]\n";
  return review_data(TwoGrains().read(TwoGrains::both("")).book,
                     TwoGrains().read(TwoGrains::both("", keys)).plan)
      .lines[0]
      .remarks;
}

BookReview with_fixed_ultimate(double ultimate) {
  const auto set = [](double amount) {
    return text("[lines.all.origins.2024]\nultimate = ", amount, "\n");
  };
  return TwoCurrencies().run_after(TwoCurrencies::keys(2024, at_rates(0.5) + set(300)),
                                   TwoCurrencies::keys(2024, at_rates(1) + set(ultimate)));
}

Remarks after_rates(double then, double now, int year_then = 2023) {
  return all_remarks(TwoCurrencies().run_after(TwoCurrencies::keys(year_then, at_rates(then)),
                                               TwoCurrencies::keys(2024, at_rates(now))));
}

std::string quota_for(const std::string& name, const std::string& origins) {
  return text("[treaties.", name, "]\ntype = 'quota-share'\nshare = 0.3\norigins = '", origins,
              "'\n");
}

Remarks after_treaties(const std::string& treaties) {
  return all_remarks(TwoCurrencies().run_after(TwoCurrencies::keys(2023, at_rates(1)),
                                               TwoCurrencies::keys(2024, at_rates(1) + treaties)));
}

const Raisers real_book_raisers{
    {Code::odd_exchange_rate, [] { return after_rates(0.95, 88); }},
    {Code::last_review_at_same_date, [] { return after_rates(1, 1, 2024); }},
    {Code::new_origin_not_covered, [] { return after_treaties(quota_for("a", "2022..2023")); }},
    {Code::peers_of_one_grain, remarks_of_joint_method},
    {Code::fixed_under_new_rates, [] { return all_remarks(with_fixed_ultimate(300)); }},
    {Code::exchange_not_separated, [] {
       const std::string plain =
           "[data]\nfile = 'two.csv'\nbasis = 'cumulative'\nsum-over = 'ccy'\n";
       return TwoCurrencies()
           .run_after(plain + plain_ladder, TwoCurrencies::keys(2024, at_rates(0.5)))
           .remarks;
     }}};

}  // namespace

TEST_CASE("the exchange row of a case by hand", "[analysis]") {
  const BookReview whole = TwoCurrencies().run_after(TwoCurrencies::keys(2023, at_rates(0.5)),
                                                     TwoCurrencies::keys(2024, at_rates(1)));
  // At 0.5, 2022 goes from 150 to 250, and 2023 has 250. At 1, those are 200, 350 and 300.
  const Movement& total = whole.movement.back();
  CHECK(total.opening == close_to(250 * 100.0 / 150));
  CHECK(total.exchange == close_to(225 - (250 * 100.0 / 150)));
  CHECK(total.paid == close_to(210 + 200));
  CHECK(total.expected_payments == close_to(225));
  CHECK(total.actual_against_expected == close_to(210 - 225));
  CHECK(total.changed_assumptions == 0);
  CHECK(total.new_exposure == close_to(200 * 860.0 / 500));
  CHECK(total.closing == close_to(144));

  const Json json = to_json(whole);
  CHECK(json.at("currency").at("rates").at("USD").number() == 1);
  CHECK(json.at("total").at("movement").at("exchange").number() == total.exchange);
  CHECK(table_of_book(whole, "movement").find("exchange") != nullptr);
  const std::string page = to_html(whole);
  CHECK(contains(page, "1 GBP = 1.2 EUR"));
  CHECK(contains(page, ">Exchange<"));
}

TEST_CASE("an ultimate set by hand is in the reporting currency", "[analysis]") {
  // Half of 2024's payments are dollars, so it gains a third when they double.
  const BookReview restated = with_fixed_ultimate(400);
  check_only_exchange(restated);
  CHECK_FALSE(all_remarks(restated).has(Code::fixed_under_new_rates));
  const BookReview fixed = with_fixed_ultimate(300);
  check_only_exchange(fixed);
  CHECK(fixed.lines[0].movement[2].exchange == close_to(-50));
  CHECK(with_fixed_ultimate(430).movement.back().changed_assumptions == close_to(30));
}

TEST_CASE("slips in carrying a review over are questioned", "[analysis]") {
  CHECK(after_rates(0.95, 88).has(Code::odd_exchange_rate));
  CHECK(after_rates(0.95, 1.136).has(Code::odd_exchange_rate));
  CHECK_FALSE(after_rates(0.95, 0.7).has(Code::odd_exchange_rate));
  const Remarks through_parity = after_rates(0.95, 1.05);
  CHECK_FALSE(through_parity.has(Code::odd_exchange_rate));
  CHECK_FALSE(through_parity.has(Code::last_review_at_same_date));
  CHECK(after_rates(1, 1, 2024).has(Code::last_review_at_same_date));

  const std::string ended = quota_for("a", "2022..2023");
  CHECK(after_treaties(ended).has(Code::new_origin_not_covered));
  CHECK_FALSE(after_treaties(ended + quota_for("b", "2024")).has(Code::new_origin_not_covered));
  CHECK_FALSE(after_treaties(quota_for("a", "2022")).has(Code::new_origin_not_covered));
}

TEST_CASE("a pure change of rates is all exchange", "[analysis]") {
  const RandomListing book(1);
  const auto check = [&](const std::string& top, const std::string& then, const std::string& now) {
    INFO(top << then << now);
    const BookReview whole = book.run_after(RandomListing::keys(top, at_rates(0.9) + then),
                                            RandomListing::keys(top, at_rates(0.8, 1.3) + now));
    check_only_exchange(whole);
    CHECK(whole.movement[2].exchange == 0);
    return whole;
  };
  const BookReview plain = check("valuation = 2024", "", "");
  CHECK(plain.movement[1].exchange == close_to(plain.movement[1].opening * -1 / 9));
  check("valuation = 2024", two_treaties, two_treaties);
  check("valuation = '2025Q1'\ndata-to = 2024", "", "");
}

TEST_CASE("the accounts and the ledger follow a change of rates", "[analysis]") {
  const RandomListing book(7);
  const auto keys = [](double dollar) {
    return RandomListing::keys("", at_rates(dollar) + two_treaties + "[ifrs17]\n");
  };
  const BookReview last = book.run(keys(0.9));
  const BookReview whole = book.run_after(keys(0.9), keys(1));
  // Without discounting, the present value is the reserve.
  const Accounts& accounts = whole.accounts.value();
  CHECK(accounts.gross.present_value.exchange == to_rounding(whole.movement.back().exchange));
  CHECK(accounts.ceded.value().present_value.exchange ==
        to_rounding(whole.cessions.value().ceded.movement.back().exchange));
  for (const LedgerEntry& entry : ledger_of(whole, last.saved).entries) {
    // Three amounts are each rounded to the cent.
    if (!entry.place.is_ceded && entry.movement == "reported") CHECK(std::abs(entry.amount) <= 2);
  }
}

TEST_CASE("a book in several currencies from C++", "[analysis]") {
  const auto part = [](const std::string& rows) {
    std::istringstream in("origin,12,24\n" + rows);
    return read_book<Cumulative>(in, {});
  };
  ReviewPlan plan{.defaults = {.methods = {{"mack", AnyEstimator(Mack{})}}, .range = {.cv = 0.1}},
                  .replicates = 100};
  plan.by_currency = {{"EUR", part("2022,100,150\n2023,200,\n")},
                      {"USD", part("2022,100,200\n2023,100,\n")}};
  const auto run = [&](double dollar) {
    const ExchangeRates rates{"EUR", {{"USD", dollar}}};
    plan.currencies = rates;
    return review(in_reporting_currency(plan.by_currency, rates), plan);
  };
  plan.last = run(0.5).saved;
  const BookReview whole = run(1);
  check_only_exchange(whole);
  CHECK(whole.total.reserve == close_to(225));
}

TEST_CASE("what is held is restated", "[analysis]") {
  const RandomListing book(2);
  const auto keys = [](double dollar, const std::string& more) {
    return RandomListing::keys("valuation = 2024", at_rates(dollar) + more);
  };
  const double full = book.run(keys(0.7, "")).total.reserve;
  for (const std::string hold : {"ultimates", "factors"}) {
    const BookReview held =
        book.run_after(keys(0.9, ""), keys(0.7, "[lines.motor]\nhold = '" + hold + "'\n"));
    CHECK(held.total.reserve == close_to(full, 1e-9));
    CHECK(held.movement.back().changed_assumptions == to_rounding(0));
  }
}

TEST_CASE("a year's movement in several currencies adds up", "[analysis][optimised]") {
  for (const unsigned seed : {3U, 4U, 5U}) {
    const RandomListing book(seed);
    const auto keys = [](int year, double dollar) {
      return RandomListing::keys(text("valuation = ", year), at_rates(dollar) + two_treaties);
    };
    const BookReview last = book.run(keys(2023, 0.9));
    const BookReview whole = book.run_after(keys(2023, 0.9), keys(2024, 1));
    check_adds_up_with_exchange(whole);
    CHECK(whole.movement.back().opening == to_rounding(last.total.reserve));
    CHECK(whole.cessions.value().ceded.movement.back().opening ==
          to_rounding(last.cessions.value().ceded.total.reserve));

    // The rest of the movement is as if the last review had been at today's rates.
    const BookReview steady = book.run_after(keys(2023, 1), keys(2024, 1));
    const Movement& row = whole.movement.back();
    CHECK(row.opening + row.exchange == to_rounding(steady.movement.back().opening));
    CHECK(row.actual_against_expected ==
          to_rounding(steady.movement.back().actual_against_expected));
    CHECK(row.expected_payments == to_rounding(steady.movement.back().expected_payments));
    CHECK(row.changed_assumptions == to_rounding(0));
    CHECK(whole.attention.size() == steady.attention.size());
    const auto ceded = [](const BookReview& one) { return one.cessions.value().ceded.movement; };
    for (std::size_t k = 0; k < 2; ++k) {
      CHECK(ceded(whole)[k].opening + ceded(whole)[k].exchange ==
            to_rounding(ceded(steady)[k].opening));
      CHECK(ceded(whole)[k].paid == to_rounding(ceded(steady)[k].paid));
    }
  }
}

TEST_CASE("the currency of report changes only the unit", "[analysis]") {
  const RandomListing book(6);
  const std::string euros = RandomListing::keys("", at_rates(0.8) + "[discount]\nrates = 0.03\n");
  const std::string dollars =
      RandomListing::keys("",
                          "[currencies]\nreporting = 'USD'\nrates = { EUR = 1.25, GBP = 1.5 "
                          "}\n[discount]\nrates = 0.03\n");
  const BookReview one = book.run(euros);
  const BookReview other = book.run(dollars);
  CHECK(other.total.reserve == close_to(1.25 * one.total.reserve));
  CHECK(other.risk.present_value == close_to(1.25 * one.risk.present_value));
  CHECK(other.risk.risk_adjustment == close_to(1.25 * one.risk.risk_adjustment, 1e-9));
  CHECK(other.lines[0].experience.reported() == one.lines[0].experience.reported());
  CHECK_REFUSED(InputError, book.run_after(euros, dollars), "is in EUR", "again in USD");
}

TEST_CASE("a scenario may change the rates", "[analysis]") {
  const TwoCurrencies book;
  const BookReview whole = book.run(
      TwoCurrencies::keys(2024, at_rates(0.5) + "[scenarios.dear.currencies.rates]\nUSD = 1\n"));
  CHECK(whole.scenarios.at(0).total.selected.total.reserve == close_to(144));
}

TEST_CASE("no currency goes unconverted", "[analysis]") {
  const BookFolder book;
  book.add("lines.csv",
           "line,ccy,origin,lag,paid\na,EUR,2023,12,5\na,EUR,2023,24,8\na,EUR,2024,12,6\n"
           "b,USD,2023,12,5\nb,USD,2023,24,9\nb,USD,2024,12,10\n");
  const std::string data =
      text(plain_ladder, "[data]\nfile = 'lines.csv'\nbasis = 'cumulative'\nsegment = 'line'\n");
  CHECK(book.run(data).remarks.has(Code::currencies_added));
  CHECK_REFUSED(InputError, book.run(data + at_rates(0.5)), "'ccy' has EUR, USD", "currency");
  CHECK_REFUSED(InputError, book.run(data + "currency = 'ccy'"), "[currencies]");
  CHECK_REFUSED(InputError, book.run(data + "currency = 'USD'\n" + at_rates(0.5)), "in-currency");
  CHECK_REFUSED(InputError, book.run(data + "in-currency = 'CHF'\n" + at_rates(0.5)), "'CHF'");
  CHECK_REFUSED(InputError, book.run(data + "currency = 'ccy'\n[currencies]\nreporting = 'EUR'"),
                "'USD'");
  const BookReview whole = book.run(data + "currency = 'ccy'\n" + at_rates(0.5));
  CHECK(whole.total.reserve == close_to(3.6 + 4));
  CHECK_FALSE(all_remarks(whole).has(Code::currencies_added));
}

TEST_CASE("lines of two grains are each as they would be alone", "[analysis]") {
  const TwoGrains book;
  const auto alone = [&](const char* data) {
    const auto keys = [&](int year) {
      return text("valuation = ", year, "\n[data]\n", data, "[defaults.methods.mack]\n");
    };
    return book.run_after(keys(2023), keys(2024));
  };
  const BookReview whole =
      book.run_after(TwoGrains::both("valuation = 2023"), TwoGrains::both("valuation = 2024"));
  const std::array parts{alone(TwoGrains::yearly), alone(TwoGrains::quarterly)};
  for (std::size_t k = 0; k < 2; ++k) {
    CHECK(whole.movement[k].closing == close_to(parts.at(k).total.reserve));
    CHECK(whole.movement[k].actual_against_expected ==
          close_to(parts.at(k).movement[0].actual_against_expected));
  }
  CHECK(whole.changes.empty());
  CHECK(given(whole.risk.one_year_se) ==
        close_to(std::hypot(given(parts[0].risk.one_year_se), given(parts[1].risk.one_year_se))));

  const auto years = cash_flow(whole.lines[0].payments).periods;
  const auto quarters = cash_flow(whole.lines[1].payments).periods;
  double first_year = years[0].reserve;
  for (std::size_t k = 0; k < 4; ++k) first_year += quarters[k].reserve;
  const Table flow = table_of_book(whole, "cash_flow");
  CHECK(given(flow.find("reserve")->numbers.at(0)) == close_to(first_year));
}

TEST_CASE("a replay of two grains is at the dates that they share", "[analysis]") {
  ReviewFile file = TwoGrains().read(TwoGrains::both(""));
  file.plan.replay = 1;
  const Replay replay = review(file).replay.value();
  CHECK(replay.lines[0].by_date.at(0).when == "2023");
  CHECK(replay.lines[1].by_date.at(0).when == "2023Q4");
  CHECK_REFUSED(InputError, file.book.sum(), "'new'", "other periods");
  CHECK(file.book.aligned_with("new").size() == 1);
}

TEST_CASE("a line's table of data", "[analysis]") {
  const TwoGrains book;
  const std::string shared = text("[data]\n", TwoGrains::quarterly, "[defaults.methods.mack]\n");
  const auto lag_months = [&](const std::string& more, const char* line) {
    return book.read(shared + more).book.at(line).experience.axes().lag_months();
  };
  CHECK(lag_months("[lines.all.data]\ngrain = 'year'", "all") == 12);
  CHECK(lag_months(text("[lines.old.data]\n", TwoGrains::yearly), "all") == 3);
  CHECK(book.read(TwoGrains::both("")).inputs.size() == 3);
  CHECK_REFUSED(InputError, lag_months("[lines.old.data]\nfile = 'wide.csv'", "old"), "basis");
  CHECK_REFUSED(InputError, lag_months("[lines.old.data]\ngrain = 'year'", "old"), "again");
  CHECK_REFUSED(InputError,
                book.run(shared + "[lines.old.data]\ncut-back = 1\n" + TwoGrains::yearly),
                "'old' end at 2023-12", "'all' end at 2024-12");
  CHECK_REFUSED(InputError, book.read("[defaults.methods.mack]"), "no [data]");
}

TEST_CASE("the next review's file finds each line's data", "[analysis]") {
  const TwoGrains book;
  std::ignore = book.read(TwoGrains::both("valuation = 2024"));
  std::filesystem::create_directory(book.scratch.path("next"));
  const NextReview next = next_review(book.scratch.path("review.toml"),
                                      {.target = book.scratch.path("next/review.toml")});
  CHECK(contains(next.text, "../wide.csv"));
  CHECK(contains(next.text, "../paid.csv"));
}

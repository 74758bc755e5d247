#include <runoff/analysis/detail/review/saved/saved_data.ipp>
#include <runoff/analysis/review_file.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/raised.hpp"

// Holds, early closes and next quarter's file, on a book whose every payment is known.
namespace review_routine {
namespace {

/// The share of an accident year that is paid at an age. It is exactly a PatternCurve.
double developed(int months) {
  const double age = months <= 12 ? months / 2.0 : months - 6;
  return std::min(months / 12.0, 1.0) * -std::expm1(-age / 4);
}

int age_at(int year, Month month) { return month - Month(year, 1) + 1; }

std::string date_of(Month month) { return to_string(month) + "-" + std::to_string(days_in(month)); }

/// Each year from 2019 costs 1,200, of a premium of 2,000. By 2025 the first is all but paid.
double true_reserve(Month month) {
  double reserve = 0;
  for (int year = 2019; year <= month.year(); ++year) {
    const int age = age_at(year, month);
    reserve += 1200 * (std::min(age / 12.0, 1.0) - developed(age));
  }
  return reserve;
}

/// What is unpaid after the first year's six years of development.
constexpr double in_tail = 1e-3;

struct SteadyBook {
  /// `more` are further payments.
  explicit SteadyBook(const std::string& more = "") {
    std::ostringstream rows;
    rows.precision(17);
    rows << "accident_date,payment_date,paid\n" << more;
    std::string premiums = "origin,premium\n";
    for (int year = 2019; year <= 2026; ++year) {
      premiums += std::to_string(year) + ",2000\n";
      for (int age = 1; age <= age_at(year, Month(2026, 12)); ++age) {
        rows << year << "-01-01," << date_of(Month(year, age)) << ','
             << 1200 * (developed(age) - developed(age - 1)) << '\n';
      }
    }
    std::ignore = scratch.file("paid.csv", rows.str());
    std::ignore = scratch.file("premiums.csv", premiums);
  }

  /// `top` follows the valuation, and `rest` the defaults' keys.
  [[nodiscard]] std::string text(Month valuation, const std::string& top,
                                 const std::string& rest) const {
    return "format = 1  # One.\nvaluation = " + date_of(valuation) + "\n" + top +
           "\n[data]\nfile = 'paid.csv'\nbasis = 'incremental'\ngrain = 'year'\n"
           "premiums = 'premiums.csv'\nlag-grain = '" +
           lag_grain +
           "'\n[simulation]\nreplicates = 100\n[defaults]\nweights = 'main'\n"
           "range = { cv = 0.1 }\nmethods.main = " +
           method + "\n" + rest;
  }

  [[nodiscard]] std::string file(Month valuation, const std::string& top = "",
                                 const std::string& rest = "") const {
    return scratch.file("review.toml", text(valuation, top, rest));
  }

  /// Each follows the one before, by way of its JSON.
  BookReview run(Month valuation, std::string top = "", const std::string& rest = "") {
    if (!results.empty()) top += "\nlast-review = 'last.json'";
    std::ignore = scratch.file("last.json", results);
    BookReview result = review(read_review_file(file(valuation, top, rest)));
    std::ostringstream json;
    json << to_json(result);
    results = json.str();
    return result;
  }

  Scratch scratch;
  std::string lag_grain = "year";
  std::string method = "{ method = 'chain-ladder' }";
  std::string results;
};

double ultimate_of(const BookReview& result, int year) {
  return result.lines[0].selected.origins.at(year - 2019).ultimate.value();
}

double gap_in(const Movement& row) {
  return row.opening - row.paid + row.actual_against_expected + row.changed_assumptions +
         row.new_exposure - row.closing;
}

constexpr const char* hold_factors = "hold = 'factors'\n";
constexpr const char* hold_ultimates = "hold = 'ultimates'\n";
constexpr Month year_end(2024, 12);

Remarks after_hold(SteadyBook&& book, const std::string& rest) {
  book.run(year_end);
  return all_remarks(book.run(year_end + 3, "", rest));
}

Remarks of_next(const std::string& rest, const std::string& top = "") {
  const SteadyBook book;
  return next_review(book.file(Month(2025, 9), top, rest)).remarks;
}

Remarks on_plan_after(const std::function<void(ReviewPlan&)>& change, const std::string& top = "") {
  SteadyBook book;
  const SavedReview last = book.run(Month(2025, 3), top).saved;
  ReviewFile file = read_review_file(book.file(Month(2025, 6)));
  file.plan.last = last;
  change(file.plan);
  return all_remarks(review(file));
}

const Raisers raisers{
    {Code::not_held,
     [] {
       return on_plan_after([](ReviewPlan& plan) {
         plan.defaults.hold = Hold::factors;
         plan.last->lines[0].methods.clear();
       });
     }},
    {Code::held_at_selected_ratio,
     [] {
       return on_plan_after([](ReviewPlan& plan) {
         plan.defaults.hold = Hold::ultimates;
         plan.last->lines[0].origins.back().unexpired.reset();
       });
     }},
    {Code::true_up_not_separated,
     [] { return on_plan_after([](ReviewPlan& /*plan*/) {}, "data-to = 2025-02-28"); }},
    {Code::new_origin_on_hold, [] { return after_hold(SteadyBook(), hold_ultimates); }},
    {Code::held_ultimate_overtaken,
     [] { return after_hold(SteadyBook("2022-01-01,2025-02-10,50\n"), hold_ultimates); }},
    {Code::origin_after_data,
     [] { return all_remarks(SteadyBook().run(year_end + 1, "data-to = 2024-12-31")); }},
    {Code::overtaken_judgement, [] { return of_next("origins.2024.ultimate = 1180"); }},
    {Code::dated_judgement, [] { return of_next("origins.2025.ultimate = 2000"); }},
    {Code::idle_judgement, [] { return of_next("[accept]\nnew_line = 'Seen.'"); }},
    {Code::hold_at_year_end,
     [] {
       SteadyBook book;
       book.run(Month(2025, 6));
       book.run(Month(2025, 9), "", hold_factors);
       return next_review(book.scratch.path("review.toml")).remarks;
     }},
    {Code::next_review_not_ready, [] { return of_next(""); }},
    {Code::next_review_dates, [] { return of_next(""); }}};

}  // namespace

TEST_CASE("held factors move to today's ages, and do not drift", "[analysis]") {
  // A late payment would change today's factors, and so every later year.
  SteadyBook book("2020-01-01,2025-02-10,300\n");
  book.run(year_end);
  const std::string first = book.results;
  double reserve = 0;
  for (const int months : {3, 6, 9}) {
    const BookReview held = book.run(year_end + months, "", hold_factors);
    CHECK(std::abs(ultimate_of(held, 2024) - 1200) < in_tail);
    CHECK(std::abs(ultimate_of(held, 2025) - (100 * months)) < in_tail);
    reserve = held.total.reserve;
  }
  book.results = first;
  CHECK(book.run(year_end + 9, "", hold_factors).total.reserve == close_to(reserve));
  CHECK(ultimate_of(book.run(year_end + 9), 2024) > 1250);
  CHECK_REFUSED(InputError, SteadyBook().run(year_end, "", hold_factors), "last-review");
}

TEST_CASE("a held tail stays, unless it was spread", "[analysis]") {
  SteadyBook book;
  book.lag_grain = GENERATE("year", "quarter");
  book.method = "{ method = 'chain-ladder', tail = 1.03 }";
  book.run(year_end);
  book.method = "{ method = 'chain-ladder' }";
  for (const int months : {3, 6}) {
    const BookReview held = book.run(year_end + months, "", hold_factors);
    CHECK(ultimate_of(held, 2019) == within(1236, in_tail));
    CHECK(ultimate_of(held, 2020) == within(1236, 2 * in_tail));  // 0.0016 was unpaid.
  }
  if (book.lag_grain == "year") return;

  book.results.clear();
  book.method = "{ method = 'chain-ladder', tail = 1.03, tail-spread = 2 }";
  book.run(year_end);
  CHECK(ultimate_of(book.run(year_end + 3, "", hold_factors), 2019) > 1201);
  CHECK(ultimate_of(book.run(year_end + 6, "", hold_factors), 2019) == within(1200, in_tail));
}

TEST_CASE("Cape Cod finds its loss ratio on the held pattern", "[analysis]") {
  SteadyBook book("2020-01-01,2025-02-10,300\n");
  book.method = "{ method = 'cape-cod' }";
  book.run(year_end);
  double used = 0;
  for (int year = 2019; year <= 2025; ++year) used += developed(age_at(year, year_end + 3));
  const double prior = 1200 + (300 / used);
  const double expected = (1200 * developed(15)) + ((1 - developed(15)) * prior);
  CHECK(std::abs(ultimate_of(book.run(year_end + 3, "", hold_factors), 2024) - expected) < in_tail);
}

TEST_CASE("a hold changes no assumption, whatever the method", "[analysis]") {
  for (const char* method : {"mack", "cape-cod", "clark"}) {
    SteadyBook book("2022-01-01,2023-05-10,90\n2024-01-01,2025-02-10,30\n");
    book.lag_grain = "quarter";
    book.method = std::string("{ method = '") + method + "' }";
    book.run(year_end);
    for (const char* hold : {hold_factors, hold_factors, hold_ultimates}) {
      const Month next =
          *read_saved_review(book.scratch.file("x.json", book.results)).valuation + 3;
      const Movement movement = book.run(next, "", hold).movement.back();
      INFO(method << ", " << hold);
      CHECK(std::abs(movement.changed_assumptions) < 1e-6);
      CHECK(std::abs(gap_in(movement)) < 1e-6);
    }
  }
}

TEST_CASE("held ultimates take new exposure at the expected loss ratio", "[analysis]") {
  SteadyBook book("2025-01-01,2025-02-10,500\n2024-01-01,2025-05-10,10\n");
  book.method = "{ method = 'bf', loss-ratio = 0.6 }";
  const BookReview storm = book.run(Month(2025, 3));
  CHECK(std::abs(ultimate_of(storm, 2025) - 800) < in_tail);
  for (const int quarters : {1, 2, 3}) {
    const BookReview held = book.run(Month(2025, 3) + (3 * quarters), "", hold_ultimates);
    CHECK(ultimate_of(held, 2024) == close_to(ultimate_of(storm, 2024)));
    CHECK(ultimate_of(held, 2025) == close_to(ultimate_of(storm, 2025) + (300 * quarters)));
    CHECK(held.movement.back().new_exposure == close_to(300));
    CHECK(std::abs(held.movement.back().actual_against_expected) < 1e-9);
    CHECK(std::abs(held.movement.back().changed_assumptions) < 1e-9);
  }
  const BookReview later = book.run(Month(2026, 3), "", hold_ultimates);
  CHECK(ultimate_of(later, 2026) == close_to((ultimate_of(storm, 2025) + 900) / 4));
}

TEST_CASE("February's storm is no part of the next quarter's new exposure", "[analysis]") {
  const auto second_quarter = [](const std::string& first, const std::string& second) {
    SteadyBook book("2025-01-01,2025-02-10,500\n");
    book.lag_grain = "quarter";
    if (first.empty()) book.method = "{ method = 'bf', loss-ratio = 0.6 }";
    book.run(Month(2025, 3), "", first);
    return book.run(Month(2025, 6), "", second).lines[0].movement.at(6);
  };
  const auto check = [](const Movement& row, double new_exposure, double changed) {
    CHECK(row.new_exposure == within(new_exposure, in_tail));
    CHECK(row.changed_assumptions == within(changed, in_tail));
    CHECK(row.actual_against_expected == within(0, in_tail));
    CHECK(gap_in(row) == within(0, 1e-9));
  };
  check(second_quarter("", ""), 300, 0);
  check(second_quarter("", "origins.2025.ultimate = 1150"), 300, 50);
  // Beside chain ladder, which would repeat the storm.
  check(second_quarter("origins.2025.ultimate = 800", "origins.2025.ultimate = 1100"), 300, 0);
  check(second_quarter("origins.2025.loss-ratio = 0.6", "origins.2025.loss-ratio = 0.7"), 300, 100);
}

TEST_CASE("the whole effect of a figure set for an unfinished origin is its row", "[analysis]") {
  SteadyBook book("2025-01-01,2025-02-10,500\n2025-01-01,2025-04-10,40\n");
  book.lag_grain = "quarter";
  book.method = "{ method = 'bf', loss-ratio = 0.6 }";
  for (const int early : {0, 1}) {
    const auto run = [&](int month, const std::string& set) {
      return book.run(Month(2025, month), "data-to = " + date_of(Month(2025, month - early)), set);
    };
    book.results.clear();
    run(3, "");
    const std::string last = book.results;
    const BookReview plain = run(6, "");
    for (const std::string set : {"loss-ratio = 1.25", "ultimate = 1300", "ibnr = 700"}) {
      book.results = last;
      const BookReview judged = run(6, "origins.2025." + set);
      const Movement& row = judged.movement.back();
      REQUIRE(judged.changes.size() == 1);
      const double effect = ultimate_of(judged, 2025) - ultimate_of(plain, 2025);
      CHECK(judged.changes[0].amount == close_to(effect, 1e-9));
      CHECK(row.new_exposure == within(300, in_tail));
      CHECK(row.actual_against_expected == within(40, in_tail));
      CHECK(judged.change_in_cost == within(40 + effect, in_tail));
      CHECK(gap_in(row) == within(0, 1e-9));
    }
  }
}

TEST_CASE("new exposure is at today's prior, and grows with an earned premium", "[analysis]") {
  SteadyBook book;
  const auto run = [&](int month, const std::string& ratio, int premium) {
    std::string rows = "origin,premium\n2025," + std::to_string(premium) + "\n";
    for (int year = 2019; year < 2025; ++year) rows += std::to_string(year) + ",2000\n";
    std::ignore = book.scratch.file("premiums.csv", rows);
    book.method = "{ method = 'bf', loss-ratio = " + ratio + " }";
    return book.run(Month(2025, month), "", "premium-is = 'earned'");
  };
  run(3, "0.6", 500);
  CHECK(run(6, "0.7", 1200).movement.back().new_exposure == close_to(0.7 * 700));
}

TEST_CASE("a hold follows a change of units, and not of origins", "[analysis]") {
  for (const char* hold : {hold_factors, hold_ultimates}) {
    SteadyBook book("2025-01-01,2025-02-10,500\n");
    book.method = "{ method = 'clark' }";
    const SavedReview last = book.run(Month(2025, 3)).saved;
    const double reserve = book.run(Month(2025, 6), "", hold).total.reserve;
    ReviewFile file = read_review_file(book.scratch.path("review.toml"));
    file.plan.last->lines[0] = detail::in_units(last.lines[0], 1000);
    const BookReview held = review(file);
    CHECK(all_remarks(held).has(Code::changed_units));
    CHECK(held.total.reserve == close_to(reserve, 1e-9));
    CHECK(held.movement.back().changed_assumptions ==
          close_to(-0.999 * held.movement.back().opening, 1e-9));

    file.plan.last->lines[0].origin_months = 24;
    CHECK(review_data(file.book, file.plan).lines[0].remarks.has(Code::not_held));
  }
}

TEST_CASE("a lag that an early close has moved is refused with the one to write", "[analysis]") {
  SteadyBook book;
  book.lag_grain = "quarter";
  const auto run = [&](const std::string& lag) {
    book.method = "{ method = 'chain-ladder', exclude-ratio = ['2021:" + lag + "'] }";
    return book.run(Month(2025, 12), "data-to = 2025-11-30");
  };
  CHECK_REFUSED(InputError, run("12"), "count back from the end of the data, 2025-11");
  CHECK_REFUSED(InputError, run("12"), "The nearest is '11'");
  CHECK(run("11").total.reserve == within(true_reserve(Month(2025, 12)), in_tail));
}

TEST_CASE("the elapsed part is paid as late as the manual says", "[analysis]") {
  // Delays are exponential and average a year, so that is how long any unpaid claim has to wait.
  const auto paid_by = [](double years) {
    const double passed = std::min(years, 1.0);
    return passed - (std::exp(passed - years) - std::exp(-years));
  };
  SteadyBook book;
  std::string rows = "accident_date,payment_date,paid\n";
  for (int year = 2016; year <= 2025; ++year) {
    for (int age = 1; age <= age_at(year, Month(2025, 3)); ++age) {
      const double paid = 1e6 * (paid_by(age / 12.0) - paid_by((age - 1) / 12.0));
      rows += detail::text(year, "-01-01,", date_of(Month(year, age)), ",", paid, "\n");
    }
  }
  std::ignore = book.scratch.file("paid.csv", rows);
  book.lag_grain = "quarter";
  const SavedReview::Origin origin = book.run(Month(2025, 3)).saved.lines[0].origins.back();
  double months = 0;
  for (std::size_t k = 0; k < origin.payments.size(); ++k)
    months += 3 * (static_cast<double>(k) + 0.5) * origin.payments[k];
  CHECK(months / (origin.ultimate - origin.paid) == within(12 + 3.5, 0.1));
}

TEST_CASE("factors are held from results that have no patterns", "[analysis]") {
  ReviewFile file = read_review_file(RUNOFF_SOURCE_DIR "/tests/released/files/review_a852728.toml");
  file.plan.last = read_saved_review(
      std::filesystem::path(RUNOFF_SOURCE_DIR "/tests/released/files/review_a852728.json"));
  file.plan.defaults.hold = Hold::factors;
  file.plan.replicates = 100;
  const BookReview held = review(file);
  const MethodResult& method = held.lines[0].methods[0];
  REQUIRE(method.held);
  // A year on, the latest origin is as old as the latest was then.
  const auto to_ultimate = [](const SavedReview::Line& line) {
    return line.methods[0].ultimates.back() / line.origins.back().paid;
  };
  CHECK(to_ultimate(held.saved.lines[0]) == close_to(to_ultimate(file.plan.last->lines[0])));
}

TEST_CASE("an early close projects payments and exposure to the valuation", "[analysis]") {
  for (const char* lag_grain : {"year", "quarter"}) {
    for (const auto& [valuation, months] : {std::pair{Month(2025, 3), 1},
                                            {Month(2025, 12), 2},
                                            {Month(2025, 9), 4},
                                            {Month(2026, 1), 2}}) {
      SteadyBook book;
      book.lag_grain = lag_grain;
      const BookReview early = book.run(valuation, "data-to = " + date_of(valuation - months));
      INFO(lag_grain << ", " << to_string(valuation));
      CHECK(early.valuation == valuation);
      CHECK(std::abs(early.total.reserve - true_reserve(valuation)) < in_tail);
      CHECK(early.risk.range.mean() == close_to(early.total.reserve));
      CHECK(early.risk.present_value == close_to(early.total.reserve));
    }
  }
  CHECK_REFUSED(InputError, SteadyBook().run(year_end, "data-to = 2024-11-15"), "end of a month");
  CHECK_REFUSED(InputError, SteadyBook().run(year_end, "data-to = 2025-01-31"),
                "after the valuation");
}

TEST_CASE("the next review trues up an early close", "[analysis]") {
  SteadyBook book("2024-01-01,2025-06-10,40\n");
  book.lag_grain = "quarter";
  double opening = book.run(Month(2025, 6), "data-to = 2025-05-31").total.reserve;
  for (const auto& [month, top] : {std::pair{9, "data-to = 2025-08-31"}, {12, ""}}) {
    const BookReview next = book.run(Month(2025, month), top, hold_ultimates);
    const Movement& movement = next.movement.back();
    CHECK(movement.opening == close_to(opening));
    CHECK(movement.closing == close_to(next.total.reserve));
    CHECK(std::abs(movement.new_exposure - 300) < in_tail);
    // The late payment then sways the pattern, so the next projection is not exact.
    if (month == 9) CHECK(std::abs(movement.true_up - 40) < in_tail);
    for (const Movement& row : next.lines[0].movement) CHECK(std::abs(gap_in(row)) < 1e-6);
    opening = next.total.reserve;
  }
}

TEST_CASE("next quarter's file differs only in its dates and last review", "[analysis]") {
  SteadyBook book;
  const std::string path = book.file(Month(2025, 6), "data_to = '2025-05'  # Early.", "# End");
  CHECK(next_review(path).text ==
        book.text(Month(2025, 9), "data_to = '2025-08'  # Early.\nlast-review = \"review.json\"",
                  "# End"));
  CHECK_REFUSED(OptionError, next_review(path, {.target = path}), "there already");

  const std::string elsewhere = next_review(path, {.target = book.scratch.path("q3/r.toml")}).text;
  CHECK(elsewhere.find("file = \"../paid.csv\"") != std::string::npos);

  book.run(Month(2024, 12));
  book.run(Month(2025, 6));
  CHECK(next_review(path).text.find("valuation = 2025-12-31") != std::string::npos);
}

TEST_CASE("next quarter's file lists only the judgement that is stale", "[analysis]") {
  // 2024 has paid 1,172 by September and 1,187 by December.
  CHECK_FALSE(of_next("origins.2024.ultimate = 1190").has(Code::overtaken_judgement));
  CHECK_FALSE(of_next("origins.2024.ultimate = 1190").has(Code::dated_judgement));
  CHECK(of_next("origins.2024.ibnr = 30").has(Code::dated_judgement));

  SteadyBook book("2019-01-01,2020-11-10,90\n2024-01-01,2025-11-10,90\n");
  book.lag_grain = "quarter";
  const auto has_idle = [&](const std::string& origin) {
    book.method =
        "{ method = 'chain-ladder', latest-diagonals = 8, exclude-ratio = ['" + origin + ":21'] }";
    return next_review(book.file(Month(2025, 12))).remarks.has(Code::idle_judgement);
  };
  CHECK(has_idle("2019"));
  CHECK_FALSE(has_idle("2024"));
}

}  // namespace review_routine

#include <runoff/analysis/methods.hpp>
#include <runoff/analysis/selection_sheet.hpp>

#include "support/checks.hpp"

namespace selection_sheets {
namespace {

/// Chain ladder gives 250, 250 and 600 on paid, and 300, 300 and 450 on incurred.
Experience three_years() {
  const Triangle<Cumulative> paid{{100, 200, 250}, {100, 200}, {240}};
  const Triangle<Cumulative> incurred{{200, 300, 300}, {200, 300}, {300}};
  return Experience(paid, {.values = {400, 500, 800}}).with(Measure::incurred, incurred);
}

ReviewPlan two_ladders() {
  return {.defaults = {.methods = {{"paid", AnyEstimator(ChainLadder{})},
                                   {"incurred", AnyEstimator(ChainLadder{}), Measure::incurred}},
                       .selections = {{.weights = {{"paid", 0.2}, {"incurred", 0.8}}}},
                       .range = {.cv = 0.1}},
          .replicates = 100};
}

QuickReview quickly(const Book& book, const ReviewPlan& plan) {
  ReviewStore store;
  return quick_review(store, book, plan);
}

/// Two years, valued so many months into the second. Each year's premium is 1200.
Book dated_book(int months) {
  Labels labels{.origins = {"2024", "2025"},
                .lags = {std::to_string(months), std::to_string(months + 12)}};
  labels.timeline =
      Timeline{.origin_starts = {Month{2024, 1}, Month{2025, 1}}, .first_age = months};
  const Triangle<Cumulative> paid(Axes(labels, {2, 1}),
                                  [](Index /*origin*/, Index lag) { return lag == 0 ? 100 : 600; });
  return Book({{"motor", Experience(paid, {.values = {1200, 1200}})}});
}

}  // namespace

TEST_CASE("a selection sheet sets each ultimate against paid, incurred and premium", "[analysis]") {
  const QuickReview quick = quickly(Book({{"motor", three_years()}}), two_ladders());
  const SelectionSheet sheet = selection_sheet(quick.at("motor"));
  const SelectionRow& latest = sheet.origins.at(2);
  CHECK(latest.paid.loss_ratio.value() == close_to(0.3));
  CHECK(latest.incurred.reserve.value() == close_to(60));
  CHECK(latest.methods[0].ibnr.value() == close_to(300));
  CHECK(latest.methods[1].reserve.value() == close_to(210));
  CHECK(latest.selected.ultimate.value() == close_to(480));
  CHECK(sheet.total.methods[0].loss_ratio.value() == close_to(1100.0 / 1700));
  CHECK(sheet.total.selected.reserve.value() == close_to(1060 - 690));
}

TEST_CASE("a selection sheet is at the end of the data in an early close", "[analysis]") {
  ReviewPlan plan{.defaults = {.methods = {{"paid", AnyEstimator(ChainLadder{})}}}};
  plan.valuation = Month{2025, 9};
  const SelectionRow latest = selection_sheet(quickly(dated_book(6), plan).lines[0]).origins.at(1);
  CHECK(latest.premium.value() == close_to(600));
  CHECK(latest.selected.ultimate.value() == close_to(latest.methods[0].ultimate.value()));
}

TEST_CASE("the last review's ultimates stand beside today's origins", "[analysis]") {
  ReviewPlan plan = two_ladders();
  const Book today({{"motor", three_years()}});
  CHECK_FALSE(last_ultimates(review(today, plan).lines[0]));
  // A year before, paid gave 200 and 200, and incurred 300 and 300.
  plan.last = review(Book({{"motor", cut_back(three_years(), 1)}}), plan).saved;
  const LastUltimates last = last_ultimates(review(today, plan).lines[0]).value();
  CHECK(last.origins.at(1).figures.ultimate.value() == close_to(280));
  CHECK(last.origins.at(1).figures.reserve.value() == close_to(180));
  CHECK(last.origins.at(1).revision.value() == close_to(290 - 280));
  CHECK_FALSE(last.origins.at(2).figures.ultimate);
  CHECK(last.total.revision.value() == close_to(20));
}

TEST_CASE("the data that a method lacks are named", "[analysis]") {
  const auto lacking = [](const char* method, const Experience& data) {
    return data_lacking(find_method(standard_catalogue(), method), data);
  };
  using Words = std::vector<std::string>;
  CHECK(lacking("munich", three_years()).empty());
  CHECK(lacking("munich", three_years().paid()) == Words{"incurred"});
  CHECK(lacking("cape-cod", three_years().paid()) == Words{"premiums"});
}

TEST_CASE("one line's replay is its part of the book's", "[analysis]") {
  const Book book({{"home", three_years()}, {"motor", three_years()}});
  ReviewPlan plan = two_ladders();
  plan.lines["motor"].selections = {{.weights = {{"paid", 1}}}};
  const Replay own = replay_line(quickly(book, plan), "motor", 1);
  REQUIRE(own.lines.size() == 1);
  // The 100 that was paid then doubles, and takes today's last factor of 1.25.
  CHECK(own.lines[0].methods.back().reserve == close_to(150));
  CHECK(own.lines[0].methods.back().miss ==
        close_to(replay_review(book, plan, 1).lines[1].methods.back().miss));
  CHECK_THROWS_AS(replay_line(quickly(book, plan), "motor", 0), OptionError);
}

}  // namespace selection_sheets

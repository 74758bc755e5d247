#include <runoff/core/book.hpp>
#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/collective.hpp>
#include <runoff/io/table.hpp>

#include "support/checks.hpp"

namespace {

Triangle<Cumulative> half_years(double unit, Index origins = 4) {
  std::vector<Triangle<Cumulative>::Row> rows(origins);
  for (Index i = 0; i < origins; ++i) {
    for (Index j = 0; j < origins - i; ++j) rows[i].emplace_back(unit * static_cast<double>(j + 1));
  }
  const Timeline halves{.origin_months = 6, .lag_months = 6, .first_age = 6};
  return from_rows<Cumulative>(rows, dated_labels(Month(2024, 1) - (6 * static_cast<int>(origins)),
                                                  origins, origins, halves));
}

struct ByCaseReserves {
  [[nodiscard]] static Forecast<> fit(const Experience& experience) {
    const auto open = experience.case_reserves();
    return {on_basis<Cumulative>(experience.to_forecast(Measure::paid)),
            [&](Index i, Index j) { return j == 4 ? open.at(i, open.latest_lag(i)) : 0; }, 1};
  }
};

static_assert(ExperienceEstimator<ByCaseReserves> && ExperienceEstimator<Collective<Glm, Glm>>);
static_assert(!ExperienceEstimator<Mack>);

}  // namespace

TEST_CASE("any two of paid, incurred and case reserves give the third", "[core]") {
  const Experience one({.paid = half_years(1),
                        .incurred = half_years(3),
                        .reported = half_years(5),
                        .closed = incremental(half_years(4))});
  CHECK(one.case_reserves() == half_years(2));
  CHECK(one.open() == half_years(1));
  CHECK(Experience({.incurred = half_years(3), .case_reserves = half_years(2)}).paid() ==
        half_years(1));
  CHECK(cut_back(one, 1).incurred().axes().measure() == Measure::incurred);
  CHECK_REFUSED(InputError, one.with(Measure::case_reserves, half_years(9)),
                "origin 2022H1, lag 6");
  CHECK_REFUSED(InputError, one.with(Measure::closed, half_years(1, 3)),
                "paid and closed do not line up");
  CHECK_REFUSED(OptionError, Experience(half_years(1)).reported(), "no reported triangle");
  CHECK_REFUSED(OptionError, Experience({.closed = half_years(1)}).open(), "Give `reported`");
}

TEST_CASE("a book is summed, regrained and fitted as a whole", "[core]") {
  const Book book(
      {{"old",
        Experience({.paid = half_years(1), .incurred = half_years(2), .premiums = {{1, 2, 3, 4}}})},
       {"new",
        Experience(
            {.paid = half_years(10, 2), .incurred = half_years(30, 2), .premiums = {{30, 40}}})}});
  const Experience sum = book.sum();
  CHECK(sum.paid().diagonal() == Triangle<Cumulative>::Row{4, 3, 22, 11});
  CHECK(sum.premiums().values == std::vector<double>{1, 2, 33, 44});
  const Experience yearly = regrain(sum, {.origin = Grain::year});
  CHECK(yearly.premiums().values == std::vector<double>{3, 77});
  CHECK(yearly.incurred() == regrain(book, {.origin = Grain::year}).sum().incurred());

  const auto own = total(fit_experience(ByCaseReserves{}, book.at("old").experience));
  CHECK(given(own.case_reserves) == 10);
  CHECK(given(own.ibnr) == 0);
  CHECK(given(summary(fit_portfolio(ChainLadder{}, book.with_measure(Measure::incurred)))
                  .total.case_reserves) == 70);
}

TEST_CASE("a wide table folds, and keeps its labels", "[core]") {
  Table table("origin", {"2024"});
  for (const char* lag : {"12", "24", "36"})
    table.add(lag, [](std::size_t /*row*/) { return 1000; }, NumberStyle::count);
  std::ostringstream out;
  write_text(out, table, 20);
  CHECK(out.str() ==
        "origin     12     24\n--------------------\n2024    1,000  1,000\n\norigin     "
        "36\n-------------\n2024    1,000\n");
}

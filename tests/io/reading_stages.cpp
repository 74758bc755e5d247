#include <runoff/io/detail/reading/axes/valuation.hpp>
#include <runoff/io/detail/reading/checks/checks.hpp>
#include <runoff/io/detail/reading/layouts/layouts.hpp>
#include <runoff/io/detail/reading/triangles/file_book.hpp>
#include <sstream>

#include "support/checks.hpp"

TEST_CASE("a layout that declines a table leaves it for the next", "[io]") {
  std::istringstream in("110,150,160\n115,170\n120\n");
  detail::TableReader table(in, {});
  CHECK_FALSE(detail::read_headed(table, {}, true));
  const auto store = detail::read_bare(table, {}, true).value_or(detail::CellStore{});
  CHECK(store.origins.labels().size() == 3);
  CHECK(store.cells.at(0).entry.value == 110);
}

TEST_CASE("any layout that fills a store gets axes, checks and triangles", "[io]") {
  detail::CellStore store;
  store.segments = {""};
  detail::PeriodReader periods(std::nullopt, 1);
  const auto add = [&](std::string_view origin, std::string_view valuation, detail::Entry entry) {
    store.add(detail::series_of(0, Measure::paid), store.origins.add(origin, {}, periods).id,
              store.developments.add(valuation, {}, periods).id, entry, {});
  };
  using Kind = detail::Entry::Kind;
  add("2022", "2022-12-31", {Kind::number, 11});
  add("2021", "2022-12-31", {Kind::number, 15});
  add("2021", "2021-12-31", {Kind::dash});

  detail::FileGrid grid = detail::place_on_axes(store, {}, detail::CellBasis::cumulative);
  CHECK(grid.origins.labels == std::vector<std::string>{"2021", "2022"});
  CHECK(grid.lags.ages == std::vector{12, 24});

  detail::find_valuation(grid, {});
  CHECK(grid.ages == std::vector<Index>{2, 1});

  detail::check_grid(grid, {});
  CHECK(store.remarks.has(Code::dash_as_zero));

  const auto paid = detail::book_from(grid, {}, false)[0].experience.triangle(Measure::paid);
  CHECK(paid.at(0, 0) == 0);
  CHECK(paid.at(0, 1) == 15);
  CHECK(paid.at(1, 0) == 11);
}

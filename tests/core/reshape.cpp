#include "support/checks.hpp"

namespace {

Triangle<Incremental> half_years() {
  return from_rows<Incremental>(
      {{1, 2, 4}, {8, 16}, {32}},
      dated_labels({2022, 1}, 3, 3, {.origin_months = 6, .lag_months = 6, .first_age = 6}));
}

}  // namespace

TEST_CASE("a change of grain keeps the valuation", "[core]") {
  CHECK(regrain(half_years(), {.origin = Grain::year}) ==
        from_rows<Incremental>({{1, 30}, {32}}, dated_labels({2022, 1}, 2, 2, {.first_age = 6})));
  CHECK(regrain(half_years(), {.origin = Grain::year, .lag = Grain::half_year}).at(0, 1) == 10);
  const auto fiscal = regrain(half_years(), {.origin = Grain::year, .fiscal_start = 7});
  CHECK(fiscal.axes().origin_label(1) == "2022/23");
  CHECK(fiscal.at(1, 0) == 56);
  CHECK(contains(joined(fiscal.notes()), "2021/22 is incomplete"));
  CHECK_REFUSED(OptionError, regrain(half_years(), {.origin = Grain::quarter}), "only be merged");
  CHECK_REFUSED(OptionError, regrain(Triangle<Incremental>{{1, 2}, {3}}, {.origin = Grain::year}),
                "periods or dates");
}

TEST_CASE("a triangle is cut back to an earlier valuation", "[core]") {
  const auto earlier = as_at(half_years(), {2022, 12});
  CHECK(to_matrix(earlier, 0) == Matrix<>{{1, 2}, {8, 0}});
  CHECK(earlier.state(1, 1) == CellState::future);
  CHECK_REFUSED(OptionError, as_at(half_years(), {2022, 9}), "no diagonal at 2022-09");
  CHECK(cut_back(Triangle<Cumulative>{{1, 2}, {3, 4}}, 1) == Triangle<Cumulative>{{1, 2}, {3}});
}

TEST_CASE("triangles add, subtract and divide cell by cell", "[core]") {
  const Triangle<Cumulative> incurred{{10, 12}, {9}};
  CHECK(incurred - Triangle<Cumulative>{{unknown, 2}, {4}} ==
        Triangle<Cumulative>{{unknown, 10}, {5}});
  CHECK(incurred / Triangle<Cumulative>{{0, 4}, {3}} == Triangle<Average>{{unknown, 3}, {3}});
  CHECK_REFUSED(InputError, (incurred + Triangle<Cumulative>{{1, 2}, {3, 4}}), "origin 2, lag 2");
  CHECK_REFUSED(InputError, incurred + cumulative(half_years()), "origin '1'");
}

#include <runoff/accounts/solvency_triangles.hpp>

#include "support/checks.hpp"

// The layout of S.19.01.
namespace solvency_layout {
namespace {

using Cells = std::vector<std::optional<double>>;

/// Origin i pays 100 + i in every period.
Triangle<Cumulative> steady(Month first, Index origins, int months) {
  std::vector<Index> ages;
  for (Index age = origins; age > 0; --age) ages.push_back(age);
  const Timeline time{.origin_months = months, .lag_months = months, .first_age = months};
  return {Axes(dated_labels(first, origins, origins, time), ages),
          [](Index i, Index j) { return static_cast<double>((100 + i) * (j + 1)); }};
}

Cells last_cells(const SolvencyTriangle::Row& row, Index count) {
  return {row.cells.end() - count, row.cells.end()};
}

TEST_CASE("the template's triangles have its codes", "[accounts][solvency]") {
  const auto codes = [](const SolvencyPart& part) {
    const SolvencyTriangle laid = solvency_triangle(steady({2005, 1}, 20, 12), part);
    const auto& columns = laid.columns;
    return detail::text(columns[0].table, " ", columns[0].code, " ", columns.back().table, " ",
                        columns.back().code, " ", laid.rows[0].code, " ", laid.rows[1].code, " ",
                        laid.rows.back().code);
  };
  using enum SolvencyAmount;
  using enum SolvencySide;
  CHECK(codes({paid}) == "S.19.01.01.01 C0010 S.19.01.01.02 C0180 R0100 R0110 R0260");
  CHECK(codes({best_estimate}) == "S.19.01.01.03 C0200 S.19.01.01.04 C0360 R0100 R0110 R0260");
  CHECK(codes({rbns}) == "S.19.01.01.05 C0400 S.19.01.01.06 C0560 R0100 R0110 R0260");
  CHECK(codes({paid, ceded}) == "S.19.01.01.07 C0600 S.19.01.01.08 C0770 R0300 R0310 R0460");
  CHECK(codes({rbns, net}) == "S.19.01.01.17 C1600 S.19.01.01.18 C1760 R0500 R0510 R0660");
  CHECK(codes({paid, gross, true}) == "S.19.01.21.01 C0010 S.19.01.21.02 C0180 R0100 R0160 R0260");
  CHECK_THROWS_AS(codes({rbns, gross, true}), OptionError);
}

TEST_CASE("the prior row has the latest diagonal of older years", "[accounts][solvency]") {
  const Triangle<Cumulative> twelve = steady({2013, 1}, 12, 12);
  const SolvencyTriangle paid = solvency_triangle(twelve, {.is_public = true});
  CHECK(paid.columns[10].heading == "10 & +");
  CHECK(last_cells(paid.rows[0], 4) == Cells{unknown, 201, 201, 201});
  CHECK(paid.rows[1].year == "2015");
  CHECK(last_cells(paid.rows[1], 4) == Cells{102, unknown, 102, 1020});
  // 100 + ... + 111, and 201 + 10 x 102 + 9 x 103 + ... + 111.
  CHECK(last_cells(paid.rows.back(), 2) == Cells{1266, 5976});

  const SolvencyPart estimates{.amount = SolvencyAmount::best_estimate, .is_public = true};
  const SolvencyTriangle held = solvency_triangle(twelve, estimates, Cells(12, 7));
  CHECK(last_cells(held.rows[0], 2) == Cells{(12 * 100) + (11 * 101), 14});
  CHECK(held.rows.back().cells.back() == 84);
  CHECK_FALSE(solvency_triangle(twelve, estimates).rows.back().cells.back());
}

TEST_CASE("quarters add up to years that end at the valuation", "[accounts][solvency]") {
  const Triangle<Cumulative> quarters = steady({2022, 1}, 10, 3);
  const auto histories = origin_histories(quarters);
  const Triangle<Cumulative> years = yearly_triangle(histories, {2024, 6});
  CHECK(years.at(0, 0) == 200 + 101);
  CHECK(years == regrain(quarters, {Grain::year}));
  CHECK(solvency_triangle(years, {}).columns[1].heading == "18 months");
  CHECK(yearly_triangle(histories, {2024, 6}, 7).axes().origin_label(2) == "2023/24");
  CHECK_FALSE(yearly_triangle(histories, {2024, 5}).observed(0, 0));
  CHECK_THROWS_AS(solvency_triangle(quarters, {}), OptionError);
}

}  // namespace
}  // namespace solvency_layout

#include "support/checks.hpp"
#include "support/files.hpp"

// Made-up cases for the faults that users of reserving software report most, with Mack's figures
// worked out independently to six decimals.

namespace {

template <AdditiveBasis Basis = Cumulative>
Triangle<Basis> awkward(const std::string& name) {
  return read_triangle<Basis>(input_file(name));
}

Summary<> check_mack(const Triangle<Cumulative>& paid, double reserve, std::optional<double> se) {
  auto result = summary(Mack{}.fit(paid));
  CHECK(result.total.reserve == within(reserve, 1e-6));
  CHECK(result.total.se.value_or(-1) == within(se.value_or(-1), 1e-6));
  return result;
}

}  // namespace

TEST_CASE("files as spreadsheets save them give the clean result", "[published]") {
  const auto notes = [](const std::string& name) {
    return joined(check_mack(awkward(name), 1179.691618, 135.755960).notes);
  };
  CHECK_FALSE(contains(notes("clean.csv"), "Skipped"));
  CHECK(contains(notes("excel_polish.csv"), "Skipped line 1"));
  CHECK(contains(notes("excel_polish.csv"), "Skipped line 8"));
  CHECK(contains(joined(read_triangle<Cumulative>(input_file("excel_polish.csv"),
                                                  {.dialect = {.code_page = 1250}})
                            .notes()),
                 "Ogółem"));
  CHECK(contains(notes("calendar_columns.csv"), "'Total'"));
  CHECK(contains(notes("future_as_zero.csv"), "read as the future"));
  notes("long_midyear.txt");
  const Axes midyear = awkward("long_midyear.txt").axes();
  CHECK(midyear.labels().lags == std::vector<std::string>{"6", "18", "30", "42"});
  CHECK(midyear.valuation() == Month(2024, 6));
}

TEST_CASE("transactions fill their empty years and lags with zeros", "[published]") {
  CHECK(cumulative(awkward<Incremental>("transactions.csv")) ==
        from_rows<Cumulative>({{50, 50, 55}, {0, 0}, {60}}, dated_labels({2021, 1}, 3, 3)));
}

TEST_CASE("odd shapes, zeros and gaps give their reserves", "[published]") {
  CHECK(contains(joined(check_mack(awkward("quarterly_on_annual.csv"), 110, {}).notes),
                 "too few link ratios"));
  const auto equal = check_mack(awkward("equal_age.csv"), 208.960447, 21.253682);
  CHECK(equal.origins[3].reserve == equal.origins[4].reserve);
  CHECK(given(equal.origins[3].se) == given(equal.origins[4].se));
  CHECK(contains(joined(check_mack(awkward("zero_first.csv"), 69.82, 27.807987).notes),
                 "count in the factor, but not in sigma"));
  CHECK(Mack{}.fit(awkward("zero_first.csv")).factors()[0] == close_to(3.5));
  check_mack(awkward("zero_sigma.csv"), 73.043478, 9.148255);
  check_mack(awkward("missing_corner.csv"), 104.951446, {});
  const auto factors = Mack{}.fit(awkward("missing_corner.csv")).factors();
  for (std::size_t j = 0; j < 3; ++j)
    CHECK(factors[j] == within(std::array{1.45, 1.079545, 1.030303}.at(j), 1e-6));
}

TEST_CASE("negative increments are fitted or refused by name", "[published]") {
  const auto recovery = awkward<Incremental>("negative_increment.csv");
  CHECK(total(Mack{}.fit(recovery)).reserve == within(109.823098, 1e-6));
  CHECK(total(Glm{OverdispersedPoisson{}}.fit(recovery)).reserve == within(109.823098, 1e-6));
  CHECK_REFUSED(FitError, Glm{Gamma{}}.fit(recovery), "origin 1, lag 3 is -5");
  CHECK_REFUSED(FitError, LogNormal{}.fit(recovery), "origin 1, lag 3 is -5");

  const auto column = awkward<Incremental>("negative_column.csv");
  CHECK(total(Mack{}.fit(column)).reserve == within(88.420776, 1e-6));
  CHECK_REFUSED(FitError, Glm{OverdispersedPoisson{}}.fit(column), "lag 3");
}

TEST_CASE("an unstable bootstrap ends and counts its degenerate draws", "[published]") {
  const auto draws =
      simulate(Glm{OverdispersedPoisson{}}.fit(awkward<Incremental>("unstable_bootstrap.csv")));
  CHECK(draws.replicates() == 10'000);
  // In NumPy, 32.27% of four million pseudo-triangles have a denominator at or under 5% of its
  // expected value. The failures before n successes are negative binomial; four deviations are
  // allowed.
  const double chance = 0.3227;
  CHECK(static_cast<double>(draws.degenerate()) ==
        within(10'000 * chance / (1 - chance), 4 * std::sqrt(10'000 * chance) / (1 - chance)));
  CHECK(contains(joined(draws.notes()), std::to_string(draws.degenerate()) + " of " +
                                            std::to_string(10'000 + draws.degenerate()) +
                                            " draws were degenerate"));
  CHECK(contains(joined(draws.notes()), "drawn again"));
}

TEST_CASE("Wüthrich and Merz's figures", "[published][reference]") {
  const auto paid =
      read_triangle<Incremental>(reference_file("triangles/wuthrich_merz_incremental.csv"));
  const auto priors = read_origin_values(reference_file("triangles/wuthrich_merz_priors.csv"));
  // The book works from unrounded amounts.
  CHECK(total(ChainLadder{}.fit(paid)).reserve == within(6'047'059, 10));
  CHECK(total(BornhuetterFerguson{{.priors = priors}}.fit(paid)).reserve == within(7'356'578, 10));
  CHECK(given(total(Mack{}.fit(paid)).se) == within(462'960, 10));
  CHECK(given(total(Glm{OverdispersedPoisson{}}.fit(paid)).se) == within(429'891, 10));
}

#include "support/checks.hpp"

static_assert(Estimator<Mack, Triangle<Cumulative>> &&
              Estimator<Mack, Triangle<Incremental, float>>);
static_assert(!Estimator<Mack, Triangle<Average>>);
static_assert(StochasticEstimator<Glm, Triangle<Average>>);
static_assert(!StochasticEstimator<ChainLadder, Triangle<Cumulative>>);

template <class T>
concept Accumulates = requires(const T& triangle) { cumulative(triangle); };
static_assert(Accumulates<Triangle<Incremental>> && !Accumulates<Triangle<Average>>);

TEST_CASE("a triangle and weights can be read after they are moved from", "[core]") {
  Triangle<Incremental> paid{{1, 2, 3, 4, 5, 6}, {1, 2, 3, 4, 5}, {1, 2, 3, 4},
                             {1, 2, 3},          {1, 2},          {7}};
  auto sum = Forecast<>(paid, [](Index /*origin*/, Index /*lag*/) { return 1.0; }).total_weights();
  const auto moved_sum = std::move(sum);
  const auto moved_paid = std::move(paid);  // NOLINT(performance-move-const-arg)
  CHECK(moved_sum.size() == 15);
  CHECK(moved_paid.origins() == 6);
  // NOLINTBEGIN(bugprone-use-after-move)
  CHECK(sum.begin() == sum.end());
  CHECK(paid.at(5, 0) == 7);
  // NOLINTEND(bugprone-use-after-move)
}

TEST_CASE("a cell is observed, unknown or future, and zero is a value", "[core]") {
  const Triangle<Cumulative> paid{{unknown, 0, 7}, {1, 2}, {3}};
  CHECK(paid.state(0, 0) == CellState::unknown);
  CHECK(paid.state(0, 1) == CellState::observed);
  CHECK(paid.state(1, 2) == CellState::future);
  CHECK(paid.diagonal() == Triangle<Cumulative>::Row{7, 2, 3});
  CHECK(paid.diagonal(-1) == Triangle<Cumulative>::Row{0, 1, unknown});
  CHECK_REFUSED(InputError, paid.at(2, 1), "no value");
  CHECK_FALSE(paid(9, 0));
}

TEST_CASE("any shape has its calendar periods", "[core]") {
  using Ages = std::vector<Index>;
  CHECK(Triangle<Cumulative>{{1, 2}, {1, 2}, {1, 2}, {1}}.axes().ages() == Ages{4, 3, 2, 1});
  CHECK(Triangle<Cumulative>{{1, 2, 3, 4, 5, 6}, {1, 2}}.axes().ages() == Ages{6, 2});
  CHECK(Triangle<Cumulative>{{1, 2, 3}, {1, 2}, {1}, {1}}.axes().ages() == Ages{3, 2, 1, 1});
  CHECK(Triangle<Cumulative>{{1, 2, 3}, {1, 2, 3}, {1, 2, 3}}.axes().ages() == Ages{5, 4, 3});
  CHECK(Triangle<Cumulative>{{1, 2, 3, 4}, {1, 2, 3}, {1, 2}}.axes().ages() == Ages{4, 3, 2});

  const Triangle<Cumulative> late{{1, 2, 3, 4}, {1, 2}, {1, 2}, {1}};
  CHECK(late.state(1, 2) == CellState::unknown);
  CHECK(contains(joined(summary(ChainLadder{}.fit(late)).notes),
                 "latest value is missing for origin 2"));
}

TEST_CASE("dated labels place cells in time", "[core]") {
  const auto paid = from_rows<Cumulative>({{1, 2, 3}, {1, 2}, {1}}, dated_labels({2022, 1}, 3, 3));
  CHECK(paid.axes().cell_name(1, 2) == "origin 2023, lag 36");
  CHECK(paid.axes().valuation() == Month(2024, 12));
  CHECK(paid.axes().calendar_label(1) == "2025");
  CHECK(paid.axes().calendar_index("2023") == -1);
}

TEST_CASE("lists, matrices and records give the same triangle", "[core]") {
  const Triangle<Incremental> listed{{5, 0, 2}, {6, 3}, {7}};
  CHECK(from_matrix<Incremental>(to_matrix(listed, std::nan(""))) == listed);
  CHECK(from_records<Incremental>(
            {{3, 1, 7}, {1, 3, 2}, {2, 2, 1}, {1, 1, 5}, {2, 1, 6}, {2, 2, 2}}) == listed);
  CHECK(from_records<Cumulative>({{1, 1, 5}, {1, 3, 7}, {2, 1, 6}, {2, 2, 9}, {3, 1, 7}}) ==
        Triangle<Cumulative>{{5, unknown, 7}, {6, 9}, {7}});
  CHECK_REFUSED(InputError, from_records<Cumulative>({{1, 1, 5}, {1, 1, 6}}), "origin 1, lag 1",
                "twice");
  CHECK_REFUSED(LimitError, from_records<Incremental>({{2020, 1, 5}, {2021, 1, 5}, {20220, 1, 6}}),
                "1200");
}

TEST_CASE("conversions keep what is known and no more", "[core]") {
  CHECK(cumulative(Triangle<Incremental>{{5, 1, 2}, {6, 3}, {7}}) ==
        Triangle<Cumulative>{{5, 6, 8}, {6, 9}, {7}});
  const auto steps = incremental(Triangle<Cumulative>{{5, unknown, 8, 9}, {6, 9, 9}, {7, 8}, {1}});
  CHECK(steps == Triangle<Incremental>{{5, unknown, unknown, 1}, {6, 3, 0}, {7, 1}, {1}});
  CHECK_FALSE(latest(steps, 0));
  CHECK(cumulative(steps).latest_lag(0) == 0);
}

TEST_CASE("a triangle refuses what is not a finite number", "[core]") {
  CHECK_REFUSED(InputError, (Triangle<Cumulative>{{1, HUGE_VAL}, {1}}), "origin 1, lag 2",
                "finite");
  CHECK_REFUSED(InputError, (Triangle<Cumulative>{{1, 2}, {std::nan("")}}), "origin 2, lag 1");
  CHECK_REFUSED(InputError, from_rows<Cumulative>({}), "no cells");
  CHECK_REFUSED(InputError, from_rows<Cumulative>({{1}, {1}}, {.origins = {"a", "a"}}), "twice");
  CHECK_REFUSED(FitError, summary(Mack{}.fit(Triangle<Cumulative>{{1, 1e300}, {1e300}})),
                "origin 2, lag 2");
}

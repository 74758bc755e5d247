#include <algorithm>

#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

/// Whole numbers of both signs, with zeros, in a shape and a grain that the seed picks.
Triangle<Incremental> untidy_triangle(std::uint64_t seed) {
  Stream stream(seed);
  const auto below = [&](int bound) {
    return static_cast<int>(stream() % static_cast<std::uint64_t>(bound));
  };
  const auto grain =
      std::array<std::array<int, 2>, 5>{{{12, 12}, {12, 3}, {3, 3}, {6, 6}, {3, 1}}}.at(below(5));
  const int step = grain[0] / grain[1];
  const int origins = 3 + below(6);
  const int youngest = 1 + below(step);
  const int lags = std::max(youngest + 1, youngest + (step * (origins - 1)) - below(2 * step));
  std::vector<Triangle<Incremental>::Row> rows(origins);
  for (int i = 0; i < origins; ++i) {
    for (int j = 0; j < std::min(lags, youngest + (step * (origins - 1 - i))); ++j) {
      rows[i].emplace_back(j == 0 ? 5000 + below(1000) : below(4) * (below(300) - 50));
    }
  }
  return from_rows<Incremental>(
      rows, dated_labels({2001 + below(20), 1}, origins, lags, {{}, grain[0], grain[1], grain[1]}));
}

template <AnyBasis Basis>
std::string written(const Triangle<Basis>& triangle, TriangleLayout layout) {
  std::ostringstream out;
  write_triangle(out, triangle, layout);
  return out.str();
}

std::string shuffled_rows(const std::string& csv, std::uint64_t seed) {
  std::vector<std::string> lines;
  std::istringstream in(csv);
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  std::shuffle(lines.begin() + 1, lines.end(), Stream(seed));
  return joined(lines);
}

}  // namespace

TEST_CASE("a triangle survives writing and reading, in any order of rows", "[io]") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const auto steps = untidy_triangle(seed) / 7;
    for (const auto layout : {TriangleLayout::wide, TriangleLayout::long_form}) {
      INFO(written(steps, layout));
      CHECK(parsed<Incremental>(shuffled_rows(written(steps, layout), seed)) == steps);
      CHECK(parsed<Cumulative>(shuffled_rows(written(cumulative(steps), layout), seed)) ==
            cumulative(steps));
    }
  }
}

TEST_CASE("conversions, scaling and changes of grain commute", "[io]") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    INFO(seed);
    const auto steps = untidy_triangle(seed);
    CHECK(incremental(cumulative(steps)) == steps);
    CHECK(cumulative(steps + steps * 2 - steps) == 2 * cumulative(steps));
    check_same(summary(Mack{}.fit(steps)), summary(Mack{}.fit(cumulative(steps) * 1024)), 1e-12,
               1024);
    CHECK(cut_back(cumulative(steps), 1) == cumulative(cut_back(steps, 1)));

    const auto yearly = regrain(steps, {.origin = Grain::year});
    CHECK(cumulative(yearly) == regrain(cumulative(steps), {.origin = Grain::year}));
    CHECK(to_matrix(yearly, 0).sum() == to_matrix(steps, 0).sum());
    CHECK(yearly.axes().valuation() == steps.axes().valuation());
  }
}

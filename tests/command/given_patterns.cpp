#include <cmath>

#include "support/command.hpp"

namespace given_patterns {
namespace {

std::string file(const std::string& name) { return input_argument("patterns/" + name + ".csv"); }

std::string ladder(const std::string& name = "cumulative_factors") {
  return "reserve" + file(name) + "--cumulative --method chain-ladder ";
}

double reserve_of(const std::string& arguments) {
  return figure(json_of(arguments), "/total/reserve");
}

}  // namespace

TEST_CASE("the command takes factors to ultimate, and an attached tail", "[command]") {
  const std::string renamed = ladder() + "--pattern" + file("cumulative_factors_renamed");
  CHECK(reserve_of(ladder() + "--strict --pattern" + file("cumulative_factors_cdf")) ==
        within(1682.65, 0.005));
  CHECK(contains(json_of(renamed).dump(), "--pattern-is to-ultimate"));
  CHECK(reserve_of(renamed + "--strict --pattern-is to-ultimate") == within(1682.65, 0.005));
  CHECK(reserve_of(ladder() + "--strict --tail 1.15 --tail-attach 48") == within(1969.54, 0.005));
}

TEST_CASE("the command reads a pattern between its ages", "[command]") {
  // The pattern is 1 - exp(-x / 15) at the average age x, to four decimals.
  double expected = (133 / (0.5 * -std::expm1(-3.0 / 15))) - 133;
  double age = 0;
  for (const double latest : {684, 784, 1143, 923, 942}) {
    age += 12;
    expected += latest / std::expm1(age / 15);
  }
  CHECK(reserve_of(ladder("pattern_between_ages") +
                   "--strict --accept unfinished_origin --pattern" +
                   file("pattern_between_ages_pattern")) == close_to(expected, 5e-4));
}

TEST_CASE("the command reads back the link ratios that it writes", "[command]") {
  const Scratch scratch;
  const std::string shown =
      Run("triangle" + file("cumulative_factors") + "--cumulative --show link-ratios --format csv")
          .out;
  const auto with = [&](const std::string& ratios) {
    return reserve_of(ladder() + "--strict --link-ratios " + scratch.file("ratios.csv", ratios));
  };
  CHECK(with(shown) == close_to(reserve_of(ladder())));
  CHECK(with("Jahr;12-24;24-36\n2019;;1,3808553971486761\n2024;;1,5\n") ==
        close_to(reserve_of(ladder() + "--exclude-ratio 2019:12 --select-origin 2024:24=1.5")));
  check_fails(2, ladder() + "--select-origin 24=1.5", "", "ORIGIN:LAG=FACTOR");
}

}  // namespace given_patterns

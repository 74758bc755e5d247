#include <array>

#include "support/checks.hpp"

TEST_CASE("Finney's g has closed forms at one and three degrees of freedom", "[numerics]") {
  for (const double t : {0.01, 0.9, 1.5, 30.0}) {
    CHECK(finney_g(1, t) == close_to(std::cosh(std::sqrt(2 * t))));
    CHECK(finney_g(1, -t) == within(std::cos(std::sqrt(2 * t)), 1e-13));
    CHECK(finney_g(3, -t) == within(std::sin(std::sqrt(6 * t)) / std::sqrt(6 * t), 1e-13));
  }
  CHECK_REFUSED(OptionError, finney_g(0, 1), "degrees of freedom");
}

TEST_CASE("Finney's g keeps its digits where the series cancels", "[numerics]") {
  // Degrees of freedom, argument, and the series summed at 400 digits with mpmath.
  const std::vector<std::array<double, 3>> cases{
      {28, -0.9, 0.3948474916633266},      {28, -8, -3.432915657915673e-5},
      {28, 3, 15.74827034665857},          {110, -10, 1.34556839033237e-5},
      {1000, -5, 0.006569695717755036},    {1000, -40, 7.040743403629541e-19},
      {28000, -30, 9.060810297410561e-14}, {1e+06, -100, 3.683050850146999e-44},
      {1e+06, 25, 71959913423.8078},       {6, -20, 0.004319645428538957},
      {1e+09, -2, 0.1353352826952716},
  };
  for (const auto& one : cases) CHECK(finney_g(one[0], one[1]) == close_to(one[2]));
}

#include <boost/math/quadrature/gauss.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

TEST_CASE("the Tweedie log density agrees with the series at 50 digits", "[numerics][reference]") {
  for (const auto& row : expected_rows(reference_file("tweedie_log_density.csv"))) {
    const TweedieDistribution law(number(row, "mean"), number(row, "dispersion"),
                                  number(row, "power"));
    const double expected = number(row, "log_density");
    INFO(row.at("y") << " " << row.at("mean") << " " << row.at("power"));
    CHECK(logpdf(law, number(row, "y")) ==
          within(expected, 1e-9 * std::max(1.0, std::abs(expected))));
  }
}

TEST_CASE("the Tweedie density tends to its limits", "[numerics]") {
  // Each limit is approached at the rate of the small parameter.
  CHECK(logpdf(TweedieDistribution(2, 0.5, 2 - 1e-9), 3) == within(std::log(3.0) - 3, 1e-7));
  CHECK(logpdf(TweedieDistribution(1, 1e-18, 1.3), 1 + 0x1p-30) ==
        within(-(std::log(2e-18 * std::numbers::pi) + (0x1p-60 / 1e-18)) / 2, 1e-8));
  CHECK(cdf(TweedieDistribution(2, 1, 1 + 1e-7), 1.5) == close_to(3 * std::exp(-2), 1e-5));
  CHECK(cdf(TweedieDistribution(1, 1e-14, 1.5), 1 + 1e-7) ==
        close_to(std::erfc(-1 / std::numbers::sqrt2) / 2, 1e-7));
  CHECK_REFUSED(OptionError, TweedieDistribution(1, 1, 2), "between 1 and 2");
}

TEST_CASE("the Tweedie distribution function is the integral of its density", "[numerics]") {
  for (const TweedieDistribution& law :
       {TweedieDistribution(3, 1, 1.2), TweedieDistribution(100, 0.01, 1.5),
        TweedieDistribution(5, 0.3, 1.999)}) {
    INFO(law.power());
    const double from = quantile(law, 0.3);
    const double to = quantile(complement(law, 0.1));
    CHECK(boost::math::quadrature::gauss<double, 30>::integrate(
              [&](double x) { return pdf(law, x); }, from, to) == close_to(0.6, 1e-9));
    CHECK(cdf(law, to) + cdf(complement(law, to)) == close_to(1));
    CHECK(cdf(complement(law, quantile(complement(law, 1e-30)))) == close_to(1e-30, 1e-8));
    CHECK(cdf(law, 0) == close_to(pdf(law, 0)));
  }
  CHECK(quantile(TweedieDistribution(1, 10, 1.5), 0.5) == 0);
}

TEST_CASE("Tweedie draws and the compound form agree with the law", "[numerics]") {
  const TweedieDistribution law(CompoundPoissonGamma{1.5, 3, 10});
  CHECK(mean(law) == close_to(45));
  CHECK(variance(law) == close_to(1.5 * 3 * 4 * 100));
  CHECK(law.compound().claims == close_to(1.5));
  Stream stream(1);
  const Values draws = Values::NullaryExpr(20'000, [&] { return draw_tweedie(stream, law); });
  for (const double x : {0, 30, 120})
    CHECK((draws <= x).cast<double>().mean() == within(cdf(law, x), 4 * 0.5 / std::sqrt(20'000)));
}

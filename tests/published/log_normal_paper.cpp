#include "support/checks.hpp"
#include "support/files.hpp"

// Wolny-Dominiak, "Zmodyfikowana regresja logarytmiczno-normalna w szacowaniu rezerwy szkodowej".
// It prints its triangle in whole numbers, which moves the last lags: their cells are 3, 6 and 12.

TEST_CASE("log-normal paper, Table 3: coefficients and errors", "[published]") {
  const auto fit = LogNormal{}.fit(paper_triangle("lognormal_incremental"));
  const std::array estimates{7.63, 7.11,  7.62,  7.55,  7.44,  7.35,  7.56,  8.05, 9.02,
                             0.34, -0.08, -0.73, -1.70, -2.66, -4.09, -5.28, -6.51};
  const std::array errors{0.20, 0.20, 0.20, 0.21, 0.22, 0.23, 0.25, 0.29, 0.39,
                          0.20, 0.21, 0.22, 0.23, 0.25, 0.28, 0.33, 0.44};
  const Regression& regression = fit.regression();
  for (Index k = 0; k < 17; ++k) {
    // The paper has no intercept, so its origin effects are ours plus that.
    const std::vector<Index> columns =
        k > 0 && k < 9 ? std::vector<Index>{0, k} : std::vector<Index>{k};
    INFO(k);
    CHECK(regression.estimates(columns).sum() == within(estimates.at(k), k < 15 ? 0.006 : 0.06));
    CHECK(std::sqrt(given(fit.dispersion()) *
                    regression.unscaled_covariance(columns, columns).sum()) ==
          within(errors.at(k), 0.006));
  }
  CHECK(given(fit.dispersion()) == within(0.1529, 0.0003));
}

TEST_CASE("log-normal paper: its formulas, as worked out in R", "[published]") {
  const auto paid = paper_triangle("lognormal_incremental");
  const auto finney = total(LogNormal{}.fit(paid));
  CHECK(finney.reserve == within(32573.274, 0.001));
  CHECK(given(finney.process_se) == within(5466.975, 0.001));
  CHECK(given(finney.parameter_se) == within(10468.146, 0.001));
  CHECK(total(LogNormal{{.correction = Correction::none}}.fit(paid)).reserve ==
        within(32936.995, 0.001));
  CHECK(total(LogNormal{{.correction = Correction::plug_in}}.fit(paid)).reserve ==
        within(38810.721, 0.001));

  const auto range = log_normal_interval(32989.21, 11698.21, std::erf(1.28 / std::sqrt(2.0)));
  CHECK(range.lower == within(20014.1, 1));
  CHECK(range.upper == within(48301.85, 1));
}

TEST_CASE("log-normal paper, appendix: Mack and the bootstrap", "[published]") {
  const auto paid = paper_triangle("lognormal_incremental");
  const auto mack = summary(Mack{{.last_sigma = LastSigma::log_linear}}.fit(paid));
  const std::array reserves{0.0, 2.73, 11.25, 59.12, 168.28, 470.89, 1480.83, 6891.79, 26466.25};
  const std::array errors{0.0, 2.19, 4.86, 28.21, 59.26, 132.93, 405.05, 948.52, 12468.26};
  for (std::size_t i = 0; i < 9; ++i) {  // Half a unit of rounding in each cell.
    CHECK(mack.origins[i].reserve == within(reserves.at(i), 0.5 + (2e-4 * reserves.at(i))));
    CHECK(given(mack.origins[i].se) == within(errors.at(i), 1 + (2e-4 * errors.at(i))));
  }
  CHECK(mack.total.reserve == close_to(35551.14, 1e-4));
  CHECK(given(mack.total.se) == close_to(12566.54, 2e-4));
  CHECK(given(mack.total.se) == within(12565.238, 0.001));  // R, on the printed triangle.

  // R gives these from 60,000 draws; the paper's 999 give 36,460 and 8,574.
  const auto draws =
      simulate(Glm{OverdispersedPoisson{}}.fit(paid), {.replicates = 60'000}).total();
  CHECK(draws.mean() == close_to(36190, 0.005));
  CHECK(draws.deviation() == close_to(7560, 0.02));
}

#include "support/checks.hpp"
#include "support/files.hpp"

// "Zastosowanie kolektywnego modelu ryzyka oraz modelu GLM do kalkulacji rezerwy szkodowej".
// It prints its severities to two decimals, so figures that depend on them move by up to 1 in
// 10,000.

namespace {

auto collective_paper_fit(SeverityOf severity = SeverityOf::cell_average) {
  return Collective{Glm{Poisson{}}, Glm{Gamma{}}, {severity}}.fit(
      paper_triangle("collective_counts"),
      read_triangle<Average>(paper_file("collective_severities.csv")));
}

}  // namespace

TEST_CASE("collective paper, Table 3: coefficients and errors", "[published]") {
  const auto fit = collective_paper_fit();
  const auto rows = expected_rows(input_file("printed/collective_table_3.csv"));
  REQUIRE(rows.size() == 19);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto count = fit.frequency().coefficients().at(k);
    const auto size = fit.severity().coefficients().at(k);
    INFO(count.term);
    CHECK(count.estimate == within(number(rows[k], "poisson"), 0.0002));
    CHECK(given(count.se) == within(number(rows[k], "poisson_se"), 0.0002));
    CHECK(size.estimate == within(number(rows[k], "gamma"), 0.0002));
    CHECK(given(size.se) == within(number(rows[k], "gamma_se"), 0.0002));
  }
  CHECK(given(fit.severity().dispersion()) == within(0.0005511, 2e-7));
}

TEST_CASE("collective paper, Tables 4 to 6: every cell", "[published]") {
  const auto fit = collective_paper_fit();
  const auto rows = expected_rows(input_file("printed/collective_tables_4_to_6.csv"));
  REQUIRE(rows.size() == 100);
  for (const auto& row : rows) {
    const Index i = std::stoi(row.at("origin")) - 1;
    const Index j = std::stoi(row.at("lag")) - 1;
    INFO(i << " " << j);
    const auto printed = [&](const char* key) {
      return within(number(row, key), 0.005 + (2e-4 * number(row, key)));
    };
    CHECK(fit.frequency().expected(i, j) == within(number(row, "count"), 0.0051));
    CHECK(fit.severity().expected(i, j) == printed("severity"));
    if (i + j > 9) CHECK(fit.forecast()(i, j) == printed("amount"));
  }
  const auto result = summary(fit);
  const std::array printed{0.0,     168.27,  549.85,  870.41,   2473.81,
                           3659.67, 6252.52, 10730.2, 12976.17, 20341.29};
  for (std::size_t i = 0; i < 10; ++i)
    CHECK(result.origins[i].reserve == close_to(printed.at(i), 1e-4));
  CHECK(result.total.reserve == close_to(58022.19, 1e-4));
}

TEST_CASE("collective paper: quantiles by FFT, as worked out in R", "[published]") {
  const auto found = compound_distribution(collective_paper_fit(SeverityOf::one_claim)).total;
  CHECK(found.quantile(0.75) == within(59318.5, 1));
  CHECK(found.quantile(0.95) == within(61229.0, 1));
  CHECK(found.quantile(0.995) == within(63081.5, 1));
}

TEST_CASE("collective paper: errors under both conventions, as worked out in R", "[published]") {
  const auto check = [](SeverityOf convention, const std::array<double, 4>& expected) {
    const auto fit = collective_paper_fit(convention);
    CHECK(total(fit).reserve == within(expected[0], 0.001));
    CHECK(given(fit.severity().dispersion()) == within(expected[1], 1e-9));
    CHECK(given(total(fit).process_se) == within(expected[2], 0.001));
    CHECK(given(total(fit).parameter_se) == within(expected[3], 0.001));
  };
  check(SeverityOf::cell_average, {58023.339, 0.000550983, 1948.156, 4861.657});
  check(SeverityOf::one_claim, {58014.665, 0.012164298, 1942.383, 4845.423});
}

#include <numeric>
#include <random>
#include <runoff/accounts/ibnr_shares.hpp>
#include <runoff/accounts/ledger.hpp>

#include "support/checks.hpp"
#include "support/raised.hpp"

// Cents, the shares of units, and the entries of a ledger.
namespace in_cents {
namespace {

using Amounts = std::vector<Cents>;

TEST_CASE("an amount goes to the nearest cent", "[accounts][ledger]") {
  CHECK(to_cents(1.004) == 100);
  CHECK(to_cents(1.005) == 101);  // The double is just under the half.
  CHECK(to_cents(-1.005) == -101);
  CHECK(to_cents(-1e-12) == 0);
  CHECK(format_cents(-5) == "-0.05");
  CHECK(format_cents(100'000'000'010) == "1000000000.10");
  CHECK_THROWS_AS(to_cents(1e17), LimitError);
}

TEST_CASE("the largest remainders take the cents that are left", "[accounts][ledger]") {
  CHECK(apportion(100, {1, 1, 1}) == Amounts{34, 33, 33});
  CHECK(apportion(-100, {1, 1, 1}) == Amounts{-34, -33, -33});
  CHECK(apportion(10, {0, 14, 43, 43}) == Amounts{0, 2, 4, 4});
  CHECK(round_to_total({0.016, -0.014, 0.018}, 2) == Amounts{2, -2, 2});
  CHECK(round_to_total({0, 1}, 98) == Amounts{0, 98});
  CHECK_THROWS_AS(apportion(1, {0, 0}), OptionError);
  CHECK_THROWS_AS(apportion(1, {2, -1}), OptionError);
}

TEST_CASE("parts add up, each within a cent of its share", "[accounts][ledger]") {
  std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  for (int trial = 0; trial < 200; ++trial) {
    const Cents total = static_cast<Cents>(random() % 2'000'000'000) - 1'000'000'000;
    std::vector<double> weights(1 + (random() % 40));
    for (double& weight : weights) weight = static_cast<double>(1 + (random() % 1000));
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    const Amounts parts = apportion(total, weights);
    REQUIRE(std::accumulate(parts.begin(), parts.end(), Cents{0}) == total);
    for (std::size_t k = 0; k < parts.size(); ++k)
      REQUIRE(std::abs(from_cents(parts[k]) - (from_cents(total) * weights[k] / sum)) < 0.01);
  }
}

std::vector<UnitAmounts> two_units() {
  return {{"a", {30}, {10}, {300}}, {"b", {10}, {30}, {100}}};
}

IbnrShares shares_of(double ibnr, const std::vector<UnitAmounts>& units,
                     const IbnrSharesOptions& options = {}) {
  Reserve<> origin{"2024", 40, 80 + ibnr, 40 + ibnr};
  origin.ibnr = ibnr;
  return ibnr_shares({origin}, units, options);
}

double first_share(const IbnrShares& all) { return all.origins.at(0).shares.at(0); }

TEST_CASE("IBNR is shared by premium, by case reserves or by a blend", "[accounts][allocation]") {
  CHECK(first_share(shares_of(20, two_units(), {IbnrBasis::premium})) == close_to(0.75));
  CHECK(first_share(shares_of(20, two_units(), {IbnrBasis::case_reserves})) == close_to(0.25));
  CHECK(first_share(shares_of(20, two_units(), {.premium_weight = 0.5})) == close_to(0.5));
  // A fifth of the ultimate is unreported: 0.2 x 0.75 + 0.8 x 0.25.
  CHECK(first_share(shares_of(20, two_units())) == close_to(0.35));
  CHECK(shares_of(20, two_units()).remarks.empty());
  CHECK_THROWS_AS(shares_of(20, two_units(), {.premium_weight = 60}), OptionError);
  CHECK_THROWS_AS(shares_of(20, two_units(), {IbnrBasis::premium, 0.5}), OptionError);
  CHECK_THROWS_AS(shares_of(20, {{"a", {1, 2}}}), InputError);
}

TEST_CASE("an origin without its basis falls back", "[accounts][allocation]") {
  CHECK(first_share(shares_of(-5, two_units(), {IbnrBasis::premium})) == close_to(0.25));
  CHECK(first_share(shares_of(20, {{"a", {1}, {0}, {1}}, {"b", {1}, {0}, {4}}})) == close_to(0.2));
  CHECK(first_share(shares_of(20, {{"a", {1}, {0}}, {"b", {9}, {0}}})) == close_to(0.1));
  CHECK(first_share(shares_of(20, {{"a", {0}, {-3}}, {"b", {9}, {5}}})) == 0);
  CHECK(shares_of(20, {{"a", {0}, {0}}, {"b", {0}, {0}}}).origins[0].basis == "equal shares");
  const IbnrShares later = ibnr_shares({{.label = "1"}, {.label = "2", .reserve = 5}},
                                       {{"a", {3, 0}, {0, 0}}, {"b", {1, 0}, {0, 0}}});
  CHECK(later.origins[1].shares[0] == close_to(0.75));
}

TEST_CASE("entries lead from one balance to the next exactly", "[accounts][ledger]") {
  const LedgerPlace here{"motor", false, "ibnr", "2024"};
  const auto entries = [&](std::vector<LedgerMovement> movements, Cents closing) {
    return ledger_entries({{here, 1000}}, {{here, std::move(movements)}}, {{here, closing}});
  };
  using Entries = std::vector<LedgerEntry>;
  CHECK(entries({{"paid", -2.004, false}, {"a", 1.003}, {"b", 1.004}, {"c", 0}}, 1001) ==
        Entries{{here, "opening", 1000},
                {here, "paid", -200},
                {here, "a", 100},
                {here, "b", 101},
                {here, "closing", 1001}});
  CHECK(entries({{"paid", -2, false}}, 801).at(2) == LedgerEntry{here, "rounding", 1});
  CHECK(entries({}, 0) == Entries{{here, "opening", 1000}, {here, "reclassified", -1000}});
}

const Raisers raisers{
    {Code::allocation_fell_back, [] { return shares_of(-5, two_units()).remarks; }},
    {Code::negative_allocation_basis,
     [] { return shares_of(20, {{"a", {0}, {-3}}, {"b", {9}, {5}}}).remarks; }},
    {Code::allocation_lacks_basis,
     [] { return shares_of(20, {{"a", {1}, {1}}}, {IbnrBasis::premium}).remarks; }},
};

}  // namespace
}  // namespace in_cents

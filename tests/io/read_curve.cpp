#include <runoff/io/read_curve.hpp>
#include <sstream>

#include "support/checks.hpp"
#include "support/raised.hpp"

// Discount curves from tables.
namespace curve_reading {
namespace {

/// The layout of EIOPA's sheet RFR_spot_no_VA, with made-up rates.
constexpr auto supervisors =
    ",,,,\n"
    ",Main menu,Euro,Türkiye,United Kingdom\n"
    ",,EUR_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30,TR_31_12_2025_GOV_LLP_9_EXT_51_UFR_5.50,"
    "UK_31_12_2025_OIS_LLP_50_EXT_40_UFR_3.30\n"
    ",Coupon_freq,1,0,1\n,LLP,20,9,50\n,Convergence,40,51,40\n,UFR,3.3,5.5,3.3\n"
    ",alpha,0.11,0.16,0.09\n,CRA,10,10,0\n,VA,n/a,n/a,n/a\n"
    ",1,0.021,0.35,0.04\n,2,0.022,0.31,0.039\n,3,0.024,0.28,0.038\n"
    ",Source: a supervisor\n";

SpotCurve curve_in(const std::string& table, const ReadCurveOptions& options = {}) {
  std::istringstream in(table);
  return read_curve(in, options);
}

void check_rates(const SpotCurve& curve, const std::vector<double>& rates) {
  REQUIRE(curve.rates.size() == rates.size());
  for (std::size_t k = 0; k < rates.size(); ++k) CHECK(curve.rates[k] == close_to(rates[k]));
}

const Raisers raisers{{Code::curve_read, [] { return curve_in("1,0.03\n").remarks; }},
                      {Code::ambiguous_rates, [] { return curve_in("1,3\n").remarks; }},
                      {Code::rates_look_like_fractions, [] {
                         return curve_in("1,0.03\n", {.rates_are = RateUnit::percent}).remarks;
                       }}};

TEST_CASE("a supervisor's sheet gives a curve by its heading or its code", "[io][curve]") {
  for (const char* name : {"Euro", "euro", "EUR"}) {
    const SpotCurve euro = curve_in(supervisors, {.column = name});
    check_rates(euro, {0.021, 0.022, 0.024});
    CHECK(euro.heading == "Euro");
    CHECK(euro.date == Month(2025, 12));
    CHECK(euro.remarks.warnings().empty());
  }
  check_rates(curve_in(supervisors, {.column = "TR"}), {0.35, 0.31, 0.28});
  CHECK_REFUSED(InputError, curve_in(supervisors), "3 curves", "United Kingdom");
  CHECK_REFUSED(InputError, curve_in(supervisors, {.column = "Eur0"}), "'Euro'");
  CHECK_REFUSED(InputError, curve_in(supervisors, {.column = "20"}), "no curve");
}

TEST_CASE("percentages and fractions are never confused", "[io][curve]") {
  for (const char* table :
       {"term,rate\n1,0.03\n2,0.035\n", "term,rate\n1,3%\n2,3.5 %\n", "term,spot (%)\n1,3\n2,3.5\n",
        "Spot rates, in per cent;\nterm;rate\n1;3,000\n2;3,500\n", "1\t0.030\n2\t0.035\n"})
    check_rates(curve_in(table), {0.03, 0.035});
  for (const char* table : {"term,rate\n1,3\n2,3.5\n", "term,rate\n1,0.3\n2,0.35\n",
                            "term,rate\n1,-0.09\n2,0.02\n", "term,rate %\n1,0.03\n2,0.035\n",
                            "term,rate\n1,3%\n2,0.035\n", "term,factor\n1,0.97\n2,0.94\n"})
    CHECK_REFUSED(InputError, curve_in(table), "line", "not clear whether");
  check_rates(curve_in("1,0.3\n2,3%\n", {.rates_are = RateUnit::percent}), {0.003, 0.03});
  check_rates(curve_in("1,0.3\n2,3%\n", {.rates_are = RateUnit::fractions}), {0.3, 0.03});
  CHECK_REFUSED(InputError, curve_in("1,3\n", {.rates_are = RateUnit::fractions}), "300%");
}

TEST_CASE("a curve's terms are put on whole years", "[io][curve]") {
  check_rates(curve_in("tenor,rate\n6M,0.01\n1Y,0.02\n4Y,0.05\n"), {0.02, 0.03, 0.04, 0.05});
  check_rates(curve_in("months,rate\n6,0.01\n18,0.03\n24,0.04\n"), {0.02, 0.04});
  check_rates(curve_in(",maturity,rate\n0,1,0.02\n1,2,0.03\n"), {0.02, 0.03});
  check_rates(curve_in("term,a,b\n1,0.02,0.01\n2,,0.01\n", {.column = "a"}), {0.02});
  check_rates(curve_in("1,0.05\n", {.compounding = Compounding::continuous}),
              {0.051271096376024});  // e^0.05 - 1
}

TEST_CASE("a faulty curve is refused at its cell", "[io][curve]") {
  CHECK_REFUSED(InputError, curve_in("term,rate\n12,0.02\n24,0.03\n"), "line 2", "months");
  CHECK_REFUSED(InputError, curve_in("term,rate\n1,0.02\n1,0.03\n"), "line 3", "must rise");
  CHECK_REFUSED(InputError, curve_in("term,rate\n1,0.02\n2,\n3,0.03\n"), "line 3", "no rate");
  CHECK_REFUSED(InputError, curve_in("term,rate\n1,0.02\n2,high\n"), "line 3", "'high'");
  CHECK_REFUSED(InputError, curve_in("term,rate\n1,0.02\ntwo,0.03\n"), "line 3", "not a term");
  CHECK_REFUSED(InputError, curve_in("years:,0.5,1\n2025-12-31,3.9,3.8\n"), "down one column");
  CHECK_REFUSED(InputError, curve_in("term,forward\n1,0.02\n"), "spot rates");
  CHECK_REFUSED(InputError, curve_in(""), "no curve");
}

}  // namespace
}  // namespace curve_reading

// The one-year view against how the ultimates of the CAS companies moved after 1997.
#include <runoff/estimators/consensus.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/validation/backtest.hpp>

#include "support/cas.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

OneYearStatistics on_usable_squares(const Backtest& test) {
  const auto scores = scores_of(test, cas_list("usable"));
  return backtest_of(test.method, 9, scores).one_year.value();
}

PortfolioFit<ConsensusFit<>> consensus_at_end_of(Index year) {
  return Consensus{}.fit(cut_back(cas_history(), 2006 - year));
}

/// The share of the changes of `year` that fell inside the 90% range given for them in 1997. A
/// later year has next year's shape, as in the risk margin.
double coverage_foreseen_in_1997(Index year) {
  const auto usable = cas_list("usable");
  const auto first = consensus_at_end_of(1997);
  const auto opening = consensus_at_end_of(year - 1);
  const auto closing = consensus_at_end_of(year);
  double inside = 0;
  double count = 0;
  for (std::size_t k = 0; k < first.segments.size(); ++k) {
    if (!detail::is_among(usable, first.segments[k].name)) continue;
    const ConsensusFit<>& fit = first.segments[k].value();
    const std::vector<double> errors = one_year_view(fit).total.se;
    const double error = errors.at(year - 1998);
    if (error == 0) continue;
    const double change = given(total(closing.segments[k].value()).ultimate) -
                          given(total(opening.segments[k].value()).ultimate);
    const NormalMixture law = fit.one_year_distribution().value();
    const double above = law.exceedance(law.mean() + (change * errors[0] / error));
    if (above > 0.05 && above < 0.95) inside += 1;
    count += 1;
  }
  return inside / count;
}

}  // namespace

TEST_CASE(
    "the consensus's one-year range holds real changes, and Merz and Wüthrich's is too narrow",
    "[published][reference][optimised]") {
  const auto own = on_usable_squares(backtest(Consensus{}, cas_history(), {.one_year = true}));
  CHECK(given(own.coverage) == within(0.9, 0.03));
  CHECK(given(own.above_995) <= 0.015);
  CHECK(given(own.ks) < 7.2);  // The critical value at 5%.

  const auto mack = on_usable_squares(backtest(Mack{}, cas_history(), {.one_year = true}));
  CHECK(given(mack.coverage) < 0.8);
}

// They fall short of 90%, as docs/which-method.md says: a carried surprise is partly taken back a
// year later, which errors whose squares add up cannot show.
TEST_CASE("the consensus's ranges for later years hold over three real changes in four",
          "[published][reference][optimised]") {
  for (const Index year : {1999, 2000}) {
    INFO(year);
    CHECK(coverage_foreseen_in_1997(year) > 0.75);
  }
}

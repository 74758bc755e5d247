#include <random>
#include <runoff/numerics/chains.hpp>
#include <runoff/numerics/finney.hpp>
#include <runoff/numerics/parallel.hpp>
#include <runoff/numerics/samplers.hpp>
#include <runoff/numerics/stream.hpp>
#include <runoff/numerics/tweedie.hpp>
#include <runoff/regression/coded_design.hpp>
#include <runoff/regression/dense_design.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/family.hpp>
#include <runoff/regression/irls.hpp>
#include <runoff/regression/likelihood.hpp>
#include <runoff/regression/link.hpp>
#include <runoff/regression/power_profile.hpp>
#include <runoff/regression/random_effects.hpp>
#include <runoff/regression/regression.hpp>
#include <runoff/regression/two_way_design.hpp>

#include "expect.hpp"

namespace released {
namespace {

static_assert(std::uniform_random_bit_generator<Stream> && Stream::capacity >= 256);
static_assert((Stream::min)() < (Stream::max)() &&
              std::same_as<Stream::result_type, std::uint64_t>);
static_assert(Design<DenseDesign> && Design<CodedDesign> && Design<TwoWayDesign> &&
              !Design<Matrix<>>);
static_assert(RowBlock::MaxRowsAtCompileTime == block_rows && std::same_as<Values, Eigen::ArrayXd>);

/// Whether the mean of 2,500 draws is within five standard errors of the law's.
template <class Draw>
bool centred_on(double centre, double deviation, const Draw& draw) {
  Stream stream(1);
  double sum = 0;
  for (int k = 0; k < 2500; ++k) sum += draw(stream);
  return is_within(sum / 2500, centre, 5 * deviation / 50);
}

const Case numerics_laws("laws", [] {
  EXPECT(Stream(7, 1)() == Stream(7, 1).take(2)[0] && Stream(7, 1)() != Stream(7, 2)());
  EXPECT(centred_on(0.5, 0.29, draw_uniform) && centred_on(0, 1, draw_normal));
  EXPECT(centred_on(4, 2, [](Stream& stream) { return draw_gamma(stream, 4); }));
  EXPECT(centred_on(0.4, 0.2, [](Stream& stream) { return draw_beta(stream, 2, 3); }));
  EXPECT(centred_on(9, 3, [](Stream& stream) { return draw_poisson(stream, 9); }));
  EXPECT(agrees(finney_g(1, 0.5), std::cosh(1.0)));  // g(1, t) is cosh(sqrt(2 t)).

  // Two claims on average, each exponential with mean 3.
  const TweedieDistribution law(CompoundPoissonGamma{.claims = 2, .shape = 1, .scale = 3});
  const TweedieDistribution::value_type power = law.power();
  EXPECT(agrees(power, 1.5) && agrees(mean(law), 6) && agrees(variance(law), 36));
  EXPECT(agrees(standard_deviation(law), 6) && agrees(skewness(law), 1.5));
  EXPECT(agrees(TweedieDistribution(law.mean(), law.dispersion(), power).compound().scale, 3));
  EXPECT(agrees(cdf(law, 0), std::exp(-2)) && agrees(std::log(pdf(law, 4)), logpdf(law, 4)));
  EXPECT(agrees(cdf(law, quantile(law, 0.9)), 0.9));
  EXPECT(agrees(cdf(complement(law, quantile(complement(law, 0.01)))), 0.01));
  EXPECT(centred_on(6, 6, [&](Stream& stream) { return draw_tweedie(stream, law); }));

  Stream stream(1);
  Matrix<> chains(500, 4);
  for (Index k = 0; k < chains.size(); ++k) chains(k) = draw_normal(stream);
  const Mixing mixing = mixing_of(chains);  // Independent draws pass the usual rules of thumb.
  EXPECT(mixing.r_hat < 1.01 && mixing.effective_draws > 1000);
});

const Case regression_families("families and links", [] {
  using Kind = Family::Kind;
  EXPECT(Family(Normal{}).kind() == Kind::normal && Family(Poisson{}).is(Kind::poisson));
  EXPECT(Family(OverdispersedPoisson{}).is(Kind::overdispersed_poisson) &&
         Family(Gamma{}).is(Kind::gamma));
  EXPECT(Family(Tweedie{}).is(Kind::tweedie) && Family(Tweedie{}).open());
  EXPECT(Family(Tweedie{.power = 1.5}) == Family(Tweedie{1.5}) && Family(Gamma{}).power() == 2);
  const Family counts = NegativeBinomial{.theta = 2};
  EXPECT(counts.is(Kind::negative_binomial) && counts.theta() == 2 && counts.variance(4) == 12);
  EXPECT(counts.unit_dispersion() && !counts.admits(-1) && !counts.domain().empty());
  EXPECT(Family(Normal{}).deviance(5, 2) == 9 && Family(Gamma{}).name() == "gamma");
  EXPECT(Link::log().is_log() && Link::power(1) == Link::identity() &&
         Link::inverse().exponent() == -1);
  EXPECT(agrees(Link::inverse().mean(Link::inverse().predictor(4)), 4) &&
         Link::log().slope(3) == 3);
  EXPECT(Link::log().name() == "log");
});

/// The Poisson model of a 2 x 2 table fits the products of its margins over its total.
template <Design D>
void check_margins(D& design) {
  Values y(4);
  y << 10, 20, 30, 40;
  const RowNamer name = [](Index row) { return std::to_string(row); };
  const Regression fit = regress(design, {.response = y, .weights = {}, .offsets = {}}, Poisson{},
                                 Link::log(), IrlsOptions{}, name, Vector<>{});
  EXPECT(design.rows() == 4 && design.columns() == 3 && fit.degrees_of_freedom == 1);
  EXPECT(agrees(fit.fitted[0], 12) && agrees(fit.estimates[0], std::log(12)) &&
         agrees(fit.information[3], 42));
  EXPECT(agrees(fit.pearson, 50.0 / 63) && agrees(fit.residuals().square().sum(), fit.pearson));
  EXPECT(agrees(fit.residuals(ResidualKind::response)[0], -2) && fit.has_deviance());
  EXPECT(agrees(fit.residuals(ResidualKind::deviance).square().sum(), fit.deviance()));
  EXPECT(fit.dispersion == 1 && agrees(fit.se(1), std::sqrt(fit.unscaled_covariance(1, 1))));
  EXPECT(fit.family == Family(Poisson{}) && fit.link.is_log() && fit.convergence.converged);
  EXPECT(fit.data.weight(0) == 1 && fit.data.offset(0) == 0);
}

const Case regression_designs("designs", [] {
  Matrix<> x(4, 3);
  x << 1, 0, 0, 1, 0, 1, 1, 1, 0, 1, 1, 1;
  DenseDesign dense(x);
  check_margins(dense);

  TwoWayDesign two_way({{0, 0}, {0, 1}, {1, 0}, TwoWayDesign::Levels{.first = 1, .second = 1}}, 2,
                       2);
  check_margins(two_way);
  EXPECT(!two_way.unconnected() && two_way.spreads().size() == 4);

  CodedDesign coded(4, 3);

  coded.add_factor([](Index row) { return row / 2; });
  coded.add_numeric([](Index /*row*/) { return Index{2}; }, x.col(2).array());
  check_margins(coded);
  double row_sum = 0;
  coded.for_each(3, [&](Index /*column*/, double value) { row_sum += value; });
  Vector<> score(3);
  coded.score(score);
  EXPECT(row_sum == 3 && coded.aliased().empty() && coded.gram().rows() == 3 && score.size() == 3);
});

}  // namespace
}  // namespace released

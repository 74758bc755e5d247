// Each shortcut against the slow, plain way to the same answer.
#include <boost/math/distributions/poisson.hpp>
#include <runoff/estimators/detail/cell_regression.hpp>
#include <runoff/numerics/detail/poisson_quantile.hpp>
#include <runoff/risk/detail/sampling/lane_refit.hpp>
#include <runoff/risk/detail/sampling/noise.hpp>

#include "support/checks.hpp"
#include "support/samples.hpp"

namespace {

using detail::CellData;

/// Gives every lane other responses, and compares its future means with those of a whole new fit.
void check_refit(const std::function<detail::SharedCells(CellData)>& fit, const CellData& data,
                 bool of_logs = false) {
  const detail::SharedCells first = fit(data);
  Stream stream(1);
  std::vector<Lanes> responses;
  for (const double value : data.values)
    responses.push_back(value * draw_gammas(stream, Lanes(4)) / 4);
  std::vector<Lanes> taken = responses;
  if (of_logs)
    std::transform(taken.begin(), taken.end(), taken.begin(),
                   [](const Lanes& one) { return one.log(); });
  std::vector<Lanes> coefficients(first->regression.estimates.size());
  detail::LaneRefit<> refit(first);
  const Lanes verdicts = refit.run(taken, coefficients);
  for (Lanes& one : coefficients) one = refit.gives_factors() ? one.log() : one;
  for (int lane = 0; lane < lane_count; lane += 3) {
    CellData own = data;
    for (std::size_t k = 0; k < own.values.size(); ++k) own.values[k] = responses[k][lane];
    const Vector<> expected = fit(own)->regression.estimates;
    CHECK(verdicts[lane] == 1);
    // Its last step is under 1e-5, and the steps shrink by more than a tenth each time.
    for (Index k = 0; k < expected.size(); ++k)
      CHECK(coefficients[k][lane] == within(expected[k], 1e-4));
  }
}

}  // namespace

TEST_CASE("a refit in lanes is the IRLS loop's fit", "[risk]") {
  const Matrix<> weights = Matrix<>::NullaryExpr(
      7, 6, [](Index i, Index j) { return 1 + static_cast<double>((i + (2 * j)) % 3); });
  const CellData data = detail::cell_data(random_triangle(7, 6, 1), {.cells = {{"2", "3"}}},
                                          weights, Matrix<>(weights / 10));
  for (const Structure& structure : {Structure{}, Structure{.origin = Trend{}, .lag = Hoerl{}},
                                     Structure{.origin = Trend{{"4"}}}}) {
    for (const Family& family :
         std::vector<Family>{OverdispersedPoisson{}, Tweedie{1.3}, Tweedie{1.5}, Gamma{}}) {
      INFO(family.power());
      check_refit(
          [&](CellData own) {
            return detail::fit_glm(std::move(own), family, {.structure = structure});
          },
          data);
    }
    check_refit([&](CellData own) { return detail::fit_logs(std::move(own), structure, {}); }, data,
                true);
  }
}

TEST_CASE("a refit in lanes takes a lag of zeros as zero, and has no answer below zero", "[risk]") {
  const Triangle<Incremental> paid{{100, 50, 10}, {120, 70}, {90}};
  const auto fit = detail::fit_glm(detail::cell_data(paid, {}, {}, {}), OverdispersedPoisson{}, {});
  std::vector<Lanes> responses;
  for (const double value : fit->model.data.values) responses.emplace_back(value);
  responses[2][0] = 0;
  responses[2][1] = -1;
  std::vector<Lanes> coefficients(5);
  const Lanes verdicts = detail::LaneRefit<>(fit).run(responses, coefficients);
  CHECK((verdicts[0] == 1 && verdicts[1] == -1 && verdicts[2] == 1));
  CHECK(coefficients[4][0] == 0);
  CHECK(coefficients[3][0] == close_to(120.0 / 220, 1e-4));
}

TEST_CASE("Poisson draws in lanes follow their law", "[risk]") {
  Stream stream(1);
  constexpr int blocks = 3000;
  for (const double mean : {0.02, 1.5, 5.99, 6.0, 14.0, 80.0, 1e4, 1e9}) {
    INFO(mean);
    std::vector<double> all;
    for (int k = 0; k < blocks; ++k) {
      // The other lanes take the other method.
      const Lanes drawn =
          draw_poissons(stream, Lanes::of([&](int lane) { return lane < 48 ? mean : 100 / mean; }));
      all.insert(all.end(), &drawn[0], &drawn[48]);
    }
    const Sample sample(all);
    const boost::math::poisson law(mean);
    for (const double z : {-3.0, -2.0, -1.0, -0.4, 0.0, 0.4, 1.0, 2.0, 3.0}) {
      const double count = std::max(0.0, std::round(mean + (z * std::sqrt(mean))));
      const double above =
          mean < 1e6 ? cdf(complement(law, count)) : std::erfc(z / std::sqrt(2.0)) / 2;
      CHECK(sample.exceedance(count) ==
            within(above, 4.5 * std::sqrt(above * (1 - above) / (48 * blocks))));
    }
  }
}

TEST_CASE("the count for a normal draw is the Poisson quantile", "[risk]") {
  for (const double mean : {6.0, 7.3, 10.0, 15.5, 31.0, 400.0}) {
    const boost::math::poisson law(mean);
    const double root = std::sqrt(mean);
    for (int step = -600; step <= 600; ++step) {
      const double z = step / 100.0;
      const double guess = detail::poisson_guess(mean, root, 1 / root, z);
      const double doubt = detail::poisson_doubt(1 / root, z);
      const double count = detail::poisson_count(mean, z, guess);
      const double chance = std::erfc(-z / std::sqrt(2.0)) / 2;
      INFO(mean << " " << z);
      CHECK((cdf(law, count) >= chance - 1e-9 &&
             (count == 0 || cdf(law, count - 1) < chance + 1e-9)));
      CHECK((count == 0 || (guess + doubt >= count && guess - doubt < count + 1)));
    }
  }
}

TEST_CASE("Mack's total has one law, whether or not origins are kept", "[risk]") {
  const auto fit = Mack{{.development = {.tail = {.factor = 1.1, .se = 0.02, .sigma = 2}}}}.fit(
      random_triangle(7, 6, 3, 2));
  const Sample apart = simulate(fit, {.replicates = 40'000, .seed = 2}).total();
  const Sample pooled = simulate(fit, {.replicates = 40'000, .keep = {.origins = false}}).total();
  for (const double p : {0.005, 0.1, 0.5, 0.9, 0.995})
    CHECK(1 - pooled.exceedance(apart.quantile(p)) ==
          within(p, 4.5 * std::sqrt(2 * p * (1 - p) / 40'000)));
}

TEST_CASE("quantiles are those of the sorted values", "[risk]") {
  Stream stream(1);
  const std::vector<std::function<double(int)>> kinds{
      [&](int /*k*/) { return draw_normal(stream); },
      [&](int /*k*/) { return std::exp(40 * draw_normal(stream)); },
      [&](int /*k*/) { return draw_poisson(stream, 0.7); },
      [](int k) { return k; },
      [](int k) { return k < 4000 ? 5.0 : -k; },
      [](int k) { return k % 2 == 0 ? -8e307 : 8e307; },
      [](int /*k*/) { return 3.0; }};
  for (const auto& kind : kinds) {
    std::vector<double> values;
    for (int k = 0; k <= 8192; ++k) values.push_back(kind(k));
    const std::vector<double> levels{1, 0, 0.5, 0.25, 8191.0 / 8192, 0.5};
    const auto found = Sample(values).quantiles(levels);
    std::sort(values.begin(), values.end());
    for (std::size_t k = 0; k < levels.size(); ++k)
      CHECK(found[k] == values[static_cast<std::size_t>(8192 * levels[k])]);
  }
}

TEST_CASE("a screened search finds the breaks of a full one", "[risk][optimised]") {
  Stream stream(1);
  const Triangle<Incremental> paid(random_triangle(30, 30, 1).axes(), [&](Index i, Index j) {
    const auto beyond = [](Index at, Index start) {
      return static_cast<double>(std::max<Index>(0, at - start));
    };
    return std::exp((0.4 * beyond(j, 0)) - (0.6 * beyond(j, 4)) + (0.12 * beyond(j, 15)) +
                    (0.05 * beyond(i, 12))) *
           draw_gamma(stream, 20);
  });
  const Glm straight{Gamma{}, {.structure = {.origin = Trend{}, .lag = Trend{}}}};
  const auto unscored = [&](const Structure& structure) {
    return detail::StructureFit{straight.with(structure).fit(paid).regression()};
  };
  const BreakSearch full =
      detail::search_breaks(unscored, paid.axes(), straight.options().structure, {});
  const BreakSearch screened = find_breaks(straight, paid);
  REQUIRE(screened.steps.size() == full.steps.size());
  CHECK(full.steps.size() > 3);
  for (std::size_t k = 0; k < full.steps.size(); ++k)
    CHECK(screened.steps[k].label == full.steps[k].label);
}

TEST_CASE("the interpolated likelihood of a power is the sum of the densities",
          "[risk][optimised]") {
  Stream stream(1);
  const Triangle<Incremental> paid(random_triangle(60, 60, 1).axes(), [&](Index /*i*/, Index j) {
    return draw_tweedie(
        stream, TweedieDistribution(500 * std::exp(-0.04 * static_cast<double>(j)), 6, 1.3));
  });
  const auto fit = Glm{Tweedie{}, {.structure = {.lag = Trend{}}}}.fit(paid);
  const PowerEstimate found = fit.power_estimate().value();
  double sum = 0;
  for (const auto [i, j] : fit.cells())
    sum += logpdf(TweedieDistribution(fit.expected(i, j), found.dispersion, found.power),
                  paid.at(i, j));
  CHECK(found.log_likelihood == within(sum, 1e-4));
  CHECK(found.power == within(1.3, found.upper - found.lower));
}

TEST_CASE("residuals that are picked in pairs are independent and equally likely", "[risk]") {
  constexpr Index size = 7;
  constexpr int blocks = 2000;
  std::vector<detail::PoolEntry> entries;
  for (Index k = 0; k < size; ++k) entries.push_back({{k, 0}, static_cast<double>(k)});
  const detail::ResidualPool pool(entries, random_triangle(size, size, 1).axes(), {});
  Stream stream(1);
  // Lanes 0 and 1 come from one pick, lanes 1 and 2 from one word, and 3 and 4 from two words.
  std::vector counts(3, std::vector<double>(size * size, 0));
  for (int block = 0; block < blocks; ++block) {
    const Lanes drawn = pool.draw({stream, stream}, {0, 0}) + 3;  // The mean was taken off.
    for (int lane = 0; lane < lane_count; lane += 8) {
      for (const int first : {0, 1, 3})
        counts[std::min(first, 2)].at(
            std::lround((size * drawn[lane + first]) + drawn[lane + first + 1])) += 1;
    }
  }
  const double expected = 8.0 * blocks / (size * size);
  for (const auto& table : counts) {
    double chi_squared = 0;
    for (const double count : table)
      chi_squared += (count - expected) * (count - expected) / expected;
    CHECK(chi_squared < 93.2);  // The 99.99% point, for 48 degrees of freedom.
  }
}

TEST_CASE("a rough power has five digits at any size", "[risk]") {
  for (const double widest : {30.0, 200.0}) {
    const Lanes base = Lanes::of([&](int k) { return std::exp(widest * ((k / 32.0) - 1)); });
    const Lanes found = detail::rough_power<double>(base, 0.93);
    for (int k = 0; k < lane_count; k += 3)
      CHECK(found[k] == close_to(std::pow(base[k], 0.93), 1e-5));
  }
}

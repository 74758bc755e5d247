#include <algorithm>
#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/normal.hpp>
#include <runoff/numerics/detail/picks.hpp>
#include <thread>

#include "support/checks.hpp"

namespace {

constexpr int sampler_blocks = 4000;

Lanes one_by_one(const std::function<double()>& draw) {
  Lanes out;
  for (int k = 0; k < lane_count; ++k) out[k] = draw();
  return out;
}

/// At each of some quantiles, the share of draws below it is binomial. Allows 4.5 standard errors.
void check_law(const std::function<Lanes()>& draw, const std::function<double(double)>& quantile) {
  std::vector<double> all;
  for (int k = 0; k < sampler_blocks; ++k) {
    const Lanes block = draw();
    all.insert(all.end(), &block[0], &block[0] + lane_count);
  }
  const Sample sample(all);
  const auto count = static_cast<double>(all.size());
  for (const double p : {0.0001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999}) {
    CHECK(1 - sample.exceedance(quantile(p)) == within(p, 4.5 * std::sqrt(p * (1 - p) / count)));
  }
}

}  // namespace

TEST_CASE("normal and beta draws follow their laws", "[numerics]") {
  Stream stream(1);
  check_law([&] { return draw_normals(stream); },
            [](double p) { return quantile(boost::math::normal(), p); });
  check_law([&] { return one_by_one([&] { return draw_beta(stream, 0.6, 3); }); },
            [](double p) { return boost::math::ibeta_inv(0.6, 3.0, p); });
}

TEST_CASE("gamma draws follow their law, in lanes and alone", "[numerics]") {
  Stream stream(2);
  for (const double shape : {0.05, 0.8, 1.0, 3.5, 1e4}) {
    INFO(shape);
    const auto law = [&](double p) { return boost::math::gamma_p_inv(shape, p); };
    check_law([&] { return draw_gammas(stream, Lanes(shape)); }, law);
    check_law([&] { return one_by_one([&] { return draw_gamma(stream, shape); }); }, law);
  }
}

TEST_CASE("lanes of different shapes keep their own means", "[numerics]") {
  Stream stream(3);
  const Lanes shape =
      Lanes::of([](int k) { return static_cast<double>(k % 5) * (k % 2 == 0 ? 0.2 : 9); });
  Lanes gammas = Lanes(0);
  Lanes poissons = Lanes(0);
  for (int k = 0; k < sampler_blocks; ++k) {
    gammas += draw_gammas(stream, shape) / sampler_blocks;
    poissons += draw_poissons(stream, shape) / sampler_blocks;
  }
  for (int k = 0; k < lane_count; ++k) {
    const double margin = 4.5 * std::sqrt(shape[k] / sampler_blocks);
    CHECK(gammas[k] == within(shape[k], margin));
    CHECK(poissons[k] == within(shape[k], margin));
  }
}

TEST_CASE("streams differ by seed and by block, and picks are even", "[numerics]") {
  CHECK(Stream(1, 2)() == Stream(1, 2)());
  CHECK(Stream(1, 2)() != Stream(2, 1)());
  std::array<double, 7> counts{};
  for (int block = 0; block < sampler_blocks; ++block) {
    Stream stream(4, static_cast<std::uint64_t>(block));
    for (const auto pick : detail::draw_picks(stream, counts.size())) counts.at(pick) += 1;
  }
  const double expected = sampler_blocks * lane_count / 7.0;
  for (const double count : counts) CHECK(count == within(expected, 4.5 * std::sqrt(expected)));
}

TEST_CASE("picks are the same without 128-bit integers", "[numerics]") {
  Stream stream(5);
  for (int k = 0; k < 100; ++k) {
    const std::uint64_t size = stream() >> (32 + (k % 30));
    std::uint64_t wide = stream();
    std::uint64_t halves = wide;
    CHECK(detail::next_digit(wide, size) == detail::next_digit_by_halves(halves, size));
    CHECK(wide == halves);
  }
}

TEST_CASE("the ziggurat's top layer has the area of the others", "[numerics]") {
  const auto& tables = detail::Ziggurat::get();
  constexpr std::size_t top = detail::Ziggurat::layers - 1;
  CHECK(tables.edge[top] * (1 - tables.height[top]) ==
        close_to(tables.edge[0] * tables.height[1], 1e-9));
}

TEST_CASE("a parallel loop runs each task once and reports the earliest failure", "[numerics]") {
  std::vector<int> runs(1000, 0);
  const auto loop = [](const Execution& execution, const detail::Worker& worker) {
    detail::parallel_for(1000, execution, [&] { return worker; });
  };
  loop({.threads = 3}, [&](std::int64_t task) { ++runs[task]; });
  CHECK(std::count(runs.begin(), runs.end(), 1) == 1000);
  const auto failing = [](std::int64_t task) {
    if (task >= 500) throw FitError(std::to_string(task));
  };
  CHECK_REFUSED(FitError, loop({.threads = 3}, failing), "500");
  CHECK_REFUSED(OptionError, loop({.threads = 0}, failing), "threads");
}

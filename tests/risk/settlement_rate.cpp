#include <Eigen/Cholesky>
#include <runoff/estimators/detail/settlement_chain.hpp>

#include "support/checks.hpp"

namespace {

/// The log density of the cells that are seen, from their joint normal law. The tables are lags by
/// origins.
double joint_log_density(const Matrix<>& logs, const Matrix<>& seen, double rate,
                         const std::vector<double>& variances) {
  const auto cells = static_cast<Index>(seen.sum());
  Matrix<> x = Matrix<>::Zero(cells, seen.rows() + seen.cols());
  Matrix<> covariance = Matrix<>::Zero(cells, cells);
  Vector<> y(cells);
  Index k = 0;
  for (Index w = 0; w < seen.cols(); ++w) {
    for (Index d = 0; d < seen.rows(); ++d) {
      if (seen(d, w) == 0) continue;
      x(k, 0) = x(k, w) = 1;
      if (d + 1 < seen.rows()) x(k, seen.cols() + d) = std::pow(1 - rate, w);
      covariance(k, k) = variances[d];
      y[k++] = logs(d, w) + 0.4;
    }
  }
  covariance += 10 * x * x.transpose();
  const Eigen::LLT<Matrix<>> parts(covariance);
  return -(y.dot(parts.solve(y)) / 2) - parts.matrixLLT().diagonal().array().log().sum();
}

}  // namespace

TEST_CASE("the settlement rate model's marginal likelihood is that of its joint normal", "[risk]") {
  Stream stream(1);
  Matrix<> seen(8, 9);
  Matrix<> logs(8, 9);
  for (Index k = 0; k < seen.size(); ++k) {
    seen(k) = (k % 8) + (k / 8) < 9 ? 1 : 0;
    logs(k) = (-1 / static_cast<double>(1 + (k % 8))) + (0.1 * draw_normal(stream));
  }
  std::vector<double> wide;
  std::vector<double> narrow;
  std::vector<detail::InChains<double>> variances;
  for (int d = 0; d < 8; ++d) {
    wide.push_back(std::pow(0.5, d));
    narrow.push_back(0.05 * std::pow(0.3, d));
    variances.emplace_back(wide[d], wide[d], wide[d], narrow[d]);
  }
  for (const bool gaps : {false, true}) {
    if (gaps) seen(0, 0) = seen(2, 1) = seen(3, 1) = seen(1, 5) = 0;
    const auto found =
        detail::SettlementModel<>(logs, seen).log_likelihood({0.1, 0, 0, -0.02}, variances);
    CHECK(found[0] - found[3] == close_to(joint_log_density(logs, seen, 0.1, wide) -
                                              joint_log_density(logs, seen, -0.02, narrow),
                                          1e-8));
  }
}

TEST_CASE("the settlement rate's chains have the posterior that quadrature gives",
          "[risk][optimised]") {
  const Matrix<> logs{{-1.5, -1.3, -1.35, -1.1, -1.15, -0.9}, {-0.3, -0.35, -0.25, -0.3, -0.4, 0}};
  Matrix<> seen = Matrix<>::Ones(2, 6);
  seen(1, 5) = 0;
  // The midpoint rule in g and in the log of each u, whose prior density is u.
  double mass = 0;
  double rate = 0;
  double square = 0;
  for (int point = 0; point < 16 * 20 * 20; ++point) {
    const double g = -0.2 + (0.025 * (0.5 + (point % 16)));
    const double first = std::exp(-0.7 * (0.5 + (point / 16 % 20)));
    const int step = point / 320;
    const double last = std::exp(-0.7 * (0.5 + step));
    const double density =
        first * last *
        std::exp(joint_log_density(logs, seen, g, {first + last, last}) - (200 * g * g));
    mass += density;
    rate += density * g;
    square += density * g * g;
  }
  rate /= mass;
  const double deviation = std::sqrt((square / mass) - (rate * rate));

  const Triangle<Cumulative> paid(
      Axes({{"1", "2", "3", "4", "5", "6"}, {"1", "2"}}, {6, 5, 4, 3, 2, 1}),
      [&](Index i, Index j) { return std::exp(logs(j, i)); });
  // The second asks for more effective draws than there are, and so is thinned again and again.
  for (const SettlementRateOptions& options :
       {SettlementRateOptions{.draws = 10'000},
        {.chains = 6, .draws = 1001, .least_effective_draws = 1e6}}) {
    const auto fit = SettlementRate{options}.fit(paid, {std::vector(6, 1.0)});
    const double effective = fit.mixing().rate.effective_draws;
    CHECK(effective > 0.4 * options.chains * options.draws);
    CHECK(fit.rate() == within(rate, 4 * deviation / std::sqrt(effective)));
  }
}

#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/origin_values.hpp>
#include <runoff/estimators/detail/maturity.hpp>
#include <runoff/estimators/pattern.hpp>
#include <string>
#include <utility>
#include <vector>

/// Methods that spread an expected ultimate U over the future by a development pattern. Origin i
/// has the amount C to date and the premium P, and has reached the share b of the pattern. Its
/// reserve is (1 - b) U, where U is
///
///     Bornhuetter-Ferguson (1972)   a prior ultimate, or P times a loss ratio
///     Benktander (Mack 2000)        C + (1 - b) times the last round's U
///     Cape Cod (Gluck 1997)         P(i) sum of d C(k) (1 + trend)^(i - k) / sum of d b(k) P(k)
///
/// Cape Cod's sums are over the origins k, with the weights d = decay^|i - k|.
namespace runoff {

struct BornhuetterFergusonOptions {
  /// Prior ultimates. Or give premiums and a loss ratio.
  OriginValues priors = {};
  OriginValues premiums = {};
  std::optional<double> loss_ratio = std::nullopt;
  /// Empty: the triangle's own chain-ladder pattern, under `development`.
  std::optional<Pattern> pattern = std::nullopt;
  DevelopmentOptions development = {};
};

/// Those of Bornhuetter-Ferguson, and the number of its rounds.
struct BenktanderOptions {
  OriginValues priors = {};
  OriginValues premiums = {};
  std::optional<double> loss_ratio = std::nullopt;
  std::optional<Pattern> pattern = std::nullopt;
  DevelopmentOptions development = {};
  int iterations = 2;
};

struct CapeCodOptions {
  OriginValues premiums = {};
  /// An origin k places away counts decay^k in the loss ratio (Gluck 1997). 1 gives one ratio for
  /// all, and 0 gives chain ladder.
  double decay = 1;
  double trend = 0;  ///< The growth of the loss ratio from one origin to the next.
  std::optional<Pattern> pattern = std::nullopt;
  DevelopmentOptions development = {};
};

/// Has no prediction error, since the priors come with none.
template <std::floating_point Real = double>
class ExpectedLossFit : public detail::FitBase<Real> {
 public:
  template <AdditiveBasis Basis>
  ExpectedLossFit(std::string method, const Triangle<Basis, Real>& triangle,
                  detail::Maturity maturity, std::vector<double> expected)
      : detail::FitBase<Real>(std::move(method), spread(triangle, maturity.shares, expected),
                              std::move(maturity.notes), std::move(maturity.conventions)),
        developed_(std::move(maturity.reached)),
        expected_(std::move(expected)) {}

  /// For each origin, the share of the pattern that it has reached.
  [[nodiscard]] const std::vector<double>& developed() const { return developed_; }
  /// For each origin, the ultimate whose undeveloped share is the reserve.
  [[nodiscard]] const std::vector<double>& expected_ultimates() const { return expected_; }

 private:
  template <AdditiveBasis Basis>
  static Forecast<Real> spread(const Triangle<Basis, Real>& triangle,
                               const std::vector<double>& shares,
                               const std::vector<double>& expected) {
    const auto cell = [&](Index i, Index j) {
      return static_cast<Real>(expected[i] * (shares[j] - (j > 0 ? shares[j - 1] : 0)));
    };
    return {triangle, cell, std::ssize(shares) - triangle.lags()};
  }

  std::vector<double> developed_;
  std::vector<double> expected_;
};

/// Bornhuetter-Ferguson repeated, each round's ultimate being the next one's prior (Mack 2000).
/// One iteration is Bornhuetter-Ferguson, two is Benktander, and many tend to chain ladder.
class Benktander {
 public:
  explicit Benktander(BenktanderOptions options = {}) : options_(std::move(options)) {
    if (options_.iterations < 1 || options_.iterations > 10'000)
      detail::fail<OptionError>("Benktander takes 1 to 10000 iterations, not ", options_.iterations,
                                ".");
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  /// With these premiums in place of the options', as a portfolio supplies them.
  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossFit<Real> fit(const Triangle<Basis, Real>& triangle,
                                          const OriginValues& premiums) const {
    const double ratio = options_.loss_ratio.value_or(1);
    const bool by_premium = options_.loss_ratio.has_value();
    if (by_premium ? premiums.empty() || !options_.priors.empty() : options_.priors.empty()) {
      detail::fail<OptionError>(
          "this method needs either prior ultimates, or premiums and a loss ratio.");
    }
    if (!(ratio >= 0 && std::isfinite(ratio)))
      detail::fail<OptionError>("a loss ratio must be zero or more, not ", ratio, ".");
    const OriginValues& source = by_premium ? premiums : options_.priors;
    auto expected =
        detail::for_origins(source, triangle.axes(), by_premium ? "premium" : "prior", true);
    detail::Maturity maturity(triangle, options_.pattern, options_.development);
    for (double& prior : expected) prior *= ratio;
    maturity.check_against(expected, triangle.axes());
    for (Index i = 0; i < triangle.origins(); ++i) {
      for (int round = 1; round < options_.iterations; ++round)
        expected[i] =
            maturity.paid_at(triangle.axes(), i) + ((1 - maturity.reached[i]) * expected[i]);
    }
    detail::merge(maturity.notes,
                  detail::notes_on(source, triangle.axes(), by_premium ? "premium" : "prior"));
    detail::warn_if_percent(maturity.notes, "loss ratio", ratio, 5);
    if (by_premium) maturity.conventions.push_back({"loss ratio", detail::text(ratio)});
    if (options_.iterations > 1)
      maturity.conventions.push_back({"iterations", detail::text(options_.iterations)});
    return {options_.iterations == 1 ? "bf" : "benktander", triangle, std::move(maturity),
            std::move(expected)};
  }

 private:
  BenktanderOptions options_;
};

/// The reserve is the undeveloped share of a prior ultimate (Bornhuetter and Ferguson 1972).
class BornhuetterFerguson : public Benktander {
 public:
  explicit BornhuetterFerguson(BornhuetterFergusonOptions options = {})
      : Benktander({std::move(options.priors), std::move(options.premiums), options.loss_ratio,
                    std::move(options.pattern), std::move(options.development), 1}) {}
};

/// Bornhuetter-Ferguson with the loss ratio estimated as claims to date over premium used up.
class CapeCod {
 public:
  explicit CapeCod(CapeCodOptions options = {}) : options_(std::move(options)) {
    if (!(options_.decay >= 0 && options_.decay <= 1) ||
        !(options_.trend > -1 && std::isfinite(options_.trend))) {
      detail::fail<OptionError>("Cape Cod needs a decay from 0 to 1 and a trend above -1, not ",
                                options_.decay, " and ", options_.trend, ".");
    }
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossFit<Real> fit(const Triangle<Basis, Real>& triangle,
                                          const OriginValues& premiums) const {
    if (premiums.empty()) detail::fail<OptionError>("Cape Cod needs premiums.");
    const Axes& axes = triangle.axes();
    const auto exposure = detail::for_origins(premiums, axes, "premium", true);
    detail::Maturity maturity(triangle, options_.pattern, options_.development);
    std::vector<double> expected;
    double ratio = 0;
    for (Index i = 0; i < axes.origins(); ++i) {
      double claims = 0;
      double used = 0;
      for (Index k = 0; k < axes.origins(); ++k) {
        const double weight = std::pow(options_.decay, std::abs(i - k));
        claims += weight * maturity.paid_at(axes, k) * std::pow(1 + options_.trend, i - k);
        used += weight * exposure[k] * maturity.reached[k];
      }
      if (!(used > 0))
        detail::fail<FitError>("Cape Cod: no premium is used up for origin ", axes.origin_label(i),
                               ", so it has no loss ratio.");
      ratio = claims / used;
      expected.push_back(ratio * exposure[i]);
    }
    maturity.check_against(expected, axes);
    detail::merge(maturity.notes, detail::notes_on(premiums, axes, "premium"));
    detail::warn_if_percent(maturity.notes, "trend", options_.trend, 1);
    maturity.conventions.push_back({"latest loss ratio", detail::text(ratio)});
    if (options_.decay != 1)
      maturity.conventions.push_back({"decay", detail::text(options_.decay)});
    if (options_.trend != 0)
      maturity.conventions.push_back({"trend", detail::text(options_.trend)});
    return {"cape-cod", triangle, std::move(maturity), std::move(expected)};
  }

 private:
  CapeCodOptions options_;
};

}  // namespace runoff

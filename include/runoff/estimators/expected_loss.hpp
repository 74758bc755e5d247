#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/detail/reserve_lines.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/maturity.hpp>
#include <runoff/estimators/detail/origin_trend.hpp>
#include <runoff/estimators/detail/prior_rule.hpp>
#include <runoff/estimators/on_level.hpp>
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
/// Cape Cod's sums are over the origins k, with the weights d = decay^|i - k|. With rate changes, P
/// is the premium at today's rates.
namespace runoff {

/// What makes one origin's loss ratio comparable with another's, and how sure the priors are.
struct PriorAdjustments {
  /// Bring each premium to today's rates. A loss ratio is then one at those rates.
  RateHistory rates = {};
  /// Bring each origin's claims to today's law and cover. Any trend comes on top.
  OriginValues claims_factors = {};
  /// For Bornhuetter-Ferguson and Benktander, one for each origin in place of `loss_ratio`.
  OriginValues loss_ratios = {};
  /// In a simulation, the coefficient of variation of an error that all the priors share.
  std::optional<double> prior_cv = std::nullopt;
};

struct BornhuetterFergusonOptions {
  /// Prior ultimates. Or give premiums and a loss ratio.
  OriginValues priors = {};
  OriginValues premiums = {};
  std::optional<double> loss_ratio = std::nullopt;
  /// Empty: the triangle's own chain-ladder pattern, under `development`.
  std::optional<Pattern> pattern = std::nullopt;
  DevelopmentOptions development = {};
  PriorAdjustments adjust = {};
};

/// Those of Bornhuetter-Ferguson, and the number of its rounds.
struct BenktanderOptions {
  OriginValues priors = {};
  OriginValues premiums = {};
  std::optional<double> loss_ratio = std::nullopt;
  std::optional<Pattern> pattern = std::nullopt;
  DevelopmentOptions development = {};
  int iterations = 2;
  PriorAdjustments adjust = {};
};

struct CapeCodOptions {
  OriginValues premiums = {};
  /// An origin k places away counts decay^k in the loss ratio (Gluck 1997). 1 gives one ratio for
  /// all, and 0 gives chain ladder.
  double decay = 1;
  double trend = 0;  ///< The growth of the loss ratio from one origin to the next.
  std::optional<Pattern> pattern = std::nullopt;
  DevelopmentOptions development = {};
  PriorAdjustments adjust = {};
};

namespace detail {

/// The premiums at today's rates, and the factors that bring claims to today.
inline std::pair<std::vector<double>, std::vector<double>> at_todays_level(
    std::vector<double> premiums, const PriorAdjustments& adjust, LabelScope scope,
    Maturity& maturity) {
  const Axes& axes = scope.axes;
  if (const double cv = adjust.prior_cv.value_or(0); !(cv >= 0 && cv <= 3))
    fail<OptionError>("a prior's coefficient of variation must be from 0 to 3, not ", cv, ".");
  if (!adjust.rates.changes.empty()) {
    const OriginValues factors = on_level_factors(adjust.rates, axes);
    for (Index i = 0; i < axes.origins(); ++i) premiums[i] *= factors.values[i];
    merge(maturity.notes, factors.notes);
    maturity.conventions.push_back(
        {"premiums", text("on-level, for policies of ", adjust.rates.term, " months")});
  }
  if (adjust.claims_factors.empty()) return {premiums, std::vector<double>(axes.origins(), 1)};
  maturity.conventions.push_back({"claims", "brought to today by the factors given"});
  return {premiums, for_origins(adjust.claims_factors, scope, "claims factor")};
}

}  // namespace detail

/// Has no analytic error, since the priors come with none. Its range is by simulation.
template <std::floating_point Real = double>
class ExpectedLossFit : public detail::FitBase<Real> {
 public:
  /// `premiums` may be empty.
  template <AdditiveBasis Basis>
  ExpectedLossFit(std::string method, const Triangle<Basis, Real>& triangle,
                  detail::Maturity maturity, std::vector<double> expected, detail::PriorRule rule,
                  std::vector<double> premiums)
      : detail::FitBase<Real>(std::move(method), spread(triangle, maturity.shares, expected),
                              std::move(maturity.notes), std::move(maturity.conventions)),
        developed_(std::move(maturity.reached)),
        expected_(std::move(expected)),
        shares_(std::move(maturity.shares)),
        premiums_(std::move(premiums)),
        rule_(std::move(rule)),
        totals_(cumulative(triangle)) {}

  [[nodiscard]] NamedTables details() const {
    const auto over_premium = [&](std::size_t i, std::optional<double> amount) {
      return amount && !premiums_.empty() && premiums_[i] > 0
                 ? std::optional(*amount / premiums_[i])
                 : std::nullopt;
    };
    const auto ultimate = [&](std::size_t i) {
      return detail::plus<double>(this->forecast().latest(static_cast<Index>(i)),
                                  (1 - developed_[i]) * expected_[i]);
    };
    Table table("origin", this->forecast().axes().labels().origins);
    table.add(
             "developed", [&](std::size_t i) { return developed_[i]; }, NumberStyle::percent)
        .add("expected", [&](std::size_t i) { return expected_[i]; })
        .add(
            "expected_loss_ratio", [&](std::size_t i) { return over_premium(i, expected_[i]); },
            NumberStyle::percent)
        .add(
            "ultimate_loss_ratio", [&](std::size_t i) { return over_premium(i, ultimate(i)); },
            NumberStyle::percent);
    return {{"priors", std::move(table)}};
  }

  /// The over-dispersed Poisson bootstrap, with this method in place of chain ladder and an
  /// uncertain prior.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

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
  std::vector<double> shares_;
  std::vector<double> premiums_;
  detail::PriorRule rule_;
  Triangle<Cumulative, Real> totals_;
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
    const PriorAdjustments& adjust = options_.adjust;
    const bool by_premium = options_.loss_ratio || !adjust.loss_ratios.empty();
    if (options_.loss_ratio && !adjust.loss_ratios.empty())
      detail::fail<OptionError>("give one loss ratio or one for each origin, not both.");
    if (!by_premium && !adjust.rates.changes.empty())
      detail::fail<OptionError>("rate changes apply to premiums, so they need a loss ratio.");
    if (by_premium ? premiums.empty() || !options_.priors.empty() : options_.priors.empty()) {
      detail::fail<OptionError>(
          "this method needs either prior ultimates, or premiums and a loss ratio.");
    }
    if (!(ratio >= 0 && std::isfinite(ratio)))
      detail::fail<OptionError>("a loss ratio must be zero or more, not ", ratio, ".");
    const OriginValues& source = by_premium ? premiums : options_.priors;
    const Axes& axes = triangle.axes();
    auto amounts = detail::for_origins(source, triangle, by_premium ? "premium" : "prior", true);
    detail::Maturity maturity(triangle, options_.pattern, options_.development);
    auto [expected, to_today] = detail::at_todays_level(amounts, adjust, triangle, maturity);
    const auto ratios = adjust.loss_ratios.empty()
                            ? std::vector<double>(axes.origins(), ratio)
                            : detail::for_origins(adjust.loss_ratios, triangle, "loss ratio", true);
    for (Index i = 0; i < axes.origins(); ++i) expected[i] *= ratios[i] / to_today[i];
    maturity.check_against(expected, axes);
    detail::PriorRule rule{.exposures = expected,
                           .iterations = options_.iterations,
                           .prior_cv = adjust.prior_cv,
                           .pattern = options_.pattern,
                           .development = options_.development};
    for (Index i = 0; i < axes.origins() && options_.iterations > 1; ++i)
      expected[i] = rule.iterated(expected[i], maturity.paid_at(axes, i), maturity.reached[i]);
    detail::merge(maturity.notes,
                  detail::notes_on(source, triangle, by_premium ? "premium" : "prior"));
    detail::warn_if_percent(maturity.notes, "loss ratio",
                            *std::max_element(ratios.begin(), ratios.end()), 5);
    if (by_premium)
      maturity.conventions.push_back(
          {"loss ratio", options_.loss_ratio ? detail::text(ratio) : "by origin"});
    if (options_.iterations > 1)
      maturity.conventions.push_back({"iterations", detail::text(options_.iterations)});
    return {options_.iterations == 1 ? "bf" : "benktander",
            triangle,
            std::move(maturity),
            std::move(expected),
            std::move(rule),
            by_premium ? std::move(amounts) : std::vector<double>{}};
  }

 private:
  BenktanderOptions options_;
};

/// The reserve is the undeveloped share of a prior ultimate (Bornhuetter and Ferguson 1972).
class BornhuetterFerguson : public Benktander {
 public:
  explicit BornhuetterFerguson(BornhuetterFergusonOptions options = {})
      : Benktander({std::move(options.priors), std::move(options.premiums), options.loss_ratio,
                    std::move(options.pattern), std::move(options.development), 1,
                    std::move(options.adjust)}) {}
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
    detail::require_premiums(premiums, "Cape Cod");
    const Axes& axes = triangle.axes();
    const auto exposure = detail::for_origins(premiums, triangle, "premium", true);
    detail::Maturity maturity(triangle, options_.pattern, options_.development);
    if (!options_.adjust.loss_ratios.empty())
      detail::fail<OptionError>("Cape Cod estimates its own loss ratios.");
    auto [on_level, to_today] =
        detail::at_todays_level(exposure, options_.adjust, triangle, maturity);
    std::vector<double> latest;
    for (Index i = 0; i < axes.origins(); ++i) {
      to_today[i] *= std::pow(1 + options_.trend, axes.origins() - 1 - i);
      latest.push_back(maturity.paid_at(axes, i));
    }
    detail::PriorRule rule{std::move(on_level),      std::move(to_today), options_.decay,      1,
                           options_.adjust.prior_cv, options_.pattern,    options_.development};
    std::vector<double> expected = rule.priors(latest, maturity.reached);
    double ratio = 0;
    for (Index i = 0; i < axes.origins(); ++i) {
      if (!std::isfinite(expected[i]))
        detail::fail<FitError>("Cape Cod: no premium is used up for origin ", axes.origin_label(i),
                               ", so it has no loss ratio.");
      if (exposure[i] > 0) ratio = expected[i] / exposure[i];
    }
    maturity.check_against(expected, axes);
    detail::merge(maturity.notes, detail::notes_on(premiums, triangle, "premium"));
    detail::warn_if_percent(maturity.notes, "trend", options_.trend, 1);
    maturity.conventions.push_back({"latest loss ratio", detail::text(ratio)});
    if (options_.decay != 1)
      maturity.conventions.push_back({"decay", detail::text(options_.decay)});
    if (options_.trend != 0)
      maturity.conventions.push_back({"trend", detail::text(options_.trend)});
    detail::note_origin_trend(maturity.notes, axes, options_.trend);
    return {"cape-cod",          triangle,        std::move(maturity),
            std::move(expected), std::move(rule), exposure};
  }

 private:
  CapeCodOptions options_;
};

}  // namespace runoff

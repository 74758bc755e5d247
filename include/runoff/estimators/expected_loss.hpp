#pragma once

#include <concepts>
#include <optional>
#include <runoff/core/detail/reserve_lines.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/maturity.hpp>
#include <runoff/estimators/detail/option_parts.hpp>
#include <runoff/estimators/detail/origin_trend.hpp>
#include <runoff/estimators/detail/prior_rule.hpp>
#include <runoff/estimators/on_level.hpp>
#include <runoff/estimators/pattern.hpp>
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
///
/// Patterns and priors are computed in double, whatever the triangle's type.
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

  /// All but `loss_ratios`, which go with the priors.
  void describe(Describer auto& list) {
    list.heading("Levels");
    list.option("rate-changes", rates.changes,
                "Dates with their changes in rates, to bring premiums to today's level")
        .form("FILE");
    list.choice("rates-are", rates.are,
                {{"changes", RatesAre::changes}, {"levels", RatesAre::levels}},
                "Levels are such as 0.92, and are 1 before the first date. Default: changes")
        .needs("rate-changes");
    list.option("policy-term", rates.term, "0 if a change reaches all policies at once")
        .form("MONTHS")
        .needs("rate-changes");
    list.option("claims-factors", claims_factors,
                "For each origin, a factor that brings its claims to today's law and cover")
        .form("FILE");
    list.option("prior-cv", prior_cv, "The error that all the priors share, as a fraction of them")
        .form("X")
        .scope(OptionScope::simulation);
  }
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

  void describe(Describer auto& list) {
    detail::describe_priors(list, priors, premiums, loss_ratio, adjust.loss_ratios);
    list.part(adjust);
    detail::describe_pattern(list, pattern, development);
  }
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

  void describe(Describer auto& list) {
    list.option("iterations", iterations,
                "One is Bornhuetter-Ferguson, and many tend to chain ladder")
        .form("N");
    detail::describe_priors(list, priors, premiums, loss_ratio, adjust.loss_ratios);
    list.part(adjust);
    detail::describe_pattern(list, pattern, development);
  }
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
  /// In place of `trend`, for each origin but the first, its growth over the origin before.
  OriginValues trends = {};

  void describe(Describer auto& list) {
    list.option("decay", decay, "The weight of a neighbouring origin").form("X");
    list.option("trend", trend, "Growth of the loss ratio from one origin to the next")
        .form("X")
        .default_value(trend);
    detail::describe_trends(list, trends);
    detail::describe_premiums(list, premiums);
    list.part(adjust);
    detail::describe_pattern(list, pattern, development);
  }
};

namespace detail {
struct FitWorkings;
}

/// Has no analytic error, since the priors come with none. Its range is by simulation.
template <std::floating_point Real = double>
class ExpectedLossFit : public detail::FitBase<Real> {
 public:
  template <AdditiveBasis Basis>
  ExpectedLossFit(const Triangle<Basis, Real>& triangle, detail::Expectation found)
      : detail::FitBase<Real>(
            std::move(found.method), spread(triangle, found.maturity, found.ultimates),
            std::move(found.maturity.remarks), std::move(found.maturity.conventions)),
        developed_(std::move(found.maturity.reached)),
        expected_(std::move(found.ultimates)),
        shares_(std::move(found.maturity.shares)),
        premiums_(std::move(found.premiums)),
        rule_(std::move(found.rule)),
        totals_(cumulative(triangle)) {}

  [[nodiscard]] NamedTables details() const {
    const auto over_premium = [&](std::size_t i,
                                  std::optional<double> amount) -> std::optional<double> {
      if (!amount || premiums_.empty() || premiums_[i] <= 0) return std::nullopt;
      return *amount / premiums_[i];
    };
    const auto expected_ratio = [&](std::size_t i) { return over_premium(i, expected_[i]); };
    const auto ultimate_ratio = [&](std::size_t i) {
      const std::optional<double> latest = this->forecast().latest(static_cast<Index>(i));
      return over_premium(i, detail::plus<double>(latest, (1 - developed_[i]) * expected_[i]));
    };
    Table table("origin", this->forecast().axes().labels().origins);
    table.add("developed", [&](std::size_t i) { return developed_[i]; }, NumberStyle::percent);
    table.add("expected", [&](std::size_t i) { return expected_[i]; });
    table.add("expected_loss_ratio", expected_ratio, NumberStyle::percent);
    table.add("ultimate_loss_ratio", ultimate_ratio, NumberStyle::percent);
    return {{"priors", std::move(table)}};
  }

  /// The over-dispersed Poisson bootstrap, with this method in place of chain ladder and an
  /// uncertain prior.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

  /// For each origin, the share of the pattern that it has reached.
  [[nodiscard]] const std::vector<double>& developed() const { return developed_; }
  /// For each origin, the ultimate whose undeveloped share is the reserve.
  [[nodiscard]] const std::vector<double>& expected_ultimates() const { return expected_; }
  /// Those that the method would give if the origins had reached these shares.
  [[nodiscard]] std::vector<double> expected_ultimates(const std::vector<double>& developed) const {
    std::vector<double> latest;
    for (Index i = 0; i < totals_.origins(); ++i)
      latest.push_back(static_cast<double>(this->forecast().latest(i).value_or(0)));
    std::vector<double> priors = rule_.priors(latest, developed);
    for (std::size_t i = 0; i < priors.size(); ++i)
      priors[i] = rule_.iterated(priors[i], latest[i], developed.at(i));
    return priors;
  }

 private:
  friend struct detail::FitWorkings;

  template <AdditiveBasis Basis>
  static Forecast<Real> spread(const Triangle<Basis, Real>& triangle,
                               const detail::Maturity& maturity,
                               const std::vector<double>& expected) {
    const auto cell = [&](Index i, Index j) {
      const std::vector<double>& shares = maturity.shares_of(i);
      const double before = j > 0 ? shares[j - 1] : 0;
      return static_cast<Real>(expected[i] * (shares[j] - before));
    };
    return Forecast<Real>(triangle, cell, std::ssize(maturity.shares) - triangle.lags())
        .with_priors([&](Index i) { return expected[i] * maturity.shares_of(i).back(); });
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
  explicit Benktander(BenktanderOptions options = {});

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  /// With these premiums in place of the options', as a portfolio supplies them.
  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossFit<Real> fit(const Triangle<Basis, Real>& triangle,
                                          const OriginValues& premiums) const {
    const OriginValues& source = source_of_priors(premiums);
    auto amounts = detail::for_origins(source, triangle, source_name(), true);
    auto maturity = detail::maturity_of(triangle, options_.pattern, options_.development);
    return {triangle, expect(source, std::move(amounts), std::move(maturity), triangle)};
  }

 private:
  [[nodiscard]] bool by_premium() const {
    return options_.loss_ratio || !options_.adjust.loss_ratios.empty();
  }
  [[nodiscard]] const char* source_name() const { return by_premium() ? "premium" : "prior"; }
  /// These premiums or the options' priors. Refuses options that do not say which.
  [[nodiscard]] const OriginValues& source_of_priors(const OriginValues& premiums) const;
  [[nodiscard]] detail::Expectation expect(const OriginValues& source, std::vector<double> amounts,
                                           detail::Maturity maturity,
                                           detail::LabelScope scope) const;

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
  explicit CapeCod(CapeCodOptions options = {});

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossFit<Real> fit(const Triangle<Basis, Real>& triangle,
                                          const OriginValues& premiums) const {
    detail::require_premiums(premiums, "Cape Cod");
    auto amounts = detail::for_origins(premiums, triangle, "premium", true);
    auto maturity = detail::maturity_of(triangle, options_.pattern, options_.development);
    return {triangle, expect(premiums, std::move(amounts), std::move(maturity), triangle)};
  }

 private:
  [[nodiscard]] detail::PriorRule rule_for(const std::vector<double>& premiums,
                                           detail::Maturity& maturity,
                                           detail::LabelScope scope) const;
  [[nodiscard]] detail::Expectation expect(const OriginValues& source, std::vector<double> premiums,
                                           detail::Maturity maturity,
                                           detail::LabelScope scope) const;

  CapeCodOptions options_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/expected_loss.ipp>
#endif

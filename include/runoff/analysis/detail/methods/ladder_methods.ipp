#pragma once

#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/method_entry.hpp>
#include <runoff/estimators/credibility.hpp>
#include <runoff/estimators/expected_loss_ratio.hpp>
#include <runoff/estimators/intercept_ladder.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/multivariate.hpp>
#include <runoff/estimators/settlement_rate.hpp>

/// The entries of the methods that project by development factors, or from premiums or priors.
namespace runoff::detail {

/// With no errors to estimate, a pattern leaves the averaging nothing to do.
struct ChainLadderChoices : DevelopmentOptions {
  void describe(Describer auto& list) {
    describe_ladder(list, *this);
    list["pattern"].excludes("averaging").excludes("alpha");
    narrow_tail(list, TailUse::simulated_step);
  }
};

/// The expected loss method is not simulated.
struct ExpectedLossChoices : ExpectedLossRatioOptions {
  void describe(Describer auto& list) {
    list.template part<ExpectedLossRatioOptions>(*this);
    list.drop({"prior-cv"});
  }
};

template <Deferred>
std::vector<MethodEntry> ladder_methods() {
  const MethodOutputs errors{.errors = true, .one_year = true, .simulation = true};
  const MethodOutputs bootstrap{.simulation = true, .odp_bootstrap = true};
  const auto settlement_rate = [](const OptionValues& values, const FitControl& control) {
    const SettlementRateOptions run{.seed = control.seed, .progress = control.progress};
    return AnyEstimator(SettlementRate(options_from(values, run)));
  };
  return {
      entry_for<Mack, MackOptions>({.name = "mack",
                                    .summary = "Chain ladder with Mack's prediction error",
                                    .data = {.counts = true},
                                    .results = errors}),
      entry_for<ChainLadder, ChainLadderChoices>({.name = "chain-ladder",
                                                  .summary = "Average link ratios, without errors",
                                                  .data = {.counts = true},
                                                  .results = bootstrap}),
      entry_for<InterceptLadder, InterceptLadderOptions>(
          {.name = "chain-ladder-intercept",
           .summary = "Each amount as a line on the one before, for origins that start at zero"}),
      entry_for<Credibility, CredibilityOptions>(
          {.name = "credibility",
           .summary = "Factors drawn towards those of the other segments, or of a market",
           .data = {.portfolio = DataUse::optional},
           .results = errors}),
      entry_for<Multivariate, MultivariateOptions>(
          {.name = "multivariate",
           .summary = "Chain ladder for lines whose link ratios are correlated",
           .data = {.portfolio = DataUse::optional},
           .results = errors}),
      entry_for<ExpectedLossRatio, ExpectedLossChoices>(
          {.name = "expected-loss",
           .summary = "The ultimate is a prior, whatever has been paid",
           .data = {.premiums = DataUse::optional}}),
      entry_for<BornhuetterFerguson, BornhuetterFergusonOptions>(
          {.name = "bf",
           .summary = "Bornhuetter-Ferguson: the undeveloped share of a prior ultimate",
           .data = {.premiums = DataUse::optional},
           .results = bootstrap}),
      entry_for<Benktander, BenktanderOptions>(
          {.name = "benktander",
           .summary = "Bornhuetter-Ferguson repeated on its own ultimate",
           .data = {.premiums = DataUse::optional},
           .results = bootstrap}),
      entry_for<CapeCod, CapeCodOptions>(
          {.name = "cape-cod",
           .summary = "Bornhuetter-Ferguson with a loss ratio estimated from the data",
           .data = {.premiums = DataUse::required},
           .results = bootstrap}),
      {.name = "settlement-rate",
       .summary = "Meyers's Bayesian model of a changing speed of settlement",
       .data = {.premiums = DataUse::required},
       .results = {.errors = true, .simulation = true, .posterior = true},
       .options = specs_of<SettlementRateOptions>(),
       .make = settlement_rate}};
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/method_entry.hpp>
#include <runoff/estimators/additive.hpp>
#include <runoff/estimators/clark.hpp>
#include <runoff/estimators/disposal_rate.hpp>
#include <runoff/estimators/double_chain_ladder.hpp>

/// The entries of the growth curves, the additive method, and the methods that follow claims to
/// their settlement.
namespace runoff::detail {

template <Deferred>
std::vector<MethodEntry> textbook_methods() {
  const MethodData with_premiums{.premiums = DataUse::required};
  MethodEntry clark = entry_for<Clark, ClarkOptions>(
      {.name = "clark",
       .summary = "Clark's growth curve, with an ultimate for each origin",
       .results = {.errors = true, .simulation = true}});
  std::erase_if(clark.options, [](const OptionSpec& option) { return option.name == "premiums"; });
  return {
      clark,
      entry_for<ClarkCapeCod, ClarkOptions>(
          {.name = "clark-cape-cod",
           .summary = "Clark's growth curve, with one loss ratio for all origins",
           .data = with_premiums,
           .results = {.errors = true, .simulation = true}}),
      entry_for<Additive, AdditiveOptions>(
          {.name = "additive",
           .summary = "Each lag's increment is a share of the premium",
           .data = with_premiums,
           .results = {.errors = true, .simulation = true}}),
      entry_for<DoubleChainLadder, DoubleChainLadderOptions>(
          {.name = "double-chain-ladder",
           .summary = "Payments as reported claims with a delay, with those not yet reported apart",
           .data = {.measures = {Measure::paid, Measure::reported}, .paid_only = true},
           .results = {.simulation = true}}),
      entry_for<DisposalRate, DisposalRateOptions>(
          {.name = "disposal-rate",
           .summary = "Future closures, by disposal rates, times their severities",
           .data = {.measures = {Measure::paid, Measure::reported, Measure::closed},
                    .paid_only = true}})};
}

}  // namespace runoff::detail

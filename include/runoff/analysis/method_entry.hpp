#pragma once

#include <concepts>
#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/option_list.hpp>

namespace runoff {

/// A catalogue's entry for an estimator that is made from a described struct of options. `entry`
/// has the rest, such as its name, and `usual` the defaults.
///
///     entry_for<Mack, MackOptions>({.name = "mack", .summary = "Chain ladder with its error"})
template <class E, Described Options>
  requires std::constructible_from<E, Options>
MethodEntry entry_for(MethodEntry entry, const Options& usual = {}) {
  entry.options = specs_of(usual);
  entry.make = [usual](const OptionValues& values, const FitControl& /*control*/) {
    return AnyEstimator(E(options_from(values, usual)));
  };
  return entry;
}

}  // namespace runoff

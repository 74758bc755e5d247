#pragma once

#include <runoff/analysis/any_estimator.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <string>

namespace runoff {

/// An entry with the options that work around any method: Berquist and Sherman's adjustments,
/// inflation, a tail factor if it has no tail, a tail spread over time, and a pooled pattern if it
/// takes one.
template <detail::Deferred = double>
MethodEntry adjustable(const MethodEntry& method);

/// runoff's own methods. Copy it to add others.
template <detail::Deferred = double>
const Catalogue& standard_catalogue() {
  static const Catalogue catalogue = [] {
    Catalogue all;
    for (const auto& family :
         {detail::ladder_methods(), detail::regression_methods(), detail::textbook_methods()}) {
      for (const MethodEntry& method : family) all.methods.push_back(method);
    }
    for (const MethodEntry& method : detail::experience_methods(all)) all.methods.push_back(method);
    for (MethodEntry& method : all.methods) method = adjustable(method);
    return all;
  }();
  return catalogue;
}

/// The estimator of a method, after `check_method_options`:
/// `make_estimator(standard_catalogue(), "mack", {{"tail", 1.05}})`.
inline AnyEstimator make_estimator(const Catalogue& catalogue, const std::string& method,
                                   const OptionValues& options = {},
                                   const FitControl& control = {}) {
  const MethodEntry& entry = find_method(catalogue, method);
  if (!entry.make)
    detail::fail<OptionError>(Code::not_applicable, "the entry of ", entry.name, " has no `make`.");
  return entry.make(check_method_options(catalogue, {method}, options).front(), control);
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/methods/adjustments.ipp>
#include <runoff/analysis/detail/methods/experience_methods.ipp>
#include <runoff/analysis/detail/methods/ladder_methods.ipp>
#include <runoff/analysis/detail/methods/regression_methods.ipp>
#include <runoff/analysis/detail/methods/textbook_methods.ipp>
#endif

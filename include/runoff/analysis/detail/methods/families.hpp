#pragma once

#include <runoff/analysis/catalogue.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <vector>

/// runoff's own entries. Each family is defined in a file of its name, and is compiled apart.
namespace runoff::detail {

template <Deferred = double>
std::vector<MethodEntry> ladder_methods();

template <Deferred = double>
std::vector<MethodEntry> regression_methods();

template <Deferred = double>
std::vector<MethodEntry> textbook_methods();
/// These are built from the others.
template <Deferred = double>
std::vector<MethodEntry> experience_methods(const Catalogue& others);

}  // namespace runoff::detail

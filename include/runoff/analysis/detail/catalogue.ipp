#pragma once

#include <algorithm>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/lists.hpp>

namespace runoff {
namespace detail {

/// For an option that none of the chosen methods takes.
[[noreturn]] inline void refuse_option(const Catalogue& catalogue, const std::string& name) {
  std::vector<std::string> takers;
  for (const MethodEntry& method : catalogue.methods) {
    if (find_option(method.options, name) != nullptr) takers.push_back(method.name);
  }
  if (takers.empty())
    fail<OptionError>(Code::unknown_name, "no method has an option ", in_quotes(name), ".");
  fail<OptionError>(Code::not_applicable, mention(name), " applies only to ", joined(takers), ".");
}

}  // namespace detail

RUNOFF_INLINE const MethodEntry& find_method(const Catalogue& catalogue, std::string_view name) {
  const std::vector<std::string> names = detail::names_in(catalogue.methods);
  const auto at = find_choice(names, name);
  if (!at) {
    detail::fail<OptionError>(Code::unknown_name, "there is no method ", detail::in_quotes(name),
                              ". The methods are ", detail::joined(names), ".");
  }
  if (std::count(names.begin(), names.end(), names[*at]) > 1)
    detail::fail<OptionError>(Code::duplicate, "method ", detail::in_quotes(name),
                              " is in the catalogue twice.");
  return catalogue.methods[*at];
}

RUNOFF_INLINE std::vector<OptionSpec> options_of(const Catalogue& catalogue) {
  std::vector<OptionSpec> all;
  for (const MethodEntry& method : catalogue.methods) {
    for (const OptionSpec& option : method.options) {
      if (find_option(all, option.name) == nullptr) all.push_back(option);
    }
  }
  return all;
}

RUNOFF_INLINE std::vector<OptionValues> check_method_options(
    const Catalogue& catalogue, const std::vector<std::string>& methods, const OptionValues& given,
    const Purpose& purpose) {
  std::vector<const MethodEntry*> chosen;
  for (const auto& name : methods) chosen.push_back(&find_method(catalogue, name));
  std::vector<OptionValues> own(chosen.size());
  for (const auto& option : given) {
    bool taken = false;
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      if (find_option(chosen[k]->options, option.first) == nullptr) continue;
      own[k].insert(option);
      taken = true;
    }
    if (!taken) detail::refuse_option(catalogue, option.first);
  }
  for (std::size_t k = 0; k < chosen.size(); ++k)
    own[k] = check_options(chosen[k]->options, own[k], purpose);
  return own;
}

}  // namespace runoff

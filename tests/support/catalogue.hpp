#pragma once

#include <runoff/analysis/catalogue.hpp>

/// Those of some values that are for this method's options.
inline runoff::OptionValues those_of(const runoff::MethodEntry& method,
                                     const runoff::OptionValues& values) {
  runoff::OptionValues own;
  for (const runoff::OptionSpec& option : method.options) {
    if (values.contains(option.name)) own[option.name] = values.at(option.name);
  }
  return own;
}

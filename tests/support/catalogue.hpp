#pragma once

#include <runoff/analysis/catalogue.hpp>
#include <runoff/core/experience.hpp>

/// Those of some values that are for this method's options.
inline runoff::OptionValues those_of(const runoff::MethodEntry& method,
                                     const runoff::OptionValues& values) {
  runoff::OptionValues own;
  for (const runoff::OptionSpec& option : method.options) {
    if (values.contains(option.name)) own[option.name] = values.at(option.name);
  }
  return own;
}

/// Made-up incurred amounts and counts to go with payments, for the methods that need them.
inline runoff::Experience experience_around(const runoff::Triangle<runoff::Incremental>& paid) {
  using namespace runoff;
  const auto totals = cumulative(paid);
  const auto ripple = [](Index i, Index j) {
    return 1 + (0.05 * std::sin(static_cast<double>((7 * i) + (3 * j * j) + (i * j))));
  };
  const auto claims = [&](double size) {
    return Triangle<Incremental>(paid.axes(), [&](Index i, Index j) {
      return std::ceil(paid.at(i, j) * ripple(j, i) / size / std::pow(1.1, j));
    });
  };
  const Triangle<Cumulative> incurred(paid.axes(), [&](Index i, Index j) {
    return totals.at(i, j) * (1 + (std::pow(0.45, j) * ripple(i, j)));
  });
  return Experience(
      {.paid = paid, .incurred = incurred, .reported = claims(1.5), .closed = claims(2)});
}

#pragma once

#include <concepts>
#include <optional>
#include <runoff/estimators/pattern.hpp>
#include <vector>

namespace runoff::detail {

/// A triangle's pattern, and how far along it each origin is.
struct Maturity {
  std::vector<double> shares = {};
  Remarks remarks = {};
  Conventions conventions = {};
  std::vector<double> reached = {};
  std::vector<std::optional<double>> paid = {};
};

/// For a method that needs an origin's total to date.
template <std::floating_point Real>
double known_total(const std::optional<Real>& total, const Axes& axes, Index origin) {
  if (total) return static_cast<double>(*total);
  fail<FitError>(Code::missing_data, "an increment of origin ", at_origin(axes, origin),
                 " is unknown, and this method needs its total to date.");
}

/// The pattern alone, from lag `first` on.
inline Maturity given_maturity(const Pattern& pattern, const Axes& axes, Index first) {
  Maturity maturity{shares_for(pattern, axes, first), remarks_of(pattern), {{"pattern", "given"}}};
  warn_of_shape(maturity.remarks, pattern);
  return maturity;
}

/// The same of chain ladder. A share is one over the later factors, so these must be positive.
template <std::floating_point Real>
Maturity ladder_maturity(const ChainLadderFit<Real>& ladder, Index first) {
  const Axes& axes = ladder.triangle().axes();
  for (Index j = first; j < std::ssize(ladder.factors()); ++j) {
    if (ladder.factors()[j] > 0) continue;
    fail<FitError>(Code::invalid_value, "the factor ", at_step(axes, j), " is ",
                   ladder.factors()[j], ", so chain ladder gives no pattern. Select that factor (",
                   mention("select"), "), or give a ", mention("pattern"), ".");
  }
  // Only the pattern is taken from chain ladder, so an origin with nothing paid is no trouble.
  return {shares_for(pattern_of(ladder), axes, first),
          ladder.remarks().without(Code::latest_not_positive), ladder.conventions()};
}

template <AdditiveBasis Basis, std::floating_point Real>
Maturity maturity_of(const Triangle<Basis, Real>& triangle, const std::optional<Pattern>& given,
                     const DevelopmentOptions& development) {
  if (given && development.pattern)
    fail<OptionError>(Code::conflicting_options,
                      "give `pattern` or `development.pattern`, not both.");
  const Index first = youngest_lag(triangle);
  Maturity maturity = given ? given_maturity(*given, triangle.axes(), first)
                            : ladder_maturity(ChainLadder{development}.fit(triangle), first);
  for (Index i = 0; i < triangle.origins(); ++i) {
    const Index lag = triangle.latest_lag(i);
    maturity.reached.push_back(lag < 0 ? 0 : maturity.shares[lag]);
    maturity.paid.emplace_back(latest(triangle, i));
  }
  return maturity;
}

}  // namespace runoff::detail

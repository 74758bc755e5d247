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
  /// Each origin's shares. Empty unless an origin has a factor of its own.
  std::vector<std::vector<double>> by_origin = {};

  [[nodiscard]] const std::vector<double>& shares_of(Index origin) const {
    return by_origin.empty() ? shares : by_origin[origin];
  }
};

/// For a method that needs an origin's total to date.
template <std::floating_point Real>
double known_total(const std::optional<Real>& total, const Axes& axes, Index origin) {
  if (total) return static_cast<double>(*total);
  fail<FitError>(Code::missing_data, "an increment of origin ", at_origin(axes, origin),
                 " is unknown, and this method needs its total to date.");
}

/// The pattern alone, from lag `first` on.
template <std::floating_point Real>
Maturity given_maturity(const Pattern& given, const LinkRatios<Real>& ratios, Index first) {
  const Axes& axes = ratios.triangle().axes();
  const Pattern pattern = placed_pattern(given, axes, first, own_factors(ratios));
  Maturity maturity{shares_for(pattern, axes, first), remarks_of(pattern), {{"pattern", "given"}}};
  warn_of_shape(maturity.remarks, pattern);
  return maturity;
}

/// What chain ladder says, where only its pattern is taken. An origin with nothing paid is then no
/// trouble, but it needs the factors that chain ladder could do without.
template <std::floating_point Real>
Remarks remarks_on_pattern(const ChainLadderFit<Real>& ladder) {
  if (!ladder.remarks().has(Code::latest_not_positive)) return ladder.remarks();
  Remarks remarks = ladder.remarks().without(Code::latest_not_positive);
  if (ladder.link_ratios().averaging() != Averaging::simple) return remarks;
  const Triangle<Cumulative, Real> ones(ladder.triangle().axes(),
                                        [](Index /*origin*/, Index /*lag*/) { return Real{1}; });
  remarks = remarks.without(Code::thin_denominator);
  warn_of_tiny_denominators(remarks, ladder.link_ratios(),
                            Projection<Real>(ones, ladder.factors()));
  return remarks;
}

/// The pattern of chain ladder. A share is one over the later factors, so these must be positive.
template <std::floating_point Real>
Maturity ladder_maturity(const ChainLadderFit<Real>& ladder, Index first) {
  const Axes& axes = ladder.triangle().axes();
  for (Index j = first; j < std::ssize(ladder.factors()); ++j) {
    if (ladder.factors()[j] > 0) continue;
    fail<FitError>(Code::invalid_value, "the factor ", at_step(axes, j), " is ",
                   ladder.factors()[j], ", so chain ladder gives no pattern. Select that factor (",
                   mention("select"), "), or give a ", mention("pattern"), ".");
  }
  Maturity maturity{shares_for(pattern_of(ladder), axes, first), remarks_on_pattern(ladder),
                    ladder.conventions()};
  const Projection<Real>& projection = ladder.projection();
  for (Index i = 0; projection.differs_by_origin() && i < axes.origins(); ++i) {
    std::vector<double>& own = maturity.by_origin.emplace_back(maturity.shares);
    for (Index j = axes.lags() - 2; j >= first; --j)
      own[j] = own[j + 1] / static_cast<double>(projection.factors(i)[j]);
  }
  return maturity;
}

template <AdditiveBasis Basis, std::floating_point Real>
Maturity maturity_of(const Triangle<Basis, Real>& triangle, const std::optional<Pattern>& given,
                     const DevelopmentOptions& development) {
  if (given && development.pattern)
    fail<OptionError>(Code::conflicting_options,
                      "give `pattern` or `development.pattern`, not both.");
  const Index first = youngest_lag(triangle);
  Maturity maturity = given ? given_maturity(*given, LinkRatios<Real>(cumulative(triangle)), first)
                            : ladder_maturity(ChainLadder{development}.fit(triangle), first);
  for (Index i = 0; i < triangle.origins(); ++i) {
    const Index lag = triangle.latest_lag(i);
    maturity.reached.push_back(lag < 0 ? 0 : maturity.shares_of(i)[lag]);
    maturity.paid.emplace_back(latest(triangle, i));
  }
  return maturity;
}

}  // namespace runoff::detail

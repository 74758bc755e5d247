#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <runoff/core/notes.hpp>
#include <runoff/estimators/development.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <runoff/estimators/projection.hpp>
#include <string>
#include <utility>
#include <vector>

/// The ways in which data that chain ladder accepts can give a figure that means nothing.
namespace runoff::detail {

/// Names each link ratio that is over 30 times its step's ratio of sums. Such a ratio starts from
/// almost nothing, and alone makes up the step's sigma. In a simple average of n ratios, n times is
/// enough to double it.
template <std::floating_point Real>
void warn_of_tiny_denominators(Notes& notes, const LinkRatios<Real>& ratios,
                               const Projection<Real>& projection) {
  std::vector<std::string> cells;
  for (Index j = 0; j < ratios.steps(); ++j) {
    Real before = 0;
    Real after = 0;
    Real count = 0;
    Real least_from = std::numeric_limits<Real>::max();
    Real most_to = 0;
    ratios.for_each(j, [&](Index /*origin*/, Real from, Real to) {
      before += std::abs(from);
      after += std::abs(to);
      count += 1;
      least_from = std::min(least_from, std::abs(from));
      most_to = std::max(most_to, std::abs(to));
    });
    const bool simple = ratios.averaging() == Averaging::simple;
    const Real most = (simple ? std::clamp<Real>(count, 5, 30) : 30) * after / before;
    if (!(most_to > most * least_from)) continue;
    ratios.for_each(j, [&](Index i, Real from, Real to) {
      if (std::abs(to) > most * std::abs(from) && from != 0 && projection.needing(j))
        cells.push_back(text(ratios.triangle().axes().cell_name(i, j), " is ", from));
    });
  }
  if (cells.empty()) return;
  notes.push_back(warning("A link ratio starts from almost nothing, and outweighs all the others: ",
                          listed(cells, "; ", 4),
                          ". Exclude it (--exclude-ratio), or make the cell zero."));
}

/// Names each factor that gives over a quarter of the reserve, yet was estimated on amounts under a
/// twentieth of those that it multiplies.
template <std::floating_point Real>
void warn_of_thin_factors(Notes& notes, const LinkRatios<Real>& ratios,
                          const std::vector<DevelopmentStep<Real>>& steps,
                          const Projection<Real>& projection) {
  std::vector<std::pair<Index, Real>> thin;
  Real all_movement = 0;
  for (Index j = 0; j < ratios.steps(); ++j) {
    Real projected = 0;
    Real origins = 0;
    for (Index i = 0; i < projection.origins(); ++i) {
      if (projection.first_step(i) > j) continue;
      projected += std::abs(projection(i, j));
      origins += 1;
    }
    const Real movement = projected * std::abs(steps[j].factor - 1);
    all_movement += movement;
    if (steps[j].source != FactorSource::estimated) continue;
    const bool by_volume = ratios.averaging() == Averaging::volume;
    Real seen = by_volume ? steps[j].weight : 0;
    if (!by_volume)
      ratios.for_each(j, [&](Index /*origin*/, Real from, Real /*to*/) { seen += from; });
    if (20 * std::abs(seen) * origins < projected) thin.emplace_back(j, movement);
  }
  for (const auto& [j, movement] : thin) {
    if (4 * movement <= all_movement) continue;
    notes.push_back(warning(
        "The factor ", ratios.step_label(j), " of ", roughly(static_cast<double>(steps[j].factor)),
        " gives much of the reserve, but rests on amounts under a twentieth of "
        "those that it multiplies. Check those, or select a factor (--select)."));
  }
}

/// Names each factor that takes away over 40%, or that more than doubles amounts which the step
/// before had not. Development does neither, but a mistyped cell or selection does.
template <std::floating_point Real>
void warn_of_odd_factors(Notes& notes, const LinkRatios<Real>& ratios,
                         const std::vector<DevelopmentStep<Real>>& steps,
                         const Projection<Real>& projection) {
  for (Index j = 0; j < ratios.steps(); ++j) {
    const auto factor = static_cast<double>(steps[j].factor);
    const bool leaps = j > 0 && steps[j - 1].average &&
                       factor > 2 * std::max(1.0, static_cast<double>(steps[j - 1].factor));
    if ((factor >= 0.6 && !leaps) || !projection.needing(j)) continue;
    notes.push_back(warning("The factor ", ratios.step_label(j), " is ",
                            std::round(1e4 * factor) / 1e4, ", and multiplies every later origin. ",
                            steps[j].source == FactorSource::selected
                                ? "A rise of 5% is 1.05."
                                : "Check the cells at those lags, or select a factor (--select)."));
  }
}

/// For any method that multiplies an origin's latest amount. Empty unless that is zero or negative
/// and there is development still to come. Zeros before the first amount are years without
/// business.
template <std::floating_point Real>
Notes warnings_on_latest(const Axes& axes, const Projection<Real>& projection) {
  std::vector<std::string> flat;
  bool begun = false;
  for (Index i = 0; i < projection.origins(); ++i) {
    const Index j = projection.first_step(i);
    begun = begun || projection(i, j) != 0;
    if (projection(i, j) > 0 || (!begun && i + 1 < projection.origins())) continue;
    const auto& factors = projection.factors();
    if (std::any_of(factors.begin() + j, factors.end(), [](Real factor) { return factor != 1; }))
      flat.push_back(axes.origin_label(i));
  }
  if (flat.empty()) return {};
  return {warning("The latest amount is zero or negative for origin ", listed(flat),
                  ", which chain ladder can only multiply. If it has exposure, use "
                  "Bornhuetter-Ferguson or Cape Cod.")};
}

}  // namespace runoff::detail

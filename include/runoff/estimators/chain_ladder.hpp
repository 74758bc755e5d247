#pragma once

#include <concepts>
#include <runoff/core/concepts.hpp>
#include <runoff/estimators/detail/development_steps.hpp>
#include <runoff/estimators/detail/factor_columns.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/ladder_warnings.hpp>
#include <runoff/estimators/development.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <runoff/estimators/projection.hpp>
#include <string>
#include <utility>
#include <vector>

/// Chain ladder (Mack 1999). C(i, j) is the cumulative amount of origin i at lag j, and the sums
/// are over the link ratios that count:
///
///     f(j) = sum of w(i, j) C(i, j+1) / C(i, j)  over  sum of w(i, j)        w = C^alpha
///
/// Each future C(i, j+1) is f(j) C(i, j), starting from the origin's latest amount.
namespace runoff {

template <std::floating_point Real = double>
class ChainLadderFit : public detail::FitBase<Real> {
 public:
  ChainLadderFit(const Triangle<Cumulative, Real>& triangle, const DevelopmentOptions& options,
                 std::string method = "chain-ladder")
      : ChainLadderFit(detail::Ladder<Real>(triangle, options), options, std::move(method)) {}

  [[nodiscard]] const Triangle<Cumulative, Real>& triangle() const {
    return ladder_.ratios.triangle();
  }
  [[nodiscard]] const LinkRatios<Real>& link_ratios() const { return ladder_.ratios; }
  /// One for each pair of neighbouring lags, then the tail if there is one.
  [[nodiscard]] const std::vector<DevelopmentStep<Real>>& steps() const { return ladder_.steps; }
  [[nodiscard]] const std::vector<Real>& factors() const { return ladder_.projection.factors(); }
  [[nodiscard]] const Tail& tail() const { return ladder_.tail; }
  [[nodiscard]] const Projection<Real>& projection() const { return ladder_.projection; }

  [[nodiscard]] NamedTables details() const {
    Table table = detail::factor_column(*this);
    table.add("link_ratios", [&](std::size_t j) { return steps()[j].ratios; }, NumberStyle::count);
    return {{"factors", std::move(table)}};
  }

  /// The over-dispersed Poisson bootstrap.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

 private:
  ChainLadderFit(detail::Ladder<Real>&& ladder, const DevelopmentOptions& options,
                 std::string method)
      : detail::FitBase<Real>{std::move(method),
                              ladder.projection.forecast(ladder.ratios.triangle()),
                              detail::remarks_on_ladder(ladder), ladder.conventions(options)},
        ladder_(std::move(ladder)) {}

  detail::Ladder<Real> ladder_;
};

/// Projects each origin's latest amount by average link ratios. Gives no errors; Mack does.
class ChainLadder {
 public:
  ChainLadder() = default;
  explicit ChainLadder(DevelopmentOptions options) : options_(std::move(options)) {}

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ChainLadderFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return {detail::ladder_input(triangle), options_};
  }

 private:
  DevelopmentOptions options_;
};

}  // namespace runoff

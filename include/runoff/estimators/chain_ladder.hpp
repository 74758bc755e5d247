#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/concepts.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <runoff/estimators/projection.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

enum class FactorSource {
  estimated,
  selected,
  tail,
  assumed,   ///< Only zeros were seen at both ends, so the factor is taken as 1.
  undefined  ///< There is no estimate. The factor is 1, and multiplies nothing but zeros.
};

/// One step of development.
template <std::floating_point Real = double>
struct DevelopmentStep {
  Real factor = 1;
  FactorSource source = FactorSource::undefined;
  std::optional<Real> average = std::nullopt;  ///< Of the link ratios, even if another is selected.
  Real weight = 0;                             ///< The sum of their weights.
  Real gross_weight = 0;                       ///< The sum of their weights' sizes.
  Index ratios = 0;                            ///< Their number, without those that start at zero.
};

namespace detail {

template <std::floating_point Real>
DevelopmentStep<Real> average_step(const LinkRatios<Real>& ratios, Index j) {
  DevelopmentStep<Real> step;
  Real weighted = 0;
  bool any_pair = false;
  bool any_amount = false;
  ratios.for_each(j, [&](Index /*origin*/, Real from, Real to) {
    const Real weight = ratios.weight(from);
    if (ratios.averaging() == Averaging::volume) {
      weighted += to;
    } else if (from != 0) {
      weighted += weight * (to / from);
    }
    step.weight += weight;
    step.gross_weight += std::abs(weight);
    step.ratios += from != 0 ? 1 : 0;
    any_pair = true;
    any_amount = any_amount || from != 0 || to != 0;
  });
  // Amounts that cancel leave rounding, which is no denominator.
  if (std::abs(step.weight) > 16 * std::numeric_limits<Real>::epsilon() * step.gross_weight) {
    step.factor = weighted / step.weight;
    step.average = step.factor;
    step.source = FactorSource::estimated;
  } else if (any_pair && !any_amount) {
    step.source = FactorSource::assumed;
  }
  return step;
}

template <std::floating_point Real>
std::vector<Real> factors_of(const std::vector<DevelopmentStep<Real>>& steps) {
  std::vector<Real> factors(steps.size());
  for (std::size_t j = 0; j < steps.size(); ++j) factors[j] = steps[j].factor;
  return factors;
}

template <std::floating_point Real>
[[gnu::cold]] Real tail_factor(const Tail& tail, const std::vector<Real>& factors) {
  if (!tail.curve) return static_cast<Real>(tail.factor.value_or(1));
  return static_cast<Real>(
      fitted_tail({factors.begin(), factors.end()}, *tail.curve, tail.periods));
}

template <std::floating_point Real>
std::vector<DevelopmentStep<Real>> development_steps(const LinkRatios<Real>& ratios,
                                                     const DevelopmentOptions& options) {
  check(options.tail);
  if (ratios.steps() == 0 ||
      (ratios.origins() == 1 && options.selected.empty() && !options.tail.present())) {
    fail<FitError>("chain ladder: too few cells. It needs two origins and two lags, and has ",
                   counted(ratios.origins(), "origin"), " and ", counted(ratios.steps() + 1, "lag"),
                   ".");
  }
  std::vector<DevelopmentStep<Real>> steps;
  steps.reserve(ratios.steps() + 1);
  for (Index j = 0; j < ratios.steps(); ++j) steps.push_back(average_step(ratios, j));
  for (const auto& choice : options.selected) {
    const Index j = ratios.triangle().axes().lag_index(choice.lag);
    if (j == ratios.steps())
      fail<OptionError>("lag ", choice.lag, " is the last. Give a tail factor.");
    if (!(choice.factor > 0 && std::isfinite(choice.factor))) {
      fail<OptionError>("the factor selected at lag ", choice.lag, " must be positive, not ",
                        choice.factor, ".");
    }
    steps[j].factor = static_cast<Real>(choice.factor);
    steps[j].source = FactorSource::selected;
  }
  if (options.tail.present())
    steps.push_back(
        {.factor = tail_factor(options.tail, factors_of(steps)), .source = FactorSource::tail});
  return steps;
}

/// Everything that a chain-ladder fit is made from.
template <std::floating_point Real>
struct Ladder {
  LinkRatios<Real> ratios;
  std::vector<DevelopmentStep<Real>> steps;
  Projection<Real> projection;

  Ladder(Triangle<Cumulative, Real> triangle, const DevelopmentOptions& options)
      : ratios(std::move(triangle), options),
        steps(development_steps(ratios, options)),
        projection(ratios.triangle(), factors_of(steps)) {}
};

}  // namespace detail

template <std::floating_point Real = double>
class ChainLadderFit : public detail::FitBase<Real> {
 public:
  ChainLadderFit(Triangle<Cumulative, Real> triangle, const DevelopmentOptions& options,
                 std::string method = "chain-ladder")
      : ChainLadderFit(detail::Ladder<Real>(std::move(triangle), options), options,
                       std::move(method)) {}

  [[nodiscard]] const Triangle<Cumulative, Real>& triangle() const {
    return ladder_.ratios.triangle();
  }
  [[nodiscard]] const LinkRatios<Real>& link_ratios() const { return ladder_.ratios; }
  /// One for each pair of neighbouring lags, then the tail if there is one.
  [[nodiscard]] const std::vector<DevelopmentStep<Real>>& steps() const { return ladder_.steps; }
  [[nodiscard]] const std::vector<Real>& factors() const { return ladder_.projection.factors(); }
  [[nodiscard]] const Tail& tail() const { return tail_; }
  /// For runoff's own simulations and diagnostics.
  [[nodiscard]] const detail::Projection<Real>& internals() const { return projection(); }

 protected:
  [[nodiscard]] const detail::Projection<Real>& projection() const { return ladder_.projection; }

 private:
  ChainLadderFit(detail::Ladder<Real> ladder, const DevelopmentOptions& options, std::string method)
      : detail::FitBase<Real>(std::move(method),
                              ladder.projection.forecast(ladder.ratios.triangle()),
                              ladder.ratios.notes()),
        ladder_(std::move(ladder)),
        tail_(options.tail) {
    check_steps();
    note_latest();
    list_conventions(options);
    if (const double tail = tail_.factor.value_or(1); tail < 0.75 || tail > 10)
      this->add_note("The tail multiplies every ultimate by ", tail, ". A tail of 5% is 1.05.");
  }

  void check_steps() {
    std::vector<std::string> assumed;
    for (Index j = 0; j < std::ssize(steps()); ++j) {
      if (steps()[j].source == FactorSource::assumed)
        assumed.push_back(link_ratios().step_label(j));
      if (steps()[j].source != FactorSource::undefined) continue;
      if (const auto origin = projection().needing(j)) {
        detail::fail<FitError>("chain ladder: origin ", triangle().axes().origin_label(*origin),
                               " needs the factor ", link_ratios().step_label(j),
                               ", but the amounts at lag ", triangle().axes().lag_label(j),
                               " that could give it are missing, excluded or "
                               "sum to zero. Select a factor for that lag.");
      }
      this->add_note("The factor ", link_ratios().step_label(j),
                     " has no estimate, and no origin needs it.");
    }
    if (assumed.empty()) return;
    this->add_note("Only zeros were seen at ", detail::listed(assumed),
                   ", so the factor is taken as 1.");
  }

  void note_latest() {
    std::vector<std::string> flat;
    for (Index i = 0; i < triangle().origins(); ++i) {
      const Index j = projection().first_step(i);
      if (j < projection().steps() && projection()(i, j) <= 0)
        flat.push_back(triangle().axes().origin_label(i));
    }
    if (flat.empty()) return;
    this->add_note("The latest amount is zero or negative for origin ", detail::listed(flat),
                   ", which chain ladder can only multiply.");
  }

  void list_conventions(const DevelopmentOptions& options) {
    constexpr std::array names{"simple", "volume", "regression"};
    this->add_convention("averaging", names.at(static_cast<std::size_t>(options.averaging)));
    this->add_convention(
        "tail",
        tail_.present() ? detail::describe(tail_, static_cast<double>(factors().back())) : "none");
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
    if (options.drop_high > 0 || options.drop_low > 0) {
      this->add_convention(
          "dropped", detail::text(options.drop_high, " highest and ", options.drop_low, " lowest"));
    }
    for (const auto& choice : options.selected) {
      this->add_convention(detail::text("selected at ", choice.lag), detail::text(choice.factor));
    }
  }

  detail::Ladder<Real> ladder_;
  Tail tail_;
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

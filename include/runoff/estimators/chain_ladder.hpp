#pragma once

#include <array>
#include <cmath>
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
  [[nodiscard]] const Tail& tail() const { return tail_; }
  [[nodiscard]] const Projection<Real>& projection() const { return ladder_.projection; }

  [[nodiscard]] NamedTables details() const {
    Table table = detail::factor_column(*this);
    table.add("link_ratios", [&](std::size_t j) { return steps()[j].ratios; }, NumberStyle::count);
    return {{"factors", std::move(table)}};
  }

  /// The over-dispersed Poisson bootstrap.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

 private:
  ChainLadderFit(detail::Ladder<Real> ladder, const DevelopmentOptions& options, std::string method)
      : detail::FitBase<Real>(std::move(method),
                              ladder.projection.forecast(ladder.ratios.triangle()),
                              ladder.ratios.notes()),
        ladder_(std::move(ladder)),
        tail_(options.tail) {
    if (options.pattern && std::ssize(steps()) == triangle().lags())
      tail_.factor = static_cast<double>(factors().back());
    if (options.pattern) this->add_notes(options.pattern->notes);
    check_steps();
    add_warnings();
    list_conventions(options);
  }

  void check_steps() {
    std::vector<std::string> assumed;
    bool needed = false;
    for (Index j = 0; j < std::ssize(steps()); ++j) {
      if (steps()[j].source == FactorSource::assumed) {
        assumed.push_back(link_ratios().step_label(j));
        needed = needed || projection().needing(j);
      }
      if (steps()[j].source != FactorSource::undefined) continue;
      if (const auto origin = projection().needing(j)) {
        detail::fail<FitError>("chain ladder: origin ", triangle().axes().origin_label(*origin),
                               " needs the factor ", link_ratios().step_label(j), ", but ",
                               why_undefined(j));
      }
      this->add_note("The factor ", link_ratios().step_label(j),
                     " has no estimate, and no origin needs it.");
    }
    if (assumed.empty()) return;
    this->add_note(
        needed ? warning_mark : "", "Only zeros were seen at ", detail::listed(assumed),
        ", so the factor is taken as 1.",
        needed ? " If later origins will develop there, select a factor (--select)." : "");
  }

  [[nodiscard, gnu::cold]] std::string why_undefined(Index j) const {
    const std::string lag = triangle().axes().lag_label(j);
    bool any_pair = false;
    bool any_amount = false;
    for (Index i = 0; i < triangle().origins(); ++i) {
      any_pair = any_pair || (triangle().observed(i, j) && triangle().observed(i, j + 1));
      any_amount =
          any_amount || (triangle()(i, j).value_or(0) != 0 && triangle().observed(i, j + 1));
    }
    if (!any_pair && triangle().axes().timeline())
      return "no origin is known at both of those ages. Are the valuations evenly spaced, and were "
             "the dates read as meant? runoff triangle shows them.";
    return detail::text("the amounts at lag ", lag,
                        " that could give it are missing, excluded or sum to zero. ",
                        j == 0 && !any_amount ? "If the periods are too short for anything to be "
                                                "paid in the first, use a coarser --grain."
                                              : "Select a factor for that lag.");
  }

  void add_warnings() {
    Notes found = detail::warnings_on_latest(triangle().axes(), projection());
    detail::warn_of_odd_factors(found, link_ratios(), steps(), projection());
    detail::warn_of_thin_factors(found, link_ratios(), steps(), projection());
    if (link_ratios().averaging() == Averaging::simple)
      detail::warn_of_tiny_denominators(found, link_ratios(), projection());
    if (tail_.present()) detail::merge(found, detail::warnings_on(tail_, factors()));
    this->add_notes(std::move(found));
  }

  void list_conventions(const DevelopmentOptions& options) {
    this->add_convention("averaging", std::string(name_of(options.averaging)));
    this->add_convention(
        "tail",
        tail_.present() ? detail::describe(tail_, static_cast<double>(factors().back())) : "none");
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
    if (options.drop_high > 0 || options.drop_low > 0) {
      this->add_convention(
          "dropped", detail::text(options.drop_high, " highest and ", options.drop_low, " lowest"));
    }
    if (options.drop_above)
      this->add_convention("dropped above", detail::text(*options.drop_above));
    if (options.drop_below)
      this->add_convention("dropped below", detail::text(*options.drop_below));
    if (options.latest_ratios)
      this->add_convention("link ratios", detail::text("the latest ", *options.latest_ratios));
    if (options.least_ratios != 1)
      this->add_convention("link ratios kept", detail::text("at least ", options.least_ratios));
    if (options.pattern) this->add_convention("pattern", "given");
    for (const auto& [lag, averaging, latest, high, low] : options.by_step) {
      std::vector<std::string> parts;
      if (averaging) parts.emplace_back(name_of(*averaging));
      if (latest) parts.push_back(detail::text("the latest ", *latest));
      if (high) parts.push_back(detail::text("less ", *high, " highest"));
      if (low) parts.push_back(detail::text("less ", *low, " lowest"));
      this->add_convention(detail::text("at ", lag), detail::listed(parts));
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

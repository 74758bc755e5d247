#pragma once

#include <runoff/core/attempt.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/numerics/detail/line.hpp>
#include <vector>

/// Chain ladder with an intercept (Murphy 1994), for triangles whose origins often start at zero:
///
///     C(i, j+1) = a(j) + f(j) C(i, j)
///
/// Each step is fitted by ordinary least squares, since a weight of 1 / C would not allow zeros.
/// The origins should be of about the same size, as they share the intercept.
namespace runoff {

struct InterceptLadderOptions {
  Exclusions exclude = {};
};

struct InterceptStep {
  double intercept = 0;
  double factor = 1;
  Index pairs = 0;
};

/// It has no prediction error.
template <std::floating_point Real = double>
class InterceptLadderFit : public detail::FitBase<Real> {
 public:
  InterceptLadderFit(Forecast<Real> forecast, std::vector<InterceptStep> steps, Notes notes,
                     Conventions conventions)
      : detail::FitBase<Real>("chain-ladder-intercept", std::move(forecast), std::move(notes),
                              std::move(conventions)),
        steps_(std::move(steps)) {}

  [[nodiscard]] const std::vector<InterceptStep>& steps() const { return steps_; }

  [[nodiscard]] NamedTables details() const {
    Table table = detail::step_table(this->forecast().axes(), std::ssize(steps_));
    table.add("intercept", [&](std::size_t j) { return steps_[j].intercept; })
        .add(
            "factor", [&](std::size_t j) { return steps_[j].factor; }, NumberStyle::factor)
        .add("link_ratios", [&](std::size_t j) { return steps_[j].pairs; }, NumberStyle::count);
    return {{"factors", std::move(table)}};
  }

 private:
  std::vector<InterceptStep> steps_;
};

class InterceptLadder {
 public:
  explicit InterceptLadder(InterceptLadderOptions options = {}) : options_(std::move(options)) {}

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] InterceptLadderFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    const LinkRatios<Real> pairs(detail::ladder_input(triangle), {.exclude = options_.exclude});
    const auto& totals = pairs.triangle();
    if (totals.origins() < 2 || totals.lags() < 2)
      detail::fail<FitError>("chain ladder: too few cells. It needs two origins and two lags.");
    std::vector<InterceptStep> steps;
    std::vector<std::string> plain;
    for (Index j = 0; j < pairs.steps(); ++j) {
      if (steps.emplace_back(estimate(pairs, j)).intercept == 0)
        plain.push_back(pairs.step_label(j));
    }
    std::vector<double> amounts(totals.origins());
    const auto cell = [&](Index i, Index j) {
      if (j == 0)
        detail::fail<FitError>(
            "origin ", totals.axes().origin_label(i),
            " has no value to project. Fill in its latest cell or remove the row.");
      if (steps[j - 1].pairs == 0)
        detail::fail<FitError>("no origin is known, and included, at both lags of ",
                               pairs.step_label(j - 1), ".");
      const double before =
          j - 1 == totals.latest_lag(i) ? static_cast<double>(totals.at(i, j - 1)) : amounts[i];
      amounts[i] = steps[j - 1].intercept + (steps[j - 1].factor * before);
      return static_cast<Real>(amounts[i] - before);
    };
    Notes notes;
    if (!plain.empty())
      notes.push_back(
          detail::text("There is no intercept at ", detail::listed(plain),
                       ". One needs three pairs, and a line that rises from zero or above."));
    Conventions conventions;
    if (!options_.exclude.empty())
      conventions.push_back({"excluded", detail::describe(options_.exclude)});
    Forecast<Real> forecast(totals, cell);
    warn_of_factors(notes, totals, forecast.mean(forecast.total_weights()));
    return {std::move(forecast), steps, std::move(notes), std::move(conventions)};
  }

 private:
  /// Chain ladder's doubts about its factors hold here too, unless the intercepts have tamed them.
  template <std::floating_point Real>
  void warn_of_factors(Notes& notes, const Triangle<Cumulative, Real>& totals, Real reserve) const {
    try {
      const auto plain = ChainLadder{{.exclude = options_.exclude}}.fit(totals);
      if (2 * std::abs(reserve) < std::abs(plain.forecast().mean(plain.forecast().total_weights())))
        return;
      Notes found;
      detail::warn_of_odd_factors(found, plain.link_ratios(), plain.steps(), plain.projection());
      detail::warn_of_thin_factors(found, plain.link_ratios(), plain.steps(), plain.projection());
      detail::merge(notes, found, "Without the intercept: ");
    } catch (const FitError&) {
      notes.emplace_back("Chain ladder has no factor for some step, so the intercept carries it.");
    }
  }

  /// A negative intercept falls back on the volume-weighted factor, and a negative slope on the
  /// mean increment (Brosius 1993).
  template <std::floating_point Real>
  static InterceptStep estimate(const LinkRatios<Real>& pairs, Index j) {
    detail::Line line;
    double before = 0;
    double after = 0;
    Index count = 0;
    pairs.for_each(j, [&](Index /*origin*/, Real from, Real to) {
      line.add(static_cast<double>(from), static_cast<double>(to));
      before += static_cast<double>(from);
      after += static_cast<double>(to);
      ++count;
    });
    if (count == 0) return {};
    const bool fitted = count > 2 && line.determined();
    if (before <= 0 || (fitted && line.slope() < 0))
      return {(after - before) / static_cast<double>(count), 1, count};
    if (fitted && line(0) > 0) return {line(0), line.slope(), count};
    return {0, after / before, count};
  }

  InterceptLadderOptions options_;
};

}  // namespace runoff

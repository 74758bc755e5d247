#pragma once

#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/detail/usual_share.hpp>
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

  void describe(Describer auto& list) { list.part(exclude); }
};

struct InterceptStep {
  double intercept = 0;
  double factor = 1;
  Index pairs = 0;
};

/// It has no prediction error. The lines are fitted and followed in double.
template <std::floating_point Real = double>
class InterceptLadderFit : public detail::FitBase<Real> {
 public:
  InterceptLadderFit(Forecast<Real> forecast, std::vector<InterceptStep> steps, Remarks remarks,
                     Conventions conventions)
      : detail::FitBase<Real>("chain-ladder-intercept", std::move(forecast), std::move(remarks),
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
      detail::fail<FitError>(Code::too_little_data,
                             "chain ladder: too few cells. It needs two origins and two lags.");
    std::vector<InterceptStep> steps(pairs.steps());
    for (Index j = 0; j < pairs.steps(); ++j) steps[j] = estimate(pairs, j);
    Forecast<Real> forecast = follow(steps, totals);

    Remarks remarks;
    const auto is_plain = [&](Index j) { return steps[j].intercept == 0; };
    if (const auto plain = detail::steps_where(totals.axes(), pairs.steps(), is_plain)) {
      remarks.add(Code::no_intercept, "There is no intercept at ", *plain,
                  ". One needs three pairs, and a line that rises from zero or above.");
    }
    for (Index j = 0; j < pairs.steps(); ++j) {
      if (is_plain(j)) detail::warn_if_collapsing(remarks, totals.axes(), j, steps[j].factor);
    }
    warn_of_factors(remarks, totals, forecast.mean(forecast.total_weights()));
    Conventions conventions;
    if (!options_.exclude.empty())
      conventions.push_back({"excluded", detail::describe(options_.exclude)});
    return {std::move(forecast), std::move(steps), std::move(remarks), std::move(conventions)};
  }

 private:
  template <std::floating_point Real>
  static Forecast<Real> follow(const std::vector<InterceptStep>& steps,
                               const Triangle<Cumulative, Real>& totals) {
    double amount = 0;
    const auto increment = [&](Index i, Index j) {
      if (j == 0) detail::refuse_empty_origin(totals.axes(), i);
      const InterceptStep& step = steps[j - 1];
      if (step.pairs == 0)
        detail::fail<FitError>(Code::no_estimate,
                               "no origin is known, and included, at both lags of ",
                               detail::at_step(totals.axes(), j - 1), ".");
      if (j - 1 == totals.latest_lag(i)) amount = static_cast<double>(totals.at(i, j - 1));
      const double before = amount;
      amount = step.intercept + (step.factor * before);
      return static_cast<Real>(amount - before);
    };
    return detail::on_usual_share(Forecast<Real>(totals, increment), totals);
  }

  /// Chain ladder's doubts about its factors hold here too, unless the intercepts have tamed them.
  template <std::floating_point Real>
  void warn_of_factors(Remarks& remarks, const Triangle<Cumulative, Real>& totals,
                       Real reserve) const {
    try {
      const ChainLadderFit<Real> plain(totals, {.exclude = options_.exclude});
      const Real plain_reserve = plain.forecast().mean(plain.forecast().total_weights());
      if (2 * std::abs(reserve) < std::abs(plain_reserve)) return;
      for (const Remark& doubt : plain.remarks()) {
        if (doubt.code == Code::odd_factor || doubt.code == Code::thin_factor)
          remarks.add(doubt.code, "Without the intercept: ", doubt);
      }
    } catch (const FitError&) {
      remarks.add(Code::intercept_only,
                  "Chain ladder has no factor for some step, so the intercept carries it.");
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

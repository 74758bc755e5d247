#pragma once

#include <runoff/core/detail/fit_base.hpp>
#include <runoff/core/distribution.hpp>
#include <runoff/estimators/detail/cell_change.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/estimators/tail.hpp>
#include <vector>

/// Fits whose future payments are another fit's, scaled or moved to other lags. Errors and draws go
/// with them.
namespace runoff {

template <Fit F>
  requires std::same_as<RealOf<F>, double>
class RescheduledFit : public detail::FitBase<double> {
 public:
  /// `shape` has the amounts to date.
  RescheduledFit(F fit, const Forecast<>& shape, std::vector<detail::CellChange> changes,
                 const Conventions& more, const Notes& notes = {})
      : detail::FitBase<double>(method_of(fit), changed(fit.forecast(), shape, changes),
                                notes_of(fit), conventions_of(fit)),
        fit_(std::move(fit)),
        changes_(std::move(changes)) {
    for (const auto& [name, value] : more) add_convention(name, value);
    add_notes(notes);
  }

  /// A sum of this fit's cells as one of the other's, but for a constant.
  [[nodiscard]] Weights<> in_whole(const Weights<>& sum) const {
    const Index lags = std::max(forecast().lags(), fit_.forecast().lags());
    std::vector<double> given(forecast().origins() * lags, 0);
    std::vector<double> own = given;
    for (const auto& [i, j, weight] : sum) given[(i * lags) + j] = weight;
    for (const auto& change : changes_)
      own[(change.cell.origin * lags) + change.cell.lag] +=
          change.scale * given[(change.cell.origin * lags) + change.lag()];
    return fit_.forecast().weights([&](Index i, Index j) { return own[(i * lags) + j]; });
  }

  [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& sum) const
    requires StochasticFit<F>
  {
    return fit_.variance(in_whole(sum));
  }
  [[nodiscard]] std::optional<AnyDistribution> distribution(const Weights<>& sum) const {
    const auto whole = distribution_of(fit_, in_whole(sum));
    return whole ? std::optional(whole->moved_to(forecast().mean(sum))) : std::nullopt;
  }
  [[nodiscard]] std::optional<double> unreported(const Weights<>& sum) const {
    return unreported_of(fit_, in_whole(sum));
  }
  [[nodiscard]] NamedTables details() const { return details_of(fit_); }
  [[nodiscard]] auto standardised_residuals() const
    requires requires(const F& fit) { fit.standardised_residuals(); }
  {
    return fit_.standardised_residuals();
  }
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const
    requires detail::CanBeDrawn<F>;

 private:
  static Forecast<> changed(const Forecast<>& from, const Forecast<>& shape,
                            const std::vector<detail::CellChange>& changes) {
    Index lags = shape.axes().lags();
    for (const auto& change : changes) lags = std::max(lags, change.lag() + 1);
    std::vector<double> cells(shape.origins() * lags, 0);
    for (const auto& change : changes)
      cells[(change.cell.origin * lags) + change.lag()] +=
          change.shift +
          (change.scale == 0 ? 0 : change.scale * from(change.cell.origin, change.cell.lag));
    return shape.with_cells(lags, [&](Index i, Index j) { return cells[(i * lags) + j]; });
  }

  F fit_;
  std::vector<detail::CellChange> changes_;
};

/// Multiplies each ultimate by a tail factor, for a method that has no tail of its own. The factor
/// is taken as exact.
template <Fit F>
RescheduledFit<F> with_tail(const F& fit, double factor) {
  detail::check(Tail{.factor = factor});
  const Forecast<>& own = fit.forecast();
  std::vector<detail::CellChange> changes;
  for (const auto& [i, j, weight] : own.total_weights())
    changes.insert(changes.end(), {{{i, j}}, {{i, j}, factor - 1, 0, own.lags()}});
  for (Index i = 0; i < own.origins(); ++i) {
    const auto latest = own.latest(i);
    if (!latest)
      detail::fail<FitError>("an increment of origin ", own.axes().origin_label(i),
                             " is unknown, and a tail needs its total to date.");
    changes.push_back({{i, 0}, 0, (factor - 1) * *latest, own.lags()});
  }
  return {fit,
          own,
          std::move(changes),
          {{"tail", detail::text(factor, ", given")}},
          detail::warnings_on(Tail{.factor = factor}, std::vector{factor})};
}

struct TailSpread {
  int periods = 1;
  double decay = 1;  ///< Each period's payment over the one before.
};

/// Pays a tail over several periods, for cash flows and discounting. The tail is the forecast's
/// last lag.
template <Fit F>
RescheduledFit<F> spread_tail(const F& fit, const TailSpread& spread) {
  const Forecast<>& own = fit.forecast();
  if (spread.periods < 1 || spread.periods > limits::periods ||
      !(spread.decay > 0 && spread.decay <= 1))
    detail::fail<OptionError>("a tail is spread over 1 to ", limits::periods,
                              " periods, with a decay above 0 and up to 1.");
  if (own.lags() == own.axes().lags())
    detail::fail<OptionError>("there is no tail to spread. Give one with --tail.");
  double sum = 0;
  for (int k = 0; k < spread.periods; ++k) sum += std::pow(spread.decay, k);
  std::vector<detail::CellChange> changes;
  for (const auto& [i, j, weight] : own.total_weights()) {
    if (j + 1 < own.lags()) changes.push_back({{i, j}});
    // An origin that is older than the last lag starts on its tail now.
    const Index first = std::max(j, own.axes().age(i));
    for (int k = 0; k < spread.periods && j + 1 == own.lags(); ++k)
      changes.push_back({{i, j}, std::pow(spread.decay, k) / sum, 0, first + k});
  }
  return {fit,
          own,
          std::move(changes),
          {{"tail paid", detail::text("over ", detail::counted(spread.periods, "period"), ", each ",
                                      spread.decay, " of the one before")}}};
}

}  // namespace runoff

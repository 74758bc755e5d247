#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <runoff/analysis/detail/review/line_choices.ipp>
#include <runoff/analysis/detail/review/line_fitter.ipp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/detail/blend_part.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// The methods' fits of a line, and its selected payments.
///
/// A method on paid brings its own future cells. What a method on incurred or an ultimate set by
/// hand leaves unpaid is spread over time as the line's leading method on paid spreads its own.
/// Only the tail of a method on incurred is paid when it emerges.
template <Deferred Real = double>
class LineSelection {
 public:
  std::vector<MethodResult> methods;
  std::optional<Forecast<>> payments;
  Notes notes;

  LineSelection(LineFitter<Real>& fitter, Index line, const LineChoices& choices)
      : notes(choices.notes) {
    const auto& [name, experience] = fitter.book()[line];
    const auto paid = runoff::on_basis<Cumulative>(experience.to_forecast(Measure::paid));
    const Forecast<> shape =
        Forecast<>(paid, [](Index /*origin*/, Index /*lag*/) { return 0.0; }).elapsed_part();
    for (const MethodChoice* choice : choices.methods) {
      MethodResult& result = methods.emplace_back(fitter.fit(*choice, line));
      for (const auto& label : paid.axes().labels().origins) {
        const Selection& selection = choices.selections.at(label);
        const auto weight = selection.weights.find(choice->name);
        result.weights.push_back(weight == selection.weights.end() ? 0 : weight->second);
        if (result.weights.back() > 0 && !result.fit)
          fail<FitError>(place_of(selection.source, name), "method ", in_quotes(choice->name),
                         " has weight but cannot be fitted: ", result.error);
      }
      forecasts_.push_back(result.fit ? fitter.on_basis(*result.fit).forecast() : shape);
    }
    const Forecast<> pattern = payment_pattern(paid, shape);
    for (Index i = 0; i < paid.origins(); ++i) {
      const auto latest = shape.latest(i);
      if (!latest)
        fail<FitError>(place_of("", name), "the amount paid on origin ",
                       paid.axes().origin_label(i), " is unknown.");
      Selection selection = choices.selections.at(paid.axes().origin_label(i));
      // At an earlier date, less of an origin may have passed than a hand-set ultimate is for.
      if (selection.ultimate && fitter.elapsed())
        *selection.ultimate *=
            paid.axes().elapsed(i) / choices.elapsed(paid.axes().origin_label(i));
      add_origin(i, *latest, selection, pattern);
    }
    Index lags = paid.lags();
    for (const auto& row : cells_) lags = std::max(lags, std::ssize(row));
    payments = shape.with_cells(
        lags, [&](Index i, Index j) { return j < std::ssize(cells_[i]) ? cells_[i][j] : 0; });
  }

  /// A fitted method's weights, each times the size of its origin's reserve, over the sum of the
  /// sizes.
  [[nodiscard]] double share(std::size_t method) const {
    double weighted = 0;
    double all = 0;
    for (std::size_t i = 0; i < methods[method].weights.size(); ++i) {
      const double size = 1e-9 + std::abs(methods[method].summary->origins[i].reserve);
      weighted += methods[method].weights[i] * size;
      all += size;
    }
    return weighted / all;
  }

  /// The positions of the methods that were fitted, from the one with the largest share.
  [[nodiscard]] std::vector<std::size_t> by_weight() const {
    std::multimap<double, std::size_t> sorted;
    for (std::size_t m = 0; m < methods.size(); ++m) {
      if (methods[m].summary) sorted.emplace(-share(m), m);
    }
    std::vector<std::size_t> order;
    for (const auto& one : sorted) order.push_back(one.second);
    return order;
  }

 private:
  Forecast<> payment_pattern(const Triangle<Cumulative>& paid, const Forecast<>& nothing) {
    for (const std::size_t m : by_weight()) {
      if (methods[m].measure == Measure::paid) return forecasts_[m];
    }
    const auto ladder = attempt("", [&] { return ChainLadder{}.fit(paid).forecast(); }).result;
    notes.emplace_back(
        ladder ? "No method is on paid, so payments are timed by chain ladder."
               : "Nothing gives a pattern of payments, so all are timed in the next period.");
    return ladder.value_or(nothing);
  }

  void add_origin(Index i, double paid, const Selection& selection, const Forecast<>& pattern) {
    std::vector<double>& row = cells_.emplace_back();
    const auto pay = [&](Index lag, double amount) {
      if (amount == 0) return;
      if (lag >= std::ssize(row)) row.resize(lag + 1);
      row[lag] += amount;
    };
    double untimed = selection.ultimate.value_or(paid) - paid;
    for (std::size_t m = 0; m < methods.size(); ++m) {
      const double weight = methods[m].weights[i];
      if (weight == 0) continue;
      const Forecast<>& own = forecasts_[m];
      const bool incurred = methods[m].measure == Measure::incurred;
      if (incurred) untimed += weight * (methods[m].summary->origins[i].ultimate.value() - paid);
      for (const auto& cell : own.origin_weights(i)) {
        if (incurred && cell.lag < own.axes().lags()) continue;
        pay(cell.lag, weight * own(i, cell.lag));
        if (incurred) untimed -= weight * own(i, cell.lag);
      }
    }
    Index lag = pattern.first_lag(i);
    for (const double share : payout_shares(pattern, i)) pay(lag++, share * untimed);
    if (selection.ultimate)
      check_by_hand(i, paid, *selection.ultimate, pattern.axes().origin_label(i));
  }

  void check_by_hand(Index i, double paid, double ultimate, const std::string& origin) {
    const auto distant = [&](std::size_t m) {
      const double ratio = ultimate / methods[m].summary->origins[i].ultimate.value();
      return !(ratio > 0.2 && ratio < 5);
    };
    const auto fitted = by_weight();
    if (ultimate < paid) {
      notes.push_back(warning("The ultimate that was set for origin ", origin, ", ", ultimate,
                              ", is below the ", roughly(paid),
                              " already paid. Is it a reserve, or in other units?"));
    } else if (ultimate != paid && !fitted.empty() &&
               std::all_of(fitted.begin(), fitted.end(), distant)) {
      notes.push_back(
          warning("The ultimate that was set for origin ", origin, ", ", ultimate,
                  ", is over five times above or below every method's. Is it in other units?"));
    }
  }

  std::vector<Forecast<>> forecasts_;       ///< Of each method, on the review's basis.
  std::vector<std::vector<double>> cells_;  ///< By origin and lag.
};

}  // namespace runoff::detail

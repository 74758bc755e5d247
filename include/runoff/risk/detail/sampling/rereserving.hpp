#pragma once

#include <cmath>
#include <runoff/risk/detail/sampling/ledger.hpp>
#include <runoff/risk/detail/sampling/models.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Takes next year's cells from another sampler, averages their link ratios into the factors, and
/// projects again. Each origin pays its new ultimate less its amount today.
class Rereserving {
 public:
  Rereserving(Sampler inner, LadderModel model, std::vector<double> weights, Index horizon)
      : cells_(Ledger::by_cell(model.future)),
        inner_(std::move(inner)),
        model_(std::move(model)),
        weights_(std::move(weights)),
        horizon_(horizon),
        closing_(model_.origins()),
        surprise_(model_.steps()),
        volume_(model_.steps()) {}

  void draw(const Streams& streams, Payments& payments) {
    cells_.clear();
    inner_.draw(streams, cells_);
    payments.require_positive(cells_.margin());
    see_next_year();
    project_again(payments);
  }

 private:
  /// Develops each origin by the year's cells, and finds how far their link ratios move each
  /// factor.
  void see_next_year() {
    surprise_.assign(model_.steps(), Lanes(0));
    volume_.assign(model_.steps(), Lanes(0));
    for (Index i = 0; i < model_.origins(); ++i) {
      Lanes& amount = closing_[i];
      amount = Lanes(model_.latest[i]);
      for (Index j = model_.first_step(i); j < model_.steps() && seen(i, j); ++j) {
        const Lanes& increment = cells_.cell(i, j + 1);
        const double factor = model_.factor(i, j);
        const Lanes weights =
            Lanes::of([&](int k) { return amount[k] == 0 ? 0 : model_.weight(amount[k]); });
        const Lanes divisor = Lanes::of([&](int k) { return amount[k] == 0 ? 1 : amount[k]; });
        surprise_[j] += weights * (1 + increment / divisor - factor);
        volume_[j] += weights;
        amount += increment;
      }
    }
    for (Index j = 0; j < model_.steps(); ++j)
      surprise_[j] = surprise_[j] / (volume_[j] + weights_[j]).at_least(1e-300);
  }

  void project_again(Payments& payments) {
    for (Index i = 0; i < model_.origins(); ++i) {
      for (Index j = model_.first_step(i); j < model_.steps(); ++j) {
        if (!seen(i, j)) closing_[i] = closing_[i] * (model_.factor(i, j) + surprise_[j]);
      }
      payments.pay(i, model_.steps(), closing_[i] - model_.latest[i]);
    }
  }

  [[nodiscard]] bool seen(Index origin, Index step) const {
    return model_.future[origin].period(step + 1) <= horizon_;
  }

  Ledger cells_;
  Sampler inner_;
  LadderModel model_;
  std::vector<double> weights_;
  Index horizon_;

  std::vector<Lanes> closing_;
  std::vector<Lanes> surprise_;  ///< The weighted sum of the new link ratios less the factor.
  std::vector<Lanes> volume_;
};

}  // namespace runoff::detail

#pragma once

#include <cmath>
#include <runoff/risk/discount.hpp>
#include <runoff/risk/ladder_model.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

inline Index periods_a_year(const Axes& axes) {
  const int months = axes.lag_months();
  if (12 % months != 0)
    fail<OptionError>("a one-year view needs lags that divide a year, and these are ", months,
                      " months long.");
  return 12 / months;
}

/// Takes next year's cells from another sampler, averages their link ratios into the factors, and
/// projects again. Each origin pays its new ultimate less its amount today.
class Rereserving {
 public:
  /// `weights[j]` is the weight of today's factor against new link ratios; infinite if they have no
  /// say.
  Rereserving(Sampler inner, LadderModel model, std::vector<double> weights, Index horizon)
      : inner_(std::move(inner)),
        model_(std::move(model)),
        weights_(std::move(weights)),
        horizon_(horizon),
        cells_(Payments::by_cell(model_.future)),
        closing_(lane_count, model_.origins()),
        surprise_(lane_count, model_.steps()),
        volume_(lane_count, model_.steps()) {}

  void draw(const Streams& streams, Payments& payments) {
    cells_.clear();
    inner_.draw(streams, cells_);
    payments.require_positive(cells_.margin());
    surprise_.setZero();
    volume_.setZero();
    for (Index i = 0; i < model_.origins(); ++i) {
      auto amount = closing_.col(i);
      amount.setConstant(model_.latest[i]);
      for (Index j = model_.first_step(i); j < model_.steps() && seen(i, j); ++j) {
        const Lanes weight = (amount == 0).select(0, model_.weight(Lanes(amount)));
        surprise_.col(j) +=
            weight *
            (amount == 0).select(0, 1 + cells_.cell(i, j + 1) / amount - model_.links[j].factor);
        volume_.col(j) += weight;
        amount += cells_.cell(i, j + 1);
      }
    }
    for (Index j = 0; j < model_.steps(); ++j)
      surprise_.col(j) /= (volume_.col(j) + weights_[j]).max(1e-300);
    for (Index i = 0; i < model_.origins(); ++i) {
      for (Index j = model_.first_step(i); j < model_.steps(); ++j) {
        if (!seen(i, j)) closing_.col(i) *= model_.links[j].factor + surprise_.col(j);
      }
      payments.pay(i, model_.steps(), closing_.col(i) - model_.latest[i]);
    }
  }

 private:
  [[nodiscard]] bool seen(Index origin, Index step) const {
    return model_.future[origin].period(step + 1) <= horizon_;
  }

  Sampler inner_;
  LadderModel model_;
  std::vector<double> weights_;
  Index horizon_;
  Payments cells_;
  LaneTable closing_;
  LaneTable surprise_;
  LaneTable volume_;
};

/// `sampler` itself, or its one-year view if the options ask for that.
template <Fit F>
Sampler at_horizon(Sampler sampler, const F& fit, const SimulationOptions& options) {
  if (options.horizon == Horizon::ultimate) return sampler;
  if (options.keep.cash_flows || options.discount)
    fail<OptionError>("a one-year simulation has no cash flows to keep or discount.");
  LadderModel model(fit);
  std::vector<double> weights;
  for (Index j = 0; j < model.steps(); ++j) {
    if constexpr (LadderFit<F>) {
      weights.push_back(
          model.links[j].se > 0 ? std::pow(model.links[j].sigma / model.links[j].se, 2) : HUGE_VAL);
    } else {
      weights.push_back(fit.steps()[j].average ? static_cast<double>(fit.steps()[j].gross_weight)
                                               : HUGE_VAL);
    }
  }
  sampler.draw = drawing(Rereserving(sampler, std::move(model), std::move(weights),
                                     periods_a_year(fit.forecast().axes())));
  sampler.conventions.push_back({"horizon", "one year, then chain ladder again"});
  return sampler;
}

inline void require_ultimate(const SimulationOptions& options) {
  if (options.horizon == Horizon::one_year)
    fail<OptionError>(
        "a one-year simulation needs a chain-ladder method or the plain over-dispersed Poisson "
        "model.");
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/risk/detail/sampling/ledger.hpp>
#include <runoff/risk/detail/sampling/noise.hpp>
#include <runoff/risk/detail/sampling/odp_model.hpp>
#include <vector>

namespace runoff::detail {

/// England and Verrall's bootstrap. Refitting the model to a pseudo-triangle is chain ladder.
class OdpBootstrap {
 public:
  OdpBootstrap(const OdpModel& model, const SimulationOptions& options)
      : law_(options.process),
        by_residuals_(options.resampling != Resampling::parametric),
        by_cell_(!options.variance_groups.empty() || law_ == ProcessLaw::residual ||
                 model.shifts.any()),
        least_(options.least_denominator),
        dispersion_(model.dispersion),
        tail_se_(model.tail_se),
        last_(model.latest_lags),
        steps_(model.steps),
        shifts_(model.shifts),
        expected_base_(steps_.size(), 0),
        latest_(last_.size()),
        growth_(steps_.size()),
        base_(steps_.size()),
        rises_(steps_.size() + 1, Lanes(0)),
        falls_(rises_),
        repaid_(last_.size()),
        places_(last_.size() * lane_count) {
    if (!(least_ >= 0 && least_ < 1))
      fail<OptionError>(Code::out_of_range,
                        "the least denominator must be a fraction from 0 to below 1, not ", least_,
                        ".");
    pool_ = {scaled_residuals(model), model.axes, options.variance_groups};
    double total = 0;
    for (const auto& one : model.past) {
      const Index j = one.cell.lag;
      total = (j == 0 ? 0 : total) + one.mean;
      const bool counts = one.counts && steps_[j].estimated;
      if (counts) expected_base_[j] += total;
      cells_.push_back({one.mean, std::sqrt(std::abs(one.mean) * pool_.ratio(j)), counts});
    }
  }

  [[nodiscard]] const ResidualPool& pool() const { return pool_; }

  void draw(const Streams& streams, Payments& payments) {
    draw_past(streams, payments);
    if (!by_cell_ && !payments.timed()) return pay_origins(streams.own, payments);
    for (Index i = 0; i < origins(); ++i) pay_cells(streams, i, payments);
  }

  /// Draws only a pseudo-triangle and its factors, for a method that does its own projecting.
  void draw_past(const Streams& streams, Payments& payments) {
    resample(streams);
    refit(streams.own, payments);
  }
  [[nodiscard]] const std::vector<Lanes>& latest() const { return latest_; }
  /// Each factor, less 1.
  [[nodiscard]] const std::vector<Lanes>& growth() const { return growth_; }
  [[nodiscard]] const OriginShifts& shifts() const { return shifts_; }

  /// A future cell about its mean.
  [[nodiscard]] Lanes outcome(const Streams& streams, const Lanes& mean, Cell cell) const {
    if (law_ != ProcessLaw::residual) return noisy(streams.own, mean, cell.lag, law_);
    return mean + (pool_.ratio(cell.lag) * mean.abs()).sqrt() * pool_.draw(streams, cell);
  }

 private:
  struct PastCell {
    double mean;
    double spread;
    bool counts;
  };

  [[nodiscard]] Index origins() const { return std::ssize(last_); }
  [[nodiscard]] Index steps() const { return std::ssize(steps_); }

  /// Leverage scaling drops the residuals that are zero by construction.
  static std::vector<PoolEntry> scaled_residuals(const OdpModel& model) {
    const double share =
        static_cast<double>(model.parameters) / static_cast<double>(model.residuals);
    const std::vector<double> leverages =
        model.leverages.empty() ? std::vector<double>(model.residuals, share) : model.leverages;
    std::vector<PoolEntry> entries;
    auto leverage = leverages.begin();
    for (const OdpModel::Past& one : model.past) {
      if (!one.residual) continue;
      const double free = 1 - *leverage++;
      if (free > 1e-8) entries.push_back({one.cell, *one.residual / std::sqrt(free)});
    }
    return entries;
  }

  [[nodiscard]] Lanes noisy(Stream& stream, const Lanes& mean, Index lag, ProcessLaw law) const {
    return with_sign_of(mean, odp_noise(stream, mean.abs(), dispersion_ * pool_.ratio(lag), law));
  }

  /// Builds a pseudo-triangle origin by origin, keeping only the sums that chain ladder needs.
  void resample(const Streams& streams) {
    for (Index j = 0; j < steps(); ++j) {
      growth_[j] = Lanes(0);
      base_[j] = Lanes(0);
    }
    const ProcessLaw past_law = law_ == ProcessLaw::poisson ? law_ : ProcessLaw::model;
    auto cell = cells_.begin();
    for (Index i = 0; i < origins(); ++i) {
      Lanes& total = latest_[i];
      total = Lanes(0);
      bool counts = false;
      for (Index j = 0; j <= last_[i]; ++j, ++cell) {
        // The increment is shift + scale * drawn.
        const Lanes drawn = by_residuals_ ? pool_.draw(streams, {i, j})
                                          : noisy(streams.own, Lanes(cell->mean), j, past_law);
        const double shift = by_residuals_ ? cell->mean : 0;
        const double scale = by_residuals_ ? cell->spread : 1;
        if (counts) {
          Lanes& base = base_[j - 1];
          Lanes& growth = growth_[j - 1];
          for_lanes(lane_count, [&](int k) {
            const double increment = shift + (scale * drawn[k]);
            base[k] += total[k];
            growth[k] += increment;
            total[k] += increment;
          });
        } else {
          for_lanes(lane_count, [&](int k) { total[k] += shift + (scale * drawn[k]); });
        }
        counts = cell->counts;
      }
    }
  }

  /// Leaves each factor, less 1, in `growth_`.
  void refit(Stream& stream, Payments& payments) {
    for (Index j = 0; j < steps(); ++j) {
      Lanes& growth = growth_[j];
      const Lanes& base = base_[j];
      if (expected_base_[j] != 0) {
        const double scale = 1 / expected_base_[j];
        payments.require_positive(
            Lanes::of([&, least = least_](int k) { return (base[k] * scale) - least; }));
        for_lanes(lane_count, [&](int k) { growth[k] /= base[k]; });
      }
      if (steps_[j].tail && tail_se_ > 0) growth = tail_se_ * draw_normals(stream);
      if (steps_[j].shift != 0) growth = growth + steps_[j].shift;
    }
  }

  void pay_cells(const Streams& streams, Index i, Payments& payments) const {
    Lanes total = latest_[i];
    for (Index j = last_[i]; j < steps(); ++j) {
      Lanes mean = total * growth_[j];
      if (shifts_.any()) mean.add(shifts_(i, j), total);
      total += mean;
      payments.pay(i, j + 1, outcome(streams, mean, {i, j + 1}));
    }
  }

  static double above_zero(double x) { return x < 0 ? 0 : x; }

  /// The sums of the positive and of the negative expected increments that follow an amount of 1 at
  /// each lag, from the last lag back. After a negative factor the two change places.
  void sum_movements() {
    for (Index j = steps() - 1; j >= 0; --j) {
      for_lanes(lane_count, [&](int k) {
        const double growth = growth_[j][k];
        const double kept = above_zero(1 + growth);
        const double turned = kept - (1 + growth);
        const double rise = above_zero(growth);
        rises_[j][k] = rise + (kept * rises_[j + 1][k]) + (turned * falls_[j + 1][k]);
        falls_[j][k] = (rise - growth) + (kept * falls_[j + 1][k]) + (turned * rises_[j + 1][k]);
      });
    }
  }

  /// Gammas that share a scale add exactly, as do Poissons, so an origin's rises take one draw and
  /// its falls one.
  void pay_origins(Stream& stream, Payments& payments) {
    sum_movements();
    for (Index i = 0; i < origins(); ++i) {
      const Lanes& rises = rises_[last_[i]];
      const Lanes& falls = falls_[last_[i]];
      if (last_[i] >= steps()) {
        repaid_[i] = Lanes(0);
        continue;
      }
      Lanes paid;
      for_lanes(lane_count, [&](int k) {
        const double above = above_zero(latest_[i][k]);
        const double below = above - latest_[i][k];
        repaid_[i][k] = (above * falls[k]) + (below * rises[k]);
        paid[k] = (above * rises[k]) + (below * falls[k]);
      });
      payments.pay(i, steps(), odp_noise(stream, paid, dispersion_, law_));
    }
    draw_falls(stream);
    for (Index i = 0; i < origins(); ++i) payments.pay(i, steps(), -1 * repaid_[i]);
  }

  /// Falls are rare, so those of all origins are packed into the same lanes.
  void draw_falls(Stream& stream) {
    Lanes any(0);
    for (const Lanes& origin : repaid_) any += origin;
    const LaneList falling(lane_count, [&](int lane) { return any[lane] > 0; });
    Index count = 0;
    for (int k = 0; k < falling.size(); ++k) {
      for (Lanes& origin : repaid_) {
        places_[count] = &origin[falling[k]];
        count += *places_[count] > 0 ? 1 : 0;
      }
    }
    for (Index from = 0; from < count; from += lane_count) {
      const auto size = static_cast<int>(std::min<Index>(lane_count, count - from));
      Lanes amounts(0);
      for (int k = 0; k < size; ++k) amounts[k] = *places_[from + k];
      amounts = odp_noise(stream, amounts, dispersion_, law_);
      for (int k = 0; k < size; ++k) *places_[from + k] = amounts[k];
    }
  }

  ProcessLaw law_;
  bool by_residuals_;
  bool by_cell_;
  double least_;
  double dispersion_;
  double tail_se_;
  ResidualPool pool_;
  std::vector<PastCell> cells_;
  std::vector<Index> last_;  ///< Each origin's latest lag.
  std::vector<OdpModel::Step> steps_;
  OriginShifts shifts_;
  std::vector<double> expected_base_;  ///< Each factor's denominator; 0 if it is not estimated.
  std::vector<Lanes> latest_;
  std::vector<Lanes> growth_;
  std::vector<Lanes> base_;
  std::vector<Lanes> rises_;
  std::vector<Lanes> falls_;
  std::vector<Lanes> repaid_;
  std::vector<double*> places_;  ///< Scratch for `draw_falls`.
};

}  // namespace runoff::detail

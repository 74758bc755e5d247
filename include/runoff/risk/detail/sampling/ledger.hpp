#pragma once

#include <cmath>
#include <cstring>
#include <runoff/risk/sampler.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The engine's side of Payments: sets them up, and reads them back.
class Ledger : public Payments {
 public:
  /// By origin, and by period if `periods` is not 0. `discount` has a factor for each period, or
  /// none.
  Ledger(std::vector<FutureOf> future, Index periods, std::vector<double> discount = {}) {
    future_ = std::move(future);
    discount_ = std::move(discount);
    periods_ = periods;
    sums_.resize(origins() + periods);
  }

  /// For one segment of a portfolio, with the periods and discounting of the whole.
  Ledger(std::vector<FutureOf> future, const Payments& whole)
      : Ledger(std::move(future), whole.periods_, whole.discount_) {}

  /// By cell, for a sampler that builds on another.
  static Ledger by_cell(const std::vector<FutureOf>& future) {
    Ledger ledger(future, 0);
    ledger.lags_ = future.at(0).lags;
    ledger.sums_.resize(ledger.origins() * ledger.lags_);
    return ledger;
  }

  [[nodiscard]] Index origins() const { return std::ssize(future_); }
  [[nodiscard]] const Lanes& origin(Index i) const { return sums_[i]; }
  /// Counted from 0.
  [[nodiscard]] const Lanes& period(Index k) const { return sums_[origins() + k]; }
  [[nodiscard]] const Lanes& cell(Index origin, Index lag) const {
    return sums_[(origin * lags_) + lag];
  }
  [[nodiscard]] const Lanes& total() const { return total_; }
  [[nodiscard]] const Lanes& margin() const { return margin_; }
  [[nodiscard]] const Lanes& redrawn() const { return redrawn_; }

  void clear() {
    std::memset(static_cast<void*>(sums_.data()), 0, sums_.size() * sizeof(Lanes));
    margin_ = Lanes(1);
    redrawn_ = Lanes(0);
  }

  /// Adds up the total.
  void close() {
    total_ = Lanes(0);
    for (Index i = 0; i < origins(); ++i) total_ += sums_[i];
  }

  /// Whether a lane of a closed ledger is degenerate or not finite.
  [[nodiscard]] bool failed(int lane) const {
    return !(margin_[lane] > 0) || !(std::abs(total_[lane]) < HUGE_VAL);
  }

  /// Adds this closed ledger to a portfolio's, where it stands as one origin.
  void add_to(Payments& whole, Index place) const {
    whole.sums_[place] += total_;
    for (Index k = 0; k < periods_; ++k) whole.sums_[whole.future_.size() + k] += period(k);
    whole.require_positive(margin_);
    whole.redrawn_ += redrawn_;
  }

  /// Fills this ledger by `draw(ledger)`, and closes it. Degenerate lanes from `from` to before
  /// `end` are drawn again, by way of `scratch`. Returns false if one is still so after
  /// `most_rounds`.
  template <std::invocable<Ledger&> Draw>
  bool fill(const Draw& draw, Ledger& scratch, int from = 0, int end = lane_count) {
    const auto attempt = [&](Ledger& into) {
      into.clear();
      draw(into);
      into.close();
    };
    attempt(*this);
    for (int round = 0;; ++round) {
      int failures = 0;
      for (int lane = from; lane < end; ++lane) failures += failed(lane) ? 1 : 0;
      if (failures == 0 || round == most_rounds) return failures == 0;
      attempt(scratch);
      for (int lane = from; lane < end; ++lane) {
        if (failed(lane)) take_lane(scratch, lane);
      }
    }
  }

  static constexpr int most_rounds = 200;

 private:
  void take_lane(const Ledger& other, int lane) {
    for (std::size_t k = 0; k < sums_.size(); ++k) sums_[k][lane] = other.sums_[k][lane];
    total_[lane] = other.total_[lane];
    margin_[lane] = other.margin_[lane];
    redrawn_[lane] += 1 + other.redrawn_[lane];
  }

  Lanes total_{0};
};

/// A model's `draw` as a Sampler's.
template <std::copy_constructible Model>
decltype(Sampler::draw) drawing(Model model) {
  return [own = std::move(model)](const Streams& streams, Payments& payments) mutable {
    own.draw(streams, payments);
  };
}

}  // namespace runoff::detail

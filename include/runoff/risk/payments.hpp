#pragma once

#include <algorithm>
#include <functional>
#include <runoff/core/forecast.hpp>
#include <runoff/numerics/lanes.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Which cells of an origin are still to come, and when.
struct FutureOf {
  Index first_lag = 0;
  Index age = 0;
  Index lags = 0;

  [[nodiscard]] Index period(Index lag) const { return std::max<Index>(1, lag - age + 1); }
  friend bool operator==(const FutureOf&, const FutureOf&) = default;
};

template <std::floating_point Real>
std::vector<FutureOf> future_of(const Forecast<Real>& forecast) {
  std::vector<FutureOf> all;
  for (Index i = 0; i < forecast.origins(); ++i)
    all.push_back({forecast.first_lag(i), forecast.axes().age(i), forecast.lags()});
  return all;
}

/// The future payments of one block of replicates.
class Payments {
 public:
  /// By origin, and by period if `periods` is not 0. `discount` has a factor for each period, or
  /// none.
  Payments(std::vector<FutureOf> future, Index periods, std::vector<double> discount = {})
      : future_(std::move(future)),
        discount_(std::move(discount)),
        origins_(std::ssize(future_)),
        table_(lane_count, origins_ + periods) {}

  /// By cell, for a sampler that builds on another.
  static Payments by_cell(const std::vector<FutureOf>& future) {
    Payments payments(future, 0);
    payments.lags_ = future.at(0).lags;
    payments.table_.resize(lane_count, payments.origins_ * payments.lags_);
    return payments;
  }

  /// If not, a sampler may pay an origin's whole reserve at once, at any lag.
  [[nodiscard]] bool timed() const {
    return lags_ > 0 || table_.cols() > origins_ || !discount_.empty();
  }
  [[nodiscard]] Index periods() const { return table_.cols() - origins_; }
  [[nodiscard]] const std::vector<double>& discount() const { return discount_; }

  void pay(Index origin, Index lag, const Lanes& amount) {
    if (!timed()) {
      table_.col(origin) += amount;
    } else if (lags_ > 0) {
      table_.col((origin * lags_) + lag) += amount;
    } else {
      const Index period = future_[origin].period(lag) - 1;
      const double factor = discount_.empty() ? 1 : discount_[period];
      table_.col(origin) += factor * amount;
      if (periods() > 0) table_.col(origins_ + period) += factor * amount;
    }
  }

  [[nodiscard]] auto cell(Index origin, Index lag) const {
    return table_.col((origin * lags_) + lag);
  }

  /// Takes in a closed block of one segment, which has one place here.
  void add_segment(Index place, const Payments& segment) {
    table_.col(place) += segment.total_;
    table_.rightCols(periods()) += segment.table_.rightCols(periods());
    require_positive(segment.margin_);
  }

  /// Marks as degenerate each lane in which `margin` is not positive.
  void require_positive(const Lanes& margin) { margin_ = margin_.min(margin); }
  [[nodiscard]] const Lanes& margin() const { return margin_; }

  void clear() {
    table_.setZero();
    margin_.setOnes();
  }

  /// Adds up the total. Returns the lanes that are degenerate or not finite.
  Eigen::Array<bool, lane_count, 1> close() {
    total_.setZero();
    for (Index i = 0; i < origins_; ++i) total_ += table_.col(i);
    return !(margin_ > 0 && total_.abs() < HUGE_VAL);
  }

  void take_lane(const Payments& other, int lane) {
    table_.row(lane) = other.table_.row(lane);
    total_[lane] = other.total_[lane];
  }

  [[nodiscard]] const Lanes& total() const { return total_; }
  [[nodiscard]] const LaneTable& table() const { return table_; }

 private:
  std::vector<FutureOf> future_;
  std::vector<double> discount_;
  Index origins_;
  Index lags_ = 0;
  LaneTable table_;
  Lanes total_ = Lanes::Zero();
  Lanes margin_ = Lanes::Ones();
};

/// Lines that are drawn in step have equal `shared` streams, and take residuals and common shocks
/// from them. For a line alone the two are the same.
struct Streams {
  Stream& shared;
  Stream& own;
};

/// Draws one block of replicates of one model. Each thread works on its own copy, which holds its
/// scratch.
struct Sampler {
  std::function<void(const Streams&, Payments&)> draw = {};
  /// The cells behind its use of the shared stream. Lines can be drawn in step only if these agree.
  std::vector<Cell> signature = {};
  Conventions conventions = {};
  std::string degenerate_when = "a result was not finite";
};

template <class Model>
auto drawing(Model model) {
  return [own = std::move(model)](const Streams& streams, Payments& payments) mutable {
    own.draw(streams, payments);
  };
}

}  // namespace runoff::detail

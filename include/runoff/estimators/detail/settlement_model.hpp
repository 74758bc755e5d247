#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/types.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Markov chains run four at a time, side by side in a vector register.
inline constexpr int chains_together = 4;

template <std::floating_point Real>
using InChains = Eigen::Array<Real, chains_together, 1>;

/// The likelihood of the model in settlement_rate.hpp, whose letters these are.
///
/// Given g and the u it is a linear Gaussian model, so l, a and b are integrated out. Each a(w)
/// touches one origin, and is eliminated first; that leaves one system the size of the lags.
template <Deferred Real = double>
class SettlementModel {
 public:
  using Four = InChains<Real>;

  static constexpr double prior_variance = 10;
  static constexpr double prior_level = -0.4;
  static constexpr double rate_deviation = 0.05;

  /// Lags by origins. `seen` is 1 for the cells that count, and 0 for the others.
  SettlementModel(const Matrix<Real>& logs, const Matrix<Real>& seen)
      : size_(seen.rows()), origins_(seen.cols()), lags_(size_), gram_(size_ * size_) {
    for (Index w = 0; w < origins(); ++w) {
      for (Index e = 0; e < lags(); ++e) {
        if (seen(e, w) == 0) continue;
        const double y = logs(e, w) - prior_level;
        origins_[w].cells.push_back({e, y});
        lags_[e].cells.push_back({w, y});
        lags_[e].squares += y * y;
        for (Index d = 0; d < e; ++d) {
          if (seen(d, w) == 0) lags_[e].gaps.emplace_back(w, d);
        }
      }
    }
  }

  [[nodiscard]] Index lags() const { return size_; }
  [[nodiscard]] Index origins() const { return std::ssize(origins_); }

  /// The log marginal likelihood, up to a constant. The last place among the lags stands for l,
  /// since b(last) = 0.
  Four log_likelihood(const Four& rate, const std::vector<Four>& variances) {
    Four misfit = Four::Zero();  // Minus twice the log-likelihood.
    Determinant determinant;
    for (Index d = 0; d < lags(); ++d) {
      Lag& lag = lags_[d];
      lag.weight = variances[d].inverse();
      misfit += lag.weight * lag.squares;
      for (auto cell = lag.cells.size(); cell > 0; --cell) determinant.times(variances[d]);
    }
    Four speed = Four::Ones();
    for (Index w = 0; w < origins(); ++w, speed *= 1 - rate) {
      Origin& origin = origins_[w];
      const Four precision = sum_origin(origin, speed, w > 0);  // a(0) = 0.
      misfit -= origin.pull * origin.pull * origin.variance;
      if (w > 0) determinant.times(precision);
    }
    for (Index e = 0; e + 1 < lags(); ++e) set_equation(e);
    set_level_equation();
    Four least = Four::Ones();
    for (Index d = 0; d < lags(); ++d) {
      least = least.min(gram(d, d));
      determinant.times(gram(d, d));
      eliminate_lag(d);
      misfit -= lags_[d].right * lags_[d].right * gram(d, d);
    }
    return (least > 0).select(-0.5 * (misfit + determinant.log()), -HUGE_VAL);
  }

  /// Draws each l + a(w) and b(d) from their normal law, at the last g and u evaluated.
  /// `normal()` gives a standard normal for each chain.
  template <std::invocable<> Normal>
  void draw_effects(const Normal& normal, Four* levels, Four* pattern) {
    const Index last = lags() - 1;
    for (Index d = last; d >= 0; --d) {
      Four rest = lags_[d].right + (normal() / gram(d, d).sqrt());
      for (Index e = d + 1; e <= last; ++e) rest -= gram(e, d) * pattern[e];
      pattern[d] = rest * gram(d, d);
    }
    const Four level = std::exchange(pattern[last], Four::Zero());
    levels[0] = prior_level + level;
    for (Index w = 1; w < origins(); ++w) {
      const Origin& origin = origins_[w];
      Four rest = origin.pull - (level * origin.total);
      for (const auto& [d, y] : origin.cells) rest -= pattern[d] * origin.speed * lags_[d].weight;
      levels[w] = levels[0] + (rest * origin.variance) + (normal() * origin.variance.sqrt());
    }
  }

 private:
  struct Seen {
    Index place;  ///< On the other axis.
    double y;     ///< The log less its prior mean.
  };

  struct Origin {
    std::vector<Seen> cells;
    Four speed = Four::Ones();     ///< (1 - g)^w
    Four total = Four::Zero();     ///< Of its cells' weights.
    Four pull = Four::Zero();      ///< The weighted sum of its y.
    Four variance = Four::Zero();  ///< Of its a(w), given the rest.
  };

  struct Lag {
    std::vector<Seen> cells;
    /// Each origin that has this lag but lacks an earlier one, with that one.
    std::vector<std::pair<Index, Index>> gaps;
    double squares = 0;          ///< The sum of its y².
    Four weight = Four::Zero();  ///< 1 over its variance.
    Four right = Four::Zero();   ///< The right side of its equation.
  };

  /// A log is slow, so one is taken for as many factors as cannot overflow.
  struct Determinant {
    Four logs = Four::Zero();
    Four product = Four::Ones();
    int room = 24;

    [[gnu::always_inline]] void times(const Four& factor) {
      product *= factor;
      if (--room == 0) *this = {log()};
    }
    [[nodiscard, gnu::always_inline]] Four log() const { return logs + Four(product).log(); }
  };

  Four& gram(Index row, Index column) { return gram_[(column * size_) + row]; }

  /// Returns the precision of its a(w), if that is `free`.
  Four sum_origin(Origin& origin, const Four& speed, bool free) const {
    Four total = Four::Zero();
    Four pull = Four::Zero();
    for (const auto& [d, y] : origin.cells) {
      total += lags_[d].weight;
      pull += lags_[d].weight * y;
    }
    Four precision = total + (1 / prior_variance);
    origin.speed = speed;
    origin.total = total;
    origin.pull = pull;
    if (free) origin.variance = precision.inverse();
    return precision;
  }

  /// The equation of b(e), without the a(w). It is tied to an earlier b(d) by the origins that have
  /// both lags, each by its speed² times its variance, times the two lags' weights.
  void set_equation(Index e) {
    Lag& lag = lags_[e];
    Four own = Four::Zero();
    Four tie = Four::Zero();
    Four with_level = Four::Zero();
    Four right = Four::Zero();
    for (const auto& [w, y] : lag.cells) {
      const Origin& origin = origins_[w];
      const Four share = origin.speed * origin.variance;
      own += origin.speed * origin.speed;
      tie += origin.speed * share;
      with_level += origin.speed - (share * origin.total);
      right += (origin.speed * y) - (share * origin.pull);
    }
    tie *= lag.weight;
    for (Index d = 0; d < e; ++d) gram(e, d) = -tie * lags_[d].weight;
    for (const auto& [w, d] : lag.gaps)
      gram(e, d) +=
          origins_[w].speed.square() * origins_[w].variance * lag.weight * lags_[d].weight;
    gram(e, e) = (1 / prior_variance) + (lag.weight * (own - tie));
    gram(lags() - 1, e) = lag.weight * with_level;
    lag.right = lag.weight * right;
  }

  void set_level_equation() {
    Four own = Four::Constant(1 / prior_variance);
    Four right = Four::Zero();
    for (const Origin& origin : origins_) {
      const Four left = 1 - (origin.total * origin.variance);
      own += left * origin.total;
      right += left * origin.pull;
    }
    gram(lags() - 1, lags() - 1) = own;
    lags_.back().right = right;
  }

  /// A step of Gaussian elimination, which leaves the inverse of the pivot in its place.
  void eliminate_lag(Index d) {
    const Index size = lags();
    Four* const pivots = &gram(0, d);
    const Four inverse = pivots[d].inverse();
    pivots[d] = inverse;
    for (Index e = d + 1; e < size; ++e) {
      const Four share = pivots[e] * inverse;
      Four* const column = pivots + ((e - d) * size);
      for (Index f = e; f < size; ++f) column[f] -= share * pivots[f];
      lags_[e].right -= share * lags_[d].right;
    }
  }

  Index size_;
  std::vector<Origin> origins_;
  std::vector<Lag> lags_;
  std::vector<Four> gram_;  ///< The lower triangle of the equations in b and l.
};

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <runoff/core/dense.hpp>
#include <runoff/core/types.hpp>
#include <runoff/numerics/samplers.hpp>
#include <vector>

namespace runoff::detail {

/// Markov chains run four at a time, side by side in a vector register.
inline constexpr int chains_together = 4;

template <Deferred Real>
using InChains = Eigen::Array<Real, chains_together, 1, Eigen::DontAlign>;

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
      for (Index d = 0; d < lags(); ++d) {
        if (seen(d, w) == 0) continue;
        const double y = logs(d, w) - prior_level;
        origins_[w].cells.push_back({d, y});
        lags_[d].count += 1;
        lags_[d].squares += y * y;
      }
    }
  }

  [[nodiscard]] Index lags() const { return size_; }
  [[nodiscard]] Index origins() const { return std::ssize(origins_); }

  /// The log marginal likelihood, up to a constant. The last place among the lags stands for l,
  /// since b(last) = 0.
  Four log_likelihood(const Four& rate, const std::vector<Four>& variances) {
    Four misfit = Four::Zero();  // Minus twice the log-likelihood.
    for (Index d = 0; d < lags(); ++d) {
      Lag& lag = lags_[d];
      lag.weight = variances[d].inverse();
      lag.right = Four::Zero();
      std::fill_n(&gram(d, d), lags() - d, Four::Zero());
      gram(d, d) = Four::Constant(1 / prior_variance);
      misfit += (lag.weight * lag.squares) + (lag.count * variances[d].log());
    }
    Four speed = Four::Ones();  // (1 - g)^w
    Determinant determinant;
    for (Index w = 0; w < origins(); ++w, speed *= 1 - rate) {
      Origin& origin = origins_[w];
      add_cells(origin, speed);
      if (w == 0) continue;  // a(0) = 0.
      const Four precision = origin.total + (1 / prior_variance);
      origin.variance = precision.inverse();
      eliminate(origin);
      misfit -= origin.pull * origin.pull * origin.variance;
      determinant.times(precision);
    }
    for (Index d = 0; d < lags(); ++d) {
      determinant.times(gram(d, d));
      eliminate_lag(d);
      misfit -= lags_[d].right * lags_[d].right * gram(d, d);
    }
    return (determinant.least > 0).select(-0.5 * (misfit + determinant.log()), -HUGE_VAL);
  }

  /// Draws one chain's l + a(w) and b(d) from their normal law, at the last g and u evaluated.
  void draw_effects(int chain, Stream& stream, double* levels, double* pattern) {
    const Index last = lags() - 1;
    for (Index d = 0; d <= last; ++d)
      pattern[d] = lags_[d].right[chain] + (draw_normal(stream) / std::sqrt(gram(d, d)[chain]));
    for (Index d = last; d >= 0; --d) {
      for (Index e = d + 1; e <= last; ++e) pattern[d] -= gram(e, d)[chain] * pattern[e];
      pattern[d] *= gram(d, d)[chain];
    }
    const double level = pattern[last];
    pattern[last] = 0;
    levels[0] = prior_level + level;
    for (Index w = 1; w < origins(); ++w) {
      const Origin& origin = origins_[w];
      double rest = origin.pull[chain] - (level * origin.total[chain]);
      for (const Seen& cell : origin.cells) rest -= pattern[cell.lag] * cell.cross[chain];
      const double variance = origin.variance[chain];
      levels[w] = levels[0] + (rest * variance) + (draw_normal(stream) * std::sqrt(variance));
    }
  }

 private:
  struct Seen {
    Index lag;
    double y;                   ///< The log less its prior mean.
    Four cross = Four::Zero();  ///< The equations' term in b(d) times a(w).
  };

  struct Origin {
    std::vector<Seen> cells;
    Four total = Four::Zero();     ///< Of its cells' weights.
    Four pull = Four::Zero();      ///< The weighted sum of its y.
    Four variance = Four::Zero();  ///< Of its a(w), given the rest.
  };

  struct Lag {
    double count = 0;
    double squares = 0;          ///< The sum of its y².
    Four weight = Four::Zero();  ///< 1 over its variance.
    Four right = Four::Zero();   ///< The right side of its equation.
  };

  /// A log is slow, so one is taken for as many factors as cannot overflow.
  struct Determinant {
    Four logs = Four::Zero();
    Four product = Four::Ones();
    Four least = Four::Ones();
    int factors = 0;

    void times(const Four& factor) {
      product *= factor;
      least = least.min(factor);
      if (++factors % 12 != 0) return;
      logs = log();
      product = Four::Ones();
    }
    [[nodiscard]] Four log() const { return logs + product.log(); }
  };

  Four& gram(Index row, Index column) { return gram_[(column * size_) + row]; }

  void add_cells(Origin& origin, const Four& speed) {
    const Index last = lags() - 1;
    Four total = Four::Zero();
    Four pull = Four::Zero();
    for (auto& [d, y, cross] : origin.cells) {
      Lag& lag = lags_[d];
      total += lag.weight;
      pull += lag.weight * y;
      if (d == last) break;
      const Four own = lag.weight * speed;
      Four* const column = &gram(0, d);
      cross = own;
      column[d] += own * speed;
      column[last] += own;
      lag.right += own * y;
    }
    gram(last, last) += total;
    lags_[last].right += pull;
    origin.total = total;
    origin.pull = pull;
  }

  /// Takes an origin's a(w) out of the equations. A cell at the last lag has no cross term.
  void eliminate(const Origin& origin) {
    const Index last = lags() - 1;
    const Seen* const end = origin.cells.data() + origin.cells.size();
    for (const Seen* one = origin.cells.data(); one != end; ++one) {
      const Four share = one->cross * origin.variance;
      Four* const column = &gram(0, one->lag);
      for (const Seen* other = one; other != end; ++other)
        column[other->lag] -= share * other->cross;
      column[last] -= share * origin.total;
      lags_[one->lag].right -= share * origin.pull;
    }
    const Four share = origin.total * origin.variance;
    gram(last, last) -= share * origin.total;
    lags_[last].right -= share * origin.pull;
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

/// Metropolis steps on g and on the log of each u, one at a time, in four independent chains.
/// Step sizes adapt during warm-up only.
template <Deferred Real = double>
class SettlementChains {
 public:
  /// Each u is at least this. Without a floor, amounts that stop moving make the posterior
  /// improper.
  static constexpr double least_variance = 1e-9;

  /// The chains take the highest block numbers, so a simulation with this seed is independent of
  /// them.
  SettlementChains(const SettlementModel<Real>& model, std::uint64_t seed, std::uint64_t first)
      : model_(model),
        state_(lags() + 1),
        steps_(lags() + 1, Four::Constant(2)),
        parts_(lags()),
        variances_(lags()) {
    for (int c = 0; c < chains_together; ++c) {
      Stream& stream = streams_.emplace_back(seed, ~(first + c));
      for (Four& log_u : state_) log_u[c] = -2 - (6 * draw_uniform(stream));
      state_[lags()][c] = rate_deviation * draw_normal(stream);
    }
    steps_[lags()] = Four::Constant(rate_deviation);
    for (Index k = 0; k < lags(); ++k) parts_[k] = state_[k].exp();
    density_ = log_density();
  }

  void sweep(double adaptation = 0) {
    // The step size settles where 44% of the proposals are accepted.
    const double longer = std::exp(0.56 * adaptation);
    const double shorter = std::exp(-0.44 * adaptation);
    for (Index k = 0; k <= lags(); ++k) {
      const Four before = state_[k];
      Four chance;
      for (int c = 0; c < chains_together; ++c) {
        state_[k][c] += steps_[k][c] * draw_normal(streams_[c]);
        chance[c] = draw_uniform(streams_[c]);
      }
      const Four threshold = density_ + chance.log();
      const Four part = k < lags() ? parts_[k] : before;
      if (k < lags()) parts_[k] = state_[k].min(0).exp();
      const Four proposed = log_density();
      for (int c = 0; c < chains_together; ++c) {
        const double to = state_[k][c];
        const bool allowed = k == lags() || (to <= 0 && to >= std::log(least_variance));
        const bool accepted = allowed && threshold[c] < proposed[c];
        density_[c] = accepted ? proposed[c] : density_[c];
        state_[k][c] = accepted ? to : before[c];
        if (k < lags()) parts_[k][c] = accepted ? parts_[k][c] : part[c];
        steps_[k][c] *= accepted ? longer : shorter;
      }
    }
  }

  /// Calls `keep(chain, draw)` with each origin's level, each lag's b, each lag's variance, and g.
  template <class Keep>
  void record(const Keep& keep) {
    log_density();
    draw_.resize(model_.origins() + (2 * lags()) + 1);
    double* const pattern = draw_.data() + model_.origins();
    for (int c = 0; c < chains_together; ++c) {
      model_.draw_effects(c, streams_[c], draw_.data(), pattern);
      for (Index d = 0; d < lags(); ++d) pattern[lags() + d] = variances_[d][c];
      pattern[2 * lags()] = state_[lags()][c];
      keep(c, draw_);
    }
  }

 private:
  using Four = InChains<Real>;

  static constexpr double rate_deviation = SettlementModel<Real>::rate_deviation;

  [[nodiscard]] Index lags() const { return model_.lags(); }

  /// Each u is uniform, so its log has the density u.
  Four log_density() {
    const Four& rate = state_[lags()];
    Four log_prior = -0.5 * (rate * (1 / rate_deviation)).square();
    Four sum = Four::Zero();
    for (Index d = lags() - 1; d >= 0; --d) {
      log_prior += state_[d];
      variances_[d] = sum += parts_[d];
    }
    return model_.log_likelihood(rate, variances_) + log_prior;
  }

  SettlementModel<Real> model_;
  std::vector<Stream> streams_;
  std::vector<Four> state_;  ///< The log of each u, then g.
  std::vector<Four> steps_;
  std::vector<Four> parts_;  ///< The u themselves.
  std::vector<Four> variances_;
  Four density_;
  std::vector<double> draw_;
};

}  // namespace runoff::detail

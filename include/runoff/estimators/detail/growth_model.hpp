#pragma once

#include <array>
#include <cmath>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/triangle.hpp>
#include <runoff/estimators/growth_curve.hpp>
#include <span>
#include <utility>
#include <vector>

/// The likelihood of Clark's model; clark.hpp has the formulas. The curve is written as a function
/// of t = omega log x - c, which is linear in its two parameters.
namespace runoff::detail {

/// A figure with its first and second derivatives by omega and c.
struct Jet {
  double value = 0;
  std::array<double, 2> slope = {};
  std::array<double, 3> curvature = {};  ///< By omega twice, by both, and by c twice.

  void add(double weight, const Jet& other) {
    value += weight * other.value;
    for (std::size_t k = 0; k < 2; ++k) slope[k] += weight * other.slope[k];
    for (std::size_t k = 0; k < 3; ++k) curvature[k] += weight * other.curvature[k];
  }

  /// Adds `weight` times the products of a slope's parts to the curvature.
  void bend(double weight, const std::array<double, 2>& by) {
    curvature = {curvature[0] + (weight * by[0] * by[0]), curvature[1] + (weight * by[0] * by[1]),
                 curvature[2] + (weight * by[1] * by[1])};
  }

  void add_log(double weight, const Jet& other) {
    const double logarithm = value + (weight * std::log(other.value));
    add(weight / other.value, other);
    bend(-weight / (other.value * other.value), other.slope);
    value = logarithm;
  }

  [[nodiscard]] bool concave() const {
    return curvature[0] < 0 &&
           curvature[0] * curvature[2] > (1 + 1e-12) * curvature[1] * curvature[1];
  }

  /// Minus the inverse of the curvature, times x.
  [[nodiscard]] std::array<double, 2> solved(const std::array<double, 2>& x) const {
    const double determinant = (curvature[0] * curvature[2]) - (curvature[1] * curvature[1]);
    return {((curvature[1] * x[1]) - (curvature[2] * x[0])) / determinant,
            ((curvature[1] * x[0]) - (curvature[0] * x[1])) / determinant};
  }
};

/// 1 - G, which keeps its digits at late ages, at so many months from the start of an origin.
inline Jet still_to_emerge(Curve curve, const std::array<double, 2>& parameters, double months,
                           double origin_months) {
  if (months == 0 || std::isinf(months)) return {months == 0 ? 1.0 : 0.0};
  const double exposed = std::min(1.0, months / origin_months);
  const double x = std::log(months - (std::min(months, origin_months) / 2));
  const double z = std::exp(std::min(300.0, (parameters[0] * x) - parameters[1]));
  const double rest = curve == Curve::weibull ? std::exp(-z) : 1 / (1 + z);
  const double rise = curve == Curve::weibull ? z * rest : z * rest * rest;
  const double turn = curve == Curve::weibull ? 1 - z : (2 * rest) - 1;
  Jet found{1 - exposed + (exposed * rest), {-exposed * rise * x, exposed * rise}};
  found.bend(-exposed * rise * turn, {x, -1});
  return found;
}

/// Each level U is an origin's, or under Cape Cod one for all. For a given curve it is the level's
/// amount over its exposure, which leaves two parameters for Newton's method.
class GrowthModel {
 public:
  struct Level {
    double amount = 0;
    Jet exposure = {};  ///< The sum of v times the rise in G.
    [[nodiscard]] double value() const { return amount == 0 ? 0 : amount / exposure.value; }
  };

  std::array<double, 2> parameters = {};
  std::vector<Level> levels;
  Jet likelihood;
  double dispersion = 0;

  /// `premiums` is empty for the LDF form. Where totals are unknown, one increment spans the gap.
  template <AdditiveBasis Basis>
  GrowthModel(const Triangle<Basis>& triangle, std::vector<double> premiums, Curve curve,
              const Exclusions& exclusions)
      : levels(premiums.empty() ? triangle.origins() : 1),
        curve_(curve),
        ages_(triangle.axes()),
        premiums_(std::move(premiums)),
        spans_(triangle.lags()) {
    const ExcludedMovements excluded(exclusions, triangle, ExcludedMovements::Of::increments);
    constexpr bool totals = std::same_as<Basis, Cumulative>;
    for (Index j = 0; j < triangle.lags(); ++j) spans_[j] = {j - 1, j};
    for (Index i = 0; i < triangle.origins(); ++i) {
      for (Index j = 0, before = -1; j <= triangle.latest_lag(i); ++j) {
        if (!triangle.observed(i, j)) continue;
        const Index from = totals ? std::exchange(before, j) : j - 1;
        if (excluded(i, j) || weight(i) == 0) continue;
        if (from + 1 < j) spans_.push_back({from, j});
        const Index span = from + 1 < j ? std::ssize(spans_) - 1 : j;
        const double amount = triangle.at(i, j) - (totals && from >= 0 ? triangle.at(i, from) : 0);
        cells_.push_back({i, span, amount});
        spans_[span].amount += amount;
        levels[level_of(i)].amount += amount;
      }
    }
    check_levels(triangle);
  }

  [[nodiscard]] const LagAges& ages() const { return ages_; }
  [[nodiscard]] Index level_of(Index origin) const { return premiums_.empty() ? origin : 0; }
  [[nodiscard]] double weight(Index origin) const {
    return premiums_.empty() ? 1 : premiums_[origin];
  }
  [[nodiscard]] Jet rest(double months) const {
    return still_to_emerge(curve_, parameters, months, ages_.origin);
  }

  /// Newton's method, or Fisher's scoring where the likelihood is not concave, halving any step
  /// that does not gain.
  void estimate() {
    parameters = {1.5, 1.5 * std::log(typical_age())};
    evaluate();
    for (int round = 0; round < 200 && std::isfinite(likelihood.value); ++round) {
      const bool newton = likelihood.concave();
      if (!newton && !information_.concave()) break;
      const auto step = (newton ? likelihood : information_).solved(likelihood.slope);
      const double size = std::abs(step[0]) + std::abs(step[1]);
      const auto from = parameters;
      const double before = likelihood.value;
      for (int halvings = 0; halvings < 40; ++halvings) {
        const double part = std::ldexp(std::min(1.0, 3 / size), -halvings);
        parameters = {from[0] + (part * step[0]), from[1] + (part * step[1])};
        evaluate();
        if (parameters[0] > 0 && likelihood.value >= before - (1e-13 * std::abs(before))) break;
      }
      if (newton && size < 1e-7) return find_dispersion(2);
      if (parameters[0] > 50 || parameters[1] > 40 * parameters[0]) break;
    }
    fail<FitError>(
        "Clark: no growth curve fits these increments best, as happens when they do not tail off, "
        "or stop at once or fall. Try the other --curve, or chain ladder.");
  }

  void follow(double omega, double theta) {
    parameters = {omega, omega * std::log(theta)};
    evaluate();
    if (!std::isfinite(likelihood.value))
      fail<FitError>("Clark: that curve leaves nothing to emerge at a lag that has claims.");
    find_dispersion(0);
  }

 private:
  struct Span {
    Index from;
    Index to;
    double amount = 0;
    Jet rise = {};
  };
  struct Increment {
    Index origin;
    Index span;
    double amount;
  };

  template <AdditiveBasis Basis>
  void check_levels(const Triangle<Basis>& triangle) const {
    std::vector<bool> seen(levels.size(), false);
    for (const Increment& cell : cells_) seen[level_of(cell.origin)] = true;
    for (Index k = 0; k < std::ssize(levels); ++k) {
      const std::string name =
          premiums_.empty() ? "origin " + triangle.axes().origin_label(k) : "the triangle";
      if (!seen[k])
        fail<FitError>("Clark: ", name, " has no known, included increment",
                       premiums_.empty() ? ". Use --method clark-cape-cod." : " with a premium.");
      if (levels[k].amount < 0)
        fail<FitError>("Clark: the increments of ", name, " sum to ", levels[k].amount,
                       ", but a growth curve needs zero or more.");
    }
    if (std::none_of(levels.begin(), levels.end(), [](const Level& one) { return one.amount > 0; }))
      fail<FitError>("Clark: every amount is zero, so there is nothing to fit.");
  }

  /// The mean age of the payments, each lag counting as if all origins had reached it.
  [[nodiscard]] double typical_age() const {
    std::vector<double> counts(spans_.size(), 0);
    for (const Increment& cell : cells_) counts[cell.span] += 1;
    double sum = 0;
    double weighted = 0;
    for (std::size_t k = 0; k < spans_.size(); ++k) {
      const double mean = std::max(0.0, spans_[k].amount) / std::max(1.0, counts[k]);
      sum += mean;
      weighted += mean * ages_(spans_[k].to);
    }
    return std::max(1.0, (weighted / sum) - (ages_.origin / 2));
  }

  void evaluate() {
    likelihood = information_ = {};
    Jet before{1};
    for (Span& span : spans_) {
      const bool next = span.from + 1 == span.to;
      span.rise = next ? before : rest(span.from < 0 ? 0 : ages_(span.from));
      before = rest(ages_(span.to));
      span.rise.add(-1, before);
      if (span.amount != 0) likelihood.add_log(span.amount, span.rise);
    }
    for (Level& level : levels) level.exposure = {};
    for (const Increment& cell : cells_)
      levels[level_of(cell.origin)].exposure.add(weight(cell.origin), spans_[cell.span].rise);
    for (const Level& level : levels) {
      if (level.amount == 0) continue;
      likelihood.add_log(-level.amount, level.exposure);
      information_.bend(level.value() / level.exposure.value, level.exposure.slope);
    }
    for (const Increment& cell : likelihood.concave() ? std::span<const Increment>() : cells_) {
      const Jet& rise = spans_[cell.span].rise;
      if (rise.value > 0)
        information_.bend(-levels[level_of(cell.origin)].value() * weight(cell.origin) / rise.value,
                          rise.slope);
    }
  }

  /// Negative if there are too few cells. Origins that are fitted as zero do not count.
  void find_dispersion(Index estimated) {
    Index freedom = -estimated - std::count_if(levels.begin(), levels.end(),
                                               [](const Level& one) { return one.amount > 0; });
    double sum = 0;
    for (const Increment& cell : cells_) {
      const double mean = levels[level_of(cell.origin)].value() * weight(cell.origin) *
                          spans_[cell.span].rise.value;
      if (mean <= 0) continue;
      sum += (cell.amount - mean) * (cell.amount - mean) / mean;
      ++freedom;
    }
    dispersion = freedom > 0 ? sum / static_cast<double>(freedom) : -1;
  }

  Curve curve_;
  LagAges ages_;
  std::vector<double> premiums_;
  std::vector<Span> spans_;
  std::vector<Increment> cells_;
  Jet information_;  ///< Its curvature is the expected one. It is worked out only where the
                     ///< observed one will not do.
};

}  // namespace runoff::detail

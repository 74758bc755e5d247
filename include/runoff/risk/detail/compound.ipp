#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/risk/compound.hpp>
#include <runoff/risk/detail/fourier_inversion.hpp>
#include <span>
#include <utility>
#include <vector>

namespace runoff::detail {

inline Complex log_one_plus(Complex z) {
  return {std::log1p((2 * z.real()) + std::norm(z)) / 2, std::atan2(z.imag(), 1 + z.real())};
}

inline Complex exp_less_one(Complex z) {
  return {(std::expm1(z.real()) * std::cos(z.imag())) - (2 * std::pow(std::sin(z.imag() / 2), 2)),
          std::exp(z.real()) * std::sin(z.imag())};
}

/// One future cell: a Poisson count, or a negative binomial if it is over-dispersed, and gamma
/// sizes.
class CellLaw {
 public:
  CellLaw(double claims, double dispersion, double size, double spread, bool per_claim)
      : claims_(claims),
        excess_(dispersion > 1 + 1e-9 ? dispersion - 1 : 0),
        size_(size),
        spread_(std::max(spread, 1e-12)),
        per_claim_(per_claim) {
    if (per_claim) return;
    const double reach = (9 * std::sqrt(claims * (1 + excess_))) + (40 * (1 + excess_));
    if (reach > 1e6)
      fail<LimitError>(
          "a cell of ", claims,
          " claims is too large for the FFT unless severities are weighted by counts.");
    double sum = 0;
    for (auto n = static_cast<std::int64_t>(std::max(0.0, claims - reach));
         static_cast<double>(n) <= claims + reach; ++n) {
      const double chance = std::exp(log_chance(static_cast<double>(n)));
      if (chance > 1e-18) sum += counts_.emplace_back(static_cast<double>(n), chance).second;
    }
    for (auto& count : counts_) count.second /= sum;
  }

  [[nodiscard]] double mean() const { return claims_ * size_; }
  [[nodiscard]] double log_at_zero() const { return log_generating(-1).real(); }

  [[nodiscard]] double variance() const {
    const double of_count = claims_ * (1 + excess_);
    return size_ * size_ *
           (of_count + (spread_ * (per_claim_ ? claims_ : of_count + (claims_ * claims_))));
  }

  /// As `Transformed::log_laplace`.
  [[nodiscard]] std::pair<Complex, double> log_laplace(Complex s) const {
    const auto log_gamma_at = [&](double count) {
      return -log_one_plus(s * (count * size_ * spread_)) / spread_;
    };
    if (per_claim_) {
      const Complex one = log_gamma_at(1);
      return {log_generating(exp_less_one(one)), log_generating(std::expm1(one.real())).real()};
    }
    const double top = log_gamma_at(counts_[0].first).real();
    Complex sum = 0;
    double bound = 0;
    for (const auto& [count, chance] : counts_) {
      const Complex term = log_gamma_at(count) - top;
      const double modulus = chance * std::exp(term.real());
      sum += std::polar(modulus, term.imag());
      bound += modulus;
    }
    return {top + std::log(sum + 1e-300), top + std::log(bound)};
  }

 private:
  /// log E (1 + z)^N.
  [[nodiscard]] Complex log_generating(Complex z) const {
    return excess_ == 0 ? claims_ * z : -claims_ / excess_ * log_one_plus(-excess_ * z);
  }

  [[nodiscard]] double log_chance(double n) const {
    if (excess_ == 0) return (n * std::log(claims_)) - claims_ - log_gamma(n + 1);
    const double size = claims_ / excess_;
    return log_gamma(n + size) - log_gamma(size) - log_gamma(n + 1) + (n * std::log(excess_)) -
           ((n + size) * std::log1p(excess_));
  }

  double claims_;
  double excess_;
  double size_;
  double spread_;
  bool per_claim_;
  std::vector<std::pair<double, double>> counts_;
};

template <Deferred Real>
GridDistribution sum_of(std::span<const CompoundCell> cells, Index points) {
  std::vector<CellLaw> laws;
  for (const CompoundCell& one : cells)
    laws.emplace_back(one.claims, one.dispersion, one.size, one.spread, one.per_claim);
  Transformed law{[&](Complex s) {
    std::pair<Complex, double> sum;
    for (const auto& cell : laws) {
      const auto [value, bound] = cell.log_laplace(s);
      sum = {sum.first + value, sum.second + bound};
    }
    return sum;
  }};
  for (const auto& cell : laws) {
    law.at_zero += cell.log_at_zero();
    law.mean += cell.mean();
    law.deviation += cell.variance();
  }
  law.at_zero = std::exp(law.at_zero);
  law.deviation = std::sqrt(law.deviation);
  return invert(law, points);
}

}  // namespace runoff::detail

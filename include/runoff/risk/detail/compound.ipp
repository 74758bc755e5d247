#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/risk/compound.hpp>
#include <runoff/risk/detail/fourier_inversion.hpp>
#include <utility>

namespace runoff::detail {

RUNOFF_INLINE void check(const CompoundOptions& options) {
  const bool in_range = options.points >= 256 && options.points <= (Index{1} << 24U);
  if (in_range && std::has_single_bit(static_cast<std::size_t>(options.points))) return;
  fail<OptionError>(Code::out_of_range,
                    "a grid needs a power of 2 from 256 to 16777216 points, not ", options.points,
                    ".");
}

RUNOFF_INLINE void require_independent_counts(const std::vector<CompoundCell>& cells,
                                              std::optional<double> variance) {
  double sum = 0;
  for (const CompoundCell& cell : cells) sum += cell.claims * cell.dispersion;
  if (!variance || std::abs(*variance - sum) > 1e-4 * sum) {
    fail<FitError>(Code::not_applicable,
                   "the FFT needs independent counts, which this frequency model does not give. "
                   "Use a GLM, or simulate.");
  }
}

RUNOFF_INLINE Remarks compound_remarks(const std::vector<CompoundCell>& cells) {
  Remarks remarks;
  remarks.add(Code::process_risk_only,
              "The FFT's distribution is process risk only, at the fitted parameters. Simulation "
              "adds parameter risk.");
  const auto under_dispersed = [](const CompoundCell& cell) { return cell.dispersion < 0.999; };
  if (std::any_of(cells.begin(), cells.end(), under_dispersed)) {
    remarks.add(Code::counts_taken_as_poisson,
                "Counts that vary less than a Poisson's are taken as Poisson in the FFT.");
  }
  return remarks;
}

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
  explicit CellLaw(const CompoundCell& cell)
      : claims_(cell.claims),
        excess_(cell.dispersion > 1 + 1e-9 ? cell.dispersion - 1 : 0),
        size_(cell.size),
        spread_(std::max(cell.spread, 1e-12)),
        per_claim_(cell.per_claim) {
    if (!per_claim_) list_counts();
  }

  [[nodiscard]] double mean() const { return claims_ * size_; }
  [[nodiscard]] double log_at_zero() const { return log_generating(-1).real(); }

  [[nodiscard]] double variance() const {
    const double of_count = claims_ * (1 + excess_);
    // E N for the sizes of single claims, and E N² for an average that they all share.
    const double multiple = per_claim_ ? claims_ : of_count + (claims_ * claims_);
    return size_ * size_ * (of_count + (spread_ * multiple));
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
  /// Every count that is not next to impossible, with its chance.
  void list_counts() {
    const double reach = (9 * std::sqrt(claims_ * (1 + excess_))) + (40 * (1 + excess_));
    if (reach > 1e6) {
      fail<LimitError>(
          Code::over_limit, "a cell of ", claims_,
          " claims is too large for the FFT unless severities are weighted by counts.");
    }
    const auto least = static_cast<std::int64_t>(std::max(0.0, claims_ - reach));
    double sum = 0;
    for (std::int64_t n = least; static_cast<double>(n) <= claims_ + reach; ++n) {
      const double chance = std::exp(log_chance(static_cast<double>(n)));
      if (!(chance > 1e-18)) continue;
      counts_.emplace_back(static_cast<double>(n), chance);
      sum += chance;
    }
    for (auto& count : counts_) count.second /= sum;
  }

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
  const std::vector<CellLaw> laws(cells.begin(), cells.end());
  Transformed law{[&](Complex s) {
    std::pair<Complex, double> sum;
    for (const auto& cell : laws) {
      const auto [value, bound] = cell.log_laplace(s);
      sum = {sum.first + value, sum.second + bound};
    }
    return sum;
  }};
  double log_at_zero = 0;
  double variance = 0;
  for (const auto& cell : laws) {
    log_at_zero += cell.log_at_zero();
    law.mean += cell.mean();
    variance += cell.variance();
  }
  law.at_zero = std::exp(log_at_zero);
  law.deviation = std::sqrt(variance);
  return invert(law, points);
}

}  // namespace runoff::detail

#pragma once

#include <bit>
#include <cmath>
#include <runoff/estimators/collective.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/risk/grid_distribution.hpp>
#include <span>
#include <string>
#include <vector>

namespace runoff {

struct CompoundOptions {
  Index points = Index{1} << 15U;  ///< On each grid; a power of 2.
};

/// The distribution of a collective model's reserve at its fitted parameters: process risk only.
struct CompoundDistribution {
  std::vector<GridDistribution> origins = {};
  GridDistribution total = {};
  Notes notes = {};
};

namespace detail {

inline Complex log_one_plus(Complex z) {
  return {std::log1p((2 * z.real()) + std::norm(z)) / 2, std::atan2(z.imag(), 1 + z.real())};
}

inline Complex exp_less_one(Complex z) {
  return {(std::expm1(z.real()) * std::cos(z.imag())) - (2 * std::pow(std::sin(z.imag() / 2), 2)),
          std::exp(z.real()) * std::sin(z.imag())};
}

/// One future cell: a Poisson count, or a negative binomial if it is over-dispersed, and gamma
/// sizes.
class CompoundCell {
 public:
  /// `spread` is the squared coefficient of variation of one claim, or of the cell's average.
  CompoundCell(double claims, double dispersion, double size, double spread, bool per_claim)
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

inline GridDistribution sum_of(std::span<const CompoundCell> cells, Index points) {
  Transformed law{[&](Complex s) {
    std::pair<Complex, double> sum;
    for (const CompoundCell& cell : cells) {
      const auto [value, bound] = cell.log_laplace(s);
      sum = {sum.first + value, sum.second + bound};
    }
    return sum;
  }};
  for (const CompoundCell& cell : cells) {
    law.at_zero += cell.log_at_zero();
    law.mean += cell.mean();
    law.deviation += cell.variance();
  }
  law.at_zero = std::exp(law.at_zero);
  law.deviation = std::sqrt(law.deviation);
  return invert(law, points);
}

}  // namespace detail

/// By FFT. Counts are Poisson, or negative binomial with an over-dispersed fit's variance, and
/// sizes are gamma with the severity fit's two moments. The frequency's cells must be independent,
/// as a GLM's are.
template <StochasticFit Frequency, StochasticFit Severity>
CompoundDistribution compound_distribution(const CollectiveFit<Frequency, Severity>& fit,
                                           const CompoundOptions& options = {}) {
  if (options.points < 256 || options.points > (Index{1} << 24U) ||
      !std::has_single_bit(static_cast<std::size_t>(options.points))) {
    detail::fail<OptionError>("a grid needs a power of 2 from 256 to 16777216 points, not ",
                              options.points, ".");
  }
  const auto& forecast = fit.forecast();
  CompoundDistribution found{.notes = {"The FFT's distribution is process risk only, at the fitted "
                                       "parameters. Simulation adds parameter risk."}};
  std::vector<detail::CompoundCell> cells;
  double count_variance = 0;
  for (Index i = 0; i < forecast.origins(); ++i) {
    const std::size_t first = cells.size();
    for (const auto& cell : forecast.origin_weights(i)) {
      const auto claims = static_cast<double>(fit.frequency().forecast()(i, cell.lag));
      if (claims == 0) continue;
      const auto size = static_cast<double>(fit.severity().forecast()(i, cell.lag));
      const auto of_count = cell_variance_of(fit.frequency(), i, cell.lag);
      const auto of_size = cell_variance_of(fit.severity(), i, cell.lag);
      if (!of_count || !of_size || !(claims > 0 && size > 0)) {
        detail::fail<FitError>("the FFT needs a positive count and size, each with a variance, at ",
                               forecast.axes().cell_name(i, cell.lag), ".");
      }
      const double dispersion = static_cast<double>(*of_count) / claims;
      count_variance += static_cast<double>(*of_count);
      if (dispersion < 0.999)
        detail::merge(found.notes,
                      {"Counts that vary less than a Poisson's are taken as Poisson in the FFT."});
      cells.emplace_back(claims, dispersion, size, static_cast<double>(*of_size) / (size * size),
                         fit.options().severity == SeverityOf::one_claim);
    }
    found.origins.push_back(detail::sum_of(std::span(cells).subspan(first), options.points));
  }
  const auto together = fit.frequency().variance(fit.frequency().forecast().total_weights());
  if (!together ||
      std::abs(static_cast<double>(together->process) - count_variance) > 1e-4 * count_variance) {
    detail::fail<FitError>(
        "the FFT needs independent counts, which this frequency model does not give. Use a GLM, or "
        "simulate.");
  }
  found.total = detail::sum_of(cells, options.points);
  return found;
}

}  // namespace runoff

#pragma once

#include <cstdint>
#include <functional>
#include <runoff/core/dense.hpp>
#include <runoff/core/triangle.hpp>
#include <runoff/numerics/samplers.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// Draws one value of zero or more.
using ClaimLaw = std::function<double(Stream&)>;

ClaimLaw gamma_law(double shape, double rate);

/// Time is in days, and every month has 365.25 / 12 of them. The defaults are those of Otáhal's
/// paper.
struct ClaimProcess {
  Month start = {2000, 1};
  int months = 60;                                  ///< From the start to the valuation.
  ClaimLaw gap = gamma_law(1, 6);                   ///< Between claims: Poisson arrivals, 6 a day.
  ClaimLaw delay = gamma_law(0.07409856, 0.00759);  ///< From a claim to its report.
  ClaimLaw size = gamma_law(0.58433, 0.00002621);
  std::int64_t most_claims = 50'000'000;
};

struct Claim {
  double occurred = 0;
  double reported = 0;
  double amount = 0;
};

/// All the claims that occurred by the valuation, reported or not.
class ClaimHistory {
 public:
  static constexpr double days_a_month = 365.25 / 12;

  ClaimHistory(std::vector<Claim> claims, Month start, int months)
      : claims_(std::move(claims)), start_(start), months_(months) {}

  [[nodiscard]] const std::vector<Claim>& claims() const { return claims_; }

  /// The true amount of the claims that are not yet reported.
  [[nodiscard]] double ibnr() const;

  /// What is reported by the valuation, by period of occurrence and of report.
  [[nodiscard]] Triangle<Incremental> amounts(Grain grain) const { return tabulate(grain, true); }
  [[nodiscard]] Triangle<Incremental> counts(Grain grain) const { return tabulate(grain, false); }

 private:
  [[nodiscard]] bool known(const Claim& claim) const {
    return claim.reported / days_a_month < months_;
  }

  [[nodiscard]] Triangle<Incremental> tabulate(Grain grain, bool by_amount) const;

  std::vector<Claim> claims_;
  Month start_;
  int months_;
};

ClaimHistory simulate_claims(const ClaimProcess& process = {}, std::uint64_t seed = 1);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/validation/detail/claims_simulator.ipp>
#endif

#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <runoff/core/dense.hpp>
#include <runoff/core/triangle.hpp>
#include <runoff/numerics/samplers.hpp>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff {

/// Draws one value of zero or more.
using ClaimLaw = std::function<double(Stream&)>;

inline ClaimLaw gamma_law(double shape, double rate) {
  if (!(shape > 0 && rate > 0))
    detail::fail<OptionError>("a gamma law needs a positive shape and rate, not ", shape, " and ",
                              rate, ".");
  return [=](Stream& stream) { return draw_gamma(stream, shape) / rate; };
}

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
  [[nodiscard]] double ibnr() const {
    double sum = 0;
    for (const Claim& claim : claims_) sum += known(claim) ? 0 : claim.amount;
    return sum;
  }

  /// What is reported by the valuation, by period of occurrence and of report.
  [[nodiscard]] Triangle<Incremental> amounts(Grain grain) const { return tabulate(grain, true); }
  [[nodiscard]] Triangle<Incremental> counts(Grain grain) const { return tabulate(grain, false); }

 private:
  [[nodiscard]] bool known(const Claim& claim) const {
    return claim.reported / days_a_month < months_;
  }

  [[nodiscard]] Triangle<Incremental> tabulate(Grain grain, bool by_amount) const {
    const int step = months_in(grain);
    const int periods = (months_ + step - 1) / step;
    const int first_age = months_ - ((periods - 1) * step);
    Labels labels =
        dated_labels(start_, periods, periods,
                     {.origin_months = step, .lag_months = step, .first_age = first_age});
    std::vector sums(periods, std::vector<double>(periods, 0));
    for (const Claim& claim : claims_) {
      if (!known(claim)) continue;
      const int origin = static_cast<int>(claim.occurred / days_a_month) / step;
      const int diagonal =
          (static_cast<int>(claim.reported / days_a_month) + step - first_age) / step;
      sums[origin][diagonal - origin] += by_amount ? claim.amount : 1;
    }
    auto ages = detail::ages_at(labels.timeline.value_or(Timeline{}), start_ + (months_ - 1));
    return {Axes(std::move(labels), std::move(ages)), [&](Index i, Index j) { return sums[i][j]; }};
  }

  std::vector<Claim> claims_;
  Month start_;
  int months_;
};

inline ClaimHistory simulate_claims(const ClaimProcess& process = {}, std::uint64_t seed = 1) {
  if (process.months < 1 || process.months > 12 * limits::periods)
    detail::fail<OptionError>("a claims process cannot run for ", process.months, " months.");
  Stream stream(seed);
  const auto draw = [&](const ClaimLaw& law, std::string_view what) {
    const double value = law(stream);
    if (!(value >= 0 && std::isfinite(value)))
      detail::fail<OptionError>("the law of the ", what, " gave ", value,
                                ", but must give zero or more.");
    return value;
  };
  std::vector<Claim> claims;
  for (double now = draw(process.gap, "gap"); now / ClaimHistory::days_a_month < process.months;) {
    if (std::ssize(claims) >= process.most_claims)
      detail::fail<LimitError>("the process gives more than ", process.most_claims,
                               " claims. Raise most_claims.");
    claims.push_back({now, now + draw(process.delay, "delay"), draw(process.size, "size")});
    now += draw(process.gap, "gap");
  }
  return {std::move(claims), process.start, process.months};
}

}  // namespace runoff

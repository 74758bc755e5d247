#pragma once

#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/validation/claims_simulator.hpp>
#include <string_view>

namespace runoff {

RUNOFF_INLINE ClaimLaw gamma_law(double shape, double rate) {
  if (!(shape > 0 && rate > 0))
    detail::fail<OptionError>(Code::out_of_range,
                              "a gamma law needs a positive shape and rate, not ", shape, " and ",
                              rate, ".");
  return [=](Stream& stream) { return draw_gamma(stream, shape) / rate; };
}

RUNOFF_INLINE double ClaimHistory::ibnr() const {
  double sum = 0;
  for (const Claim& claim : claims_) sum += known(claim) ? 0 : claim.amount;
  return sum;
}

RUNOFF_INLINE Triangle<Incremental> ClaimHistory::tabulate(Grain grain, bool by_amount) const {
  const int step = months_in(grain);
  const int periods = (months_ + step - 1) / step;
  const int first_age = months_ - ((periods - 1) * step);
  Labels labels = dated_labels(start_, periods, periods,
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

RUNOFF_INLINE ClaimHistory simulate_claims(const ClaimProcess& process, std::uint64_t seed) {
  if (process.months < 1 || process.months > 12 * limits::periods)
    detail::fail<OptionError>(Code::out_of_range, "a claims process cannot run for ",
                              process.months, " months.");
  Stream stream(seed);
  const auto draw = [&](const ClaimLaw& law, std::string_view what) {
    const double value = law(stream);
    if (!(value >= 0 && std::isfinite(value)))
      detail::fail<OptionError>(Code::out_of_range, "the law of the ", what, " gave ", value,
                                ", but must give zero or more.");
    return value;
  };
  std::vector<Claim> claims;
  for (double now = draw(process.gap, "gap"); now / ClaimHistory::days_a_month < process.months;) {
    if (std::ssize(claims) >= process.most_claims)
      detail::fail<LimitError>(Code::over_limit, "the process gives more than ",
                               process.most_claims, " claims. Raise most_claims.");
    claims.push_back({now, now + draw(process.delay, "delay"), draw(process.size, "size")});
    now += draw(process.gap, "gap");
  }
  return {std::move(claims), process.start, process.months};
}

}  // namespace runoff

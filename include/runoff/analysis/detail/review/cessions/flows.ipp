#pragma once

#include <runoff/analysis/cessions.hpp>
#include <runoff/analysis/detail/review/cessions/past.ipp>
#include <runoff/analysis/detail/review/steps/early_close.ipp>

/// A line's gross or ceded amounts by origin, in a form that can be added up and changed.
namespace runoff::detail {

struct OriginFlows {
  double paid = 0;
  std::optional<double> case_reserves = std::nullopt;
  std::vector<double> payments = {};  ///< Expected in each future period. There is one at least.
  std::vector<double> draws = {};     ///< Of the reserve. Empty on a line that cedes nothing.
  /// At each lag up to the end of the data, as in past.ipp.
  std::vector<double> past_paid = {};
  std::vector<double> past_case = {};
  std::vector<double> defaulted = {};  ///< The part of each ceded payment that is lost.

  [[nodiscard]] double reserve() const {
    return std::accumulate(payments.begin(), payments.end(), 0.0);
  }
  [[nodiscard]] double incurred() const { return paid + case_reserves.value_or(0); }

  /// Each period's part of a change in the reserve, by the sizes of the payments.
  [[nodiscard]] std::vector<double> timing() const {
    std::vector<double> shares;
    for (const double payment : payments) shares.push_back(std::abs(payment));
    const double size = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share = size > 0 ? share / size : 0;
    if (size == 0) shares[0] = 1;
    return shares;
  }

  void shift_reserve(double amount) {
    const std::vector<double> shares = timing();
    for (std::size_t k = 0; k < shares.size(); ++k) payments[k] += amount * shares[k];
    for (double& draw : draws) draw += amount;
  }

  /// Adds `weight` times other flows, which have as many draws or none.
  void add(double weight, const OriginFlows& other) {
    paid += weight * other.paid;
    if (case_reserves) *case_reserves += weight * other.case_reserves.value_or(0);
    for (const auto list : {&OriginFlows::payments, &OriginFlows::past_paid,
                            &OriginFlows::past_case, &OriginFlows::defaulted}) {
      std::vector<double>& own = this->*list;
      own.resize(std::max(own.size(), (other.*list).size()));
      for (std::size_t k = 0; k < (other.*list).size(); ++k) own[k] += weight * (other.*list)[k];
    }
    for (std::size_t r = 0; r < other.draws.size(); ++r) draws.at(r) += weight * other.draws[r];
  }

  [[nodiscard]] OriginFlows times(double share) const {
    OriginFlows part{.draws = std::vector<double>(draws.size())};
    if (case_reserves) part.case_reserves = 0;
    part.add(share, *this);
    return part;
  }
};

using LineFlows = std::vector<OriginFlows>;

inline LineFlows nothing_of(const LineFlows& line) {
  LineFlows none;
  for (const OriginFlows& origin : line) none.push_back(origin.times(0));
  return none;
}

/// For each replicate of the book, which of the line's own it has.
inline std::vector<Index> replicates_in_book(const GrossLine& line) {
  const std::vector<Index> own = order_of(line.value.risk.range.values());
  const std::vector<Index> places = order_of(line.in_book.values());
  std::vector<Index> replicates(own.size());
  for (std::size_t rank = 0; rank < own.size(); ++rank) replicates.at(places.at(rank)) = own[rank];
  return replicates;
}

/// An origin's part of a change in the total of some payments.
inline double part_of_change(const Forecast<>& payments, Index origin) {
  double size = 0;
  for (Index i = 0; i < payments.origins(); ++i) size += std::abs(reserve_of_origin(payments, i));
  return size > 0 ? std::abs(reserve_of_origin(payments, origin)) / size : 0;
}

/// The sum of its parts' draws less their means, in the line's own order.
inline std::vector<double> gaps_of_origin(const GrossLine& line, Index origin) {
  std::vector<double> gaps(line.in_book.values().size());
  const auto add = [&](const Sample& part, double weight) {
    const double mean = part.mean();
    const auto values = part.values();
    for (std::size_t r = 0; r < gaps.size(); ++r) gaps[r] += weight * (values[r] - mean);
  };
  const PartDraws& draws = line.value.draws;
  if (draws.capped.empty()) add(line.value.risk.range, part_of_change(line.payments, origin));
  if (!draws.capped.empty()) add(draws.capped.at(origin), 1);
  if (!draws.excess.empty()) add(draws.excess.at(origin), 1);
  for (std::size_t e = 0; e < draws.events.size(); ++e)
    add(draws.events[e], part_of_change(line.parts->events.at(e).payments, origin));
  return gaps;
}

/// In the order of the book. Whatever of the line's draws its origins do not account for, as under
/// further inflation, is shared among them by their deviations.
inline void add_draws(LineFlows& flows, const GrossLine& line) {
  const std::vector<Index> replicates = replicates_in_book(line);
  std::vector<double> left(line.in_book.values().begin(), line.in_book.values().end());
  std::vector<double> sizes;
  for (Index i = 0; i < std::ssize(flows); ++i) {
    const std::vector<double> gaps = gaps_of_origin(line, i);
    const double reserve = flows[i].reserve();
    for (const Index r : replicates) flows[i].draws.push_back(reserve + gaps[r]);
    for (std::size_t r = 0; r < left.size(); ++r) left[r] -= flows[i].draws[r];
    sizes.push_back(Sample(gaps).deviation());
  }
  const double size = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  for (std::size_t i = 0; i < flows.size() && size > 0; ++i) {
    for (std::size_t r = 0; r < left.size(); ++r) flows[i].draws[r] += sizes[i] / size * left[r];
  }
}

/// Without draws.
inline LineFlows flows_of(const GrossLine& line) {
  LineFlows flows;
  for (Index i = 0; i < line.payments.origins(); ++i) {
    flows.push_back({line.payments.latest(i).value(), line.selected.origins.at(i).case_reserves,
                     payments_by_period(line.payments, i)});
  }
  const Triangle<Cumulative> paid = line.experience.paid();
  for (Index i = 0; i < paid.origins(); ++i) flows.at(i).past_paid = known_past(paid, i);
  if (!line.experience.has(Measure::case_reserves)) return flows;
  const Triangle<Cumulative> open = line.experience.case_reserves();
  for (Index i = 0; i < open.origins(); ++i) flows.at(i).past_case = known_past(open, i);
  return flows;
}

/// On the axes of the gross data.
inline Experience experience_of_flows(const LineFlows& flows, const Experience& gross) {
  const auto triangle = [&](std::vector<double> OriginFlows::* past) {
    return Triangle<Cumulative>(gross.axes(), [&](Index i, Index j) {
      const double amount = (flows[i].*past).at(j);
      return std::isnan(amount) ? std::nullopt : std::optional(amount);
    });
  };
  ExperienceParts parts{.paid = triangle(&OriginFlows::past_paid)};
  if (gross.has(Measure::case_reserves)) parts.case_reserves = triangle(&OriginFlows::past_case);
  return Experience(std::move(parts));
}

/// On the axes of the gross payments.
inline Forecast<> forecast_of_flows(const LineFlows& flows, const Forecast<>& gross) {
  const Axes& axes = gross.axes();
  Index lags = gross.lags();
  for (Index i = 0; i < axes.origins(); ++i) {
    for (Index k = 0; k < std::ssize(flows[i].payments); ++k) {
      if (flows[i].payments[k] != 0) lags = std::max(lags, axes.age(i) + k + 1);
    }
  }
  const auto cell = [&](Index i, Index j) {
    const Index k = j - axes.age(i);
    return k >= 0 && k < std::ssize(flows[i].payments) ? flows[i].payments[k] : 0.0;
  };
  const Triangle<Cumulative> paid(axes, [&](Index i, Index /*lag*/) { return flows[i].paid; });
  return no_payments(paid).with_cells(lags, cell);
}

}  // namespace runoff::detail

#pragma once

#include <map>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/consensus/member.hpp>
#include <runoff/estimators/detail/segments.hpp>
#include <vector>

/// Sets each segment among its market.
namespace runoff::detail {

/// A market's segment as it stood at the valuation of `own`. Empty if it began later.
inline std::optional<Experience> as_known_at(const Experience& other, const Axes& own) {
  const Axes& axes = other.axes();
  const auto first_age = [](const Axes& of) {
    return of.timeline() ? of.timeline()->first_age : of.lag_months();
  };
  if (axes.lag_months() != own.lag_months() || first_age(axes) != first_age(own))
    fail<InputError>("the market is valued at the ages ", first_age(axes), ", ",
                     first_age(axes) + axes.lag_months(), " and so on, but the segment at ",
                     first_age(own), ", ", first_age(own) + own.lag_months(),
                     ". They need the same ages.");
  Index ahead = 0;
  const auto theirs = axes.valuation();
  const auto ours = own.valuation();
  if (theirs && ours) ahead = (*theirs - *ours + own.lag_months() - 1) / own.lag_months();
  for (Index i = 0; i < axes.origins() && !(theirs && ours); ++i) {
    const Index at = position_of_origin(own.labels().origins, axes.origin_label(i));
    if (at < own.origins()) ahead = std::max(ahead, axes.age(i) - own.age(at));
  }
  if (ahead >= axes.diagonals()) return std::nullopt;
  return ahead > 0 ? cut_back(other, ahead) : other;
}

/// The views of `own`, against the market made of `others`, and of `own` too if `own_count`.
inline std::vector<Attempt<ConsensusViews>> views_among(const std::vector<const BookSegment*>& own,
                                                        const std::vector<Experience>& others,
                                                        bool own_count,
                                                        const ConsensusOptions& options,
                                                        const Execution& execution) {
  Index lags = 0;
  for (const BookSegment* segment : own) lags = std::max(lags, segment->experience.axes().lags());
  for (const auto& other : others) lags = std::max(lags, other.axes().lags());
  const Index count = std::ssize(own);
  auto members = attempt_each(
      count + std::ssize(others), [&](Index k) { return k < count ? own[k]->name : ""; }, execution,
      [&](Index k) {
        if (k >= count)
          return ConsensusMember(others[k - count].alone(), others[k - count].premiums(), {}, lags);
        const Experience& experience = own[k]->experience;
        return ConsensusMember(experience,
                               options.premiums.empty() ? experience.premiums() : options.premiums,
                               options.exclude, lags);
      });

  Index size = 0;
  const auto market_of = [&](const auto& rates_of) {
    std::vector<const OwnRates*> all;
    for (Index k = own_count ? 0 : count; k < std::ssize(members); ++k) {
      auto& member = members[k].result;
      if (const OwnRates* rates = member ? rates_of(*member) : nullptr) all.push_back(rates);
    }
    size = std::max(size, std::ssize(all));
    return MarketRates(all, lags - 1);
  };
  const auto if_any = [](const std::optional<OwnRates>& rates) {
    return rates ? &*rates : nullptr;
  };
  const auto paid = market_of([](const auto& member) { return &member.paid_rates; });
  const auto incurred =
      market_of([&](const auto& member) { return if_any(member.incurred_rates); });
  for (auto& member : members) {
    if (!member.result) continue;
    member.error = attempt("", [&] {
                     member.result->develop(paid, incurred);
                     return true;
                   }).error;
    if (!member.error.empty()) member.result.reset();
  }
  std::array<std::optional<double>, 2> usual;
  for (std::size_t view = 0; view < usual.size(); ++view) {
    std::vector<double> ratios;
    for (Index k = own_count ? 0 : count; k < std::ssize(members); ++k) {
      const auto& member = members[k].result;
      if (const auto ratio = member ? member->loss_ratios.at(view) : std::nullopt)
        ratios.push_back(*ratio);
    }
    std::sort(ratios.begin(), ratios.end());
    if (size > 1 && !ratios.empty()) usual.at(view) = ratios[ratios.size() / 2];
  }
  for (auto& member : members) {
    if (member.result && member.result->thin) member.result->develop(paid, incurred, usual);
  }
  const auto settling =
      market_of([&](const auto& member) { return if_any(member.settling_rates); });

  std::vector<Attempt<ConsensusViews>> views;
  for (Index k = 0; k < count; ++k) {
    auto& [name, member, error] = members[k];
    views.push_back({name,
                     member ? std::optional(member->settle(settling, size - (own_count ? 1 : 0)))
                            : std::nullopt,
                     error});
  }
  return views;
}

RUNOFF_INLINE std::vector<Attempt<ConsensusViews>> consensus_views(
    const std::vector<BookSegment>& segments, const ConsensusOptions& options,
    const Execution& execution) {
  std::map<std::string, std::vector<const BookSegment*>> groups;
  for (const BookSegment& segment : segments)
    groups[segment.experience.group()].push_back(&segment);
  std::vector<Attempt<ConsensusViews>> all(segments.size());
  const auto fit = [&](const std::vector<const BookSegment*>& own,
                       const std::vector<Experience>& others, bool own_count) {
    auto views =
        views_among(own, others, own_count, options, {own.size() > 1 ? execution.threads : 1});
    for (std::size_t k = 0; k < own.size(); ++k)
      all[own[k] - segments.data()] = std::move(views[k]);
  };
  double done = 0;
  for (const auto& [group, own] : groups) {
    report(execution.progress, done / static_cast<double>(segments.size()));
    done += static_cast<double>(own.size());
    std::vector<Experience> others;
    for (Index k = 0; options.market && k < options.market->size(); ++k) {
      const Experience& other = (*options.market)[k].experience;
      if (!group.empty() && !other.group().empty() && other.group() != group) continue;
      if (auto known = as_known_at(other, own[0]->experience.axes()))
        others.push_back(std::move(*known));
    }
    if (options.market && others.empty())
      fail<InputError>("the market has nothing by the valuation",
                       group.empty() ? "" : " for group " + in_quotes(group), ".");
    // One or two others cannot show how much segments differ, so the segment itself then counts
    // too.
    if (options.market ? others.size() > 2 : options.peers == Peers::group) {
      fit(own, others, !options.market);
    } else {
      for (const BookSegment* one : own) fit({one}, others, true);
    }
  }
  report(execution.progress, 1);
  return all;
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/experience.hpp>
#include <utility>
#include <vector>

/// The counts and amounts of an Experience, as the collective model takes them.
namespace runoff::detail {

/// One origin's increments. Claims that reopen are taken off the latest earlier counts. An amount
/// in a cell without claims goes to the next cell that has some, or else to the last. Returns the
/// sum of the amounts that were moved, or nothing if there is no claim to take them.
inline std::optional<double> pool_with_neighbours(std::vector<double>& counts,
                                                  std::vector<double>& amounts) {
  for (std::size_t j = counts.size(); j-- > 1;) {
    if (counts[j] < 0) counts[j - 1] += std::exchange(counts[j], 0);
  }
  const auto claims = [](double count) { return count > 0; };
  double moved = 0;
  for (Index j = 0; j < std::ssize(counts); ++j) {
    if (counts[j] > 0 || amounts[j] == 0) continue;
    Index to = std::find_if(counts.begin() + j, counts.end(), claims) - counts.begin();
    if (to == std::ssize(counts))
      to = counts.rend() - std::find_if(counts.rbegin(), counts.rend(), claims) - 1;
    if (to < 0) return std::nullopt;
    moved += std::abs(amounts[j]);
    amounts[to] += std::exchange(amounts[j], 0);
  }
  return moved;
}

inline std::pair<Triangle<Incremental>, Triangle<Incremental>> counts_and_amounts(
    const Experience& experience, std::optional<Measure> chosen) {
  const Measure of_counts =
      chosen.value_or(experience.has(Measure::closed) ? Measure::closed : Measure::reported);
  const Measure of_amounts = experience.measure();
  if ((of_counts != Measure::reported && of_counts != Measure::closed) ||
      (of_amounts != Measure::paid && of_amounts != Measure::incurred))
    fail<OptionError>(
        "the collective model takes reported or closed counts, and paid or incurred amounts.");
  const auto all_counts = on_basis<Incremental>(experience.as_given(of_counts));
  const auto all_amounts = on_basis<Incremental>(experience.to_forecast(of_amounts));
  const Axes& axes = all_amounts.axes();

  std::vector<std::vector<double>> counts(axes.origins());
  std::vector<std::vector<double>> amounts(axes.origins());
  double moved = 0;
  double all = 0;
  for (Index i = 0; i < axes.origins(); ++i) {
    for (Index j = 0; all_counts.observed(i, j) && all_amounts.observed(i, j); ++j) {
      counts[i].push_back(all_counts.at(i, j));
      all += std::abs(amounts[i].emplace_back(all_amounts.at(i, j)));
    }
    const auto pooled = pool_with_neighbours(counts[i], amounts[i]);
    if (!pooled)
      fail<FitError>("collective model: origin ", axes.origin_label(i), " has an amount but no ",
                     name_of(of_counts),
                     " claims. Use a coarser grain, or other counts (--claim-counts).");
    moved += *pooled;
  }
  Notes notes = all_amounts.notes();
  if (moved > 0) {
    const bool much = moved > 0.1 * all;
    notes.push_back(text(
        much ? warning_mark : "", roughly(100 * moved / all),
        "% of the amounts are in cells with no ", name_of(of_counts),
        " claims, and were pooled with a neighbouring cell.",
        much ? " That distorts the pattern. Use a coarser grain, or other counts (--claim-counts)."
             : ""));
  }
  const auto with = [&](const std::vector<std::vector<double>>& rows,
                        const Triangle<Incremental>& given, Notes own) {
    return Triangle<Incremental>(
        axes, [&](Index i, Index j) { return j < std::ssize(rows[i]) ? rows[i][j] : given(i, j); },
        std::move(own));
  };
  return {with(counts, all_counts, {}), with(amounts, all_amounts, std::move(notes))};
}

}  // namespace runoff::detail

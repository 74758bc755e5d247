#pragma once

#include <algorithm>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/collective.hpp>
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

inline void note_pooling(Remarks& remarks, double moved, double all, Measure of_counts) {
  if (!(moved > 0)) return;
  const std::string words =
      text(roughly(100 * moved / all), "% of the amounts are in cells with no ", name_of(of_counts),
           " claims, and were pooled with a neighbouring cell.");
  if (moved <= 0.1 * all) return remarks.add(Code::pooled_amounts, words);
  remarks.add(Code::many_pooled_amounts, words,
              " That distorts the pattern. Use a coarser grain, or other counts (",
              mention("claim-counts"), ").");
}

RUNOFF_INLINE CountsAndAmounts counts_and_amounts(const Experience& experience,
                                                  std::optional<Measure> chosen) {
  const Measure of_counts =
      chosen.value_or(experience.has(Measure::closed) ? Measure::closed : Measure::reported);
  const Measure of_amounts = experience.measure();
  if ((of_counts != Measure::reported && of_counts != Measure::closed) ||
      (of_amounts != Measure::paid && of_amounts != Measure::incurred))
    fail<OptionError>(
        Code::not_applicable,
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
      amounts[i].push_back(all_amounts.at(i, j));
      all += std::abs(all_amounts.at(i, j));
    }
    const auto pooled = pool_with_neighbours(counts[i], amounts[i]);
    if (!pooled)
      fail<FitError>(Code::mismatched_data, "collective model: origin ", at_origin(axes, i),
                     " has an amount but no ", name_of(of_counts),
                     " claims. Use a coarser grain, or other counts (", mention("claim-counts"),
                     ").");
    moved += *pooled;
  }
  Remarks remarks = all_amounts.remarks();
  note_pooling(remarks, moved, all, of_counts);
  const auto count = [&](Index i, Index j) {
    return j < std::ssize(counts[i]) ? counts[i][j] : all_counts(i, j);
  };
  const auto amount = [&](Index i, Index j) {
    return j < std::ssize(amounts[i]) ? amounts[i][j] : all_amounts(i, j);
  };
  return {{all_amounts, count}, {all_amounts, amount, std::move(remarks)}};
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <optional>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/validation/break_search.hpp>
#include <utility>

namespace runoff::detail {

class BreakSearcher {
 public:
  BreakSearcher(StructureFitter fit, const Axes& axes, const Structure& start,
                const BreakSearchOptions& options)
      : fit_(std::move(fit)), options_(options), found_{start, {}, {}}, current_(fit_(start)) {
    const CellTerms names{axes};
    const std::array sizes{axes.origins(),
                           start.last_lag ? axes.lag_index(*start.last_lag) + 1 : axes.lags(),
                           names.diagonals};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (!std::holds_alternative<Trend>(effect_on(start, axis))) continue;
      for (Index at = 1; at + 1 < sizes.at(axis); ++at)
        places_.push_back({axis, names.level_label(axis, at), at});
    }
    if (places_.empty())
      fail<OptionError>(Code::not_applicable,
                        "a search for breaks needs a trend on an axis of three levels or more.");
    if (!(options.significance > 0 && options.significance < 1))
      fail<OptionError>(Code::out_of_range, "a significance must be between 0 and 1.");
    testable_deviance(current_);
  }

  BreakSearch run() {
    for (int round = 0;
         round < 2 * options_.most_breaks && std::ssize(added_) < options_.most_breaks; ++round) {
      const auto best = best_place(found_.structure, current_, std::nullopt);
      if (!best) break;
      const bool needed = best->p_value < options_.significance;
      record(needed ? SearchStep::Action::added : SearchStep::Action::rejected, *best);
      if (!needed) break;
      added_.push_back(best->place);
      adopt(*best);
      for (std::size_t k = added_.size() - 1; k-- > 0;) reconsider(k);
    }
    if (failures_ > 0) {
      const Message words = message_of("The search passed over ", counted(failures_, "model"),
                                       " that could not be fitted.");
      set_remarks(found_, {Remark(Code::breaks_passed_over, words)});
    }
    return std::move(found_);
  }

 private:
  struct Place {
    std::size_t axis;
    std::string label;
    Index level;
  };

  struct Trial {
    Place place;
    Structure structure;
    StructureFit fit;
    double p_value;
  };

  static std::vector<std::string>& breaks(Structure& structure, const Place& place) {
    return std::get<Trend>(effect_on(structure, place.axis)).breaks;
  }

  /// The positions of the places to try first. Where there are many, these are the highest peaks of
  /// the score statistic, and their neighbours follow for as long as they do better.
  [[nodiscard]] std::vector<std::size_t> promising(const StructureFit& base,
                                                   std::optional<std::size_t> axis) const {
    std::vector<std::size_t> chosen(places_.size());
    std::iota(chosen.begin(), chosen.end(), 0);
    if (places_.size() <= 40 || !base.break_scores) return chosen;
    std::array<std::vector<double>, 3> scores;
    std::multimap<double, std::size_t> peaks;
    for (const std::size_t k : chosen) {
      const Place& place = places_[k];
      if (axis.value_or(place.axis) != place.axis) continue;
      auto& own = scores.at(place.axis);
      if (own.empty()) own = base.break_scores(place.axis);
      if (own[place.level] >= std::max(own[place.level - 1], own[place.level + 1]))
        peaks.emplace(-own[place.level], k);
    }
    if (peaks.empty()) return chosen;
    chosen.clear();
    for (auto peak = peaks.begin(); peak != peaks.end() && chosen.size() < 6; ++peak)
      chosen.push_back(peak->second);
    return chosen;
  }

  /// The break, on one axis or on any, that most lowers the deviance of a model.
  std::optional<Trial> best_place(const Structure& base, const StructureFit& base_fit,
                                  std::optional<std::size_t> axis) {
    std::optional<Trial> best;
    std::vector<bool> tried(places_.size(), false);
    std::vector<std::size_t> queue = promising(base_fit, axis);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const std::size_t at = queue[next];
      if (at >= places_.size() || tried[at]) continue;
      tried[at] = true;
      const Place& place = places_[at];
      Structure structure = base;
      auto& own = breaks(structure, place);
      if (axis.value_or(place.axis) != place.axis || is_among(own, place.label)) continue;
      own.push_back(place.label);
      try {
        StructureFit fit = fit_(structure);
        if (fit.degrees_of_freedom >= base_fit.degrees_of_freedom ||
            (best && testable_deviance(fit) >= testable_deviance(best->fit)))
          continue;
        const double p_value = std::min(
            1.0, nested_test(base_fit, fit).p_value() * static_cast<double>(places_.size()));
        best = Trial{place, std::move(structure), std::move(fit), p_value};
        queue.insert(queue.end(), {at - 1, at + 1, at - 2, at + 2});
      } catch (const FitError&) {
        ++failures_;
      }
    }
    return best;
  }

  /// An earlier break may have been a compromise between two, so it is moved or dropped.
  void reconsider(std::size_t k) {
    Structure without = found_.structure;
    std::erase(breaks(without, added_[k]), added_[k].label);
    try {
      StructureFit fit = fit_(without);
      const auto best = best_place(without, fit, added_[k].axis);
      if (!best) return;
      if (best->p_value >= options_.significance) {
        const Trial dropped{added_[k], std::move(without), std::move(fit), best->p_value};
        record(SearchStep::Action::removed, dropped);
        adopt(dropped);
        added_.erase(added_.begin() + static_cast<Index>(k));
      } else if (best->place.label != added_[k].label) {
        record(SearchStep::Action::moved, *best);
        adopt(*best);
        added_[k] = best->place;
      }
    } catch (const FitError&) {
      ++failures_;
    }
  }

  void record(SearchStep::Action action, const Trial& trial) {
    found_.steps.push_back({action, std::string(CellTerms::axis_name(trial.place.axis)),
                            trial.place.label, testable_deviance(trial.fit), trial.p_value});
  }

  void adopt(const Trial& trial) {
    found_.structure = trial.structure;
    current_ = trial.fit;
  }

  StructureFitter fit_;
  BreakSearchOptions options_;
  BreakSearch found_;
  StructureFit current_;
  std::vector<Place> places_;
  std::vector<Place> added_;
  Index failures_ = 0;
};

RUNOFF_INLINE BreakSearch search_breaks(StructureFitter fit, const Axes& axes,
                                        const Structure& start, const BreakSearchOptions& options) {
  return BreakSearcher(std::move(fit), axes, start, options).run();
}

}  // namespace runoff::detail

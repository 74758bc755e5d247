#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <runoff/core/detail/lists.hpp>
#include <runoff/estimators/detail/consensus/model.hpp>
#include <runoff/validation/calibration.hpp>
#include <runoff/validation/detail/cuts.hpp>
#include <runoff/validation/detail/scoring.hpp>

namespace runoff {

namespace detail {

using Constant = double ConsensusConstants::*;

/// Moves one constant at a time to its best value nearby, until none moves.
template <Deferred = double>
void improve(ConsensusConstants& constants, const std::vector<Constant>& free,
             const std::function<double(const ConsensusConstants&)>& merit) {
  double moved = 0.25;
  for (int round = 0; round < 200 && moved > 2e-4; ++round) {
    const double reach = std::min(0.25, 3 * moved);
    moved = 0;
    for (const auto& [name, value, least, most] : consensus_constants) {
      if (!is_among(free, value)) continue;
      const double before = constants.*value;
      const auto with = [&, member = value](double trial) {
        ConsensusConstants other = constants;
        other.*member = trial;
        return merit(other);
      };
      // Boost's tolerance is relative, so the search is kept away from zero.
      const auto shifted = [&](double trial) { return with(trial - 1); };
      const double low = std::max(least, before - reach);
      const double high = std::min(most, before + reach);
      const double best = maximum(shifted, 1 + low, 1 + high, 16).first - 1;
      constants.*value = std::clamp(best, least, most);
      moved = std::max(moved, std::abs(constants.*value - before));
    }
  }
}

/// The views of a history at its cut, beside what happened.
template <Deferred Real>
class CalibrationCases {
 public:
  CalibrationCases(const Book& history, const std::vector<Attempt<ConsensusViews>>& views,
                   const std::vector<std::string>& names) {
    for (const auto& [name, own, error] : views) {
      if (own && is_among(names, name))
        cases_.push_back({*own, history.at(name).experience.paid()});
    }
  }

  /// The constants for paid alone come last, from the same cases without their incurred.
  void fit(ConsensusConstants& k, const Progress& progress) {
    using K = ConsensusConstants;
    report(progress, 0.1);
    if (any_incurred()) {
      fit_mean(k, {&K::paid_weight, &K::carry});
      fit_range(k, {&K::lumpiness, &K::noise, &K::disagreement, &K::systemic, &K::spread}, true);
      report(progress, 0.8);
      for (Case& one : cases_) one.views.incurred.reset();
      fit_range(k, {&K::lone_noise, &K::lone_systemic}, false);
    } else {
      fit_mean(k, {&K::carry});
      fit_range(k, {&K::lumpiness, &K::lone_noise, &K::lone_systemic, &K::spread}, true);
    }
    report(progress, 1);
  }

 private:
  [[nodiscard]] bool any_incurred() const {
    return std::any_of(cases_.begin(), cases_.end(),
                       [](const Case& one) { return one.views.incurred.has_value(); });
  }

  void fit_mean(ConsensusConstants& constants, const std::vector<Constant>& free) const {
    std::vector<typename Outcomes<Real>::Sum> totals;
    for (const Case& one : cases_)
      totals.push_back(Outcomes<Real>(ConsensusModel(one.views, {}).forecast(), one.whole).total());
    improve(constants, free, [&](const ConsensusConstants& trial) {
      double errors = 0;
      for (std::size_t k = 0; k < cases_.size(); ++k) {
        const std::vector<double> payments = blended_payments(cases_[k].views, trial);
        double error = -totals[k].movement;
        for (const auto& cell : totals[k].cells)
          error += payments[(cell.origin * cases_[k].views.lags) + cell.lag];
        if (const double outcome = totals[k].latest + totals[k].movement; outcome != 0)
          errors += std::hypot(error / outcome, 0.03);
      }
      // The errors hardly depend on the carry, so a small price on it keeps it from wandering.
      return -errors - (1e-3 * static_cast<double>(cases_.size()) * trial.carry * trial.carry);
    });
  }

  /// The skew is left as it is unless `with_skew`.
  void fit_range(ConsensusConstants& constants, const std::vector<Constant>& free,
                 bool with_skew) const {
    std::vector<Observation> observations;
    for (const Case& one : cases_)
      observe(ConsensusModel(one.views, {.constants = constants}), one, observations);
    const auto law_of = [](const Observation& one, const ConsensusConstants& trial) {
      MixtureTerms terms = one.parts.terms(trial, one.total);
      // This floor and the next keep an outcome that was forecast exactly, or wildly missed, from
      // deciding alone.
      terms.steady = std::hypot(terms.steady, 1e-3 * one.size);
      return NormalMixture(terms);
    };
    const auto likelihood = [&](const ConsensusConstants& trial) {
      double sum = 0;
      for (const Observation& one : observations)
        sum += one.weight * std::log((one.size * law_of(one, trial).density(one.outcome)) + 1e-6);
      return sum;
    };
    const auto accuracy = [&](const ConsensusConstants& trial) {
      double sum = 0;
      for (const Observation& one : observations) {
        if (one.weight < 1 || one.size + one.outcome <= 0) continue;
        const auto law = law_of(one, trial);
        sum -= crps_of(law, law.deviation(), one.outcome) / (one.size + one.outcome);
      }
      return sum;
    };
    improve(constants, free, likelihood);
    for (int round = 0; round < 2 && with_skew; ++round) {
      improve(constants, {&ConsensusConstants::skew}, accuracy);
      improve(constants, free, likelihood);
    }
  }

  struct Case {
    ConsensusViews views;
    Triangle<Cumulative> whole;
  };
  struct Observation {
    SumParts parts;
    SumParts total;
    double outcome;
    double size;
    double weight;
  };

  static void observe(const ConsensusModel& model, const Case& one,
                      std::vector<Observation>& observations) {
    const Outcomes<Real> outcomes(model.forecast(), one.whole);
    const auto total = outcomes.total();
    const auto& all = model.total();
    const auto add = [&](const auto& sum, double weight) {
      const auto parts = sum.cells.empty() ? std::nullopt : model.parts(sum.cells);
      if (parts && all)
        observations.push_back({*parts, *all, sum.movement, std::abs(total.latest), weight});
    };
    add(total, 1);
    for (Index year = 1; year <= 3; ++year) add(outcomes.year(year), 1.0 / 3);
    const Index origins = model.forecast().origins();
    for (Index i = 0; i < origins; ++i) add(outcomes.origin(i), 1 / static_cast<double>(origins));
  }

  std::vector<Case> cases_;
};

inline bool is_usable(const Experience& earlier, const Experience& whole) {
  const auto paid = earlier.paid();
  const auto later = whole.paid();
  const auto& premiums = earlier.premiums().values;
  bool seen = false;
  for (Index i = 0; i < paid.origins(); ++i) {
    if (paid.latest_lag(i) < 0) return false;
    seen = seen || std::min(later.latest_lag(i), paid.lags() - 1) > paid.latest_lag(i);
  }
  const auto cells = paid.cells();
  return seen &&
         std::all_of(cells.begin(), cells.end(),
                     [&](Cell cell) { return paid.at(cell.origin, cell.lag) > 0; }) &&
         std::all_of(premiums.begin(), premiums.end(), [](double premium) { return premium > 0; });
}

/// Whether a segment's outcome counts, as `CalibrationOptions::segments` says.
inline bool outcome_counts(const BookSegment& earlier, const Book& history,
                           const std::vector<std::string>& named) {
  if (named.empty()) return is_usable(earlier.experience, history.at(earlier.name).experience);
  return is_among(named, earlier.name);
}

/// On a calibration with so many outcomes, which cover so many months.
inline Remarks remarks_on_outcomes(Index count, Index months) {
  if (count < 10) {
    fail<FitError>(
        Code::too_little_data,
        "a calibration needs the outcomes of ten segments or more with positive payments, and has ",
        count, ".");
  }
  Remarks remarks;
  if (count < 100) {
    remarks.add(Code::few_outcomes, "A dozen constants are rough on ", count,
                " outcomes. Keep the defaults unless a backtest shows that they fail.");
  }
  if (months < 36) {
    remarks.add(Code::short_outcomes,
                "The outcomes cover under three years, so they say little of the whole run-off. "
                "Cut back further (",
                mention("diagonals"), ").");
  }
  return remarks;
}

}  // namespace detail

template <detail::Deferred Real>
Calibration calibrate(const Book& history, const CalibrationOptions& options) {
  (void)Consensus(options.consensus);  // Checks the options.
  for (const auto& name : options.segments) (void)history.at(name);
  const Index diagonals = detail::diagonals_to_cut(history, options.diagonals);
  std::vector<BookSegment> earlier;
  for (const BookSegment& segment : history) {
    if (segment.experience.axes().diagonals() > diagonals)
      earlier.push_back(detail::earlier_part(segment, diagonals));
  }
  const auto views = detail::consensus_views(earlier, options.consensus, {options.threads});

  Calibration result{options.consensus.constants};
  ConsensusConstants& constants = result.constants;
  for (std::size_t k = 0; k < earlier.size(); ++k) {
    const auto& own = views[k].result;
    if (!own || !detail::outcome_counts(earlier[k], history, options.segments)) continue;
    result.segments.push_back(earlier[k].name);
    constants.lag_months = own->data.axes().lag_months();
    constants.years = constants.lag_months * static_cast<double>(own->lags) / 12;
  }
  const Index months = diagonals * static_cast<Index>(constants.lag_months);
  set_remarks(result, history.remarks());
  add_remarks(result, detail::remarks_on_outcomes(std::ssize(result.segments), months));

  detail::CalibrationCases<Real>(history, views, result.segments).fit(constants, options.progress);
  return result;
}

}  // namespace runoff

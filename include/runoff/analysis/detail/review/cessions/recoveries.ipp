#pragma once

#include <runoff/analysis/detail/review/cessions/curve_shares.ipp>
#include <runoff/analysis/detail/review/cessions/outcomes.ipp>
#include <runoff/analysis/detail/review/cessions/stated.ipp>
#include <runoff/numerics/detail/parallel_for.hpp>

/// A programme applied to each replicate of a book.
namespace runoff::detail {

/// What is ceded, before it is valued.
struct Recoveries {
  std::vector<LineFlows> lines = {};
  std::vector<TreatyShare> treaties = {};
  std::vector<bool> in_proportion = {};  ///< For each line, whether all its cessions are.
  Remarks remarks = {};
};

class ProgrammeRun {
 public:
  /// `outlines` are of the lines that some treaty names. All must outlive it.
  ProgrammeRun(const AppliedTreaties& applied, const std::vector<LineOutline>& outlines,
               std::size_t given)
      : applied_(&applied),
        outlines_(&outlines),
        programme_(applied.treaties, reinsured(outlines)),
        replicates_(std::ssize(outlines.at(0).replicates)),
        treaty_draws_(given, std::vector<double>(replicates_)) {
    for (const LineOutline& outline : outlines) ceded_.push_back(nothing_of(*outline.flows));
    set_ceded_past();
    const Cessions to_date = ceded_to_date();
    for (Index t = 0; t < std::ssize(applied.owners); ++t)
      open_years_.push_back(open_years(to_date, t));
  }

  /// The replicates are added up in fixed batches, so that the threads change no result.
  void run(std::vector<TreatyShare>& treaties, const Execution& execution) {
    std::vector<Sums> batches(batch_count, no_sums());
    const auto work = [&](std::int64_t batch) { run_batch(batch, batches[batch]); };
    parallel_for(batch_count, execution, [&] { return Worker(work); });
    for (const Sums& sums : batches) take(sums, treaties);
    for (std::size_t t = 0; t < treaties.size(); ++t) {
      const Sample draws(treaty_draws_[t]);
      treaties[t].reserve = draws.mean();
      treaties[t].se = draws.deviation();
    }
  }

  [[nodiscard]] const LineFlows& ceded(std::size_t outline) const { return ceded_[outline]; }
  [[nodiscard]] const Remarks& remarks() const { return programme_.remarks(); }

 private:
  static constexpr Index batch_count = 16;

  struct Sums {
    std::vector<LineFlows> lines = {};
    std::vector<TreatyShare> treaties = {};
  };

  static std::vector<ReinsuredLine> reinsured(const std::vector<LineOutline>& outlines) {
    std::vector<ReinsuredLine> lines;
    for (const LineOutline& outline : outlines) lines.push_back(outline.reinsured());
    return lines;
  }

  /// If nothing more were paid after the end of the data. Any replicate has the same past.
  [[nodiscard]] Cessions ceded_to_date() const {
    std::vector<ClaimPaths> lines;
    for (const LineOutline& outline : *outlines_) {
      ClaimPaths& paths = lines.emplace_back(std::ssize(outline.origins), outline.lags);
      LineOutcomes(outline).draw(0, paths);
      const auto stop = [&](Index origin, std::span<double> paid, std::span<double> incurred) {
        for (Index j = outline.at_data_end(origin) + 1; j < outline.lags; ++j)
          paid[j] = paid[j - 1];
        std::copy(paid.begin(), paid.end(), incurred.begin());
      };
      for (Index i = 0; i < paths.origins(); ++i)
        stop(i, paths.rest_paid(i), paths.rest_incurred(i));
      for (Index k = 0; k < paths.claims(); ++k)
        stop(paths.origin(k), paths.paid(k), paths.incurred(k));
    }
    Cessions cessions;
    programme_.cede(lines, cessions);
    return cessions;
  }

  /// A replicate's paths, with the earlier case reserves that the replicates have no need of.
  static ClaimPaths paths_with_past(const LineOutline& outline) {
    ClaimPaths paths(std::ssize(outline.origins), outline.lags);
    LineOutcomes(outline).draw(0, paths);
    for (Index i = 0; i < paths.origins(); ++i) {
      const OriginFlows& own = (*outline.flows)[i];
      for (Index j = 0; j < outline.at_data_end(i); ++j) {
        const double paid = own.past_paid.at(j) - outline.origins[i].paid[j];
        const double incurred = paid + (own.past_case.empty() ? 0 : own.past_case[j]);
        if (!std::isnan(paid)) paths.rest_paid(i)[j] += paid;
        if (!std::isnan(incurred)) paths.rest_incurred(i)[j] += incurred;
      }
    }
    return paths;
  }

  void set_ceded_past() {
    std::vector<ClaimPaths> lines;
    for (const LineOutline& outline : *outlines_) lines.push_back(paths_with_past(outline));
    Cessions cessions;
    programme_.cede(lines, cessions);
    for (Index k = 0; k < std::ssize(ceded_); ++k) {
      for (Index i = 0; i < std::ssize(ceded_[k]); ++i) {
        const CededPath path = cessions.total(k, i);
        OriginFlows& own = ceded_[k][i];
        for (std::size_t j = 0; j < own.past_paid.size(); ++j) own.past_paid[j] += path.paid[j];
        for (std::size_t j = 0; j < own.past_case.size(); ++j)
          own.past_case[j] += path.incurred[j] - path.paid[j];
      }
    }
  }

  [[nodiscard]] std::vector<Index> open_years(const Cessions& to_date, Index treaty) const {
    std::vector<Index> years;
    if (!programme_.can_be_used_up(treaty)) return years;
    for (Index year = 0; year < std::ssize(programme_.years(treaty)); ++year) {
      if (!to_date.used_up(treaty, year)) years.push_back(year);
    }
    return years;
  }

  /// Years that payments to date have used up are left out, unless all are.
  [[nodiscard]] bool is_used_up(const Cessions& cessions, Index treaty) const {
    const std::vector<Index>& years = open_years_[treaty];
    if (years.empty()) return cessions.used_up(treaty);
    return std::any_of(years.begin(), years.end(),
                       [&](Index year) { return cessions.used_up(treaty, year); });
  }

  [[nodiscard]] Sums no_sums() const {
    Sums sums{.treaties = std::vector<TreatyShare>(treaty_draws_.size())};
    for (const LineOutline& outline : *outlines_) {
      LineFlows& line = sums.lines.emplace_back();
      for (Index i = 0; i < std::ssize(outline.origins); ++i)
        line.push_back({0, 0, std::vector<double>(outline.lags - outline.at_valuation(i) - 1)});
    }
    return sums;
  }

  void run_batch(Index batch, Sums& sums) {
    std::vector<LineOutcomes> lines;
    std::vector<ClaimPaths> paths;
    for (const LineOutline& outline : *outlines_) {
      lines.emplace_back(outline);
      paths.emplace_back(std::ssize(outline.origins), outline.lags);
    }
    Cessions cessions;
    const Index end = replicates_ * (batch + 1) / batch_count;
    for (Index r = replicates_ * batch / batch_count; r < end; ++r) {
      for (std::size_t k = 0; k < lines.size(); ++k) lines[k].draw(r, paths[k]);
      programme_.cede(paths, cessions);
      for (Index k = 0; k < std::ssize(lines); ++k) add_line(cessions, k, r, sums.lines[k]);
      for (Index t = 0; t < std::ssize(applied_->owners); ++t)
        add_treaty(cessions, t, r, sums.treaties[applied_->owners[t]]);
    }
  }

  void add_line(const Cessions& cessions, Index line, Index replicate, LineFlows& sums) {
    const LineOutline& outline = (*outlines_)[line];
    for (Index i = 0; i < std::ssize(sums); ++i) {
      const CededPath path = cessions.total(line, i);
      const Index end = outline.at_data_end(i);
      const Index now = outline.at_valuation(i);
      OriginFlows& sum = sums[i];
      sum.paid += path.paid[now];
      sum.case_reserves = sum.case_reserves.value_or(0) + (path.incurred[end] - path.paid[end]);
      sum.defaulted.resize(sum.payments.size());
      for (Index k = 0; k < std::ssize(sum.payments); ++k) {
        sum.payments[k] += path.paid[now + k + 1] - path.paid[now + k];
        sum.defaulted[k] += path.defaulted[now + k + 1] - path.defaulted[now + k];
      }
      ceded_[line][i].draws[replicate] = path.paid.back() - path.paid[now];
    }
  }

  void add_treaty(const Cessions& cessions, Index treaty, Index replicate, TreatyShare& sum) {
    double& reserve = treaty_draws_[applied_->owners[treaty]][replicate];
    for (Index line = 0; line < std::ssize(*outlines_); ++line) {
      const LineOutline& outline = (*outlines_)[line];
      for (Index i = 0; i < std::ssize(outline.origins); ++i) {
        if (!programme_.covers(treaty, line, i)) continue;
        const CededPath path = cessions.of(treaty, line, i);
        const Index end = outline.at_data_end(i);
        const Index now = outline.at_valuation(i);
        sum.paid += path.paid[now];
        if ((*outline.flows)[i].case_reserves)
          sum.case_reserves = sum.case_reserves.value_or(0) + (path.incurred[end] - path.paid[end]);
        reserve += path.paid.back() - path.paid[now];
        sum.reinstatement_premiums += path.reinstatement_paid.back() - path.reinstatement_paid[now];
        sum.expected_default += path.defaulted.back() - path.defaulted[now];
      }
    }
    if (!programme_.can_be_used_up(treaty)) return;
    sum.chance_used_up = sum.chance_used_up.value_or(0) + (is_used_up(cessions, treaty) ? 1 : 0);
  }

  void take(const Sums& sums, std::vector<TreatyShare>& treaties) {
    const double weight = 1 / static_cast<double>(replicates_);
    for (std::size_t k = 0; k < ceded_.size(); ++k) {
      for (std::size_t i = 0; i < ceded_[k].size(); ++i) ceded_[k][i].add(weight, sums.lines[k][i]);
    }
    for (std::size_t t = 0; t < treaties.size(); ++t) {
      const TreatyShare& sum = sums.treaties[t];
      for (const auto figure : {&TreatyShare::paid, &TreatyShare::reinstatement_premiums,
                                &TreatyShare::expected_default})
        treaties[t].*figure += weight * sum.*figure;
      for (const auto figure : {&TreatyShare::case_reserves, &TreatyShare::chance_used_up}) {
        if (const auto own = sum.*figure)
          treaties[t].*figure = (treaties[t].*figure).value_or(0) + (weight * *own);
      }
    }
  }

  const AppliedTreaties* applied_;
  const std::vector<LineOutline>* outlines_;
  Programme programme_;
  Index replicates_;
  std::vector<LineFlows> ceded_;
  std::vector<std::vector<double>> treaty_draws_;  ///< Of the reserve of each that was given.
  std::vector<std::vector<Index>> open_years_;     ///< Of each that is applied.
};

/// Only the lines that cede anything get draws.
inline std::vector<LineFlows> gross_flows(const std::vector<GrossLine>& lines,
                                          const std::vector<Treaty>& treaties) {
  std::vector<LineFlows> flows;
  for (const GrossLine& line : lines) {
    flows.push_back(flows_of(line));
    if (is_reinsured(line.choices, treaties)) add_draws(flows.back(), line);
  }
  return flows;
}

inline void add_flows(LineFlows& sum, double weight, const LineFlows& other) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i].add(weight, other[i]);
}

/// Nothing says which claims stated cessions are on, so a layer cannot see them net.
inline void check_stated_beside(const Treaty& treaty, const LineChoices& line) {
  if (treaty.type != TreatyType::excess_of_loss || !line.ceded || !line.ceded->is_stated()) return;
  fail<OptionError>(Code::conflicting_options, in_line(line.ceded->source, line.name),
                    "'ceded' cannot be given beside the excess of loss ", in_quotes(treaty.name),
                    ". Write it as a treaty, or leave this line out of that one.");
}

inline Recoveries recoveries_of(const std::vector<GrossLine>& lines,
                                const std::vector<LineFlows>& gross,
                                const std::vector<Treaty>& treaties, const ReviewPlan& plan,
                                const Execution& execution) {
  const AppliedTreaties applied = applied_treaties(treaties, lines, plan);
  Recoveries found{.remarks = applied.remarks};
  for (const Treaty& one : treaties) found.treaties.push_back({one.name, text(name_of(one.type))});
  std::vector<LineFlows> retained(lines.size());
  std::vector<LineOutline> outlines;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    found.lines.push_back(stated_flows(lines[k], gross[k]));
    found.in_proportion.push_back(true);
    for (const Treaty& treaty : applied.treaties) {
      if (!names_line(treaty, lines[k].choices.name)) continue;
      check_stated_beside(treaty, lines[k].choices);
      if (treaty.type != TreatyType::quota_share) found.in_proportion[k] = false;
      if (!retained[k].empty()) continue;
      retained[k] = gross[k];
      add_flows(retained[k], -1, found.lines[k]);
      outlines.emplace_back(lines[k], retained[k], plan);
    }
  }
  if (outlines.empty()) return found;

  ProgrammeRun programme(applied, outlines, treaties.size());
  programme.run(found.treaties, execution);
  found.remarks.merge(programme.remarks());
  for (std::size_t k = 0, next = 0; k < lines.size(); ++k) {
    if (!retained[k].empty()) add_flows(found.lines[k], 1, programme.ceded(next++));
  }
  return found;
}

}  // namespace runoff::detail

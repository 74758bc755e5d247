#pragma once

#include <algorithm>
#include <concepts>
#include <map>
#include <numeric>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <runoff/risk/detail/given_correlations.hpp>
#include <runoff/risk/simulate.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Gathers a portfolio's segments for one simulation.
class SegmentDraws {
 public:
  explicit SegmentDraws(Remarks remarks)
      : whole_{.by_segment = true, .remarks = std::move(remarks)} {}

  void leave_out(const std::string& name, const std::string& reason) {
    if (whole_.left_out.empty()) first_reason_ = reason;
    whole_.left_out.push_back(name);
    whole_.remarks.add(Code::segments_left_out, RemarkPlace{.segment = name},
                       "The total leaves out ", in_quotes(name),
                       ", which could not be simulated: ", reason);
  }

  void add(const std::string& name, PartSampler part, Subject own, const Axes& axes) {
    const double share = degenerate_share(part);
    if (share > 0.9) {
      return leave_out(
          name, text("nearly every draw is degenerate (", part.sampler.degenerate_when, ")."));
    }
    if (share > most_degenerate)
      own.remarks.add(degenerate_warning(text("About ", std::round(100 * share), "% of the"),
                                         part.sampler.degenerate_when));
    if (parts_.empty()) whole_.conventions = own.conventions;
    if (parts_.empty()) whole_.method = own.method;
    std::erase_if(whole_.conventions, [&](const Convention& one) {
      return std::find(own.conventions.begin(), own.conventions.end(), one) ==
             own.conventions.end();
    });
    parts_.push_back(std::move(part));
    axes_.push_back(axes);
    whole_.origins.push_back(name);
    whole_.latest.emplace_back(0);
    for (const auto& latest : own.latest) whole_.latest.back() = plus(whole_.latest.back(), latest);
    if (own.periods.size() > whole_.periods.size()) whole_.periods = own.periods;
    if (!own.case_reserves.empty())
      whole_.case_reserves.push_back(
          std::accumulate(own.case_reserves.begin(), own.case_reserves.end(), 0.0));
    whole_.adds_case_reserves = whole_.adds_case_reserves || own.adds_case_reserves;
    whole_.expected += own.expected;
    whole_.scale += own.scale;
    whole_.segments.push_back({.expected = own.expected,
                               .scale = own.scale,
                               .se = own.se,
                               .remarks = std::move(own.remarks)});
  }

  /// If `together`, all draw on copies of one shared stream.
  Draws run(const SimulationOptions& options, bool together) {
    if (parts_.empty())
      fail<FitError>("no segment could be simulated. For ", in_quotes(whole_.left_out.at(0)), ": ",
                     first_reason_);
    if (whole_.case_reserves.size() != parts_.size()) {
      if (whole_.adds_case_reserves)
        fail<FitError>("only some segments have case reserves, so their reserves cannot be added.");
      whole_.case_reserves.clear();
    }
    const std::vector<FutureOf> places(parts_.size());
    const auto rows = together ? common_rows(options) : std::vector<std::vector<Index>>{};
    return run_simulation(
        together ? joint_sampler(std::move(parts_), rows) : independent_sampler(std::move(parts_)),
        std::move(whole_), places, axes_[0], options);
  }

 private:
  /// Each segment's origins as rows of one grid. Empty if all have the same cells anyway.
  [[nodiscard]] std::vector<std::vector<Index>> common_rows(
      const SimulationOptions& options) const {
    const PartSampler& first = parts_[0];
    const auto other = std::find_if(parts_.begin(), parts_.end(), [&](const PartSampler& part) {
      return part.sampler.shared_cells != first.sampler.shared_cells || part.future != first.future;
    });
    if (other == parts_.end() || (!options.in_step && first.sampler.shared_cells.empty()))
      return {};
    if (!std::all_of(parts_.begin(), parts_.end(),
                     [](const auto& part) { return part.sampler.picks_by_cell; })) {
      fail<FitError>("under this method, lines that are drawn together need the same cells, and ",
                     in_quotes(whole_.origins[other - parts_.begin()]), " differs from ",
                     in_quotes(whole_.origins[0]), ".");
    }
    std::map<std::string, Index> known;
    std::vector<std::vector<Index>> rows;
    for (const Axes& axes : axes_) {
      auto& own = rows.emplace_back();
      for (const auto& label : axes.labels().origins)
        own.push_back(known.emplace(label, std::ssize(known)).first->second);
    }
    return rows;
  }

  Subject whole_;
  std::vector<PartSampler> parts_;
  std::vector<Axes> axes_;
  std::string first_reason_;
};

/// `segment_sampler(k)` is segment k's. One that the data do not allow is left out, with a warning.
template <Fit F, std::invocable<Index> SamplerOf>
Draws simulate_segments(const PortfolioFit<F>& all, const SimulationOptions& options, bool together,
                        const SamplerOf& segment_sampler) {
  refuse_given_correlations(all);
  require_any(all.segments);
  SegmentDraws draws(remarks_of(all));
  for (Index k = 0; k < std::ssize(all.segments); ++k) {
    const std::string& name = all.segments[k].name;
    try {
      const F& fit = all.segments[k].value();
      draws.add(name, {segment_sampler(k), future_of(fit.forecast())}, subject_of(fit, options),
                fit.forecast().axes());
    } catch (const FitError& problem) {
      draws.leave_out(name, problem.what());
    }
  }
  return draws.run(options, together);
}

inline void require_own_dependence(const SimulationOptions& options) {
  if (options.in_step || options.horizon == Horizon::one_year) {
    fail<OptionError>(
        "this model joins its segments by itself. It takes no resampling in step, and has no joint "
        "one-year view.");
  }
}

inline std::vector<double> row_of(const Matrix<>& matrix, Index row) {
  std::vector<double> values;
  for (Index k = 0; k < matrix.cols(); ++k) values.push_back(matrix(row, k));
  return values;
}

}  // namespace runoff::detail

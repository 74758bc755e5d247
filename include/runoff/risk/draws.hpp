#pragma once

#include <cstdint>
#include <optional>
#include <runoff/core/summary.hpp>
#include <runoff/risk/detail/draw_table.hpp>
#include <runoff/risk/sample.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <string>
#include <vector>

namespace runoff {

class Draws;

namespace detail {
const DrawTable& table_of(const Draws& draws);
}

/// The outcomes of a simulation.
class Draws {
 public:
  explicit Draws(detail::DrawTable table);

  [[nodiscard]] Index replicates() const { return table_.values->rows(); }
  [[nodiscard]] std::uint64_t seed() const { return table_.seed; }
  [[nodiscard]] std::int64_t first_replicate() const { return table_.first_replicate; }
  /// The number of draws that were thrown away and made again.
  [[nodiscard]] std::int64_t degenerate() const { return table_.degenerate; }

  /// The numbers of origins and of future periods that were kept.
  [[nodiscard]] Index origins() const { return table_.origins; }
  [[nodiscard]] Index periods() const { return table_.periods; }

  [[nodiscard]] Sample total() const { return {table_.values, 0}; }

  [[nodiscard]] Sample origin(Index origin) const;
  /// The payments in a future calendar period, counted from 1.
  [[nodiscard]] Sample period(Index future_period) const;

  [[nodiscard]] const std::string& method() const { return table_.subject.method; }
  [[nodiscard]] const Conventions& conventions() const { return table_.subject.conventions; }

  /// Those of the fit and of the draws. A portfolio's segments' are here under their names.
  [[nodiscard]] Remarks remarks() const;
  [[nodiscard]] Notes notes() const { return remarks().notes(); }
  [[nodiscard]] Notes warnings() const { return warnings_in(notes()); }

  /// Those of one segment of a portfolio.
  [[nodiscard]] Remarks segment_remarks(Index segment) const;
  [[nodiscard]] Notes segment_notes(Index segment) const {
    return segment_remarks(segment).notes();
  }
  /// The segments that are not in the total.
  [[nodiscard]] const std::vector<std::string>& left_out() const { return table_.subject.left_out; }

  /// Whether the origins are a portfolio's segments.
  [[nodiscard]] bool by_segment() const { return table_.subject.by_segment; }
  /// Of all origins and of all future periods, kept or not.
  [[nodiscard]] const std::vector<std::string>& origin_labels() const {
    return table_.subject.origins;
  }
  [[nodiscard]] const std::vector<std::string>& period_labels() const {
    return table_.subject.periods;
  }
  /// An origin's total to date.
  [[nodiscard]] std::optional<double> latest(Index origin) const {
    return table_.subject.latest.at(origin);
  }

  [[nodiscard]] std::optional<double> case_reserves(Index origin) const;

 private:
  friend const detail::DrawTable& detail::table_of(const Draws& draws);

  detail::DrawTable table_;
};

/// One run from two of the same fit, options and seed, where `second` starts as `first` ends.
Draws join(const Draws& first, const Draws& second);

/// `reserve` and `se` are the mean and the deviation of the draws.
Summary<> summary(const Draws& draws);

/// A summary with quantiles for each origin and for the total, in the order of `probabilities`.
struct QuantileSummary {
  Summary<> moments = {};
  std::vector<double> probabilities = {};
  std::vector<std::vector<double>> origins = {};
  std::vector<double> total = {};

  Index replicates = 0;
  std::int64_t degenerate = 0;
  bool by_segment = false;  ///< Whether the origins are a portfolio's segments.
  std::vector<Notes> segment_notes = {};
  std::vector<std::string> left_out = {};
  std::vector<Remarks> segment_remarks = {};  ///< `segment_notes` as data.
};

QuantileSummary quantile_summary(const Draws& draws,
                                 const std::vector<double>& probabilities = {0.75, 0.95, 0.995});

/// Needs `keep.cash_flows`.
CashFlow<> cash_flow(const Draws& draws);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/draws.ipp>
#endif

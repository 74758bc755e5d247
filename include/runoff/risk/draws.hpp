#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/risk/detail/draw_table.hpp>
#include <runoff/risk/sample.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

class Draws;

namespace detail {
inline const DrawTable& table_of(const Draws& draws);
}

/// The outcomes of a simulation.
class Draws {
 public:
  explicit Draws(detail::DrawTable table) : table_(std::move(table)) {}

  [[nodiscard]] Index replicates() const { return table_.values->rows(); }
  [[nodiscard]] std::uint64_t seed() const { return table_.seed; }
  [[nodiscard]] std::int64_t first_replicate() const { return table_.first_replicate; }
  /// The number of draws that were thrown away and made again.
  [[nodiscard]] std::int64_t degenerate() const { return table_.degenerate; }

  /// The numbers of origins and of future periods that were kept.
  [[nodiscard]] Index origins() const { return table_.origins; }
  [[nodiscard]] Index periods() const { return table_.periods; }

  [[nodiscard]] Sample total() const { return {table_.values, 0}; }

  [[nodiscard]] Sample origin(Index origin) const {
    if (origin < 0 || origin >= origins()) {
      detail::fail<OptionError>("there are no draws for the origin in row ", origin, ": ",
                                origins(), " were kept.");
    }
    return {table_.values, 1 + origin};
  }

  /// The payments in a future calendar period, counted from 1.
  [[nodiscard]] Sample period(Index future_period) const {
    if (future_period < 1 || future_period > periods()) {
      detail::fail<OptionError>("there are no draws for period ", future_period, ": ", periods(),
                                " were kept. Set keep.cash_flows.");
    }
    return {table_.values, origins() + future_period};
  }

  [[nodiscard]] const std::string& method() const { return table_.subject.method; }
  [[nodiscard]] const Conventions& conventions() const { return table_.subject.conventions; }

  /// Those of the fit and of the draws. A portfolio's segments' are here under their names.
  [[nodiscard]] Remarks remarks() const { return notes(); }  // TRANSITIONAL
  [[nodiscard]] Notes notes() const {
    const detail::Subject& subject = table_.subject;
    Notes notes = subject.notes;
    const auto tried =
        degenerate() + (replicates() * std::max<Index>(1, std::ssize(subject.segments)));
    const std::string how_many = detail::text(degenerate(), " of ", tried);
    if (static_cast<double>(degenerate()) > detail::most_degenerate * static_cast<double>(tried)) {
      notes.push_back(detail::degenerate_warning(how_many, subject.degenerate_when));
    } else if (degenerate() > 0) {
      notes.push_back(detail::text(how_many, " draws were degenerate (", subject.degenerate_when,
                                   ") and were drawn again, which thins the tails."));
    }
    detail::check_draws(notes, total(), subject.expected, subject.se, subject.scale);
    for (Index k = 0; k < std::ssize(subject.segments); ++k) {
      for (const auto& note : segment_notes(k))
        notes.push_back(prefixed(subject.origins[k] + ": ", note));
    }
    return notes;
  }
  [[nodiscard]] Notes warnings() const { return warnings_in(notes()); }

  /// Those of one segment of a portfolio.
  [[nodiscard]] Notes segment_notes(Index segment) const {
    const detail::SegmentSubject& own = table_.subject.segments.at(segment);
    Notes notes = own.notes;
    if (segment < origins())
      detail::check_draws(notes, origin(segment), own.expected, own.se, own.scale);
    return notes;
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

  [[nodiscard]] std::optional<double> case_reserves(Index origin) const {
    const auto& known = table_.subject.case_reserves;
    return known.empty() ? std::nullopt : std::optional(known.at(origin));
  }

 private:
  friend const detail::DrawTable& detail::table_of(const Draws& draws);

  detail::DrawTable table_;
};

inline const detail::DrawTable& detail::table_of(const Draws& draws) { return draws.table_; }

/// One run from two of the same fit, options and seed, where `second` starts as `first` ends.
inline Draws join(const Draws& first, const Draws& second) {
  detail::DrawTable joined = detail::table_of(first);
  const detail::DrawTable& more = detail::table_of(second);
  if (joined.subject != more.subject || joined.seed != more.seed ||
      joined.origins != more.origins || joined.periods != more.periods) {
    detail::fail<OptionError>("only runs of the same fit, options and seed can be joined.");
  }
  if (const auto next = first.first_replicate() + first.replicates();
      next != second.first_replicate()) {
    detail::fail<OptionError>("the second run must start at replicate ", next, ", not ",
                              second.first_replicate(), ".");
  }
  auto values =
      std::make_shared<Matrix<>>(first.replicates() + second.replicates(), joined.values->cols());
  for (Index k = 0; k < values->cols(); ++k) {
    double* const rest = std::copy_n(&(*joined.values)(0, k), first.replicates(), &(*values)(0, k));
    std::copy_n(&(*more.values)(0, k), second.replicates(), rest);
  }
  joined.values = std::move(values);
  joined.degenerate += more.degenerate;
  return Draws(std::move(joined));
}

/// `reserve` and `se` are the mean and the deviation of the draws.
inline Summary<> summary(const Draws& draws) {
  std::optional<double> latest = 0;
  std::optional<double> case_reserves = 0;
  for (Index i = 0; i < std::ssize(draws.origin_labels()); ++i) {
    latest = detail::plus(latest, draws.latest(i));
    case_reserves = detail::plus(case_reserves, draws.case_reserves(i));
  }
  Summary<> result{.method = draws.method(),
                   .total = detail::sample_line(draws.total(), "total", latest),
                   .conventions = draws.conventions(),
                   .notes = draws.notes()};
  detail::set_split(result.total, case_reserves, Measure::paid);
  result.conventions.push_back({"replicates", detail::text(draws.replicates())});
  result.conventions.push_back({"seed", detail::text(draws.seed())});
  for (Index i = 0; i < draws.origins(); ++i) {
    result.origins.push_back(
        detail::sample_line(draws.origin(i), draws.origin_labels()[i], draws.latest(i)));
    detail::set_split(result.origins.back(), draws.case_reserves(i), Measure::paid);
  }
  return result;
}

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
};

inline QuantileSummary quantile_summary(const Draws& draws,
                                        const std::vector<double>& probabilities = {0.75, 0.95,
                                                                                    0.995}) {
  QuantileSummary result{summary(draws),
                         probabilities,
                         {},
                         draws.total().quantiles(probabilities),
                         draws.replicates(),
                         draws.degenerate(),
                         draws.by_segment()};
  result.left_out = draws.left_out();
  for (Index i = 0; i < draws.origins(); ++i) {
    result.origins.push_back(draws.origin(i).quantiles(probabilities));
    if (draws.by_segment()) result.segment_notes.push_back(draws.segment_notes(i));
  }
  return result;
}

inline CashFlow<> cash_flow(const Draws& draws) {
  const auto& labels = draws.period_labels();
  CashFlow<> result{.total = detail::sample_line(draws.total(), "total", std::nullopt)};
  for (Index k = 1; k <= std::ssize(labels); ++k) {
    result.periods.push_back(detail::sample_line(draws.period(k), labels[k - 1], std::nullopt));
  }
  return result;
}

}  // namespace runoff

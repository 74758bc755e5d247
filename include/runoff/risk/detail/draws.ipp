#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/plausibility.hpp>
#include <runoff/risk/draws.hpp>
#include <utility>

namespace runoff {
namespace detail {

RUNOFF_INLINE const DrawTable& table_of(const Draws& draws) { return draws.table_; }

RUNOFF_INLINE Remark degenerate_warning(const std::string& how_many, const std::string& when) {
  return {Code::many_degenerate_draws,
          message_of(how_many, " draws were degenerate (", when,
                     ") and were drawn again, which biases the result. Try another model.")};
}

inline void remark_on_degenerate(Remarks& remarks, const DrawTable& table) {
  if (table.degenerate == 0) return;
  const Index parts = std::max<Index>(1, std::ssize(table.subject.segments));
  const auto tried = table.degenerate + (table.values->rows() * parts);
  const std::string how_many = text(table.degenerate, " of ", tried);
  const std::string& when = table.subject.degenerate_when;
  if (static_cast<double>(table.degenerate) > most_degenerate * static_cast<double>(tried)) {
    remarks.add(degenerate_warning(how_many, when));
  } else {
    remarks.add(Code::degenerate_draws, how_many, " draws were degenerate (", when,
                ") and were drawn again, which thins the tails.");
  }
}

/// Warns of draws that are implausible, that vary half as much again as the fit says, or whose mean
/// is far from the fit's: by over 5% and four Monte Carlo errors, or by over 20%.
inline void check_draws(Remarks& remarks, const Sample& sample, double expected, double se,
                        double scale) {
  const double mean = sample.mean();
  const double deviation = sample.size() > 1 ? sample.deviation() : 0;
  const double rounding = 1e-9 * scale;
  warn_if_implausible(remarks, std::abs(mean), deviation, scale);
  if (sample.size() >= 100 && se > rounding && deviation > 1.5 * se) {
    remarks.add(Code::draws_too_wide, "The deviation of the draws, ", roughly(deviation),
                ", is far above the fit's own error, ", roughly(se),
                ". A few odd cells can cause this, so look at the residuals before using either.");
  }
  if (sample.size() < 2) return;
  const auto warn = [&](const char* advice) {
    remarks.add(Code::draws_off_centre, "The mean of the draws, ", roughly(mean),
                ", is far from the fit's own figure, ", roughly(expected), advice);
  };
  const double gap = std::abs(mean - expected) - rounding;
  const bool beyond_chance = gap > 4 * deviation / std::sqrt(sample.size());
  if (beyond_chance && gap > 0.05 * std::abs(expected)) {
    warn(", as happens when estimates are unstable. Try another model.");
  } else if (gap > 0.2 * std::abs(expected)) {
    warn(". Take more replicates, and distrust the model if that does not settle it.");
  }
}

inline Reserve<> sample_line(const Sample& sample, std::string label,
                             std::optional<double> latest = std::nullopt) {
  Reserve<> line{.label = std::move(label)};
  line.reserve = finite(sample.mean(), line.label);
  if (sample.size() > 1) line.se = finite(sample.deviation(), line.label);
  set_latest(line, latest);
  return line;
}

/// What tells one simulation from another. Wording does not, as a file may be from another release.
inline Subject without_words(Subject subject) {
  subject.remarks = Remarks();
  subject.degenerate_when.clear();
  for (SegmentSubject& segment : subject.segments) segment.remarks = Remarks();
  return subject;
}

inline Matrix<> stacked(const Matrix<>& top, const Matrix<>& bottom) {
  Matrix<> both(top.rows() + bottom.rows(), top.cols());
  for (Index k = 0; k < both.cols(); ++k) {
    std::copy_n(&top(0, k), top.rows(), &both(0, k));
    std::copy_n(&bottom(0, k), bottom.rows(), &both(top.rows(), k));
  }
  return both;
}

}  // namespace detail

RUNOFF_INLINE Draws::Draws(detail::DrawTable table) : table_(std::move(table)) {}

RUNOFF_INLINE Sample Draws::origin(Index origin) const {
  if (origin < 0 || origin >= origins()) {
    detail::fail<OptionError>(Code::out_of_range, "there are no draws for the origin in row ",
                              origin, ": ", origins(), " were kept.");
  }
  return {table_.values, 1 + origin};
}

RUNOFF_INLINE Sample Draws::period(Index future_period) const {
  if (future_period < 1 || future_period > periods()) {
    detail::fail<OptionError>(Code::out_of_range, "there are no draws for period ", future_period,
                              ": ", periods(), " were kept. Set keep.cash_flows.");
  }
  return {table_.values, origins() + future_period};
}

RUNOFF_INLINE Remarks Draws::remarks() const {
  const detail::Subject& subject = table_.subject;
  Remarks all = subject.remarks;
  detail::remark_on_degenerate(all, table_);
  detail::check_draws(all, total(), subject.expected, subject.se, subject.scale);
  for (Index k = 0; k < std::ssize(subject.segments); ++k) {
    const std::string& name = subject.origins[k];
    all.merge(segment_remarks(k), message_of(RemarkPlace{.segment = name}, name, ": "));
  }
  return all;
}

RUNOFF_INLINE Remarks Draws::segment_remarks(Index segment) const {
  const detail::SegmentSubject& own = table_.subject.segments.at(segment);
  Remarks all = own.remarks;
  if (segment < origins())
    detail::check_draws(all, origin(segment), own.expected, own.se, own.scale);
  return all;
}

RUNOFF_INLINE std::optional<double> Draws::case_reserves(Index origin) const {
  if (table_.subject.case_reserves.empty()) return std::nullopt;
  return table_.subject.case_reserves.at(origin);
}

RUNOFF_INLINE Draws join(const Draws& first, const Draws& second) {
  detail::DrawTable joined = detail::table_of(first);
  const detail::DrawTable& more = detail::table_of(second);
  if (detail::without_words(joined.subject) != detail::without_words(more.subject) ||
      joined.seed != more.seed || joined.origins != more.origins ||
      joined.periods != more.periods) {
    detail::fail<OptionError>(Code::mismatched_data,
                              "only runs of the same fit, options and seed can be joined.");
  }
  const std::int64_t next = first.first_replicate() + first.replicates();
  if (next != second.first_replicate()) {
    detail::fail<OptionError>(Code::mismatched_data, "the second run must start at replicate ",
                              next, ", not ", second.first_replicate(), ".");
  }
  joined.subject = more.subject;  // The first run may be from a file that has no codes.
  joined.values = std::make_shared<Matrix<>>(detail::stacked(*joined.values, *more.values));
  joined.degenerate += more.degenerate;
  return Draws(std::move(joined));
}

RUNOFF_INLINE Summary<> summary(const Draws& draws) {
  std::optional<double> latest = 0;
  std::optional<double> case_reserves = 0;
  for (Index i = 0; i < std::ssize(draws.origin_labels()); ++i) {
    latest = detail::plus(latest, draws.latest(i));
    case_reserves = detail::plus(case_reserves, draws.case_reserves(i));
  }
  Summary<> result{.method = draws.method(),
                   .total = detail::sample_line(draws.total(), "total", latest),
                   .conventions = draws.conventions()};
  set_remarks(result, draws.remarks());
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

RUNOFF_INLINE QuantileSummary quantile_summary(const Draws& draws,
                                               const std::vector<double>& probabilities) {
  QuantileSummary result{.moments = summary(draws),
                         .probabilities = probabilities,
                         .total = draws.total().quantiles(probabilities),
                         .replicates = draws.replicates(),
                         .degenerate = draws.degenerate(),
                         .by_segment = draws.by_segment(),
                         .left_out = draws.left_out()};
  for (Index i = 0; i < draws.origins(); ++i) {
    result.origins.push_back(draws.origin(i).quantiles(probabilities));
    if (!draws.by_segment()) continue;
    result.segment_remarks.push_back(draws.segment_remarks(i));
    result.segment_notes.push_back(result.segment_remarks.back().notes());
  }
  return result;
}

RUNOFF_INLINE CashFlow<> cash_flow(const Draws& draws) {
  const auto& labels = draws.period_labels();
  CashFlow<> result{.total = detail::sample_line(draws.total(), "total")};
  for (Index k = 1; k <= std::ssize(labels); ++k)
    result.periods.push_back(detail::sample_line(draws.period(k), labels[k - 1]));
  return result;
}

}  // namespace runoff

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/risk/sample.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// What a simulation is of. Runs can be joined only if this is equal.
struct Subject {
  std::string method = {};
  std::vector<std::string> origins = {};
  std::vector<std::optional<double>> latest = {};
  std::vector<std::string> periods = {};
  double expected = 0;  ///< The analytic reserve, which tells one fit from another.
  Conventions conventions = {};
  Notes notes = {};
  std::string degenerate_when = {};
  bool by_segment = false;  ///< Whether `origins` are a portfolio's segments.

  friend bool operator==(const Subject&, const Subject&) = default;
};

template <Fit F>
Subject subject_of(const F& fit) {
  const auto& forecast = fit.forecast();
  require_additive(forecast);
  Subject subject{.method = method_of(fit),
                  .origins = forecast.axes().labels().origins,
                  .expected = static_cast<double>(forecast.mean(forecast.total_weights())),
                  .conventions = conventions_of(fit),
                  .notes = notes_of(fit)};
  for (Index i = 0; i < forecast.origins(); ++i) {
    const auto latest = forecast.latest(i);
    subject.latest.push_back(latest ? std::optional(static_cast<double>(*latest)) : std::nullopt);
  }
  for (Index k = 1, last = forecast.periods(); k <= last; ++k)
    subject.periods.push_back(forecast.axes().calendar_label(k));
  return subject;
}

/// A row for each replicate. The columns are the total, then the origins and periods that are kept.
struct DrawTable {
  Subject subject;
  std::shared_ptr<const Matrix<>> values;
  Index origins = 0;
  Index periods = 0;
  std::uint64_t seed = 0;
  std::int64_t first_replicate = 0;
  std::int64_t degenerate = 0;
};

}  // namespace detail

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

  [[nodiscard]] Notes notes() const {
    Notes notes = table_.subject.notes;
    if (degenerate() > 0) {
      notes.push_back(detail::text(
          degenerate(), " of ", degenerate() + replicates(), " draws were degenerate (",
          table_.subject.degenerate_when, ") and were drawn again, which ",
          10 * degenerate() > replicates() ? "biases the result." : "thins the tails."));
    }
    const double expected = table_.subject.expected;
    const double gap = std::abs(total().mean() - expected);
    if (replicates() > 1 && gap > 0.05 * std::abs(expected) &&
        gap > 4 * total().deviation() / std::sqrt(replicates())) {
      notes.push_back(
          detail::text("The mean of the draws is more than 5% from the fit's own figure, ",
                       expected, ", as happens when estimates are unstable."));
    }
    return notes;
  }

  [[nodiscard]] const detail::DrawTable& internals() const { return table_; }

 private:
  detail::DrawTable table_;
};

/// One run from two of the same fit, options and seed, where `second` starts as `first` ends.
inline Draws join(const Draws& first, const Draws& second) {
  detail::DrawTable joined = first.internals();
  const detail::DrawTable& more = second.internals();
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
  *values << *joined.values, *more.values;
  joined.values = std::move(values);
  joined.degenerate += more.degenerate;
  return Draws(std::move(joined));
}

namespace detail {

inline Reserve<> sample_line(const Sample& sample, std::string label,
                             std::optional<double> latest) {
  Reserve<> line{.label = std::move(label)};
  line.reserve = finite(sample.mean(), line.label);
  if (sample.size() > 1) line.se = finite(sample.deviation(), line.label);
  set_latest(line, latest);
  return line;
}

}  // namespace detail

/// `reserve` and `se` are the mean and the deviation of the draws.
inline Summary<> summary(const Draws& draws) {
  const detail::Subject& subject = draws.internals().subject;
  std::optional<double> latest = 0;
  for (const auto& one : subject.latest) latest = detail::plus(latest, one);
  Summary<> result{.method = draws.method(),
                   .total = detail::sample_line(draws.total(), "total", latest),
                   .conventions = draws.conventions(),
                   .notes = draws.notes()};
  result.conventions.push_back({"replicates", detail::text(draws.replicates())});
  result.conventions.push_back({"seed", detail::text(draws.seed())});
  for (Index i = 0; i < draws.origins(); ++i) {
    result.origins.push_back(
        detail::sample_line(draws.origin(i), subject.origins[i], subject.latest[i]));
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
                         draws.internals().subject.by_segment};
  for (Index i = 0; i < draws.origins(); ++i)
    result.origins.push_back(draws.origin(i).quantiles(probabilities));
  return result;
}

inline CashFlow<> cash_flow(const Draws& draws) {
  const auto& labels = draws.internals().subject.periods;
  CashFlow<> result{.total = detail::sample_line(draws.total(), "total", std::nullopt)};
  for (Index k = 1; k <= std::ssize(labels); ++k) {
    result.periods.push_back(detail::sample_line(draws.period(k), labels[k - 1], std::nullopt));
  }
  return result;
}

}  // namespace runoff

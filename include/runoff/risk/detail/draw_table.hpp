#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/risk/sample.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// What a segment's draws are checked against, and its notes.
struct SegmentSubject {
  double expected = 0;
  double scale = 0;
  Notes notes = {};
  double se = 0;

  friend bool operator==(const SegmentSubject&, const SegmentSubject&) = default;
};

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
  double scale = 0;         ///< As `Forecast::scale`.
  std::vector<SegmentSubject> segments = {};
  std::vector<std::string> left_out = {};
  std::vector<double> case_reserves = {};  ///< Of each origin, if all are known.
  /// Whether the sampler draws the IBNR alone, so that they are added.
  bool adds_case_reserves = false;

  double se = 0;  ///< The analytic error of what is drawn. Zero: it is not known.

  friend bool operator==(const Subject&, const Subject&) = default;
};

template <Fit F>
Subject subject_of(const F& fit, const SimulationOptions& options) {
  const auto& forecast = fit.forecast();
  require_additive(forecast);
  Subject subject{.method = method_of(fit),
                  .origins = forecast.axes().labels().origins,
                  .expected = static_cast<double>(forecast.mean(forecast.total_weights())),
                  .conventions = conventions_of(fit),
                  .notes = notes_of(fit),
                  .scale = static_cast<double>(forecast.scale())};
  if (options.discount) {
    const auto present = discounted(forecast, *options.discount);
    subject.expected = static_cast<double>(present.forecast().mean(forecast.total_weights()));
    append(subject.conventions, present.conventions());
    merge(subject.notes, present.notes());
    remark_on(present.forecast(), subject.notes, subject.conventions);
  } else {
    remark_on(forecast, subject.notes, subject.conventions);
    if (options.horizon == Horizon::ultimate && options.variance_groups.empty()) {
      if (const auto variance = variance_of(fit, forecast.total_weights()))
        subject.se =
            std::sqrt(not_below_zero(static_cast<double>(variance->process + variance->parameter)));
    }
  }
  for (Index i = 0; i < forecast.origins(); ++i) {
    const auto latest = forecast.latest(i);
    subject.latest.push_back(latest ? std::optional(static_cast<double>(*latest)) : std::nullopt);
  }
  if (is_split(forecast)) {
    subject.adds_case_reserves = forecast.axes().measure() == Measure::incurred;
    for (Index i = 0; i < forecast.origins(); ++i) {
      const double amount =
          subject.case_reserves.emplace_back(forecast.case_reserves(i).value_or(0));
      if (!subject.adds_case_reserves) continue;
      subject.expected += amount;
      subject.latest[i] = plus(subject.latest[i], std::optional(-amount));
    }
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

/// The share of draws that may be degenerate without a warning.
inline constexpr double most_degenerate = 0.05;

inline std::string degenerate_warning(const std::string& how_many, const std::string& when) {
  return warning(how_many, " draws were degenerate (", when,
                 ") and were drawn again, which biases the result. Try another model.");
}

/// Warns of draws that are implausible, that vary half as much again as the fit says, or whose mean
/// is far from the fit's: by over 5% and four Monte Carlo errors, or by over 20%.
inline void check_draws(Notes& notes, const Sample& sample, double expected, double se,
                        double scale) {
  const double mean = sample.mean();
  const double deviation = sample.size() > 1 ? sample.deviation() : 0;
  warn_if_implausible(notes, std::abs(mean), deviation, scale);
  if (sample.size() >= 100 && se > 1e-9 * scale && deviation > 1.5 * se) {
    notes.push_back(
        warning("The deviation of the draws, ", roughly(deviation),
                ", is far above the fit's own error, ", roughly(se),
                ". A few odd cells can cause this, so look at the residuals before using either."));
  }
  const double gap = std::abs(mean - expected) - (1e-9 * scale);
  const bool beyond_chance = gap > 4 * deviation / std::sqrt(sample.size());
  if (sample.size() < 2 || gap <= (beyond_chance ? 0.05 : 0.2) * std::abs(expected)) return;
  notes.push_back(
      warning("The mean of the draws, ", roughly(mean), ", is far from the fit's own figure, ",
              roughly(expected),
              beyond_chance
                  ? ", as happens when estimates are unstable. Try another model."
                  : ". Take more replicates, and distrust the model if that does not settle it."));
}

inline Reserve<> sample_line(const Sample& sample, std::string label,
                             std::optional<double> latest) {
  Reserve<> line{.label = std::move(label)};
  line.reserve = finite(sample.mean(), line.label);
  if (sample.size() > 1) line.se = finite(sample.deviation(), line.label);
  set_latest(line, latest);
  return line;
}

}  // namespace runoff::detail

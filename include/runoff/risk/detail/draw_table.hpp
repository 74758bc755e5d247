#pragma once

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
Subject subject_of(const F& fit, const SimulationOptions& options) {
  const auto& forecast = fit.forecast();
  require_additive(forecast);
  Subject subject{.method = method_of(fit),
                  .origins = forecast.axes().labels().origins,
                  .expected = static_cast<double>(forecast.mean(forecast.total_weights())),
                  .conventions = conventions_of(fit),
                  .notes = notes_of(fit)};
  if (options.discount) {
    const auto present = discounted(forecast, *options.discount);
    subject.expected = static_cast<double>(present.forecast().mean(forecast.total_weights()));
    append(subject.conventions, present.conventions());
    merge(subject.notes, present.notes());
  }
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

inline Reserve<> sample_line(const Sample& sample, std::string label,
                             std::optional<double> latest) {
  Reserve<> line{.label = std::move(label)};
  line.reserve = finite(sample.mean(), line.label);
  if (sample.size() > 1) line.se = finite(sample.deviation(), line.label);
  set_latest(line, latest);
  return line;
}

}  // namespace runoff::detail

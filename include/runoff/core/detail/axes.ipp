#pragma once

#include <runoff/core/axes.hpp>
#include <runoff/core/detail/inline.hpp>

namespace runoff {

RUNOFF_INLINE Labels dated_labels(Month first, Index origins, Index lags, Timeline timeline) {
  detail::check_periods(origins, "origins");
  detail::check_periods(lags, "lags");
  Labels labels;
  timeline.origin_starts.clear();
  for (int i = 0; i < origins; ++i) {
    timeline.origin_starts.push_back(first + (i * timeline.origin_months));
    labels.origins.push_back(period_label(timeline.origin_starts.back(), timeline.origin_months));
  }
  for (int j = 0; j < lags; ++j) {
    labels.lags.push_back(detail::text(timeline.first_age + (j * timeline.lag_months)));
  }
  labels.timeline = std::move(timeline);
  return labels;
}

RUNOFF_INLINE Axes Axes::with_measure(Measure measure) const {
  Axes other = *this;
  other.measure_ = measure;
  return other;
}

RUNOFF_INLINE Axes Axes::with_exposure(const Exposure& exposure) const {
  Labels changed = labels();
  changed.exposure = exposure;
  return Axes(std::move(changed), ages()).with_measure(measure_);
}

RUNOFF_INLINE double Axes::exposed(Index origin, int months_later) const {
  const auto lags_past = static_cast<double>(age(origin));
  if (const auto& time = timeline()) {
    const double months = time->first_age + ((lags_past - 1) * time->lag_months);
    return exposure().share(months + months_later, time->origin_months);
  }
  if (exposure().origins_are != OriginsAre::underwriting) return 1;
  const Index lags_apart = origins() > 1 ? std::max<Index>(1, age(0) - age(1)) : 1;
  return exposure().share((lags_past * lag_months()) + months_later,
                          static_cast<double>(lags_apart * lag_months()));
}

RUNOFF_INLINE std::optional<Month> Axes::valuation() const {
  if (!timeline()) return std::nullopt;
  const Timeline& time = *timeline();
  Month latest = time.origin_starts.front();
  for (Index i = 0; i < origins(); ++i) {
    const int months = time.first_age + (static_cast<int>(age(i) - 1) * time.lag_months);
    latest = std::max(latest, time.origin_starts[i] + (months - 1));
  }
  return latest;
}

RUNOFF_INLINE std::string Axes::lag_label(Index lag) const {
  if (lag < lags()) return labels().lags.at(lag);
  return detail::text(labels().lags.back(), "+", lag - lags() + 1);
}

RUNOFF_INLINE std::string Axes::step_label(Index step) const {
  if (step + 1 >= lags()) return "tail";
  return detail::text(labels().lags.at(step), "-", labels().lags.at(step + 1));
}

RUNOFF_INLINE std::string Axes::calendar_label(Index period) const {
  const auto valued = valuation();
  if (!valued) return detail::text(diagonals() + period);
  const int months = timeline()->lag_months;
  const Month end = *valued + (static_cast<int>(period) * months);
  const bool aligned = 12 % months == 0 && end.month() % months == 0;
  return aligned ? period_label(end - (months - 1), months) : to_string(end);
}

RUNOFF_INLINE Index Axes::calendar_index(std::string_view label) const {
  std::vector<std::string> known;
  for (Index k = 0; k < diagonals(); ++k) known.push_back(calendar_label(-k));
  return -position(known, label, "diagonal");
}

RUNOFF_INLINE Index Axes::position(const std::vector<std::string>& known, std::string_view label,
                                   std::string_view what) {
  const auto found = std::find(known.begin(), known.end(), label);
  if (found != known.end()) return found - known.begin();
  detail::fail<OptionError>(Code::unknown_name, "there is no ", what, " ", detail::in_quotes(label),
                            ". The ", what, "s are ", detail::listed(known, ", ", 12), ".");
}

RUNOFF_INLINE void Axes::check_distinct(const std::vector<std::string>& labels,
                                        std::string_view what) {
  for (auto label = labels.begin(); label != labels.end(); ++label) {
    if (std::find(labels.begin(), label, *label) != label)
      detail::fail<InputError>(Code::duplicate, what, " ", detail::in_quotes(*label),
                               " appears twice.");
  }
}

RUNOFF_INLINE void Axes::check() const {
  if (origins() == 0 || lags() == 0)
    detail::fail<InputError>(Code::empty_data, "the triangle has no cells.");
  detail::check_periods(origins(), "origins");
  detail::check_periods(lags(), "lags");
  check_distinct(labels().origins, "origin");
  check_distinct(labels().lags, "lag");
  if (std::ssize(ages()) != origins() || *std::min_element(ages().begin(), ages().end()) < 0) {
    detail::fail<InputError>(Code::mismatched_data, "each origin needs one age, of zero or more.");
  }
  const auto& time = timeline();
  if (time && (std::ssize(time->origin_starts) != origins() ||
               std::min({time->origin_months, time->lag_months, time->first_age}) < 1)) {
    detail::fail<InputError>(Code::mismatched_data,
                             "a timeline needs one start for each origin, and lengths of a month "
                             "or more.");
  }
  exposure().check();
  const int months = labels().lag_months.value_or(lag_months());
  if (months < 1)
    detail::fail<OptionError>(Code::out_of_range, "a lag must be a month or more, not ", months,
                              ".");
  if (months != lag_months()) {
    detail::fail<OptionError>(Code::conflicting_options, "the labels give lags of ",
                              detail::counted(lag_months(), "month"), ", not ", months, ".");
  }
}

}  // namespace runoff

namespace runoff::detail {

RUNOFF_INLINE Message at_cell(const Axes& axes, Index origin, Index lag) {
  return {.text = axes.cell_name(origin, lag),
          .where = {.origin = axes.origin_label(origin), .lag = axes.lag_label(lag)}};
}

RUNOFF_INLINE Message at_origin(const Axes& axes, Index origin) {
  const std::string& label = axes.origin_label(origin);
  return {.text = label, .where = {.origin = label}};
}

RUNOFF_INLINE Message at_step(const Axes& axes, Index step) {
  const RemarkPlace place{.lag = axes.lag_label(step)};
  return {.text = axes.step_label(step), .where = place};
}

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <concepts>
#include <memory>
#include <optional>
#include <runoff/core/attempt.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/core/measure.hpp>
#include <runoff/core/period.hpp>
#include <runoff/core/types.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff {

/// The names of a triangle's rows and columns. An empty list is numbered from 1.
struct Labels {
  std::vector<std::string> origins = {};
  std::vector<std::string> lags = {};
  std::optional<Timeline> timeline = std::nullopt;  ///< Empty: the periods have no dates.
  /// The length of a lag where there are no dates. Empty: a year.
  std::optional<int> lag_months = std::nullopt;

  friend bool operator==(const Labels&, const Labels&) = default;
};

/// Labels for consecutive origins from `first`, with lags named by their age in months.
inline Labels dated_labels(Month first, Index origins, Index lags, Timeline timeline = {}) {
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

class Axes;

namespace detail {

/// The larger data that a triangle was taken from. Options are written for those, and may name what
/// the triangle lacks.
struct Context {
  std::shared_ptr<const std::vector<Axes>> wider = {};  ///< Of every segment, before any cut.
  std::optional<std::string> segment = std::nullopt;
  bool shares_options = false;  ///< Whether the same estimator is being fitted to other segments.
  /// Each origin's at the valuation, if the triangle is being forecast as part of an Experience.
  std::vector<std::optional<double>> case_reserves = {};
};

inline const Context* context_of(const Axes& axes);
inline Axes with_context(Axes axes, Context context);

}  // namespace detail

/// The labels of a triangle and the line between its past and its future. Cheap to copy.
class Axes {
 public:
  /// `ages[i]` counts the lags of origin i that are past. It goes on counting beyond the last
  /// column, so that every cell has its calendar period.
  Axes(Labels labels, std::vector<Index> ages)
      : data_(std::make_shared<const Data>(Data{std::move(labels), std::move(ages)})) {
    check();
  }

  [[nodiscard]] Index origins() const { return std::ssize(data_->labels.origins); }
  [[nodiscard]] Index lags() const { return std::ssize(data_->labels.lags); }
  [[nodiscard]] const Labels& labels() const { return data_->labels; }
  /// What the cells are of. It does not count in a comparison of axes.
  [[nodiscard]] Measure measure() const { return measure_; }
  [[nodiscard]] Axes with_measure(Measure measure) const {
    Axes other = *this;
    other.measure_ = measure;
    return other;
  }
  [[nodiscard]] const std::optional<Timeline>& timeline() const { return data_->labels.timeline; }
  [[nodiscard]] int lag_months() const {
    return timeline() ? timeline()->lag_months : labels().lag_months.value_or(12);
  }
  [[nodiscard]] const std::vector<Index>& ages() const { return data_->ages; }
  [[nodiscard]] Index age(Index origin) const { return data_->ages[origin]; }
  [[nodiscard]] bool past(Index origin, Index lag) const { return lag < age(origin); }

  /// The number of diagonals from the first cell to the valuation.
  [[nodiscard]] Index diagonals() const { return *std::max_element(ages().begin(), ages().end()); }

  /// The calendar period of a cell: 0 on the latest diagonal, 1 on the next, -1 on the one before.
  [[nodiscard]] Index calendar(Index origin, Index lag) const { return lag - age(origin) + 1; }

  /// The month at whose end the latest diagonal is valued.
  [[nodiscard]] std::optional<Month> valuation() const {
    if (!timeline()) return std::nullopt;
    const Timeline& time = *timeline();
    Month latest = time.origin_starts.front();
    for (Index i = 0; i < origins(); ++i) {
      const int months = time.first_age + (static_cast<int>(age(i) - 1) * time.lag_months);
      latest = std::max(latest, time.origin_starts[i] + (months - 1));
    }
    return latest;
  }

  /// The share of an origin's period that had passed at the valuation: 0.25 for this year's
  /// accidents at the end of March. It is 1 without dates.
  [[nodiscard]] double elapsed(Index origin) const {
    const auto& time = timeline();
    if (!time) return 1;
    const Index months = time->first_age + ((age(origin) - 1) * time->lag_months);
    return std::clamp(static_cast<double>(months) / time->origin_months, 0.0, 1.0);
  }

  [[nodiscard]] const std::string& origin_label(Index origin) const {
    return labels().origins.at(origin);
  }

  /// A lag beyond the last one, "120", is "120+1", "120+2" and so on.
  [[nodiscard]] std::string lag_label(Index lag) const {
    if (lag < lags()) return labels().lags.at(lag);
    return detail::text(labels().lags.back(), "+", lag - lags() + 1);
  }

  /// "12-24" for the step from a lag to the next, and "tail" for the one after the last.
  [[nodiscard]] std::string step_label(Index step) const {
    if (step + 1 >= lags()) return "tail";
    return detail::text(labels().lags.at(step), "-", labels().lags.at(step + 1));
  }

  /// "2025" or "2025Q1" where diagonals are calendar periods, the month of valuation where they are
  /// not, and without dates the diagonal's number, from 1.
  [[nodiscard, gnu::cold]] std::string calendar_label(Index period) const {
    const auto valued = valuation();
    if (!valued) return detail::text(diagonals() + period);
    const int months = timeline()->lag_months;
    const Month end = *valued + (static_cast<int>(period) * months);
    const bool aligned = 12 % months == 0 && end.month() % months == 0;
    return aligned ? period_label(end - (months - 1), months) : to_string(end);
  }

  /// "origin 2019, lag 36".
  [[nodiscard, gnu::noinline]] std::string cell_name(Index origin, Index lag) const {
    return detail::text("origin ", origin_label(origin), ", lag ", lag_label(lag));
  }

  /// The position of a label. Throws, listing the labels, if there is none such.
  [[nodiscard]] Index origin_index(std::string_view label) const {
    return position(labels().origins, label, "origin");
  }
  [[nodiscard]] Index lag_index(std::string_view label) const {
    return position(labels().lags, label, "lag");
  }
  /// The past calendar period, 0 or below, that has this label.
  [[nodiscard, gnu::cold]] Index calendar_index(std::string_view label) const {
    std::vector<std::string> known;
    for (Index k = 0; k < diagonals(); ++k) known.push_back(calendar_label(-k));
    return -position(known, label, "diagonal");
  }

  friend bool operator==(const Axes& a, const Axes& b) {
    return a.data_ == b.data_ || (a.labels() == b.labels() && a.ages() == b.ages());
  }

 private:
  friend const detail::Context* detail::context_of(const Axes& axes);
  friend Axes detail::with_context(Axes axes, detail::Context context);

  struct Data {
    Labels labels;
    std::vector<Index> ages;
  };

  [[gnu::cold]] static Index position(const std::vector<std::string>& known, std::string_view label,
                                      std::string_view what) {
    const auto found = std::find(known.begin(), known.end(), label);
    if (found != known.end()) return found - known.begin();
    detail::fail<OptionError>("there is no ", what, " ", detail::in_quotes(label), ". The ", what,
                              "s are ", detail::listed(known, ", ", 12), ".");
  }

  static void check_distinct(const std::vector<std::string>& labels, std::string_view what) {
    for (auto label = labels.begin(); label != labels.end(); ++label) {
      if (std::find(labels.begin(), label, *label) != label)
        detail::fail<InputError>(what, " ", detail::in_quotes(*label), " appears twice.");
    }
  }

  void check() const {
    if (origins() == 0 || lags() == 0) detail::fail<InputError>("the triangle has no cells.");
    detail::check_periods(origins(), "origins");
    detail::check_periods(lags(), "lags");
    check_distinct(labels().origins, "origin");
    check_distinct(labels().lags, "lag");
    if (std::ssize(ages()) != origins() || *std::min_element(ages().begin(), ages().end()) < 0) {
      detail::fail<InputError>("each origin needs one age, of zero or more.");
    }
    const auto& time = timeline();
    if (time && (std::ssize(time->origin_starts) != origins() ||
                 std::min({time->origin_months, time->lag_months, time->first_age}) < 1)) {
      detail::fail<InputError>(
          "a timeline needs one start for each origin, and lengths of a month "
          "or more.");
    }
    const int months = labels().lag_months.value_or(lag_months());
    if (months < 1) detail::fail<OptionError>("a lag must be a month or more, not ", months, ".");
    if (months != lag_months()) {
      detail::fail<OptionError>("the labels give lags of ", detail::counted(lag_months(), "month"),
                                ", not ", months, ".");
    }
  }

  std::shared_ptr<const Data> data_;
  std::shared_ptr<const detail::Context> context_;
  Measure measure_ = Measure::paid;
};

namespace detail {

/// Null for a triangle that stands alone.
inline const Context* context_of(const Axes& axes) { return axes.context_.get(); }

inline Axes with_context(Axes axes, Context context) {
  axes.context_ = std::make_shared<const Context>(std::move(context));
  return axes;
}

/// `find(axes)`, which throws an OptionError if an option names what the axes lack. The result is
/// empty if the wider data have it, so that only a mistaken label is an error.
template <std::invocable<Axes> Find>
auto find_or_pass_over(const Axes& axes, const Find& find) -> std::optional<decltype(find(axes))> {
  try {
    return find(axes);
  } catch (const OptionError&) {
    const Context* context = context_of(axes);
    if (context == nullptr || !context->wider) throw;
    for (const Axes& other : *context->wider) {
      if (attempt({}, [&] { return find(other); }).result) return std::nullopt;
    }
    throw;
  }
}

}  // namespace detail

}  // namespace runoff

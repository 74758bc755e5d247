#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <runoff/estimators/detail/consensus/views.hpp>
#include <runoff/numerics/normal_mixture.hpp>
#include <vector>

/// Joins the views into one forecast, and gives the law of any sum of it. consensus.hpp has the
/// formulas.
namespace runoff::detail {

/// What the law of a weighted sum is made of, before the constants of the range.
struct SumParts {
  double blend = 0;
  double lumps = 0;       ///< The variance from single claims, at a lumpiness of 1.
  Variance<> noise = {};  ///< Of the views, added.
  double gap = 0;         ///< The paid view less the incurred one.
  double share = 0;       ///< Of the sizes of all future payments,
  double size = 0;        ///< which add up to this.
  bool lone = false;      ///< Whether there is no incurred view.

  [[nodiscard]] double systemic(const ConsensusConstants& k) const {
    return blend * (lone ? k.lone_systemic : k.systemic);
  }

  /// The segment's own variance.
  [[nodiscard]] Variance<> own(const ConsensusConstants& k) const {
    const auto square = [](double x) { return x * x; };
    const double multiple = square(lone ? k.lone_noise : k.noise);
    return {(multiple * noise.process) + (square(k.lumpiness) * lumps),
            (multiple * noise.parameter) + square(k.disagreement * gap)};
  }

  [[nodiscard]] double scale(const ConsensusConstants& k) const {
    const Variance<> variance = own(k);
    return std::sqrt(variance.process + variance.parameter);
  }

  /// For the total: how far the mean is above the blend, which stands for an error of median size.
  /// It is a fifth of the reserve at most.
  [[nodiscard]] double lift(const ConsensusConstants& k) const {
    return std::min(size / 5, -k.skew * scale(k) * std::expm1(-k.spread * k.spread / 2));
  }

  /// `total` is the sum of all future cells.
  [[nodiscard]] MixtureTerms terms(const ConsensusConstants& k, const SumParts& total) const {
    return {blend + (share * total.lift(k)), systemic(k), scale(k), k.skew * total.scale(k) * share,
            k.spread};
  }
};

/// The blend of the views, with last year's surprise carried on: by origin, then lag.
inline std::vector<double> blended_payments(const ConsensusViews& views,
                                            const ConsensusConstants& k) {
  std::vector<double> payments = views.paid.payments;
  double surprise = views.paid.surprise;
  if (const auto& incurred = views.incurred) {
    for (std::size_t at = 0; at < payments.size(); ++at)
      payments[at] = std::lerp(incurred->payments[at], payments[at], k.paid_weight);
    surprise = (surprise + incurred->surprise) / 2;
  }
  double size = 0;
  for (const double payment : payments) size += std::abs(payment);
  const double carried = size > 0 ? std::clamp(k.carry * surprise / size, -0.5, 0.5) : 0;
  for (double& payment : payments) payment += carried * std::abs(payment);
  return payments;
}

class ConsensusModel {
 public:
  /// A future cell's part in each source of error.
  struct Loadings {
    double gap = 0;
    double of_origin = 0;  ///< Its share of a change in its origin's ultimate.
    double share = 0;
    double lumps = 0;
  };

  ConsensusModel(ConsensusViews views, const ConsensusOptions& options)
      : views_(std::move(views)),
        constants_(options.constants),
        blend_(blended(options)),
        forecast_(blend_) {
    load();
    total_ = parts(blend_.total_weights());
    const double lift = total_ ? total_->lift(constants_) : 0;
    forecast_ = {views_.data,
                 [&](Index i, Index j) { return blend_(i, j) + (lift * loadings(i, j).share); },
                 blend_.lags() - views_.data.lags()};
  }

  [[nodiscard]] const ConsensusViews& views() const { return views_; }
  [[nodiscard]] const ConsensusConstants& constants() const { return constants_; }
  [[nodiscard]] const Forecast<>& forecast() const { return forecast_; }
  /// The forecast before its lift.
  [[nodiscard]] const Forecast<>& blend() const { return blend_; }
  [[nodiscard]] const Loadings& loadings(Index origin, Index lag) const {
    return loadings_[(origin * forecast_.lags()) + lag];
  }
  /// Empty if the data have no variances.
  [[nodiscard]] const std::optional<SumParts>& total() const { return total_; }

  /// A view's payment in a cell. It has none in a tail.
  [[nodiscard]] double payment(const ConsensusView& view, Index origin, Index lag) const {
    return lag < views_.lags ? view.payments[(origin * views_.lags) + lag] : 0;
  }

  [[nodiscard]] std::optional<SumParts> parts(const Weights<>& sum) const {
    SumParts found{.blend = blend_.mean(sum), .size = size_, .lone = !views_.incurred};
    std::vector<double> on_ultimate(forecast_.origins(), 0);
    for (const auto& [i, j, weight] : sum) {
      const Loadings& own = loadings(i, j);
      found.gap += weight * own.gap;
      found.share += weight * own.share;
      found.lumps += weight * weight * own.lumps;
      on_ultimate[i] += weight * own.of_origin;
    }
    const auto ultimates =
        forecast_.weights([&](Index i, Index /*lag*/) { return on_ultimate[i]; });
    const auto paid = noise(views_.paid, ultimates);
    const auto incurred = views_.incurred ? noise(*views_.incurred, ultimates) : Variance<>{};
    if (!paid || !incurred) return std::nullopt;
    found.noise = {paid->process + incurred->process, paid->parameter + incurred->parameter};
    return found;
  }

  [[nodiscard]] std::optional<MixtureTerms> terms(const Weights<>& sum) const {
    const auto own = parts(sum);
    return own && total_ ? std::optional(own->terms(constants_, *total_)) : std::nullopt;
  }

 private:
  static std::optional<Variance<>> noise(const ConsensusView& view, const Weights<>& sum) {
    return ladder_variance(
        view.path.value(), view.risks, [](double from) { return std::abs(from); }, sum);
  }

  [[nodiscard]] Forecast<> blended(const ConsensusOptions& options) const {
    const bool pays_open = options.still_open == StillOpen::paid;
    if (pays_open && !views_.incurred)
      fail<OptionError>("a tail of what is still open needs the incurred amounts.");
    const std::vector<double> payments = blended_payments(views_, constants_);
    const auto cell = [&](Index i, Index j) {
      const auto row = payments.begin() + (i * views_.lags);
      if (j < views_.lags) return row[j];
      if (pays_open) return views_.open[i];
      return (options.tail.value_or(1) - 1) *
             std::accumulate(row, row + views_.lags, views_.data.at(i, views_.data.latest_lag(i)));
    };
    return {views_.data, cell,
            views_.lags - views_.data.lags() + (pays_open || options.tail ? 1 : 0)};
  }

  /// Nothing in the paid triangle speaks for a tail, so all of it counts as a gap between the
  /// views.
  void load() {
    const Index lags = blend_.lags();
    loadings_.resize(blend_.origins() * lags);
    double& all = size_;
    for (const auto& cell : blend_.total_weights()) all += std::abs(blend_(cell.origin, cell.lag));
    for (Index i = 0; i < blend_.origins(); ++i) {
      const Index first = blend_.first_lag(i);
      double size = 0;
      for (Index j = first; j < lags; ++j) size += std::abs(blend_(i, j));
      for (Index j = first; j < lags; ++j) {
        const double gap =
            views_.incurred ? payment(views_.paid, i, j) - payment(*views_.incurred, i, j) : 0;
        const double own = std::abs(blend_(i, j));
        const double years =
            std::ceil(static_cast<double>(blend_.period(i, j) * blend_.axes().lag_months()) / 12);
        loadings_[(i * lags) + j] = {j < views_.lags ? gap : -blend_(i, j),
                                     size > 0 ? own / size : 1 / static_cast<double>(lags - first),
                                     all > 0 ? own / all : 0, all * own * years};
      }
    }
  }

  ConsensusViews views_;
  ConsensusConstants constants_;
  Forecast<> blend_;
  Forecast<> forecast_;
  std::vector<Loadings> loadings_;
  double size_ = 0;
  std::optional<SumParts> total_;
};

}  // namespace runoff::detail

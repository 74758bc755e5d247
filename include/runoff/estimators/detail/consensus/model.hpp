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
    forecast_ = forecast_.with_priors([&](Index i) { return prior_of(i, options.tail); });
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
    if (!own || !total_) return std::nullopt;
    return own->terms(constants_, *total_);
  }

 private:
  static std::optional<Variance<>> noise(const ConsensusView& view, const Weights<>& sum) {
    return ladder_variance(
        view.path.value(), view.risks, [](double from) { return std::abs(from); }, sum);
  }

  [[nodiscard]] Forecast<> blended(const ConsensusOptions& options) const {
    const bool pays_open = options.still_open == StillOpen::paid;
    if (pays_open && !views_.incurred)
      fail<OptionError>(Code::not_applicable,
                        "a tail of what is still open needs the incurred amounts.");
    const std::vector<double> payments = blended_payments(views_, constants_);
    const auto cell = [&](Index i, Index j) {
      const auto row = payments.begin() + (i * views_.lags);
      if (j < views_.lags) return row[j];
      if (pays_open) return views_.open[i];
      const double latest = views_.data.at(i, views_.data.latest_lag(i));
      const double at_last_lag = std::accumulate(row, row + views_.lags, latest);
      return (options.tail.value_or(1) - 1) * at_last_lag;
    };
    const Index tail_lags = pays_open || options.tail ? 1 : 0;
    return {views_.data, cell, views_.lags - views_.data.lags() + tail_lags};
  }

  /// The blend of the views' priors. It follows what is added to their reserves, and any tail.
  [[nodiscard]] double prior_of(Index origin, std::optional<double> tail) const {
    const ConsensusView& other = views_.incurred ? *views_.incurred : views_.paid;
    const auto blend_of = [&](std::vector<double> ConsensusView::* figures) {
      return std::lerp((other.*figures)[origin], (views_.paid.*figures)[origin],
                       constants_.paid_weight);
    };
    const double of_views =
        blend_of(&ConsensusView::ultimates) - forecast_.latest(origin).value_or(0);
    double reserve = forecast_.mean(forecast_.origin_weights(origin));
    if (tail) reserve -= forecast_(origin, forecast_.lags() - 1);
    const double added = of_views > 0 ? std::clamp(reserve / of_views, 0.0, 2.0) : 1;
    return blend_of(&ConsensusView::priors) * added * tail.value_or(1);
  }

  /// The paid view less the incurred one. Nothing in the paid triangle speaks for a tail, so all
  /// of it counts.
  [[nodiscard]] double gap_at(Index origin, Index lag) const {
    if (lag >= views_.lags) return -blend_(origin, lag);
    if (!views_.incurred) return 0;
    const Index at = (origin * views_.lags) + lag;
    return views_.paid.payments[at] - views_.incurred->payments[at];
  }

  /// t: the future year in which a cell falls, from 1.
  [[nodiscard]] double year_of(Index origin, Index lag) const {
    const Index months = blend_.period(origin, lag) * blend_.axes().lag_months();
    return std::ceil(static_cast<double>(months) / 12);
  }

  void load() {
    for (const auto& cell : blend_.total_weights())
      size_ += std::abs(blend_(cell.origin, cell.lag));
    loadings_.resize(blend_.origins() * blend_.lags());
    for (Index i = 0; i < blend_.origins(); ++i) load_origin(i);
  }

  void load_origin(Index i) {
    const Index first = blend_.first_lag(i);
    const Index lags = blend_.lags();
    double of_origin = 0;
    for (Index j = first; j < lags; ++j) of_origin += std::abs(blend_(i, j));
    for (Index j = first; j < lags; ++j) {
      const double own = std::abs(blend_(i, j));
      Loadings& cell = loadings_[(i * lags) + j];
      cell.gap = gap_at(i, j);
      cell.of_origin = of_origin > 0 ? own / of_origin : 1 / static_cast<double>(lags - first);
      cell.share = size_ > 0 ? own / size_ : 0;
      cell.lumps = size_ * own * year_of(i, j);  // R |m| t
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

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/detail/blend_part.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <string>
#include <vector>

/// A weighted mean of two estimators. A blend is an estimator too, so blends of more are nested:
///
///     Blend{on_incurred(Mack{}), Blend{Mack{}, CapeCod{}, by_share_developed()}, {.weight = 0.4}}
namespace runoff {

enum class BlendWeight {
  given,           ///< The options' `weight`.
  share_developed  ///< The share of its ultimate that the first estimator says an origin has
                   ///< reached.
};

/// The weights of a blend's first estimator. The second takes the rest.
struct BlendOptions {
  double weight = 0.5;
  /// Those of single origins, by label, in place of `weight`.
  std::map<std::string, double> origins = {};
  BlendWeight by = BlendWeight::given;
  /// Between the two fits' errors. They rest on the same data, so the default takes no credit for
  /// averaging.
  double correlation = 1;

  void describe(Describer auto& list) {
    const auto set_weight = [&](const NumberOrWord& given) {
      if (const double* number = std::get_if<double>(&given)) {
        weight = *number;
      } else {
        by = BlendWeight::share_developed;
      }
    };
    const auto set_origins = [&](const std::vector<SelectedFactor>& given) {
      for (const auto& [origin, own] : given) origins[origin] = own;
    };
    list.option("weight", set_weight, "Of the first, or the share that it says is developed")
        .form("X")
        .choices({"developed"})
        .default_value(weight);
    list.option("origin-weights", set_origins, "Of the first, for single origins").form("ORIGIN=X");
  }
};

/// The origins that are not named take `rest`.
inline BlendOptions by_origin(std::map<std::string, double> weights, double rest = 1) {
  return {.weight = rest, .origins = std::move(weights)};
}

/// With chain ladder first and Bornhuetter-Ferguson second, this is Benktander's method.
inline BlendOptions by_share_developed() { return {.by = BlendWeight::share_developed}; }

/// An estimator that is always fitted to one measure of an experience.
template <std::copy_constructible E>
struct OnMeasure {
  E estimator;
  Measure measure = Measure::paid;

  [[nodiscard]] auto fit(const Experience& experience) const {
    return project(estimator, experience.with_measure(measure));
  }
};

template <std::copy_constructible E>
OnMeasure<E> on_incurred(E estimator) {
  return {std::move(estimator), Measure::incurred};
}

namespace detail {

void check_blend(const BlendOptions& options);
/// The measure that a blend of these forecasts: paid, if the other is incurred.
Measure blended_measure(const Forecast<>& first, const Forecast<>& second);
/// The first fit's, for each origin.
std::vector<double> blend_weights(const Forecast<>& first, const BlendOptions& options);
std::string blend_weight_words(const BlendOptions& options);
Forecast<> blended(const AdditiveTriangle& data, const std::array<BlendPart, 2>& parts,
                   const std::vector<double>& weights);

}  // namespace detail

template <Fit First, Fit Second>
  requires std::same_as<RealOf<First>, double> && std::same_as<RealOf<Second>, double>
class BlendFit : public detail::FitBase<double> {
  using Part = detail::BlendPart;

 public:
  /// `data` is the triangle that the blend forecasts.
  BlendFit(const AdditiveTriangle& data, First first, Second second, const BlendOptions& options)
      : BlendFit(
            data, first, second,
            {Part(first.forecast(), second.forecast()), Part(second.forecast(), first.forecast())},
            detail::blend_weights(first.forecast(), options), options) {}

  [[nodiscard]] const First& first() const { return first_; }
  [[nodiscard]] const Second& second() const { return second_; }
  /// The first fit's, for each origin.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }

  /// With a and b the two fits' deviations, a² + b² + 2 correlation a b, for process and parameter
  /// error apart. Empty if a fit that has weight in the sum has no error.
  [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& sum) const {
    const auto a = part_variance(first_, 0, sum);
    const auto b = part_variance(second_, 1, sum);
    if (!a || !b || (!StochasticFit<First> && !StochasticFit<Second>)) return std::nullopt;
    const auto joined = [&](double x, double y) {
      return x + y + (2 * correlation_ * std::sqrt(std::abs(x * y)));
    };
    return Variance<>{joined(a->process, b->process), joined(a->parameter, b->parameter)};
  }

  /// The draws of a fit of the blend's own measure, moved and scaled to the blend's mean and total
  /// error.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const
    requires detail::CanBeDrawn<First> && detail::CanBeDrawn<Second>;

  [[nodiscard]] NamedTables details() const {
    const auto reserve = [&](std::size_t part, std::size_t origin) {
      double sum = 0;
      for (const auto& cell : forecast().origin_weights(static_cast<Index>(origin)))
        sum += parts_.at(part).cell(cell.origin, cell.lag);
      return sum;
    };
    Table table("origin", forecast().axes().labels().origins);
    table.add("first", [&](std::size_t i) { return reserve(0, i); })
        .add("second", [&](std::size_t i) { return reserve(1, i); })
        .add("weight", [&](std::size_t i) { return weights_[i]; }, NumberStyle::percent);
    return {{"reserves", std::move(table)}};
  }

 private:
  BlendFit(const AdditiveTriangle& data, First& first, Second& second, std::array<Part, 2> parts,
           std::vector<double> weights, const BlendOptions& options)
      : detail::FitBase<double>("blend", detail::blended(data, parts, weights)),
        first_(std::move(first)),
        second_(std::move(second)),
        parts_(std::move(parts)),
        weights_(std::move(weights)),
        correlation_(options.correlation) {
    describe("first", first_);
    describe("second", second_);
    add_convention("weight of the first", detail::blend_weight_words(options));
    if (variance(forecast().total_weights())) {
      add_convention("error", detail::text("each fit's own, with a correlation of ", correlation_,
                                           " and nothing for their disagreement"));
    } else {
      add_remark(
          Code::blend_without_error,
          "The blend has no prediction error where it gives weight to a method without one.");
    }
  }

  template <Fit F>
  [[nodiscard]] std::optional<Variance<>> part_variance(const F& fit, std::size_t part,
                                                        const Weights<>& sum) const {
    const Weights<> weighted = sum.scaled(
        [&](Index i, Index /*lag*/) { return part == 0 ? weights_[i] : 1 - weights_[i]; });
    const Weights<> own = parts_.at(part).in_own_cells(weighted);
    return own.empty() ? Variance<>{} : variance_of(fit, own);
  }

  template <Fit F>
  void describe(const std::string& role, const F& fit) {
    add_convention(role,
                   detail::text(method_of(fit), " on ", name_of(fit.forecast().axes().measure())));
    for (const auto& [name, value] : conventions_of(fit))
      add_convention(detail::text(role, "'s ", name), value);
    const Remarks& on_data = forecast().remarks();
    Remarks own;
    for (const Remark& remark : remarks_of(fit)) {
      if (std::find(on_data.begin(), on_data.end(), remark) == on_data.end()) own.add(remark);
    }
    add_remarks(own, message_of("In ", method_of(fit), ": "));
  }

  First first_;
  Second second_;
  std::array<Part, 2> parts_;
  std::vector<double> weights_;
  double correlation_;
};

/// Its parts may be estimators of any shape that `project` takes. It computes in double.
template <std::copy_constructible First, std::copy_constructible Second>
class Blend {
 public:
  Blend(First first, Second second, BlendOptions options = {})
      : first_(std::move(first)), second_(std::move(second)), options_(std::move(options)) {
    detail::check_blend(options_);
  }

  /// A blend of a paid and an incurred fit forecasts payments.
  [[nodiscard]] auto fit(const Experience& experience) const {
    auto first = project(first_, experience);
    auto second = project(second_, experience);
    const Measure measure = detail::blended_measure(first.forecast(), second.forecast());
    return BlendFit(experience.to_forecast(measure), std::move(first), std::move(second), options_);
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] auto fit(const Triangle<Basis, Real>& triangle,
                         const OriginValues& premiums) const {
    return fit(Experience(triangle, premiums));
  }

 private:
  First first_;
  Second second_;
  BlendOptions options_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/blend.ipp>
#endif

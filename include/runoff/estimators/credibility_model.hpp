#pragma once

#include <concepts>
#include <optional>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/estimators/mack.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

enum class WithinVariance {
  pooled,  ///< One for all segments at each step, as in the paper.
  own      ///< Each segment's own, which suits unrelated segments better.
};

/// The collective factor at a step where the between-variance is zero.
enum class CollectiveMean {
  weighted,  ///< The limit of the credibility-weighted mean: by volume, if the variances are
             ///< pooled.
  plain      ///< Every segment counts alike, as in the paper's study.
};

/// The lists have one value for each step, and are estimated where they are empty. With all three
/// the predictor is the BLP, with both variances the BLUP, and otherwise the EBLUP.
struct CredibilityOptions {
  WithinVariance within = WithinVariance::pooled;
  std::vector<double> collective_factors = {};
  std::vector<double> between_variances = {};
  std::vector<double> within_variances = {};
  Exclusions exclude = {};
  Tail tail = {};
  CollectiveMean collective_mean = CollectiveMean::weighted;

  void describe(Describer auto& list) {
    list.choice("within", within,
                {{"pooled", WithinVariance::pooled}, {"own", WithinVariance::own}},
                "One within-variance for all segments, or each one's")
        .scope(OptionScope::segments);
    list.choice("collective-mean", collective_mean,
                {{"weighted", CollectiveMean::weighted}, {"plain", CollectiveMean::plain}},
                "Of the factors, where the between-variance is zero")
        .excludes("collective-factors")
        .scope(OptionScope::segments);
    list.option("collective-factors", collective_factors,
                "One for each step. Needed for one triangle")
        .form("F");
    list.option("between-variances", between_variances, "One for each step, if known").form("V");
    list.option("within-variances", within_variances, "One for each step, if known").form("V");
    list.part(exclude);
    list.part(tail);
  }
};

/// How one segment's factor came about. An empty variance could not be estimated.
struct CredibilityStep {
  std::optional<double> within = std::nullopt;
  std::optional<double> between = std::nullopt;
  double collective = 1;
  std::optional<double> own = std::nullopt;  ///< Its chain-ladder factor.
  double weight = 0;                         ///< The credibility of that.
  double factor = 1;
  double collective_variance = 0;  ///< The error that it shares with the other segments.
};

template <std::floating_point Real = double>
class CredibilityFit : public FactorFit<Real> {
 public:
  CredibilityFit(FactorFit<Real> fit, std::vector<CredibilityStep> steps)
      : FactorFit<Real>(std::move(fit)), steps_(std::move(steps)) {}

  [[nodiscard]] const std::vector<CredibilityStep>& steps() const { return steps_; }

  [[nodiscard]] NamedTables details() const {
    const Axes& axes = this->forecast().axes();
    std::vector<std::string> labels;
    for (Index j = 0; j < std::ssize(steps_); ++j)
      labels.push_back(detail::text(axes.lag_label(j), "-", axes.lag_label(j + 1)));
    Table table("step", std::move(labels));
    const auto add = [&](const char* key, auto figure, NumberStyle style) {
      table.add(key, [&](std::size_t j) { return steps_[j].*figure; }, style);
    };
    add("within", &CredibilityStep::within, NumberStyle::general);
    add("between", &CredibilityStep::between, NumberStyle::general);
    add("collective", &CredibilityStep::collective, NumberStyle::factor);
    add("own", &CredibilityStep::own, NumberStyle::factor);
    add("credibility", &CredibilityStep::weight, NumberStyle::factor);
    add("factor", &CredibilityStep::factor, NumberStyle::factor);
    return {{"factors", std::move(table)}};
  }

 private:
  std::vector<CredibilityStep> steps_;
};

}  // namespace runoff

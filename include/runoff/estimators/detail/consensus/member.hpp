#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/estimators/detail/consensus/priors.hpp>
#include <runoff/estimators/detail/consensus/rates.hpp>
#include <runoff/estimators/detail/consensus/views.hpp>
#include <runoff/estimators/detail/factor_columns.hpp>
#include <runoff/estimators/detail/ladder_warnings.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/pattern.hpp>
#include <vector>

namespace runoff::detail {

/// What a segment has of one measure, paid or incurred.
struct OwnMeasure {
  Triangle<Cumulative> totals;
  OwnRates growth;
  ConsensusPriors priors = {};  ///< Once it has been developed.
};

/// What its market has of the same.
struct MarketMeasure {
  MarketRates growth;
  std::optional<double> loss_ratio = std::nullopt;  ///< The median, once it is known.
};

struct ConsensusMarket {
  MarketMeasure paid;
  MarketMeasure incurred;
};

inline std::optional<StepMovement> growth_at(const Triangle<Cumulative>& totals, Index i, Index j) {
  if (!totals.observed(i, j) || !totals.observed(i, j + 1)) return std::nullopt;
  return StepMovement{totals.at(i, j), totals.at(i, j + 1) - totals.at(i, j)};
}

/// A rate of growth as a factor. With no market, one of incurred is drawn towards 1, which takes
/// the case reserves as they stand: growth g with the error e becomes g³ / (g² + 2 e).
inline CredibilityStep as_factor(const Rate& rate, Measure measure) {
  constexpr double least_factor = 0.05;  // A pattern needs positive factors.
  CredibilityStep step = rate.step;
  if (measure == Measure::incurred && rate.alone && rate.error > 0) {
    const double square = step.factor * step.factor;
    step.collective = 0;
    step.weight = square / (square + (2 * rate.error));
    step.factor *= step.weight;
  }
  step.collective += 1;
  if (step.own) *step.own += 1;
  step.factor = std::max(least_factor, step.factor + 1);
  return step;
}

/// One segment on its way to its views. It gives its own rates, and is then told the market's.
class ConsensusMember {
 public:
  ConsensusMember(const Experience& experience, const OriginValues& premiums,
                  const Exclusions& exclusions, Index lags)
      : views_{totals_of(experience, Measure::paid), lags},
        exclusions_(exclusions),
        excluded_(exclusions, views_.data, ExcludedMovements::Of::link_ratios),
        paid_(measure_of(views_.data)) {
    if (experience.has(Measure::incurred))
      incurred_ = measure_of(totals_of(experience, Measure::incurred));
    premiums_ = consensus_premiums(premiums, views_.data);
    views_.has_premiums = premiums_.given;
  }

  /// Null if the segment lacks it.
  [[nodiscard]] const OwnMeasure* measure(Measure which) const {
    if (which == Measure::paid) return &paid_;
    return incurred_ ? &*incurred_ : nullptr;
  }
  /// Payments per unit of the incurred view's unpaid amount, once it has been developed.
  [[nodiscard]] const std::optional<OwnRates>& settling() const { return settling_; }
  /// Whether a prior would take something from the market's loss ratio.
  [[nodiscard]] bool thin() const {
    return paid_.priors.thin || (incurred_ && incurred_->priors.thin);
  }

  /// Finds the ultimates of both views, and the payments of the paid one.
  void develop(const ConsensusMarket& market) {
    views_.remarks = premiums_.remarks;
    views_.paid = view_of(paid_, market.paid);
    warn_of_empty_origins();
    if (!incurred_) return;
    views_.incurred = view_of(*incurred_, market.incurred);
    settling_ = settling_rates(views_.incurred->ultimates);
  }

  /// Pays out what the incurred view has unpaid, and gives up the views.
  ConsensusViews settle(const MarketRates& market, Index others) {
    views_.market = others;
    if (views_.incurred && settling_) pay_out(*views_.incurred, settled_shares(*settling_, market));
    return std::move(views_);
  }

 private:
  [[nodiscard]] const Axes& axes() const { return views_.data.axes(); }
  [[nodiscard]] Index steps() const { return views_.lags - 1; }

  [[nodiscard]] OwnMeasure measure_of(const Triangle<Cumulative>& totals) const {
    if (steps() < 1)
      fail<FitError>(
          Code::too_little_data,
          "consensus: too few cells. It needs two lags, in the segment or in its market.");
    for (Index i = 0; i < totals.origins(); ++i) {
      if (totals.latest_lag(i) < 0)
        fail<FitError>(Code::missing_data, "consensus: origin ", at_origin(axes(), i), " has no ",
                       name_of(totals.axes().measure()),
                       " amount. Fill in its latest cell or remove the row.");
    }
    const auto growth = [&](Index i, Index j) { return growth_at(totals, i, j); };
    return {totals, own_rates(axes(), steps(), excluded_, growth)};
  }

  ConsensusView view_of(OwnMeasure& own, const MarketMeasure& market) {
    ConsensusView view;
    std::vector<double> factors = add_steps(view, own, market.growth);
    const std::vector<double> developed = Pattern::from_factors(factors).developed;
    own.priors = consensus_priors(own.totals, developed, premiums_.values, market.loss_ratio);
    const bool speaks_for_premiums = !incurred_ || &own == &*incurred_;
    if (speaks_for_premiums)
      warn_of_loss_ratios(views_.remarks, own.totals, developed, premiums_.values);
    add_benktander(view, own, developed);
    view.surprise = surprise_of(own.totals, factors);
    add_path(view, std::move(factors), developed);
    warn_of_ratios(own.totals, view);
    return view;
  }

  /// Returns the factors.
  std::vector<double> add_steps(ConsensusView& view, const OwnMeasure& own,
                                const MarketRates& market) {
    const Measure which = own.totals.axes().measure();
    std::vector<double> factors;
    std::vector<std::string> unseen;
    for (Index j = 0; j < steps(); ++j) {
      const Rate rate = market.rate(own.growth, j);
      const CredibilityStep step = as_factor(rate, which);
      view.steps.push_back(step);
      view.risks.push_back({step.within, rate.error});
      factors.push_back(step.factor);
      if (!rate.known) unseen.push_back(text(age_label(axes(), j), "-", age_label(axes(), j + 1)));
    }
    warn_of_factors(name_of(which), factors, unseen);
    return factors;
  }

  /// With C the latest amount and p the share developed, U = C + (1 - p) (C + (1 - p) prior).
  void add_benktander(ConsensusView& view, const OwnMeasure& own,
                      const std::vector<double>& developed) const {
    view.payments.assign(axes().origins() * views_.lags, 0);
    for (Index i = 0; i < axes().origins(); ++i) {
      const Index last = own.totals.latest_lag(i);
      const double latest = own.totals.at(i, last);
      const double first_round = latest + ((1 - developed[last]) * own.priors.ultimates[i]);
      view.priors.push_back(first_round);
      view.ultimates.push_back(latest + ((1 - developed[last]) * first_round));
      for (Index j = last + 1; j < views_.lags; ++j)
        view.payments[(i * views_.lags) + j] = first_round * (developed[j] - developed[j - 1]);
    }
  }

  [[nodiscard]] double surprise_of(const Triangle<Cumulative>& totals,
                                   const std::vector<double>& factors) const {
    const Index steps_in_year = std::max(1, 12 / axes().lag_months());
    double surprise = 0;
    for (Index i = 0; i < axes().origins(); ++i) {
      const Index year_ago = std::max<Index>(0, axes().age(i) - 1 - steps_in_year);
      for (Index j = year_ago; j < totals.latest_lag(i); ++j) {
        const auto growth = growth_at(totals, i, j);
        if (growth && growth->base > 0 && !excluded_(i, j + 1))
          surprise += growth->amount - (growth->base * (factors[j] - 1));
      }
    }
    return surprise;
  }

  /// One more step, with no risk, leaves room for a tail.
  void add_path(ConsensusView& view, std::vector<double> factors,
                const std::vector<double>& developed) const {
    factors.push_back(1);
    view.risks.push_back({0.0, 0.0});
    const auto on_pattern = [&](Index i, Index j) -> std::optional<double> {
      if (j != views_.data.latest_lag(i)) return std::nullopt;
      return std::abs(view.ultimates[i]) * developed[j];
    };
    view.path.emplace(Triangle<Cumulative>(axes(), on_pattern), std::move(factors));
  }

  [[nodiscard]] OwnRates settling_rates(const std::vector<double>& ultimates) const {
    const auto settled = [&](Index i, Index j) -> std::optional<StepMovement> {
      const auto paid = growth_at(views_.data, i, j);
      if (!paid) return std::nullopt;
      const double unpaid = ultimates[i] - paid->base;
      if (unpaid <= 1e-9 * std::abs(ultimates[i])) return std::nullopt;
      return StepMovement{unpaid, paid->amount};
    };
    return own_rates(axes(), steps(), excluded_, settled);
  }

  /// Of the unpaid amount, at each step. Where nothing has ever been unpaid, it all goes.
  [[nodiscard]] std::vector<double> settled_shares(const OwnRates& own,
                                                   const MarketRates& market) const {
    std::vector<double> shares(steps(), 1);
    for (Index j = 0; j < steps(); ++j) {
      const Rate rate = market.rate(own, j);
      if (rate.known) shares[j] = std::clamp(rate.step.factor, 0.0, 1.0);
    }
    return shares;
  }

  void pay_out(ConsensusView& view, const std::vector<double>& shares) {
    std::fill(view.payments.begin(), view.payments.end(), 0);
    for (Index i = 0; i < axes().origins(); ++i) {
      const Index last = views_.data.latest_lag(i);
      double unpaid = view.ultimates[i] - views_.data.at(i, last);
      for (Index j = last; j < steps(); ++j) {
        const double payment = shares[j] * unpaid;
        view.payments[(i * views_.lags) + j + 1] = payment;
        unpaid -= payment;
      }
      views_.open.push_back(unpaid);
    }
  }

  void warn_of_factors(std::string_view name, const std::vector<double>& factors,
                       const std::vector<std::string>& unseen) {
    if (!unseen.empty())
      views_.remarks.add(Code::unseen_step, "Neither the segment nor a market has a positive ",
                         name, " amount to develop at ", listed(unseen),
                         ", so the factor is taken as 1. Give a ", mention("market"),
                         ", or a coarser ", mention("grain"), ".");
    const auto lowest = std::min_element(factors.begin(), factors.end());
    if (*lowest >= 0.6) return;
    const std::string lag = age_label(axes(), lowest - factors.begin());
    views_.remarks.add(Code::odd_factor, "The ", name, " factor from lag ", lag,
                       RemarkPlace{.lag = lag}, " is ", roughly(*lowest),
                       ". Check the cells there, and the basis of any market.");
  }

  /// A link ratio from almost nothing makes up a step's variance here, as it does in Mack's model.
  void warn_of_ratios(const Triangle<Cumulative>& totals, const ConsensusView& view) {
    if (!view.path) return;
    Remarks found;
    warn_of_tiny_denominators(found, LinkRatios<>(totals, {.exclude = exclusions_}), *view.path);
    views_.remarks.merge(found, message_of("In ", name_of(totals.axes().measure()), ": "));
  }

  [[nodiscard]] bool has_claims(Index origin) const {
    const auto positive = [&](const OwnMeasure& own) {
      return own.totals.at(origin, own.totals.latest_lag(origin)) > 0;
    };
    return positive(paid_) || (incurred_ && positive(*incurred_));
  }

  void warn_of_empty_origins() {
    if (premiums_.given) return;
    std::vector<std::string> empty;
    bool begun = false;
    for (Index i = 0; i < axes().origins(); ++i) {
      if (has_claims(i)) {
        begun = true;
      } else if (begun && views_.data.latest_lag(i) < steps()) {
        empty.push_back(axes().origin_label(i));
      }
    }
    if (!empty.empty())
      views_.remarks.add(
          Code::origin_without_claims, "Origin ", at_origins(empty),
          " has no claims yet, and so gets no reserve. If it has exposure, give premiums.");
  }

  ConsensusViews views_;
  Exclusions exclusions_;
  ExcludedMovements excluded_;
  OwnMeasure paid_;
  std::optional<OwnMeasure> incurred_;
  std::optional<OwnRates> settling_;
  ConsensusPremiums premiums_;
};

}  // namespace runoff::detail

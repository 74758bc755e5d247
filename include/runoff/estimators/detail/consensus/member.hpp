#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <runoff/estimators/detail/consensus/rates.hpp>
#include <runoff/estimators/detail/consensus/views.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/pattern.hpp>
#include <vector>

namespace runoff::detail {

/// One segment on its way to its views. It gives its own rates, and is then told the market's.
class ConsensusMember {
 public:
  OwnRates paid_rates;
  std::optional<OwnRates> incurred_rates;
  /// Payments per unit of the incurred view's unpaid amount.
  std::optional<OwnRates> settling_rates;

  ConsensusMember(const Experience& experience, const OriginValues& premiums,
                  const Exclusions& exclusions, Index lags)
      : views_{totals_of(experience, Measure::paid), lags},
        excluded_(exclusions, views_.data, ExcludedMovements::Of::link_ratios) {
    if (lags < 2)
      fail<FitError>(
          "consensus: too few cells. It needs two lags, in the segment or in its market.");
    paid_rates = growth_of(views_.data);
    if (experience.has(Measure::incurred))
      incurred_rates = growth_of(incurred_.emplace(totals_of(experience, Measure::incurred)));
    read_premiums(premiums);
  }

  /// Claims to date over the premium used up, in paid and in incurred, once it has been developed.
  std::array<std::optional<double>, 2> loss_ratios;
  /// Whether an origin's prior rested on too little premium to stand alone.
  bool thin = false;

  /// `usual` has the market's loss ratios, if they are known yet.
  void develop(const MarketRates& paid, const MarketRates& incurred,
               const std::array<std::optional<double>, 2>& usual = {}) {
    usual_ = usual;
    views_.notes = premium_notes_;
    views_.paid = view_of(views_.data, paid_rates, paid, false);
    warn_of_empty_origins();
    if (!incurred_ || !incurred_rates) return;
    const auto& ultimates =
        views_.incurred.emplace(view_of(*incurred_, *incurred_rates, incurred, true)).ultimates;
    const auto& data = views_.data;
    settling_rates = own_rates(axes(), steps(), excluded_, [&](Index i, Index j) -> Pair {
      const double unpaid = ultimates[i] - data(i, j).value_or(0);
      if (!data.observed(i, j) || !data.observed(i, j + 1) ||
          unpaid <= 1e-9 * std::abs(ultimates[i]))
        return std::nullopt;
      return std::pair(unpaid, data.at(i, j + 1) - data.at(i, j));
    });
  }

  /// Pays out what the incurred view has unpaid. At a step where nothing has ever been unpaid, it
  /// all goes.
  ConsensusViews settle(const MarketRates& market, Index others) {
    views_.market = others;
    if (!views_.incurred || !settling_rates) return std::move(views_);
    std::vector<double> shares;
    for (Index j = 0; j < steps(); ++j) {
      const Rate rate = market.rate(*settling_rates, j);
      shares.push_back(rate.known ? std::clamp(rate.step.factor, 0.0, 1.0) : 1);
    }
    for (Index i = 0; i < axes().origins(); ++i) {
      const Index last = views_.data.latest_lag(i);
      double unpaid = views_.incurred->ultimates[i] - views_.data.at(i, last);
      for (Index j = 0; j < steps(); ++j)
        unpaid -= views_.incurred->payments[(i * views_.lags) + j + 1] =
            j < last ? 0 : shares[j] * unpaid;
      views_.open.push_back(unpaid);
    }
    return std::move(views_);
  }

 private:
  using Pair = std::optional<std::pair<double, double>>;

  [[nodiscard]] const Axes& axes() const { return views_.data.axes(); }
  [[nodiscard]] Index steps() const { return views_.lags - 1; }

  static Pair growth_at(const Triangle<Cumulative>& totals, Index i, Index j) {
    if (!totals.observed(i, j) || !totals.observed(i, j + 1)) return std::nullopt;
    return std::pair(totals.at(i, j), totals.at(i, j + 1) - totals.at(i, j));
  }

  [[nodiscard]] OwnRates growth_of(const Triangle<Cumulative>& totals) const {
    for (Index i = 0; i < totals.origins(); ++i) {
      if (totals.latest_lag(i) < 0)
        fail<FitError>("consensus: origin ", axes().origin_label(i), " has no ",
                       name_of(totals.axes().measure()),
                       " amount. Fill in its latest cell or remove the row.");
    }
    return own_rates(axes(), steps(), excluded_,
                     [&](Index i, Index j) { return growth_at(totals, i, j); });
  }

  /// An origin without a positive premium has no prior.
  void read_premiums(const OriginValues& all) {
    premiums_.assign(axes().origins(), 0);
    if (all.empty()) return;
    const OriginValues given =
        all.segments.empty() ? all : for_segment(all, views_.data.context(), "premium");
    const auto& labels = given.origins.empty() ? axes().labels().origins : given.origins;
    if (labels.size() != given.values.size())
      fail<InputError>("there are ", counted(std::ssize(given.values), "premium"), " for ",
                       counted(std::ssize(labels), "origin"), ".");
    std::vector<std::string> absent;
    for (Index i = 0; i < axes().origins(); ++i) {
      const Index at = position_of_origin(labels, axes().origin_label(i));
      if (at == std::ssize(labels)) absent.push_back(axes().origin_label(i));
      if (at < std::ssize(labels) && std::isfinite(given.values[at]))
        premiums_[i] = std::max(0.0, given.values[at]);
    }
    views_.has_premiums = std::ssize(absent) < axes().origins();
    premium_notes_ = notes_on(all, views_.data, "premium");
    if (!absent.empty())
      premium_notes_.push_back(warning("There is no premium for origin ", listed(absent),
                                       ", so it is projected by its factors alone. Add it."));
  }

  /// With no market, a factor of incurred is drawn towards 1, which takes the case reserves as they
  /// stand: growth g with the error e becomes g³ / (g² + 2 e).
  ConsensusView view_of(const Triangle<Cumulative>& totals, const OwnRates& own,
                        const MarketRates& market, bool of_incurred) {
    ConsensusView view;
    std::vector<double> factors;
    std::vector<std::string> unseen;
    for (Index j = 0; j < steps(); ++j) {
      const Rate rate = market.rate(own, j);
      CredibilityStep& step = view.steps.emplace_back(rate.step);
      if (of_incurred && rate.alone && rate.error > 0) {
        step.collective = 0;
        step.weight = step.factor * step.factor / ((step.factor * step.factor) + (2 * rate.error));
        step.factor *= step.weight;
      }
      step.collective += 1;
      step.own = step.own ? std::optional(*step.own + 1) : std::nullopt;
      step.factor = std::max(least_factor, step.factor + 1);
      factors.push_back(step.factor);
      view.risks.push_back({step.within, rate.error});
      if (!rate.known) unseen.push_back(text(age_label(axes(), j), "-", age_label(axes(), j + 1)));
    }
    warn_of_factors(totals, factors, unseen);
    const std::vector<double> shares = Pattern::from_factors(factors).developed;
    const std::vector<double> priors = cape_cod(totals, shares, of_incurred ? 1 : 0);
    if (of_incurred == incurred_.has_value()) warn_of_premiums(totals, shares);
    view.payments.assign(axes().origins() * views_.lags, 0);
    for (Index i = 0; i < axes().origins(); ++i) {
      const Index last = totals.latest_lag(i);
      const double first_round = totals.at(i, last) + ((1 - shares[last]) * priors[i]);
      view.ultimates.push_back(totals.at(i, last) + ((1 - shares[last]) * first_round));
      for (Index j = last + 1; j < views_.lags; ++j)
        view.payments[(i * views_.lags) + j] = first_round * (shares[j] - shares[j - 1]);
      for (Index j = std::max<Index>(0, axes().age(i) - 1 - std::max(1, 12 / axes().lag_months()));
           j < last; ++j) {
        const Pair pair = excluded_(i, j + 1) ? std::nullopt : growth_at(totals, i, j);
        if (pair && pair->first > 0)
          view.surprise += pair->second - (pair->first * (factors[j] - 1));
      }
    }
    // One more step, with no risk, leaves room for a tail.
    factors.push_back(1);
    view.risks.push_back({0.0, 0.0});
    const auto on_pattern = [&](Index i, Index j) {
      return j == views_.data.latest_lag(i) ? std::optional(std::abs(view.ultimates[i]) * shares[j])
                                            : std::nullopt;
    };
    view.path.emplace(Triangle<Cumulative>(axes(), on_pattern), std::move(factors));
    return view;
  }

  /// Each origin's prior ultimate (Gluck 1997). Without a premium it is chain ladder's. Where less
  /// than half of the origin's own premium has been used up around it, the market's loss ratio
  /// makes up the rest.
  [[nodiscard]] std::vector<double> cape_cod(const Triangle<Cumulative>& totals,
                                             const std::vector<double>& shares, std::size_t view) {
    const Index origins = axes().origins();
    const double neighbour =
        fading(axes().timeline() ? axes().timeline()->origin_months : axes().lag_months());
    std::vector<double> claims(origins, 0);
    std::vector<double> used(origins, 0);
    for (const bool forwards : {true, false}) {
      double claims_so_far = 0;
      double used_so_far = 0;
      for (Index k = 0; k < origins; ++k) {
        const Index i = forwards ? k : origins - 1 - k;
        const double own_claims = premiums_[i] > 0 ? totals.at(i, totals.latest_lag(i)) : 0;
        const double own_used = premiums_[i] * shares[totals.latest_lag(i)];
        // Each pass counts half of the origin itself.
        claims[i] += claims_so_far + (own_claims / 2);
        used[i] += used_so_far + (own_used / 2);
        claims_so_far = neighbour * (claims_so_far + own_claims);
        used_so_far = neighbour * (used_so_far + own_used);
      }
    }
    std::vector<double> priors;
    priors.reserve(origins);
    double all_claims = 0;
    double all_used = 0;
    for (Index i = 0; i < origins; ++i) {
      const Index last = totals.latest_lag(i);
      const double lacking = std::max(0.0, (premiums_[i] / 2) - used[i]);
      const double lent = usual_.at(view) ? lacking : 0;
      thin = thin || lacking > 0;
      priors.push_back(premiums_[i] > 0
                           ? premiums_[i] * (claims[i] + (lent * usual_.at(view).value_or(0))) /
                                 (used[i] + lent)
                           : totals.at(i, last) / shares[last]);
      all_claims += premiums_[i] > 0 ? totals.at(i, last) : 0;
      all_used += premiums_[i] * shares[last];
    }
    if (all_used > 0 && all_claims > 0) loss_ratios.at(view) = all_claims / all_used;
    return priors;
  }

  /// Names the origins whose loss ratio is twenty times, or a twentieth of, the median.
  void warn_of_premiums(const Triangle<Cumulative>& totals, const std::vector<double>& shares) {
    std::vector<std::pair<double, Index>> ratios;
    for (Index i = 0; i < axes().origins(); ++i) {
      const Index last = totals.latest_lag(i);
      if (premiums_[i] > 0 && totals.at(i, last) > 0 && shares[last] > 0.1)
        ratios.emplace_back(totals.at(i, last) / (premiums_[i] * shares[last]), i);
    }
    std::sort(ratios.begin(), ratios.end());
    std::vector<std::string> odd;
    for (const auto& [ratio, origin] : ratios) {
      const double median = ratios[ratios.size() / 2].first;
      if (ratios.size() > 2 && std::max(ratio / median, median / ratio) > 20)
        odd.push_back(axes().origin_label(origin));
    }
    if (!odd.empty())
      views_.notes.push_back(
          warning("The loss ratio of origin ", listed(odd),
                  " is far from the others', and sways their priors. Check its premium."));
    if (ratios.empty() && *std::max_element(premiums_.begin(), premiums_.end()) > 0)
      views_.notes.push_back(
          warning("There are premiums but hardly any claims to set against them. The reserve rests "
                  "on the market's loss ratio if the business is new, and is otherwise near zero. "
                  "Compare --method bf."));
  }

  void warn_of_factors(const Triangle<Cumulative>& totals, const std::vector<double>& factors,
                       const std::vector<std::string>& unseen) {
    const std::string_view name = name_of(totals.axes().measure());
    if (!unseen.empty())
      views_.notes.push_back(warning(
          "Neither the segment nor a market has a positive ", name, " amount to develop at ",
          listed(unseen), ", so the factor is taken as 1. Give a --market, or a coarser --grain."));
    const auto lowest = std::min_element(factors.begin(), factors.end());
    if (*lowest < 0.6)
      views_.notes.push_back(warning(
          "The ", name, " factor from lag ", age_label(axes(), lowest - factors.begin()), " is ",
          roughly(*lowest), ". Check the cells there, and the basis of any market."));
  }

  void warn_of_empty_origins() {
    std::vector<std::string> empty;
    bool begun = false;
    for (Index i = 0; i < axes().origins(); ++i) {
      const double most = std::max(views_.data.at(i, views_.data.latest_lag(i)),
                                   incurred_ ? incurred_->at(i, incurred_->latest_lag(i)) : 0);
      begun = begun || most > 0;
      if (begun && most <= 0 && !views_.has_premiums && views_.data.latest_lag(i) < steps())
        empty.push_back(axes().origin_label(i));
    }
    if (!empty.empty())
      views_.notes.push_back(warning(
          "Origin ", listed(empty),
          " has no claims yet, and so gets no reserve. If it has exposure, give premiums."));
  }

  static constexpr double least_factor = 0.05;  ///< A pattern needs positive factors.

  ConsensusViews views_;
  ExcludedMovements excluded_;
  std::optional<Triangle<Cumulative>> incurred_;
  std::vector<double> premiums_;
  Notes premium_notes_;
  std::array<std::optional<double>, 2> usual_;
};

}  // namespace runoff::detail

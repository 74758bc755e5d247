#pragma once

#include <memory>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/consensus_options.hpp>
#include <runoff/estimators/detail/consensus/model.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/portfolio_fit.hpp>

/// Paid, incurred, premiums and a market in one forecast, with a range that was fitted to real
/// outcomes.
///
/// Paid and incurred each give a view. Its factors weigh recent years most, and are drawn towards
/// the market's by the credibility paper's estimator, with each segment's own variance. Its prior
/// is Cape Cod's, and its ultimate Benktander's. The incurred view's unpaid amount is paid out at
/// rates that are found in the same way. With A and B the two views' payments in a cell, their
/// blend is
///
///     m = w A + (1 - w) B + its share of c S
///
/// S is last year's movement less what the factors expect, averaged over the views. A sum of cells
/// is a NormalMixture. Its skew is its share of the total's, and its mean is a little above m, as
/// large errors are mostly adverse. Its errors are
///
///     steady = systemic m        shared by all the segments of a book
///     scale² = noise² (P + I) + disagreement² (A - B)²
///              + lumpiness² R sum of |m| t
///
/// P and I are the variances that Mack's formula gives the two views' ultimates, of which a cell
/// takes its share. The last term is for single claims, which a short history may not have shown: R
/// is the whole reserve, and t the year in which a cell falls, counted from 1.
namespace runoff {

template <detail::Deferred Real = double>
class ConsensusFit : public detail::FitBase<Real> {
  using Model = detail::ConsensusModel;

 public:
  ConsensusFit(std::shared_ptr<const Model> model, const ConsensusOptions& options)
      : detail::FitBase<Real>("consensus", model->forecast(), model->views().notes),
        model_(std::move(model)) {
    list_conventions(options);
    add_remarks(options);
  }

  /// The systemic part and the gap between the views count as parameter error.
  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    const auto parts = model_->parts(sum);
    const auto& total = model_->total();
    if (!parts || !total) return std::nullopt;
    const Variance<> own = parts->own(model_->constants());
    const MixtureTerms terms = parts->terms(model_->constants(), *total);
    return Variance<>{
        own.process + (terms.skew * terms.skew * std::expm1(terms.spread * terms.spread)),
        own.parameter + (terms.steady * terms.steady)};
  }

  /// The law that `variance` and the draws have.
  [[nodiscard]] std::optional<NormalMixture> distribution(const Weights<Real>& sum) const {
    const auto terms = model_->terms(sum);
    return terms ? std::optional(NormalMixture(*terms)) : std::nullopt;
  }

  /// The part of a sum's deviation that all segments share.
  [[nodiscard]] double systemic(const Weights<Real>& sum) const {
    return detail::SumParts{.blend = model_->blend().mean(sum), .lone = !views().incurred}.systemic(
        model_->constants());
  }

  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

  /// "views" builds up each origin's reserve. The others show how each factor came about.
  [[nodiscard]] NamedTables details() const {
    const Forecast<Real>& future = this->forecast();
    auto labels = future.axes().labels().origins;
    labels.emplace_back("total");
    Table table("origin", std::move(labels));
    const auto add = [&](const char* key, const auto& figure) {
      table.add(key,
                [&](std::size_t row) { return sum_by_origin(figure, static_cast<Index>(row)); });
    };
    const auto blend = [&](Index i) {
      return std::lerp(reserve_of(views().incurred, i), reserve_of(views().paid, i), paid_weight());
    };
    const auto reserve = [&](Index i) { return future.mean(future.origin_weights(i)); };
    add("paid_view", [&](Index i) { return reserve_of(views().paid, i); });
    if (views().incurred)
      add("incurred_view", [&](Index i) { return reserve_of(views().incurred, i); });
    table.add(
        "paid_weight", [&](std::size_t /*row*/) { return paid_weight(); }, NumberStyle::percent);
    add("adjustment", [&](Index i) { return reserve(i) - blend(i); });
    add("reserve", reserve);
    if (views().incurred) add("open_at_last_lag", [&](Index i) { return views().open[i]; });
    NamedTables tables{{"views", table.with_total()}, {"factors", factor_table(views().paid)}};
    if (const auto& incurred = views().incurred)
      tables.push_back({"incurred_factors", factor_table(*incurred)});
    return tables;
  }

 private:
  [[nodiscard]] const detail::ConsensusViews& views() const { return model_->views(); }
  [[nodiscard]] double paid_weight() const {
    return views().incurred ? model_->constants().paid_weight : 1;
  }

  [[nodiscard]] double reserve_of(const detail::ConsensusView& view, Index origin) const {
    const auto row = view.payments.begin() + (origin * views().lags);
    return std::accumulate(row, row + views().lags, 0.0);
  }
  [[nodiscard]] double reserve_of(const std::optional<detail::ConsensusView>& view,
                                  Index origin) const {
    return view ? reserve_of(*view, origin) : 0;
  }

  /// One origin's figure, or after the last origin the sum of them all.
  template <std::invocable<Index> Figure>
  [[nodiscard]] double sum_by_origin(const Figure& figure, Index row = limits::periods) const {
    if (row < views().data.origins()) return figure(row);
    double sum = 0;
    for (Index i = 0; i < views().data.origins(); ++i) sum += figure(i);
    return sum;
  }

  [[nodiscard]] Table factor_table(const detail::ConsensusView& view) const {
    Table table = detail::step_table(views().data.axes(), std::ssize(view.steps));
    const auto add = [&](const char* key, auto figure) {
      table.add(key, [&](std::size_t j) { return view.steps[j].*figure; }, NumberStyle::factor);
    };
    add("own", &CredibilityStep::own);
    add("collective", &CredibilityStep::collective);
    add("credibility", &CredibilityStep::weight);
    add("factor", &CredibilityStep::factor);
    return table;
  }

  void list_conventions(const ConsensusOptions& options) {
    const auto view = [&](const char* name, const auto& own, double weight) {
      const double reserve = sum_by_origin([&](Index i) { return reserve_of(own, i); });
      this->add_convention(name, detail::text(detail::roughly(reserve), ", with weight ",
                                              detail::roughly(100 * weight), "%"));
    };
    view("paid view", views().paid, paid_weight());
    if (views().incurred) view("incurred view", views().incurred, 1 - paid_weight());
    const Forecast<Real>& future = this->forecast();
    const double blend = sum_by_origin([&](Index i) {
      return std::lerp(reserve_of(views().incurred, i), reserve_of(views().paid, i), paid_weight());
    });
    this->add_convention("adjustment",
                         detail::text(detail::roughly(future.mean(future.total_weights()) - blend),
                                      ", for last year's surprise, the skew and any tail"));
    this->add_convention("prior", views().has_premiums ? "Cape Cod" : "none, for want of premiums");
    this->add_convention("market",
                         views().market > 0 ? detail::counted(views().market, "segment") : "none");
    const char* tail =
        options.still_open == StillOpen::paid ? "what is still open at the last lag" : "none";
    this->add_convention("tail", options.tail ? detail::text(*options.tail, ", given") : tail);
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
    std::vector<std::string> changed;
    for (const auto& [name, value, least, most] : consensus_constants) {
      if (options.constants.*value != ConsensusConstants{}.*value)
        changed.push_back(detail::text(name, "=", options.constants.*value));
    }
    this->add_convention("constants", changed.empty()
                                          ? "from yearly US data"
                                          : detail::listed(changed, ",", changed.size()));
  }

  void add_remarks(const ConsensusOptions& options) {
    const Forecast<Real>& future = this->forecast();
    const ConsensusConstants& k = options.constants;
    const double months = future.axes().lag_months();
    const double years = months * static_cast<double>(views().lags) / 12;
    const auto apart = [](double a, double b) { return std::max(a / b, b / a); };
    if (apart(months, k.lag_months) > 2 || apart(years, k.years) > 2)
      this->add_warning("The constants are from lags of ", k.lag_months, " months over ", k.years,
                        " years, and these are of ", months, " months over ",
                        detail::roughly(years),
                        " years, so the results may not hold. Check them with runoff backtest, or "
                        "fit your own with runoff calibrate.");
    if (!model_->total())
      this->add_note(
          "There are too few link ratios to estimate a variance, so there is no error estimate. A "
          "--market would supply one.");
    if (options.tail && (*options.tail < 0.75 || *options.tail >= 5))
      this->add_warning("The tail multiplies every ultimate by ", *options.tail,
                        ". A tail of 5% is 1.05.");
    if (!views().incurred) return;

    const double reserve = future.mean(future.total_weights());
    const double gap = sum_by_origin(
        [&](Index i) { return reserve_of(views().paid, i) - reserve_of(views().incurred, i); });
    const double latest = sum_by_origin([&](Index i) { return future.latest(i).value_or(0); });
    if (std::abs(gap) > std::max(std::abs(reserve), 0.1 * std::abs(latest)))
      this->add_warning("The paid and incurred views differ by ", detail::roughly(std::abs(gap)),
                        ", which is more than the reserve. Look for a change in how fast claims "
                        "are paid, or in how they are reserved.");
    Notes open;
    if (future.lags() == views().lags)
      detail::note_still_open(open, sum_by_origin([&](Index i) { return views().open[i]; }), future,
                              "To add them, give --tail incurred.");
    this->add_notes(open);
  }

  std::shared_ptr<const Model> model_;
};

class Consensus {
 public:
  explicit Consensus(ConsensusOptions options = {}) : options_(std::move(options)) {
    for (const auto& [name, value, least, most] : consensus_constants) {
      if (const double given = options_.constants.*value; !(given >= least && given <= most))
        detail::fail<OptionError>("the constant ", name, " must be from ", least, " to ", most,
                                  ", not ", given, ".");
    }
    if (options_.tail) detail::check(Tail{.factor = options_.tail});
    if (options_.tail && options_.still_open == StillOpen::paid)
      detail::fail<OptionError>("a tail is a factor or what is still open, not both.");
  }

  /// One segment, with the options' market or with none.
  [[nodiscard]] ConsensusFit<double> fit(const Experience& experience) const {
    (void)experience.paid();  // Refuses data without it, as an error of the options.
    return fit_of(detail::consensus_views({{"all", experience}}, options_, {1}).front());
  }

  template <AdditiveBasis Basis>
  [[nodiscard]] ConsensusFit<double> fit(const Triangle<Basis>& paid,
                                         const OriginValues& premiums) const {
    return fit(Experience(paid, premiums));
  }

  /// Every segment is projected to the last lag of the longest in its market.
  [[nodiscard]] PortfolioFit<ConsensusFit<double>> fit(const Book& book,
                                                       const Execution& execution = {}) const {
    std::vector<BookSegment> segments;
    for (const auto& [name, experience] : book) {
      Context context = experience.context();
      context.shares_options = book.size() > 1;
      segments.push_back(
          {name, experience.with_context(std::move(context))
                     .with_premiums(detail::own_premiums(experience.premiums(), name))});
    }
    const auto views = detail::consensus_views(segments, options_, execution);
    return {detail::attempt_each(
                book.size(), [&](Index k) { return book[k].name; }, {execution.threads},
                [&](Index k) { return fit_of(views[k]); }),
            book.notes(), shared_risk};
  }

  template <AdditiveBasis Basis>
  [[nodiscard]] PortfolioFit<ConsensusFit<double>> fit(const Portfolio<Basis>& portfolio,
                                                       const Execution& execution = {}) const {
    return fit(Book(portfolio), execution);
  }

 private:
  [[nodiscard]] ConsensusFit<double> fit_of(const Attempt<detail::ConsensusViews>& views) const {
    return {std::make_shared<const detail::ConsensusModel>(views.value(), options_), options_};
  }

  static std::optional<Variance<>> shared_risk(const PortfolioFit<ConsensusFit<double>>& all,
                                               const std::vector<Weights<>>& sums) {
    double before = 0;
    double products = 0;
    for (std::size_t k = 0; k < sums.size(); ++k) {
      const auto& fit = all.segments[k].result;
      const double own = fit ? fit->systemic(sums[k]) : 0;
      products += own * before;
      before += own;
    }
    return Variance<>{0, 2 * products};
  }

  ConsensusOptions options_;
};

/// An earlier spelling of Consensus.
template <std::same_as<double> = double>
using BasicConsensus = Consensus;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/consensus/views.ipp>
#endif

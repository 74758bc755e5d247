#pragma once

#include <runoff/analysis/detail/review/cessions/flows.ipp>
#include <runoff/analysis/detail/review/parts/choices.ipp>
#include <runoff/reinsurance/claim_paths.hpp>
#include <runoff/reinsurance/excess.hpp>
#include <runoff/reinsurance/programme.hpp>

/// A line in one replicate of the book, as the paths that treaties apply to.
///
/// A path has an origin's past lags, then one for the time of any early close, then its future
/// periods from the valuation.
namespace runoff::detail {

inline const ExcessFit* excess_fit_of(const GrossLine& line) {
  if (!line.parts || !line.parts->large) return nullptr;
  return line.parts->large->target<ExcessFit>();
}

/// Its amount at each past lag. An unknown one is that of the lag before.
inline std::vector<double> past_of_origin(const Triangle<Cumulative>& triangle, Index origin) {
  std::vector<double> amounts;
  for (Index j = 0; j < triangle.axes().age(origin); ++j) {
    const bool is_known = j < triangle.lags() && triangle.observed(origin, j);
    const double before = amounts.empty() ? 0 : amounts.back();
    amounts.push_back(is_known ? triangle.at(origin, j) : before);
  }
  return amounts;
}

/// What is the same in every replicate.
struct LineOutline {
  struct Origin {
    std::vector<double> paid = {};      ///< At each lag, past and expected.
    std::vector<double> incurred = {};  ///< At each past lag.
    std::vector<double> timing = {};    ///< The share of a change in the reserve, by each lag.
  };

  /// `flows` are those that the treaties see, and have draws. Both must outlive it.
  LineOutline(const GrossLine& gross, const LineFlows& own, const ReviewPlan& plan)
      : line(&gross), flows(&own), replicates(replicates_in_book(gross)), seed(plan.seed) {
    const Axes& axes = gross.experience.axes();
    lags_projected = static_cast<double>(gross.choices.months_projected) / axes.lag_months();
    lags = axes.lags();
    for (Index i = 0; i < axes.origins(); ++i) {
      std::vector<double> payments = own[i].payments;
      while (payments.size() > 1 && payments.back() == 0) payments.pop_back();
      lags = std::max(lags, at_valuation(i) + 1 + std::ssize(payments));
    }
    if (const ExcessFit* fit = excess_fit_of(gross))
      lags = std::max(lags, fit->forecast().lags() + 1);
    for (Index k = 1; k <= lags; ++k)
      inflation.push_back(
          inflation_factor(gross.inflation, k, axes, curve_of_line(gross.choices, plan)));
    for (Index i = 0; i < axes.origins(); ++i) origins.push_back(outline_of(i));
  }

  [[nodiscard]] Index at_data_end(Index origin) const {
    return line->experience.axes().age(origin) - 1;
  }
  [[nodiscard]] Index at_valuation(Index origin) const {
    return at_data_end(origin) + (lags_projected > 0 ? 1 : 0);
  }

  [[nodiscard]] ReinsuredLine reinsured() const {
    ReinsuredLine own{line->choices.name, line->experience.axes(), lags};
    own.premiums = line->premiums;
    if (!line->parts) return own;
    own.thresholds = thresholds_of(*line);
    for (const EventReserve& event : line->parts->events) own.events.push_back(event.name);
    return own;
  }

  const GrossLine* line;
  const LineFlows* flows;
  std::vector<Index> replicates;
  std::uint64_t seed;
  Index lags = 0;
  double lags_projected = 0;
  std::vector<double> inflation;  ///< For each future period.
  std::vector<Origin> origins;

 private:
  /// Without the claim-by-claim fit no claim is known one by one, except in events.
  static std::vector<double> thresholds_of(const GrossLine& gross) {
    std::vector<double> thresholds;
    const LargeChoice& large = gross.choices.large;
    if (excess_fit_of(gross) == nullptr || !large.threshold) return thresholds;
    const auto index = option_value<double>(check_given(large_options(), large.options), "index");
    const Layer excess = Layer::excess(*large.threshold, index.value_or(0));
    for (Index i = 0; i < gross.payments.origins(); ++i)
      thresholds.push_back(gross.parts->claims.layer_at(excess, i).lower);
    return thresholds;
  }

  /// The past is scaled to the amounts that the treaties see, if some were ceded before them.
  [[nodiscard]] Origin outline_of(Index i) const {
    const OriginFlows& own = (*flows)[i];
    const Experience& experience = line->experience;
    Origin origin{past_of_origin(experience.paid(), i)};
    const double whole = line->payments.latest(i).value();
    const double kept = whole != 0 ? own.paid / whole : 1;
    for (double& amount : origin.paid) amount *= kept;
    origin.incurred = origin.paid;
    origin.paid.resize(at_valuation(i) + 1);
    origin.paid.back() = own.paid;
    origin.incurred.back() = origin.paid[at_data_end(i)] + own.case_reserves.value_or(0);

    origin.timing.resize(origin.paid.size());
    const std::vector<double> shares = own.timing();
    for (std::size_t k = 0; std::ssize(origin.paid) < lags; ++k) {
      origin.paid.push_back(origin.paid.back() + (k < shares.size() ? own.payments[k] : 0));
      origin.timing.push_back(origin.timing.back() + (k < shares.size() ? shares[k] : 0));
    }
    return origin;
  }
};

/// One for each thread.
class LineOutcomes {
 public:
  /// The outline must outlive it.
  explicit LineOutcomes(const LineOutline& outline) : outline_(&outline) {
    if (const ExcessFit* fit = excess_fit_of(*outline.line)) drawer_.emplace(fit->paths());
  }

  /// The origins' reserves are exactly their draws in that replicate of the book.
  void draw(Index replicate, ClaimPaths& paths) {
    paths.clear();
    const Index own = outline_->replicates[replicate];
    if (drawer_) add_large_claims((*drawer_)(outline_->seed, 0, own), paths);
    const auto& parts = outline_->line->parts;
    for (Index e = 0; parts && e < std::ssize(parts->events); ++e) add_event(e, own, paths);
    for (Index i = 0; i < paths.origins(); ++i) set_whole(i, replicate, paths);
    for (Index claim = 0; claim < paths.claims(); ++claim) {
      subtract(paths.rest_paid(paths.origin(claim)), paths.paid(claim));
      subtract(paths.rest_incurred(paths.origin(claim)), paths.incurred(claim));
    }
  }

 private:
  static void subtract(std::span<double> from, std::span<const double> part) {
    for (std::size_t j = 0; j < from.size(); ++j) from[j] -= part[j];
  }

  void set_whole(Index i, Index replicate, ClaimPaths& paths) const {
    const LineOutline::Origin& origin = outline_->origins[i];
    const OriginFlows& flows = (*outline_->flows)[i];
    const double ultimate = flows.paid + flows.draws[replicate];
    const double gap = ultimate - origin.paid.back();
    const std::span<double> paid = paths.rest_paid(i);
    const std::span<double> incurred = paths.rest_incurred(i);
    for (std::size_t j = 0; j < paid.size(); ++j) {
      paid[j] = origin.paid[j] + (origin.timing[j] * gap);
      incurred[j] = j < origin.incurred.size() ? origin.incurred[j] : ultimate;
    }
  }

  /// Between lags it is a straight line, and after the last it is level.
  static double paid_at_lag(std::span<const double> paid, double lag) {
    const auto before = static_cast<std::size_t>(lag);
    if (before + 1 >= paid.size()) return paid.back();
    return paid[before] + ((lag - std::floor(lag)) * (paid[before + 1] - paid[before]));
  }

  /// From amounts by the lags of the data, of which `incurred` may stop at the last past one.
  void set_claim(ClaimPaths& paths, Index claim, std::span<const double> paid,
                 std::span<const double> incurred) const {
    const Index end = outline_->at_data_end(paths.origin(claim));
    const Index valuation = outline_->at_valuation(paths.origin(claim));
    const std::span<double> own = paths.paid(claim);
    for (Index j = 0; j <= end; ++j) own[j] = paid[std::min(j, std::ssize(paid) - 1)];
    const double start = static_cast<double>(end) + outline_->lags_projected;
    double before = own[valuation] = paid_at_lag(paid, start);
    for (Index k = 1; valuation + k < paths.lags(); ++k) {
      const double after = paid_at_lag(paid, start + static_cast<double>(k));
      own[valuation + k] = own[valuation + k - 1] + (outline_->inflation[k - 1] * (after - before));
      before = after;
    }
    const std::span<double> own_incurred = paths.incurred(claim);
    for (Index j = 0; j < paths.lags(); ++j)
      own_incurred[j] = j <= end ? incurred[std::min(j, std::ssize(incurred) - 1)] : own.back();
  }

  void add_large_claims(const ClaimPaths& large, ClaimPaths& paths) const {
    for (Index claim = 0; claim < large.claims(); ++claim) {
      if (large.event(claim) != ClaimPaths::no_event) continue;
      set_claim(paths, paths.add(large.origin(claim)), large.paid(claim), large.incurred(claim));
    }
  }

  /// The past of `paid`, and then `reserve` in the pattern of the event's payments.
  std::span<const double> run_off(const std::vector<double>& paid, double reserve,
                                  const OriginFlows& event, Index origin) {
    scratch_ = paid;
    scratch_.resize(outline_->at_data_end(origin) + 1, paid.back());
    for (const double share : event.timing())
      scratch_.push_back(scratch_.back() + (share * reserve));
    return scratch_;
  }

  /// Its large claims settle at their incurred. Its IBNR and its error are in the bulk.
  void add_event(Index number, Index replicate, ClaimPaths& paths) {
    const LineParts& parts = *outline_->line->parts;
    const EventReserve& event = parts.events[number];
    const auto& draws = outline_->line->value.draws.events;
    const double gap =
        draws.empty() ? 0 : draws[number].values()[replicate] - total(event.payments).reserve;
    for (const EventRecord& whole : parts.claims.events()) {
      if (whole.name != event.name) continue;
      const Index i = whole.origin;
      const OriginFlows flows{.payments = payments_by_period(event.payments, i)};
      const double reserve = flows.reserve() + (gap * part_of_change(event.payments, i));
      const Index bulk = paths.add_bulk(i, number);
      set_claim(paths, bulk, run_off(whole.paid, reserve, flows, i), whole.incurred);
      for (const ClaimRecord& record : parts.claims.claims()) {
        if (record.origin != i || record.event != event.name) continue;
        const Index claim = paths.add(i, number);
        const double open = record.incurred.back() - record.paid.back();
        set_claim(paths, claim, run_off(record.paid, open, flows, i), record.incurred);
        subtract(paths.paid(bulk), paths.paid(claim));
        subtract(paths.incurred(bulk), paths.incurred(claim));
      }
    }
  }

  const LineOutline* outline_;
  std::optional<PathDrawer> drawer_;
  std::vector<double> scratch_;
};

}  // namespace runoff::detail

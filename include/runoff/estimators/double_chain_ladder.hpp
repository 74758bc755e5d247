#pragma once

#include <array>
#include <runoff/core/attempt.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/detail/claim_delays.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/numerics/samplers.hpp>
#include <vector>

/// The double chain ladder (Martínez-Miranda, Nielsen and Verrall 2012, 2013). A claim that is
/// reported at lag r is paid in one amount, l lags later with the chance p(l).
///
/// Chain ladder on paid and on the reported counts gives the ultimates aP and aN, and each lag's
/// shares bP and bN. The delays p solve
///
///     bP(j) = sum over l of bN(j - l) p(l)
///
/// and an origin's mean claim is aP / aN. Claims reported in the past give the reserve for those
/// reported but not settled (RBNS), and the expected future counts aN bN give the rest (IBNYR).
namespace runoff {

/// What is done about delays that come out negative, or do not add up to 1.
enum class Delay {
  raw,        ///< Nothing. With fitted counts and no tail, the reserve is then chain ladder's.
  truncated,  ///< They stop at the first that is negative, which takes what is left of 1.
  rescaled    ///< Negative ones become zero, and all are divided by their sum.
};

/// Where each origin's mean claim comes from.
enum class DoubleChainLadderForm {
  plain,                 ///< aP / aN.
  bornhuetter_ferguson,  ///< aI / aN, with aI chain ladder's ultimate on incurred.
  incurred               ///< That which makes the reserve chain ladder's on incurred.
};

/// Which counts stand for the claims that have been reported.
enum class PastCounts { observed, fitted };

/// How far payments are followed.
enum class SettledBy { last_delay, last_lag };

struct DoubleChainLadderOptions {
  DoubleChainLadderForm form = DoubleChainLadderForm::plain;
  Delay delay = Delay::truncated;
  PastCounts counts = PastCounts::observed;
  SettledBy until = SettledBy::last_delay;
  /// They apply to each chain ladder.
  Exclusions exclude = {};
};

/// An origin's mean claim is `mean` times its `inflation`.
struct ClaimParameters {
  std::vector<double> delays = {};
  double mean = 0;
  std::vector<double> inflation = {};
  /// Of claims reported, past and expected, by origin and then lag.
  std::vector<double> counts = {};
};

namespace detail {

/// `incurred` has chain ladder's ultimates, for the forms that use them.
inline ClaimParameters claim_parameters(const Triangle<Cumulative>& paid,
                                        const Triangle<Cumulative>& reported,
                                        const std::vector<double>& incurred,
                                        const DoubleChainLadderOptions& options, Notes& notes) {
  const LadderParts amounts = ladder_parts(paid, {.exclude = options.exclude});
  const LadderParts claims = ladder_parts(reported, {.exclude = options.exclude});
  merge(notes, amounts.warnings);
  merge(notes, claims.warnings);
  ClaimParameters found{delays_between(claims.shares, amounts.shares)};
  if (options.delay == Delay::truncated) truncate_delays(found.delays);
  if (options.delay == Delay::rescaled) rescale_delays(found.delays);

  const Index lags = paid.lags();
  for (Index i = 0; i < paid.origins(); ++i) {
    const double count = claims.ultimates[i];
    const double ultimate = amounts.ultimates[i];
    if (count <= 0 && ultimate != 0)
      fail<FitError>("double chain ladder: origin ", paid.axes().origin_label(i),
                     " has payments but no reported claims.");
    if (found.mean == 0 && ultimate > 0) found.mean = ultimate / count;
    double size = count > 0 ? ultimate / count : 0;
    if (options.form == DoubleChainLadderForm::bornhuetter_ferguson && count > 0)
      size = incurred[i] / count;
    if (const double latest = paid.at(i, paid.latest_lag(i));
        options.form == DoubleChainLadderForm::incurred && ultimate != latest)
      size *= (incurred[i] - latest) / (ultimate - latest);
    found.inflation.push_back(size);
    for (Index r = 0; r < lags; ++r) {
      const bool seen = options.counts == PastCounts::observed && reported.observed(i, r) &&
                        (r == 0 || reported.observed(i, r - 1));
      found.counts.push_back(seen ? reported.at(i, r) - reported(i, r - 1).value_or(0)
                                  : count * claims.shares[r]);
    }
  }
  if (found.mean == 0)
    fail<FitError>(
        "double chain ladder: no origin has a positive ultimate, so there is no mean claim.");
  for (double& inflation : found.inflation) inflation /= found.mean;
  double within = 0;  // The share of the claims that is paid by the last lag.
  for (Index j = 0; j < lags; ++j)
    within += payments_at(j, claims.shares.data(), 0, lags, found.delays);
  if (options.delay != Delay::raw) found.mean /= within;
  return found;
}

}  // namespace detail

/// It has no analytic error. Its range is by simulation.
template <detail::Deferred Real = double>
class DoubleChainLadderFit : public detail::FitBase<Real> {
 public:
  DoubleChainLadderFit(const Triangle<Cumulative, Real>& paid,
                       const Triangle<Cumulative, Real>& reported, ClaimParameters parameters,
                       const DoubleChainLadderOptions& options, Notes notes)
      : detail::FitBase<Real>("double-chain-ladder", expected(paid, parameters, options),
                              std::move(notes)),
        paid_(paid),
        reported_(reported),
        parameters_(std::move(parameters)),
        options_(options) {
    constexpr std::array forms{"plain", "Bornhuetter-Ferguson", "incurred"};
    constexpr std::array delays{"raw", "truncated", "rescaled"};
    this->add_convention("form", forms.at(static_cast<std::size_t>(options.form)));
    this->add_convention("delays", delays.at(static_cast<std::size_t>(options.delay)));
    this->add_convention("past counts",
                         options.counts == PastCounts::observed ? "observed" : "fitted");
    this->add_convention("tail",
                         options.until == SettledBy::last_delay ? "to the last delay" : "none");
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
    compare_with_past();
    check_counts();
  }

  [[nodiscard]] const ClaimParameters& parameters() const { return parameters_; }
  /// Of one claim, before inflation. Empty unless the estimate is positive.
  [[nodiscard]] std::optional<double> claim_variance() const { return claim_variance_; }

  [[nodiscard]] std::optional<Real> unreported(const Weights<Real>& sum) const {
    double total = 0;
    for (const auto& [i, j, weight] : sum)
      total += weight * size_of(parameters_, i) *
               payments(parameters_, paid_.lags(), i, j, reported_.latest_lag(i) + 1);
    return total;
  }

  /// The parametric bootstrap. Counts are Poisson and claims gamma. The past is drawn and refitted,
  /// and the future is drawn from that fit. Incurred is not drawn, so its part in the mean claims
  /// is held fixed.
  template <std::same_as<DrawnFuture> Future>
  void draw(Stream& stream, Future& future, bool process = true) const {
    if (std::any_of(parameters_.delays.begin(), parameters_.delays.end(),
                    [](double p) { return p < 0; }))
      detail::fail<OptionError>(
          "a raw delay is negative, so it cannot be simulated. Give --delay truncated or "
          "rescaled.");
    const auto refit = detail::attempt("", [&] { return refitted(stream); });
    for (const auto& [i, j, weight] : this->forecast().total_weights()) {
      if (!refit.result) return future.pay(i, j, std::nan(""));
      const double count = payments(*refit.result, paid_.lags(), i, j, 0);
      future.pay(i, j, size_of(*refit.result, i) * (process ? drawn_claims(stream, count) : count));
    }
  }

  [[nodiscard]] NamedTables details() const {
    std::vector<std::string> lags;
    for (Index l = 0; l < paid_.lags(); ++l) lags.push_back(detail::text(l));
    Table delays("delay", std::move(lags));
    delays.add("share", [&](std::size_t l) { return parameters_.delays[l]; }, NumberStyle::percent);
    Table sizes("origin", paid_.axes().labels().origins);
    sizes
        .add(
            "inflation", [&](std::size_t i) { return parameters_.inflation[i]; },
            NumberStyle::factor)
        .add("mean_claim",
             [&](std::size_t i) { return size_of(parameters_, static_cast<Index>(i)); });
    return {{"delays", std::move(delays)}, {"claims", std::move(sizes)}};
  }

 private:
  static double size_of(const ClaimParameters& all, Index origin) {
    return all.mean * all.inflation[origin];
  }

  /// The expected number in a cell, from the claims that are reported from one lag on.
  static double payments(const ClaimParameters& all, Index lags, Index origin, Index lag,
                         Index from) {
    return detail::payments_at(lag, all.counts.data() + (origin * lags), from, lags, all.delays);
  }

  static Forecast<Real> expected(const Triangle<Cumulative, Real>& paid, const ClaimParameters& all,
                                 const DoubleChainLadderOptions& options) {
    return {paid,
            [&](Index i, Index j) { return size_of(all, i) * payments(all, paid.lags(), i, j, 0); },
            options.until == SettledBy::last_delay ? paid.lags() - 1 : 0};
  }

  /// Finds the variance of a claim, and warns if mending the delays has spoilt the fit.
  void compare_with_past() {
    const auto increments = incremental(paid_);
    double squares = 0;
    double fitted = 0;
    double actual = 0;
    Index freedom = -paid_.origins();
    for (const auto [i, j] : increments.cells()) {
      const double mean = parameters_.mean * payments(parameters_, paid_.lags(), i, j, 0);
      fitted += mean * parameters_.inflation[i];
      actual += increments.at(i, j);
      if (mean == 0 || parameters_.inflation[i] == 0) continue;
      squares += std::pow((increments.at(i, j) / parameters_.inflation[i]) - mean, 2) / mean;
      ++freedom;
    }
    const double variance =
        freedom > 0
            ? parameters_.mean * ((squares / static_cast<double>(freedom)) - parameters_.mean)
            : 0;
    if (variance > 0) claim_variance_ = variance;
    if (options_.form == DoubleChainLadderForm::plain &&
        std::abs(fitted - actual) > 0.1 * std::abs(actual))
      this->add_warning("These delays imply ", detail::roughly(fitted), " paid to date, against ",
                        detail::roughly(actual),
                        ". Payments do not follow reports as the model assumes. Try another "
                        "--delay, or chain ladder.");
  }

  void check_counts() {
    double rises = 0;
    double falls = 0;
    for (const double count : parameters_.counts) (count < 0 ? falls : rises) += std::abs(count);
    if (falls > 0.02 * rises)
      this->add_warning(
          "The reported counts fall by ", std::round(100 * falls / rises),
          "% at some lags, and each claim that is withdrawn counts as a negative payment. Leave "
          "out the claims that close with no payment, or use chain ladder.");
  }

  /// The sum of a Poisson number of claims of mean 1.
  [[nodiscard]] double drawn_claims(Stream& stream, double mean) const {
    const double count = draw_poisson(stream, std::abs(mean));
    const double spread = claim_variance_.value_or(0) / (parameters_.mean * parameters_.mean);
    return std::copysign(spread > 0 ? spread * draw_gamma(stream, count / spread) : count, mean);
  }

  /// The parameters of a drawn past. The claims that are known keep their counts.
  [[nodiscard]] ClaimParameters refitted(Stream& stream) const {
    const Index lags = paid_.lags();
    const auto drawn = [&](const auto& increment) {
      return cumulative(Triangle<Incremental, Real>(paid_, increment));
    };
    const auto paid = drawn([&](Index i, Index j) {
      return size_of(parameters_, i) * drawn_claims(stream, payments(parameters_, lags, i, j, 0));
    });
    const auto reported = drawn(
        [&](Index i, Index r) { return draw_poisson(stream, parameters_.counts[(i * lags) + r]); });
    Notes ignored;
    ClaimParameters found = detail::claim_parameters(
        paid, reported_, {},
        {.delay = options_.delay, .counts = options_.counts, .exclude = options_.exclude}, ignored);
    const detail::LadderParts claims =
        detail::ladder_parts(reported, {.exclude = options_.exclude});
    for (Index i = 0; i < paid_.origins(); ++i) {
      for (Index r = reported_.latest_lag(i) + 1; r < lags; ++r)
        found.counts[(i * lags) + r] = claims.ultimates[i] * claims.shares[r];
      if (options_.form != DoubleChainLadderForm::plain)
        found.inflation[i] = size_of(parameters_, i) / found.mean;
    }
    return found;
  }

  Triangle<Cumulative, Real> paid_;
  Triangle<Cumulative, Real> reported_;
  ClaimParameters parameters_;
  DoubleChainLadderOptions options_;
  std::optional<double> claim_variance_;
};

class DoubleChainLadder {
 public:
  explicit DoubleChainLadder(DoubleChainLadderOptions options = {})
      : options_(std::move(options)) {}

  [[nodiscard]] DoubleChainLadderFit<double> fit(const Experience& experience) const {
    const auto paid = detail::totals_of(experience, Measure::paid);
    const auto reported = detail::totals_of(experience, Measure::reported);
    Notes notes = warnings_in(reported.notes());
    detail::LadderParts incurred;
    if (options_.form != DoubleChainLadderForm::plain)
      incurred = detail::ladder_parts(detail::totals_of(experience, Measure::incurred),
                                      {.exclude = options_.exclude});
    detail::merge(notes, incurred.warnings);
    ClaimParameters parameters =
        detail::claim_parameters(paid, reported, incurred.ultimates, options_, notes);
    return {paid, reported, std::move(parameters), options_, std::move(notes)};
  }

 private:
  DoubleChainLadderOptions options_;
};

/// An earlier spelling of DoubleChainLadder.
template <std::same_as<double> = double>
using BasicDoubleChainLadder = DoubleChainLadder;

}  // namespace runoff

#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/analysis/detail/review/selection.ipp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/simulate.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// `centre` plus `scale` times each value's distance from their mean.
inline Sample moved(const Sample& sample, double centre, double scale) {
  const double mean = sample.mean();
  std::vector<double> values(sample.values().begin(), sample.values().end());
  for (double& value : values) value = centre + (scale * (value - mean));
  return Sample(values);
}

/// A line's distribution about its selected reserve, and how that risk runs off.
template <Deferred Real = double>
class LineRange {
 public:
  std::optional<Sample> sample;
  std::vector<double> origin_errors;  ///< Empty if the range is not a method's.
  YearlyRisk years;
  std::optional<std::size_t> method;  ///< The position of the one that was simulated.
  std::string basis;                  ///< In a word or two.
  Conventions conventions;
  Notes notes;

  LineRange(const LineFitter<Real>& fitter, const LineSelection<Real>& selection,
            const RangeChoice& choice, const SimulationOptions& options)
      : reserve_(total(*selection.payments).reserve) {
    if (choice.cv) {
      from_cv(*choice.cv, options);
    } else {
      from_methods(fitter, selection, choice, options);
    }
    if (12 % selection.payments->axes().lag_months() == 0) find_years(*selection.payments);
  }

 private:
  /// The values are evenly spaced quantiles. The copula puts them in a random order.
  void from_cv(double cv, const SimulationOptions& options) {
    if (!(cv >= 0 && cv <= 2))
      fail<OptionError>("a range's cv is a fraction from 0 to 2, such as 0.25, not ", cv, ".");
    const Approximation law(reserve_, cv * std::abs(reserve_));
    std::vector<double> values(options.replicates);
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = law.quantile((static_cast<double>(k) + 0.5) / static_cast<double>(values.size()));
    const Sample spaced(values);
    sample =
        moved(spaced, reserve_, spaced.deviation() > 0 ? law.deviation() / spaced.deviation() : 0);
    conventions.push_back({"range", cv == 0 ? "none: the reserve is taken as certain"
                                            : text("a log-normal whose deviation is ", 100 * cv,
                                                   "% of the reserve")});
    basis = text("a cv of ", cv);
    notes = law.notes();
  }

  /// The methods, from the one whose share of the reserve times its deviation in a short run is the
  /// largest. By the share alone, a little more weight on a narrow method would shrink the whole
  /// range.
  static std::vector<std::size_t> by_error(const LineFitter<Real>& fitter,
                                           const LineSelection<Real>& selection,
                                           SimulationOptions options) {
    std::vector<std::size_t> order = selection.by_weight();
    if (order.size() < 2 || selection.share(order[1]) == 0) return order;
    options.replicates = 1024;
    std::multimap<double, std::size_t> sorted;
    for (const std::size_t m : order) {
      const auto deviation = [&] {
        return simulate(fitter.on_basis(*selection.methods[m].fit), options).total().deviation();
      };
      sorted.emplace(selection.share(m) > 0
                         ? -selection.share(m) * attempt("", deviation).result.value_or(0)
                         : 1,
                     m);
    }
    std::transform(sorted.begin(), sorted.end(), order.begin(),
                   [](const auto& one) { return one.second; });
    return order;
  }

  void from_methods(const LineFitter<Real>& fitter, const LineSelection<Real>& selection,
                    const RangeChoice& choice, const SimulationOptions& options) {
    std::vector<std::string> names;
    std::string reason = "it cannot be fitted.";
    for (const MethodResult& one : selection.methods) names.push_back(one.name);
    if (choice.method && std::find(names.begin(), names.end(), *choice.method) == names.end())
      fail<OptionError>(no_such("method", *choice.method, names));
    for (const std::size_t m :
         choice.method ? selection.by_weight() : by_error(fitter, selection, options)) {
      const MethodResult& one = selection.methods[m];
      if (choice.method.value_or(one.name) != one.name) continue;
      const auto draws =
          attempt(one.name, [&] { return simulate(fitter.on_basis(*one.fit), options); });
      if (draws.result) {
        method = m;
        return take(*draws.result, one, choice.move.value_or(RangeMove::shift));
      }
      reason = text(in_quotes(one.name), ": ", draws.error);
      notes.push_back(text("The range is not from ", reason));
    }
    fail<FitError>(
        "there is no range. Choose a method that can be simulated, or give the range a cv. ",
        notes.empty() ? "No method was fitted for it." : "The last to be tried was " + reason);
  }

  void take(const Draws& draws, const MethodResult& from, RangeMove move) {
    const double mean = draws.total().mean();
    const double own = from.summary->total.reserve;
    if (move == RangeMove::scale && !(reserve_ * mean > 0) && (reserve_ != 0 || mean != 0))
      fail<FitError>("a distribution with a mean of ", roughly(mean),
                     " cannot be scaled to a reserve of ", roughly(reserve_),
                     ". Shift it instead.");
    const bool scaled = move == RangeMove::scale && mean != 0;
    const double scale = scaled ? reserve_ / mean : 1;
    sample = moved(draws.total(), reserve_, scale);
    for (Index i = 0; i < draws.origins(); ++i)
      origin_errors.push_back(scale * draws.origin(i).deviation());
    conventions.push_back(
        {"range", text("the simulation of ", in_quotes(from.name), ", ",
                       scaled ? "scaled" : "shifted", " onto the selected reserve")});
    basis = text(from.name, scaled ? ", scaled" : ", shifted");
    Notes of_draws = draws.notes();
    Notes known = notes_of(*from.fit);
    warn_if_unelapsed(known, from.fit->forecast());
    for (const auto& note : known) std::erase(of_draws, note);
    merge(notes, of_draws, text("In the range from ", in_quotes(from.name), ": "));
    if (const double gap = std::abs(reserve_ - own);
        gap > 3 * draws.total().deviation() && gap > 0.05 * std::abs(reserve_))
      notes.push_back(warning(
          "The selected reserve, ", roughly(reserve_), ", is over three deviations from the ",
          roughly(own), " of ", in_quotes(from.name),
          ", whose range it takes. That range is then too narrow. Take another, or give it a cv."));

    const auto view = attempt("", [&] { return one_year_view(*from.fit).total.se; }).result;
    const double whole = total(*from.fit).se.value_or(0);
    if (!view || view->empty() || whole == 0) return;
    // The view is of whole origins, and of the method's own reserve.
    const double part = from.summary->total.se.value_or(whole) / whole *
                        (scaled && own != 0 ? std::abs(reserve_ / own) : 1);
    for (const double error : *view) years.errors.push_back(part * error);
  }

  /// Without a one-year view, the error that remains falls in step with the payments that remain.
  void find_years(const Forecast<>& payments) {
    years.reserves = opening_reserves(payments);
    conventions.push_back({"yearly errors", years.errors.empty()
                                                ? "the range's, run off with the payments"
                                                : "the method's one-year view"});
    if (years.errors.empty()) {
      std::vector<double> left = opening_reserves(
          payments.scaled([&](Index i, Index j) { return payments(i, j) < 0 ? -1.0 : 1.0; }));
      left.push_back(0);
      for (std::size_t year = 0; year + 1 < left.size() && left[0] > 0; ++year)
        years.errors.push_back(sample->deviation() *
                               std::sqrt(not_below_zero(std::pow(left[year] / left[0], 2) -
                                                        std::pow(left[year + 1] / left[0], 2))));
    }
    const std::size_t count = std::max(years.reserves.size(), years.errors.size());
    years.reserves.resize(count);
    years.errors.resize(count);
  }

  double reserve_;
};

}  // namespace runoff::detail

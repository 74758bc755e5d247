#pragma once

#include <cmath>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <vector>

/// Case-outstanding development (Friedland 2010, chapter 12). Each period, the case reserves R give
/// rise to payments and to the next case reserves. With P paid, and a prime marking the next lag,
///
///     P' = P + a R        a = the mean of (P' - P) / R
///     R' = c R            c = the mean of R' / R
///
/// It suits lines whose claims are nearly all reported by the first lag.
namespace runoff {

struct CaseOutstandingOptions {
  /// The weight of a ratio is 1, the size of R, or its square.
  Averaging averaging = Averaging::simple;
  Exclusions exclude = {};
};

/// Without any ratio at a step, case reserves are taken to be paid as they stand.
struct CaseStep {
  double paid_ratio = 1;
  double case_ratio = 0;
  Index ratios = 0;
};

/// Its forecast is of payments up to the last lag. It has no prediction error.
template <detail::Deferred Real = double>
class CaseOutstandingFit : public detail::FitBase<Real> {
 public:
  CaseOutstandingFit(std::vector<CaseStep> steps, detail::JointProjection both, const Notes& notes,
                     const CaseOutstandingOptions& options)
      : detail::FitBase<Real>("case-outstanding", both.forecast(), both.notes()),
        steps_(std::move(steps)),
        both_(std::move(both)) {
    this->add_notes(notes);
    this->add_convention("averaging", std::string(name_of(options.averaging)));
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
  }

  [[nodiscard]] const std::vector<CaseStep>& steps() const { return steps_; }
  /// Each origin's payments and case reserves at the last lag.
  [[nodiscard]] const std::vector<double>& incurred_ultimates() const { return both_.incurred(); }

  [[nodiscard]] NamedTables details() const {
    Table table = detail::step_table(this->forecast().axes(), std::ssize(steps_));
    table
        .add(
            "paid_ratio", [&](std::size_t j) { return steps_[j].paid_ratio; }, NumberStyle::factor)
        .add(
            "case_ratio", [&](std::size_t j) { return steps_[j].case_ratio; }, NumberStyle::factor)
        .add("ratios", [&](std::size_t j) { return steps_[j].ratios; }, NumberStyle::count);
    return {{"factors", std::move(table)}, {"projections", both_.table()}};
  }

 private:
  std::vector<CaseStep> steps_;
  detail::JointProjection both_;
};

class CaseOutstanding {
 public:
  explicit CaseOutstanding(CaseOutstandingOptions options = {}) : options_(std::move(options)) {}

  [[nodiscard]] CaseOutstandingFit<double> fit(const Experience& experience) const {
    const detail::PaidAndIncurred data(experience, "case-outstanding development");
    const Axes& axes = data.paid.axes();
    const LinkRatios<double> reserves(
        Triangle<Cumulative>(data.paid, data.incurred - data.paid),
        {.averaging = options_.averaging, .exclude = options_.exclude});
    Notes notes;
    const std::vector<CaseStep> steps = estimate(reserves, data.paid, notes);
    std::vector<std::string> assumed;
    const auto next = [&](Index j, double paid, double incurred) {
      const double open = incurred - paid;
      if (steps[j].ratios == 0 && open != 0) detail::merge(assumed, {axes.step_label(j)});
      paid += steps[j].paid_ratio * open;
      return std::pair(paid, paid + (steps[j].case_ratio * open));
    };
    detail::JointProjection both(data, next);
    if (!assumed.empty())
      notes.push_back(
          detail::text("No case reserves were seen at ", detail::listed(assumed),
                       ", so those that get there are taken to be paid as they stand."));
    return {steps, std::move(both), notes, options_};
  }

 private:
  static std::vector<CaseStep> estimate(const LinkRatios<double>& reserves,
                                        const Triangle<Cumulative>& paid, Notes& notes) {
    std::vector<CaseStep> steps(reserves.steps());
    std::vector<std::string> swayed;
    double payments = 0;
    double unforeseen = 0;
    for (Index j = 0; j < reserves.steps(); ++j) {
      CaseStep sums{0, 0};
      double weights = 0;
      double opening = 0;
      double closing = 0;
      reserves.for_each(j, [&](Index i, double from, double to) {
        const double payment = paid.at(i, j + 1) - paid.at(i, j);
        payments += std::abs(payment);
        unforeseen += from == 0 ? std::abs(payment) : 0;
        if (from == 0) return;
        const double weight = std::abs(reserves.weight(from));
        sums = {sums.paid_ratio + (weight * payment / from), sums.case_ratio + (weight * to / from),
                sums.ratios + 1};
        weights += weight;
        opening += std::abs(from);
        closing += std::abs(payment) + std::abs(to);
      });
      if (sums.ratios == 0) continue;
      steps[j] = {sums.paid_ratio / weights, sums.case_ratio / weights, sums.ratios};
      if (std::abs(steps[j].paid_ratio) + std::abs(steps[j].case_ratio) > 2 * closing / opening)
        swayed.push_back(reserves.step_label(j));
    }
    if (!swayed.empty())
      notes.push_back(detail::warning("Small case reserves have doubled the mean ratios at ",
                                      detail::listed(swayed), ". Give --averaging volume."));
    if (unforeseen > 0.1 * payments)
      notes.push_back(
          detail::warning(std::round(100 * unforeseen / payments),
                          "% of the payments followed a case reserve of zero, and this method "
                          "forecasts none such. Use chain ladder or --method consensus."));
    return steps;
  }

  CaseOutstandingOptions options_;
};

/// An earlier spelling of CaseOutstanding.
template <std::same_as<double> = double>
using BasicCaseOutstanding = CaseOutstanding;

}  // namespace runoff

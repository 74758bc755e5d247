#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/case_outstanding.hpp>
#include <runoff/estimators/detail/factor_columns.hpp>

namespace runoff {
namespace detail {

/// What became of the case reserves at one step. Amounts count by their size.
struct CaseMovements {
  CaseStep step = {};
  double payments = 0;
  double unforeseen = 0;  ///< The payments that followed a case reserve of zero.
  bool reopened = false;  ///< Whether anything followed one.
  double opening = 0;     ///< The other case reserves,
  double closing = 0;     ///< and the payments and case reserves that they became.

  [[nodiscard]] bool swayed() const {
    const double mean_ratios = std::abs(step.paid_ratio) + std::abs(step.case_ratio);
    return step.ratios > 0 && mean_ratios > 2 * closing / opening;
  }
};

inline CaseMovements case_movements(const LinkRatios<>& reserves, const Triangle<Cumulative>& paid,
                                    Index j) {
  CaseMovements found;
  CaseStep sums{0, 0};
  double weights = 0;
  reserves.for_each(j, [&](Index i, double from, double to) {
    const double payment = paid.at(i, j + 1) - paid.at(i, j);
    found.payments += std::abs(payment);
    if (from == 0) {
      found.unforeseen += std::abs(payment);
      if (payment != 0 || to != 0) found.reopened = true;
      return;
    }
    const double weight = std::abs(reserves.weight(from));
    sums.paid_ratio += weight * payment / from;  // (P' - P) / R
    sums.case_ratio += weight * to / from;       // R' / R
    ++sums.ratios;
    weights += weight;
    found.opening += std::abs(from);
    found.closing += std::abs(payment) + std::abs(to);
  });
  if (sums.ratios > 0)
    found.step = {sums.paid_ratio / weights, sums.case_ratio / weights, sums.ratios};
  return found;
}

inline std::vector<CaseStep> case_steps(const LinkRatios<>& reserves,
                                        const Triangle<Cumulative>& paid, Remarks& remarks) {
  std::vector<CaseStep> steps;
  std::vector<std::string> swayed;
  std::vector<std::string> reopened;
  double payments = 0;
  double unforeseen = 0;
  for (Index j = 0; j < reserves.steps(); ++j) {
    const CaseMovements own = case_movements(reserves, paid, j);
    steps.push_back(own.step);
    payments += own.payments;
    unforeseen += own.unforeseen;
    if (own.swayed()) swayed.push_back(paid.axes().step_label(j));
    if (own.reopened) reopened.push_back(paid.axes().step_label(j));
  }
  if (!reopened.empty())
    remarks.add(Code::zero_case_reserves,
                "A case reserve of zero has no ratios, so what followed one is left out at ",
                listed(reopened), ".");
  if (!swayed.empty())
    remarks.add(Code::small_case_reserves, "Small case reserves have doubled the mean ratios at ",
                listed(swayed), ". Give ", mention("averaging", "volume"), ".");
  if (unforeseen > 0.1 * payments)
    remarks.add(Code::unreserved_payments, std::round(100 * unforeseen / payments),
                "% of the payments followed a case reserve of zero, and this method forecasts none "
                "such. Use chain ladder or ",
                mention("method", "consensus"), ".");
  return steps;
}

}  // namespace detail

RUNOFF_INLINE CaseOutstandingFit<>::CaseOutstandingFit(std::vector<CaseStep> steps,
                                                       detail::JointProjection both,
                                                       const Remarks& remarks,
                                                       const CaseOutstandingOptions& options)
    : FitBase("case-outstanding", both.forecast, both.remarks()),
      steps_(std::move(steps)),
      both_(std::move(both)) {
  add_remarks(remarks);
  add_convention("averaging", std::string(name_of(options.averaging)));
  if (!options.exclude.empty()) add_convention("excluded", detail::describe(options.exclude));
}

RUNOFF_INLINE NamedTables CaseOutstandingFit<>::details() const {
  Table table = detail::step_table(forecast().axes(), std::ssize(steps_));
  table.add("paid_ratio", [&](std::size_t j) { return steps_[j].paid_ratio; }, NumberStyle::factor);
  table.add("case_ratio", [&](std::size_t j) { return steps_[j].case_ratio; }, NumberStyle::factor);
  table.add("ratios", [&](std::size_t j) { return steps_[j].ratios; }, NumberStyle::count);
  return {{"factors", std::move(table)}, {"projections", both_.table()}};
}

RUNOFF_INLINE CaseOutstandingFit<> CaseOutstanding::fit(const Experience& experience) const {
  const detail::PaidAndIncurred data(experience, "case-outstanding development");
  const LinkRatios<> reserves(Triangle<Cumulative>(data.paid, data.incurred - data.paid),
                              {.averaging = options_.averaging, .exclude = options_.exclude});
  Remarks remarks;
  const std::vector<CaseStep> steps = detail::case_steps(reserves, data.paid, remarks);
  std::vector<std::string> assumed;
  const auto assume = [&](const std::string& step) {
    if (std::find(assumed.begin(), assumed.end(), step) == assumed.end()) assumed.push_back(step);
  };
  const auto next = [&](Index j, detail::JointAmounts now) -> detail::JointAmounts {
    const double open = now.incurred - now.paid;
    if (steps[j].ratios == 0 && open != 0) assume(data.paid.axes().step_label(j));
    const double paid = now.paid + (steps[j].paid_ratio * open);  // P' = P + a R
    return {paid, paid + (steps[j].case_ratio * open)};           // R' = c R
  };
  detail::JointProjection both = detail::carry_forward(data, next);
  if (!assumed.empty())
    remarks.add(Code::no_case_ratios, "No case reserves were seen at ", detail::listed(assumed),
                ", so those that get there are taken to be paid as they stand.");
  return {steps, std::move(both), remarks, options_};
}

}  // namespace runoff

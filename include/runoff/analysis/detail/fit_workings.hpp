#pragma once

#include <runoff/analysis/any_fit.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <runoff/estimators/rescheduled.hpp>
#include <vector>

namespace runoff::detail {

/// What the fits keep to themselves.
struct FitWorkings {
  static const PriorRule& rule(const ExpectedLossFit<>& fit) { return fit.rule_; }
  static const std::vector<double>& shares(const ExpectedLossFit<>& fit) { return fit.shares_; }
  static const std::vector<double>& premiums(const ExpectedLossFit<>& fit) { return fit.premiums_; }
  static const Triangle<Cumulative>& totals(const ExpectedLossFit<>& fit) { return fit.totals_; }
  static const AnyFit& original(const RescheduledFit<AnyFit>& fit) { return fit.fit_; }
  static const std::vector<CellChange>& changes(const RescheduledFit<AnyFit>& fit) {
    return fit.changes_;
  }
};

}  // namespace runoff::detail

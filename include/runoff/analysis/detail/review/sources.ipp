#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/analysis/detail/review/check/compare.ipp>
#include <runoff/analysis/detail/review/check/output.ipp>
#include <runoff/analysis/detail/review/ledger/ledger.ipp>
#include <runoff/analysis/detail/review/ledger/solvency.ipp>
#include <runoff/analysis/detail/review/ledger/solvency_tables.ipp>
#include <runoff/analysis/detail/review/output/json.ipp>
#include <runoff/analysis/detail/review/output/page.ipp>
#include <runoff/analysis/detail/review/output/paper.ipp>
#include <runoff/analysis/detail/review/output/remarks.ipp>
#include <runoff/analysis/detail/review/parts/large_options.ipp>
#include <runoff/analysis/detail/review/quick_review.ipp>
#include <runoff/analysis/detail/review/review.ipp>
#include <runoff/analysis/detail/review/saved/saved_reading.ipp>
#include <runoff/analysis/detail/review/steps.ipp>
#include <runoff/analysis/detail/review/steps/early_close.ipp>

namespace runoff {

template TotalValue value_total(const std::vector<LineValue>&, const Dependence&, const ReviewPlan&,
                                const Execution&);
template BookCessions cede_lines(const std::vector<GrossLine>&, const ReserveRisk&,
                                 const Dependence&, const ReviewPlan&, const Execution&);
template BookReview review(const Book&, const ReviewPlan&, const Execution&);
template BookReview review(ReviewStore&, const Book&, const ReviewPlan&, const Execution&);

}  // namespace runoff

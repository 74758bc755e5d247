#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/analysis/detail/review/json.ipp>
#include <runoff/analysis/detail/review/page.ipp>
#include <runoff/analysis/detail/review/review.ipp>

namespace runoff {

template BookReview review(const Book&, const ReviewPlan&, const Execution&);

}  // namespace runoff

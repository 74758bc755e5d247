#pragma once

#include <runoff/analysis/detail/review/output/page/review_page.ipp>
#include <string>

/// The report's section on the movement since the last review.
namespace runoff::detail {

inline Waterfall waterfall_of(const Movement& whole) {
  Waterfall fall{.opening = {"Opening reserve", whole.opening},
                 .steps = {{"Paid", whole.true_up + whole.projected_paid - whole.paid},
                           {"Actual against expected", whole.actual_against_expected},
                           {"Changed assumptions", whole.changed_assumptions},
                           {"New exposure", whole.new_exposure}},
                 .closing = {"Closing reserve", whole.closing}};
  if (whole.projected_paid != 0)
    fall.steps.insert(fall.steps.begin() + 1, {"Projected payments", -whole.projected_paid});
  if (whole.true_up != 0) fall.steps.insert(fall.steps.begin(), {"True-up", -whole.true_up});
  if (whole.exchange != 0) fall.steps.insert(fall.steps.begin(), {"Exchange", whole.exchange});
  return fall;
}

inline void show_against_expected(ReviewPage& page) {
  page.show("payments_against_expected", "difference");
  page.show("incurred_against_expected", "difference");
}

inline void add_movement(ReviewPage& page) {
  const BookReview& review = page.review();
  if (review.movement.empty()) return;
  const Movement& whole = review.movement.back();
  page.section(
      "Movement since the last review",
      text(change_in_cost_words(review, page.amounts()),
           " Actual against expected is the effect of what has happened since, and changed "
           "assumptions that of new judgement. New exposure is the cost of later accidents. "
           "The closing reserve is the opening one, less what was paid, plus those three",
           whole.exchange != 0 ? " and the effect of today's exchange rates on it." : "."));
  page.add(plot_waterfall(waterfall_of(whole), "The movement of the reserve"));
  page.show("movement", "closing");
  if (has_early_close(whole)) {
    page.element("p",
                 "The parts of what was paid. The true-up is what the last review's early close "
                 "projected too little.");
  }
  page.show("true_up", "paid");
  if (!review.changes.empty()) page.element("p", "The changed assumptions, in parts that add up:");
  page.show("changes", "amount");
  page.show("changes_in_total", "amount");
  page.fold("Actual against expected", [&] {
    page.element("p",
                 "What has happened on the last review's origins, against what it expected. Where "
                 "an origin had not ended, part of that was expected on its new exposure.");
    show_against_expected(page);
  });
}

}  // namespace runoff::detail

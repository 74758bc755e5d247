#pragma once

#include <runoff/analysis/detail/review/output/page/review_page.ipp>
#include <string>

/// The top of the report: the answer, and what needs attention.
namespace runoff::detail {

inline void add_answer(ReviewPage& page) {
  page.element(R"(p class="lead")", text(reserve_in_words(page.review(), page.amounts()), " ",
                                         range_in_words(page.review(), page.amounts())));
}

inline void add_attention(ReviewPage& page) {
  const BookReview& review = page.review();
  if (review.attention.empty()) return;
  page.section("For attention", "What is furthest from what was expected.");
  page.list(attention_sentences(review.attention));
}

inline void add_figures(ReviewPage& page) {
  const BookReview& review = page.review();
  const Reserve<>& total = review.total;
  const ReserveRisk& risk = review.risk;
  Conventions named{{"Reserve", page.amount(total.reserve)}};
  if (total.ibnr)
    append(named, {{"Case reserves", page.amount(total.case_reserves.value())},
                   {"IBNR", page.amount(*total.ibnr)}});
  if (page.convention("discounted") != "no")
    named.push_back({"Present value", page.amount(risk.present_value)});
  named.push_back({"Risk adjustment", page.amount(risk.risk_adjustment)});
  if (risk.margin) named.push_back({"Risk margin", page.amount(risk.margin->margin)});
  if (const auto& cessions = review.cessions) {
    append(named, {{"Ceded reserve", page.amount(cessions->ceded.total.reserve)},
                   {"Net reserve", page.amount(cessions->net.total.reserve)}});
  }
  if (review.expenses)
    named.push_back({"Handling expenses", page.amount(review.expenses->reserve)});
  if (review.accounts)
    named.push_back({"IFRS 17 liability", page.amount(balance_of(review.accounts->gross))});
  page.figures(named);
}

inline void add_first_warnings(ReviewPage& page) {
  const BookReview& review = page.review();
  constexpr std::size_t most = 12;
  const Remarks all = all_remarks(review).warnings();
  if (all.size() <= most + 1) return page.warnings(all);
  Remarks first;
  for (std::size_t k = 0; k < most; ++k) first.add(all[k]);
  first.add(Code::segment_warnings, "There are ", all.size() - most,
            " more, in the sections on each line.");
  page.warnings(first);
}

}  // namespace runoff::detail

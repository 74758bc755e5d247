#pragma once

#include <runoff/analysis/detail/review/output/page/review_page.ipp>
#include <string>
#include <vector>

/// The report's sections on the reserves and how they were chosen.
namespace runoff::detail {

inline void add_reserves(ReviewPage& page) {
  const BookReview& review = page.review();
  const Reserve<>& total = review.total;
  page.section(
      "Reserves by line",
      text("The reserve is the ultimate cost less what has been paid, undiscounted. ",
           total.ibnr ? "IBNR is the part of it beyond the case reserves. " : "",
           "The standard error, se, measures its uncertainty.",
           review.left_out.empty() ? "" : text(" Left out: ", listed(review.left_out), ".")));
  page.show("reserves", "reserve");
  if (!review.saved.projected_to) return;
  page.section("Early close",
               text("The data end on ", last_day_in_words(review.saved.valuation.value()),
                    ". Payments and new exposure from then on are projected."));
  page.show("early_close", "reserve");
}

inline void add_parts(ReviewPage& page) {
  if (!page.has("parts")) return;
  page.section(
      "Large claims and events",
      "The methods project the capped part, and their factors are of that. The excess of each "
      "claim over the threshold is forecast claim by claim, and an event has a stated IBNR. "
      "These parts add up to the reserve at the end of the data.");
  page.show("parts", "reserve");
  page.show_folded("The largest open claims", "largest_claims", "incurred");
}

inline void add_ultimates(ReviewPage& page) {
  page.section("Ultimates by method",
               "A method that a line does not use, or that could not be fitted, has a dash.");
  page.show("ultimates", "selected");
}

inline void add_judgements(ReviewPage& page, const std::string& line) {
  const std::vector<Judgement>& rows = page.judgements(line);
  if (rows.empty()) return;
  page.section(line.empty() ? "Judgement for all lines" : "Judgement for this line", "");
  const auto subject = [&](const Judgement& one) {
    return one.line == line ? one.subject : one.line;
  };
  page.table(TableOf("subject", rows, subject)
                 .column("choice", &Judgement::choice)
                 .column("reason", &Judgement::reason));
}

inline void add_review_notes(ReviewPage& page) {
  const BookReview& review = page.review();
  page.section("Conventions and notes", "");
  Notes notes;
  for (const auto& [name, value] : review.conventions) notes.push_back(text(name, ": ", value));
  for (const Remark& remark : remarks_of(review)) {
    if (remark.level == RemarkLevel::note) notes.push_back(remark.text);
  }
  page.fold("How the figures were made, and what was decided", [&] { page.list(notes); });
  page.fold("The version, the seed and the inputs' checksums",
            [&] { page.table(provenance_table(review.provenance)); });
}

}  // namespace runoff::detail

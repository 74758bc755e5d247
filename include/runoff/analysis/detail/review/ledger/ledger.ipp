#pragma once

#include <runoff/analysis/detail/review/ledger/ifrs17_entries.ipp>
#include <runoff/analysis/detail/review/ledger/postings.ipp>
#include <runoff/analysis/review_ledger.hpp>

namespace runoff {

RUNOFF_INLINE ReviewLedger ledger_of(const BookReview& review,
                                     const std::optional<SavedReview>& last) {
  using namespace detail;
  if (review.movement.empty() == last.has_value()) {
    fail<OptionError>(Code::mismatched_data,
                      "a ledger needs the last review that its own review was given.");
  }
  ReviewLedger ledger{review.valuation, review.currency ? review.currency->reporting : ""};
  const LedgerBalances closing = closing_balances(review.saved);
  if (last) {
    const LedgerBalances opening = closing_balances(*last);
    ledger.entries = ledger_entries(opening, Postings(review, *last).movements(), closing);
  } else {
    ledger.entries = closing_entries(closing);
  }
  const std::vector<LedgerEntry> measured = ifrs17_entries(review);
  ledger.entries.insert(ledger.entries.end(), measured.begin(), measured.end());
  return ledger;
}

RUNOFF_INLINE Table ledger_table(const ReviewLedger& ledger) {
  std::string date =
      ledger.valuation ? detail::text(to_string(*ledger.valuation), "-", days_in(*ledger.valuation))
                       : "";
  const auto of_place = [](std::string LedgerPlace::* member) {
    return [member](const LedgerEntry& one) { return one.place.*member; };
  };
  return TableOf("valuation", ledger.entries, [&](const LedgerEntry&) { return date; })
      .column("line", of_place(&LedgerPlace::line))
      .column("origin", of_place(&LedgerPlace::origin))
      .column("unit", of_place(&LedgerPlace::unit))
      .column("side", [](const LedgerEntry& one) { return one.place.is_ceded ? "ceded" : "gross"; })
      .column("account", of_place(&LedgerPlace::account))
      .column("movement", &LedgerEntry::movement)
      .column("currency", [&](const LedgerEntry&) { return ledger.currency; })
      .column("amount", [](const LedgerEntry& one) { return from_cents(one.amount); });
}

RUNOFF_INLINE void write_ledger(std::ostream& out, const ReviewLedger& ledger) {
  const Table table = ledger_table(ledger);
  std::string all;
  for (const Table::Column& column : table.columns()) all.append(column.key).append(",");
  all.back() = '\n';
  for (std::size_t k = 0; k < ledger.entries.size(); ++k) {
    for (const Table::Column& column : table.columns()) {
      all +=
          column.style ? format_cents(ledger.entries[k].amount) : detail::csv_text(column.words[k]);
      all += ',';
    }
    all.back() = '\n';
  }
  out << all;
}

}  // namespace runoff

#pragma once

#include <runoff/analysis/detail/review/saved/saving_line.ipp>

/// What a review keeps of each currency, so that the next can restate it at other rates.
namespace runoff::detail {

inline bool has_money(const SavedReview::InCurrency& part) {
  const auto is_money = [](const SavedReview::Cell& cell) {
    return cell.paid.value_or(0) != 0 || cell.incurred.value_or(0) != 0;
  };
  return part.premium.value_or(0) != 0 ||
         std::any_of(part.cells.begin(), part.cells.end(), is_money);
}

inline void save_currency(SavedReview::Line& saved, const std::string& currency,
                          const Experience& experience) {
  SavedReview::Line part{.name = saved.name};
  for (const std::string& label : experience.axes().labels().origins)
    part.origins.push_back({label});
  save_cells(part, experience);
  save_premiums(part, experience);
  for (const SavedReview::Origin& origin : part.origins) {
    SavedReview::InCurrency money{origin.cells, origin.given_premium};
    for (SavedReview::Cell& cell : money.cells) cell.reported = cell.closed = std::nullopt;
    SavedReview::Origin* whole = find_origin(saved, origin.label);
    if (whole != nullptr && has_money(money)) whole->currencies[currency] = std::move(money);
  }
}

inline void save_currencies(SavedReview& saved, const ReviewPlan& plan) {
  saved.currency = plan.currencies;
  for (const auto& [currency, book] : plan.by_currency) {
    if (currency == plan.currencies.value().reporting) continue;
    for (SavedReview::Line& line : saved.lines) {
      if (const BookSegment* part = book.find(line.name))
        save_currency(line, currency, part->experience);
    }
  }
}

}  // namespace runoff::detail

#pragma once

#include <runoff/analysis/detail/review/output/cessions.ipp>

/// A review's currencies in its JSON.
namespace runoff::detail {

/// `rows` are those of a line's origins, after any that have gone, and then their total. `side` is
/// null for the gross.
inline void set_exchange(Json& segment, const std::vector<Movement>& rows, const char* side) {
  if (rows.empty()) return;
  const auto set = [&](Json& json, const Movement& row) {
    (side == nullptr ? json : json[side])["movement"]["exchange"] = row.exchange;
  };
  set(segment["total"], rows.back());
  if (segment.find("origins") == nullptr) return;
  const std::size_t origins = segment["origins"].list().size();
  for (std::size_t i = 0; i < origins; ++i)
    set(segment["origins"].at(i), rows[rows.size() - 1 - origins + i]);
}

template <class Cessions>
  requires std::same_as<Cessions, LineCessions> || std::same_as<Cessions, TotalCessions>
void set_exchange(Json& json, const std::vector<Movement>& gross,
                  const std::optional<Cessions>& cessions) {
  set_exchange(json, gross, nullptr);
  if (!cessions) return;
  set_exchange(json, cessions->ceded.movement, ceded_side.name);
  set_exchange(json, cessions->net.movement, net_side.name);
}

/// `json` is the rest of the review's.
inline void set_currency(Json& json, const BookReview& review) {
  if (!review.currency) return;
  json["currency"]["reporting"] = review.currency->reporting;
  Json& rates = json["currency"]["rates"] = Json::object();
  for (const auto& [currency, rate] : review.currency->rates) rates[currency] = rate;
  for (std::size_t k = 0; k < review.lines.size(); ++k) {
    const LineReview& line = review.lines[k];
    set_exchange(json["segments"].at(k), line.movement, line.cessions);
  }
  for (std::size_t k = 0; k < review.groups.size(); ++k)
    set_exchange(json["groups"].at(k), review.groups[k].movement, review.groups[k].cessions);
  set_exchange(json, review.movement, review.cessions);
}

}  // namespace runoff::detail

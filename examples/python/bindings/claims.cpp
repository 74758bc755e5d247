// Large claims and events from listings, and their layers.
#include "bindings.hpp"

namespace bindings {

namespace {

/// A claim's segment, name, origin, event and limit, then its past lags with their paid, incurred
/// and status.
using PlainClaim =
    std::tuple<std::string, std::string, std::string, std::string, std::optional<double>, Words,
               std::vector<double>, std::vector<double>, std::vector<bool>>;

std::vector<PlainClaim> plain_claims(const ClaimBook& all) {
  std::vector<PlainClaim> rows;
  for (const BookSegment& segment : all.gross) {
    const Claims& claims = all.claims.at(segment.name);
    for (const ClaimRecord& claim : claims.claims()) {
      Words lags = claims.axes().labels().lags;
      lags.resize(claim.paid.size());
      rows.emplace_back(segment.name, claim.id, claims.axes().origin_label(claim.origin),
                        claim.event, claim.limit, lags, claim.paid, claim.incurred, claim.closed);
    }
  }
  return rows;
}

Book book_of_events(const ClaimBook& all) {
  std::vector<BookSegment> segments;
  for (const BookSegment& segment : all.gross)
    segments.push_back({segment.name, all.claims.at(segment.name).event_experience()});
  return Book(std::move(segments));
}

ClaimBook earlier_claim_book(const ClaimBook& all, Index diagonals) {
  ClaimBook earlier{cut_back(all.gross, diagonals), {}};
  for (const auto& [name, claims] : all.claims)
    earlier.claims.emplace(name, cut_back(claims, diagonals));
  return earlier;
}

/// In a pickle: the members of a ClaimRecord, an EventRecord and a ClaimsParts, in their order.
using Amounts = std::vector<double>;
using StoredClaim = std::tuple<std::string, Index, Amounts, Amounts, std::vector<bool>, std::string,
                               std::optional<double>>;
using StoredEvent = std::tuple<std::string, Index, Amounts, Amounts, Amounts, Amounts>;
using StoredParts = std::tuple<std::vector<StoredClaim>, std::vector<StoredEvent>, double, Words,
                               std::vector<std::pair<Index, Index>>, std::optional<int>>;
/// By segment. The experience is there for its axes alone.
using StoredClaims = std::map<std::string, std::pair<Experience, StoredParts>>;

StoredParts stored_parts(const ClaimsParts& parts) {
  StoredParts plain;
  auto& [claims, events, least, measures, unknown, base_year] = plain;
  for (const ClaimRecord& one : parts.claims) {
    claims.emplace_back(one.id, one.origin, one.paid, one.incurred, one.closed, one.event,
                        one.limit);
  }
  for (const EventRecord& one : parts.events)
    events.emplace_back(one.name, one.origin, one.paid, one.incurred, one.reported, one.closed);
  least = parts.floor;
  for (const Measure one : parts.measures) measures.emplace_back(name_of(one));
  for (const auto& [origin, lag] : parts.unknown_cells) unknown.emplace_back(origin, lag);
  base_year = parts.base_year;
  return plain;
}

ClaimsParts restored_parts(const StoredParts& plain) {
  const auto& [claims, events, least, measures, unknown, base_year] = plain;
  ClaimsParts parts{.floor = least, .measures = {}, .base_year = base_year};
  for (const auto& [id, origin, paid, incurred, closed, event, limit] : claims)
    parts.claims.push_back({id, origin, paid, incurred, closed, event, limit});
  for (const auto& [name, origin, paid, incurred, reported, closed] : events)
    parts.events.push_back({name, origin, paid, incurred, reported, closed});
  for (const std::string& one : measures) parts.measures.push_back(measure_named(one));
  for (const auto& [origin, lag] : unknown) parts.unknown_cells.push_back({origin, lag});
  return parts;
}

Experience zeros_on_axes_of(const Claims& claims) {
  const auto zero = [&claims](Index i, Index j) {
    return claims.observed(i, j) ? std::optional(0.0) : std::nullopt;
  };
  return Triangle<Cumulative>(claims.axes(), zero);
}

StoredClaims stored_claims(const ClaimBook& all) {
  StoredClaims plain;
  for (const auto& [name, claims] : all.claims)
    plain.try_emplace(name, zeros_on_axes_of(claims), stored_parts(claims.parts()));
  return plain;
}

ClaimBook restored_claim_book(const Book& gross, const StoredClaims& plain) {
  ClaimBook all{gross, {}};
  for (const auto& [name, own] : plain)
    all.claims.try_emplace(name, own.first.axes(), restored_parts(own.second));
  return all;
}

}  // namespace

void bind_claims(nb::module_& module) {
  nb::class_<Layer>(module, "Layer")
      .def(
          "__init__",
          [](Layer* self, double lower, std::optional<double> upper, double rate,
             std::optional<int> year) {
            new (self) Layer{lower, upper, rate, year};
            self->check();
          },
          nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none());

  nb::class_<ClaimBook>(module, "ClaimBook")
      .def("gross", [](const ClaimBook& all) { return all.gross; })
      .def("layer", &ClaimBook::book)
      .def("events", book_of_events)
      .def("to_plain", stored_claims)
      .def_static("from_plain", restored_claim_book)
      .def("claims", plain_claims)
      .def("cut_back", earlier_claim_book);
}

}  // namespace bindings

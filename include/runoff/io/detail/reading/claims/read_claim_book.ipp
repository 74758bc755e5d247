#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/reading/claims/claim_floors.hpp>
#include <runoff/io/detail/reading/claims/segment_claims.hpp>
#include <runoff/io/detail/reading/file_reading.hpp>
#include <runoff/io/read_claim_book.hpp>

namespace runoff::detail {

/// The second reading. `labels` has those of the first, as they were before the axes were settled.
inline ClaimsBySegment read_kept_claims(FileReading& reading, const CellStore& labels,
                                        const Book& book, const ReadOptions& options,
                                        const ClaimSelection& selection) {
  std::map<std::string, SegmentClaims> by_name;
  std::vector<SegmentClaims*> by_part;
  std::vector<std::optional<double>> floors;
  for (const std::string& part : reading.store().segments) {
    floors.emplace_back();
    by_part.push_back(nullptr);
    const BookSegment* segment = options.segment ? book.find(part) : &book[0];
    if (segment == nullptr) continue;
    const double floor = floor_of_segment(*segment, book, selection);
    floors.back() = floor;
    by_part.back() = &by_name.try_emplace(segment->name, reading.grid(), segment->experience, floor)
                          .first->second;
  }
  const FollowedClaims followed = claims_to_follow(reading.store().reaches, floors);
  double bytes = 0;
  reading.read_again([&](LongLayout& layout) {
    for (const ListedClaim& claim : layout.read_followed(labels, followed)) {
      if (SegmentClaims* own = by_part.at(claim.segment))
        bytes += static_cast<double>(own->add(claim));
      check_memory(bytes, options.memory_budget, "the claims read so far", "read fewer claims");
    }
  });
  ClaimsBySegment claims;
  for (auto& [name, own] : by_name) claims.emplace(name, own.finish());
  return claims;
}

/// `more` joins the file's remarks.
inline ClaimBook claim_book_with(const Remarks& more, const TableSources& sources,
                                 const ReadOptions& options, CellBasis basis,
                                 const ClaimSelection& selection) {
  check_claim_reading(options, selection);
  ReadOptions tracking = options;
  tracking.layer = Layer::excess(1);  // Any layer has the first reading note the claims' sizes.
  FileReading reading(sources, tracking, basis);
  reading.add_remarks(more);
  const CellStore& first = reading.store();
  const CellStore labels{
      .origins = first.origins, .developments = first.developments, .corrected = first.corrected};
  ClaimBook all{reading.book(), {}};
  all.claims = read_kept_claims(reading, labels, all.gross, options, selection);
  return all;
}

inline Remarks note_on_layer(const ReadOptions& options) {
  const Layer& layer = options.layer;
  std::string words = "The amounts are of each claim";
  if (layer.lower > 0) words += text(" above ", layer.lower);
  if (layer.upper) words += text(layer.lower > 0 ? " and" : "", " up to ", *layer.upper);
  if (layer.index != 0) {
    const std::string year = layer.base_year ? text(*layer.base_year) : "the latest origin year";
    words += text(" in ", year, ", with an index of ", 100 * layer.index, "% a year");
  }
  Remarks remarks;
  remarks.add(Code::layer_taken, words, options.event ? ". Named events are left out." : ".");
  return remarks;
}

RUNOFF_INLINE ClaimBook read_claim_book(const TableSources& sources, const ReadOptions& options,
                                        CellBasis basis, const ClaimSelection& selection) {
  return claim_book_with({}, sources, options, basis, selection);
}

RUNOFF_INLINE Book read_layer(const TableSources& sources, const ReadOptions& options,
                              CellBasis basis) {
  const Layer& layer = options.layer;
  layer.check();
  if (layer.lower == 0 && !layer.upper)
    fail<OptionError>(Code::missing_option, "an index needs a layer. Give ", mention("capped-at"),
                      " or ", mention("excess-of"), ".");
  if (basis == CellBasis::average)
    fail<OptionError>(Code::not_applicable, "averages have no layers.");
  ReadOptions whole = options;
  whole.layer = {};
  const ClaimSelection selection{.layer = layer, .share_of_threshold = 0.99};
  return claim_book_with(note_on_layer(options), sources, whole, basis, selection).book(layer);
}

}  // namespace runoff::detail

namespace runoff {

RUNOFF_INLINE Book ClaimBook::book(const Layer& layer) const {
  std::vector<BookSegment> segments;
  for (const auto& [name, experience] : gross) {
    const auto own = claims.find(name);
    if (own == claims.end())
      detail::fail<InputError>(Code::missing_data, detail::at_segment(name), " has no claims.");
    segments.push_back({name, own->second.experience(layer, experience).alone()});
  }
  return Book(std::move(segments), gross.remarks());
}

}  // namespace runoff

#pragma once

#include <optional>
#include <runoff/analysis/data_source.hpp>
#include <runoff/analysis/quick_review.hpp>
#include <runoff/core/claims.hpp>
#include <runoff/core/table.hpp>
#include <string>
#include <vector>

/// The claims behind a cell of a triangle that was made from a listing.
///
///     const Claims claims = read_segment_claims(source, "motor");
///     std::cout << to_table(cell_movement(claims, motor, {.origin = "2021", .lag = "24"}));
namespace runoff {

/// Whether its files give every amount claim by claim.
bool is_listing(const DataSource& source);

/// All of a segment's claims, however small. They are whole, and in the currency of its triangles.
Claims read_segment_claims(const DataSource& source, const std::string& segment);

/// The part of each claim that a line's methods see. Empty: all of it, with the events.
std::optional<Layer> capped_layer(const QuickLine& line);

struct CellMovementOptions {
  std::string origin = {};
  std::string lag = {};             ///< The movement is in the period that ends at it.
  Measure measure = Measure::paid;  ///< Paid, incurred or case reserves.
  /// The part of each claim that the triangles hold. Named events are in no layer.
  std::optional<Layer> layer = std::nullopt;
  std::size_t most_claims = 20;
};

struct MovedClaim {
  std::string claim = {};
  double before = 0;
  double after = 0;
  std::string event = {};
  std::string status = {};  ///< At the end of the period: "open", "closed" or "reopened".

  [[nodiscard]] double movement() const { return after - before; }
};

struct CellMovement {
  std::vector<MovedClaim> claims = {};  ///< From the largest movement, up or down.
  std::size_t others = 0;               ///< The number of further claims that moved.
  MovedClaim rest = {};                 ///< The total less those that are listed.
  MovedClaim total = {"total"};         ///< From the triangle.
};

/// Throws an OptionError unless the cell and the one before it are both known.
CellMovement cell_movement(const Claims& claims, const Experience& triangles,
                           const CellMovementOptions& options);

/// The claims, a row for the rest, and the total.
Table to_table(const CellMovement& cell);

/// Those with the most incurred today, open or closed.
Table largest_claim_table(const Claims& claims, std::size_t most_claims = 20);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/inspection/claim_movements.ipp>
#endif

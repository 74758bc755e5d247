#pragma once

#include <optional>
#include <runoff/core/period.hpp>
#include <runoff/core/triangle.hpp>
#include <string>
#include <vector>

/// Claims against their earlier estimates, by year of origin (IFRS 17, paragraph 130).
namespace runoff {

/// A year's undiscounted ultimate, as it was once booked.
struct BookedUltimate {
  Month year = {};  ///< The first month of the year of origin.
  Month valuation = {};
  double ultimate = 0;
  /// If it is from a triangle, the amount there. Later exchange rates restate `ultimate` alone.
  std::optional<double> given = std::nullopt;

  friend bool operator==(const BookedUltimate&, const BookedUltimate&) = default;
};

using BookedHistory = std::vector<BookedUltimate>;

/// From a dated triangle of ultimates, in years that begin in month `fiscal_start`. Shorter origins
/// are added up, at each date on which all that had begun have a figure.
BookedHistory booked_history(const Triangle<Cumulative>& ultimates, int fiscal_start = 1);

/// Both together, with only the last estimate that was made in each year. For one date, an estimate
/// that is `given` replaces only another that was given as something else. Any other replaces all.
BookedHistory with_estimates(BookedHistory history, const BookedHistory& more);

/// A year of origin at the valuation.
struct DevelopmentYear {
  std::string label = {};
  Month start = {};
  double ultimate = 0;
  double paid = 0;
  /// At the end of that year, and of each later one. The last is `ultimate`, even in mid-year.
  std::vector<std::optional<double>> estimates = {};
};

/// The table, and the way from it to the balance. Each amount is added.
struct ClaimsDevelopment {
  std::vector<DevelopmentYear> years = {};  ///< From the oldest.
  double earlier_years = 0;                 ///< What is unpaid on those before.
  double expenses = 0;                      ///< Of claims handling, undiscounted.
  double discounting = 0;                   ///< Of the claims and the expenses.
  double reinsurers_default = 0;            ///< Its present value, in a net table.
  double risk_adjustment = 0;

  /// On the table's own years, undiscounted.
  [[nodiscard]] double unpaid() const;
  [[nodiscard]] double balance() const;

  /// Adds another table at the same valuation. A sum has an estimate only where both have, unless
  /// one of them has no claims in that year.
  ClaimsDevelopment& add(const ClaimsDevelopment& other);
};

/// Fills in the estimates of the latest `count` years up to the valuation, and `earlier_years`. If
/// none was made at a year's end, the last one in that year stands in, except in the year of origin
/// itself, when it would be of part of the claims.
ClaimsDevelopment claims_development(const std::vector<DevelopmentYear>& years,
                                     const BookedHistory& history, Month valuation, int count = 10);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/accounts/detail/claims_development.ipp>
#endif

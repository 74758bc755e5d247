#pragma once

#include <optional>
#include <runoff/core/describer.hpp>

namespace runoff {

/// What puts a claim in an origin: the date of its loss, of its policy's start, or of its report.
enum class OriginsAre { accident, underwriting, report };

/// Whether the premium of an origin that has not ended is for all of it, or for the part passed.
enum class PremiumIs { whole, earned };

/// How an origin's exposure passes. A triangle holds it in its labels, so every method follows it.
///
/// Accidents and reports come evenly through an origin. Policies are written evenly through it,
/// and each is exposed evenly through its term. Ages are in months from the origin's start.
struct Exposure {
  OriginsAre origins_are = OriginsAre::accident;
  std::optional<double> policy_term = std::nullopt;  ///< In months. Empty: 12.
  PremiumIs premium_is = PremiumIs::whole;
  /// A floor on the IBNR for the elapsed part of each origin that has not ended. Empty: none.
  std::optional<double> least_ibnr = std::nullopt;

  /// The age at which the last of an origin's exposure has passed.
  [[nodiscard]] double end(double origin_months = 12) const;

  /// The share of an origin's exposure that has passed at age t. For a year of accidents it is
  /// t / 12. For a year of yearly policies it is t^2 / 288, and from 12 on 1 - (24 - t)^2 / 288.
  [[nodiscard]] double share(double months, double origin_months = 12) const;

  /// The mean time since the claims that have happened by that age (Clark 2003, appendix B). For a
  /// year of accidents it is t / 2, and from 12 on t - 6.
  [[nodiscard]] double average_age(double months, double origin_months = 12) const;

  /// Refuses a term or a floor that is out of range.
  void check() const;

  friend bool operator==(const Exposure&, const Exposure&) = default;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/exposure.ipp>
#endif

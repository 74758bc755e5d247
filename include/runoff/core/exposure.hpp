#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <tuple>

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
  /// Empty: accident, with a warning where rate changes make the choice matter.
  std::optional<OriginsAre> origins_are = std::nullopt;
  std::optional<double> policy_term = std::nullopt;  ///< In months. Empty: 12.
  /// Empty: whole, with a warning where a premium looks earned.
  std::optional<PremiumIs> premium_is = std::nullopt;
  /// A floor on the IBNR for the elapsed part of each origin that has not ended. Empty: none.
  std::optional<double> least_ibnr = std::nullopt;
  /// Earned premiums run so many months past the valuation. Cutting a triangle back adds to it.
  int earned_ahead = 0;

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

  /// With the choices that `changes` makes in place of these.
  [[nodiscard]] Exposure changed_by(const Exposure& changes) const;

  /// A choice that is left empty equals its default.
  friend bool operator==(const Exposure& a, const Exposure& b) {
    return a.settled() == b.settled();
  }

  void describe(Describer auto& list) {
    list.heading("Exposure");
    list.choice("origins-are", origins_are,
                {{"accident", OriginsAre::accident},
                 {"underwriting", OriginsAre::underwriting},
                 {"report", OriginsAre::report}},
                "The kind of period. Underwriting ones take a policy term. Default: accident");
    list.option("policy-term", policy_term, "The months that a policy runs. Default: 12")
        .form("MONTHS");
    list.choice("premium-is", premium_is,
                {{"whole", PremiumIs::whole}, {"earned", PremiumIs::earned}},
                "For an origin that has not ended. Default: whole");
    list.option("least-ibnr", least_ibnr, "A floor for the elapsed part of such an origin")
        .form("AMOUNT");
  }

 private:
  [[nodiscard]] std::tuple<OriginsAre, double, PremiumIs, std::optional<double>, int> settled()
      const {
    return {origins_are.value_or(OriginsAre::accident), policy_term.value_or(12),
            premium_is.value_or(PremiumIs::whole), least_ibnr, earned_ahead};
  }
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/exposure.ipp>
#endif

#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/conversions.hpp>
#include <runoff/core/measure.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/reshape.hpp>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace runoff {

/// The parts of an Experience. At least one triangle is needed.
struct ExperienceParts {
  std::optional<AdditiveTriangle> paid = std::nullopt;
  std::optional<AdditiveTriangle> incurred = std::nullopt;
  /// Cumulative cells are the balances. Any two of these three give the third.
  std::optional<AdditiveTriangle> case_reserves = std::nullopt;
  std::optional<AdditiveTriangle> reported = std::nullopt;
  std::optional<AdditiveTriangle> closed = std::nullopt;
  OriginValues premiums = {};
};

/// All that is known of one segment, on one calendar, in `double`. Immutable and cheap to copy.
///
///     const Experience motor({.paid = paid, .incurred = incurred, .premiums = premiums});
class Experience {
 public:
  /// Refuses triangles that do not line up, naming them.
  explicit Experience(ExperienceParts parts);

  /// One triangle, of its own measure.
  template <AdditiveBasis Basis, std::floating_point Real>
  Experience(const Triangle<Basis, Real>& triangle, OriginValues premiums = {})
      : measure_(triangle.axes().measure()), context_(triangle.context()) {
    given_.at(slot(measure_)) = Triangle<Basis>(triangle);
    set_premiums(std::move(premiums));
  }

  /// Whether it was given, or follows from those that were.
  [[nodiscard]] bool has(Measure measure) const { return given(measure) || derivation(measure); }
  [[nodiscard]] std::vector<Measure> measures() const;
  /// The one that a method of one triangle is fitted to: the first that there is, unless chosen.
  [[nodiscard]] Measure measure() const { return measure_; }
  [[nodiscard]] const Axes& axes() const;

  /// Totals to date, or for case reserves and open claims the balances. Throws if it is absent.
  [[nodiscard]] Triangle<Cumulative> triangle(Measure measure) const;
  [[nodiscard]] Triangle<Cumulative> paid() const { return triangle(Measure::paid); }
  [[nodiscard]] Triangle<Cumulative> incurred() const { return triangle(Measure::incurred); }
  [[nodiscard]] Triangle<Cumulative> case_reserves() const {
    return triangle(Measure::case_reserves);
  }
  [[nodiscard]] Triangle<Cumulative> reported() const { return triangle(Measure::reported); }
  [[nodiscard]] Triangle<Cumulative> closed() const { return triangle(Measure::closed); }
  [[nodiscard]] Triangle<Cumulative> open() const { return triangle(Measure::open); }
  /// Empty if there are none.
  [[nodiscard]] const OriginValues& premiums() const { return premiums_; }

  /// The kind of business that it is, for methods that compare like segments. Empty unless given.
  [[nodiscard]] const std::string& group() const { return group_; }

  /// A measure on the basis that it was given in, which keeps increments that follow an unknown
  /// one.
  [[nodiscard]] AdditiveTriangle as_given(Measure measure) const;

  /// The same, to build a Forecast on. Its summary then has the case reserves and the IBNR, where
  /// paid and incurred are both known, and the warnings on either.
  [[nodiscard]] AdditiveTriangle to_forecast(Measure measure) const;

  /// Those of all its triangles.
  [[nodiscard]] Remarks remarks() const;
  [[nodiscard]] Notes notes() const { return remarks().notes(); }

  /// Its segment and the wider data, if it is part of a book. Its triangles have the same.
  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] Experience with_context(Context context) const;

  /// With one more triangle, or another in place of that measure's.
  [[nodiscard]] Experience with(Measure measure, const AdditiveTriangle& triangle) const;
  [[nodiscard]] Experience with_premiums(OriginValues premiums) const;
  [[nodiscard]] Experience with_group(std::string group) const;
  [[nodiscard]] Experience with_exposure(const Exposure& exposure) const;
  /// The same data, with another measure for the methods of one triangle.
  [[nodiscard]] Experience with_measure(Measure measure) const;

  /// Each given triangle replaced by `change(triangle)`, which takes either basis. The premiums
  /// stay.
  template <class Change>
  [[nodiscard]] Experience mapped(const Change& change) const {
    Experience other = *this;
    other.given_ = {};
    other.context_.case_reserves.clear();
    for (const Measure one : all_measures) {
      if (given(one))
        other.set(one, std::visit([&](const auto& own) { return AdditiveTriangle(change(own)); },
                                  as_given(one)));
    }
    return other;
  }

  /// The same data, no longer as a segment of the book that they came from.
  [[nodiscard]] Experience alone() const { return with_context({}); }

 private:
  static std::size_t slot(Measure measure) { return static_cast<std::size_t>(measure); }
  static const Axes& axes_of(const AdditiveTriangle& triangle) {
    return std::visit([](const auto& own) -> const Axes& { return own.axes(); }, triangle);
  }

  [[nodiscard]] bool given(Measure measure) const { return given_.at(slot(measure)).has_value(); }
  [[nodiscard]] Triangle<Cumulative> totals(Measure measure) const {
    return on_basis<Cumulative>(given_.at(slot(measure)).value());
  }

  /// The two given measures whose difference it is, or for incurred whose sum.
  [[nodiscard]] std::optional<std::pair<Measure, Measure>> derivation(Measure measure) const;

  [[noreturn]] void refuse(Measure measure) const;

  /// Its case reserves are left behind, as they may not be those of the other parts.
  void take_context_of(const AdditiveTriangle& triangle);

  void set(Measure measure, const AdditiveTriangle& triangle);

  /// They are labelled, so that they outlast a cut.
  void set_premiums(OriginValues premiums);

  std::array<std::optional<AdditiveTriangle>, all_measures.size()> given_;
  OriginValues premiums_;
  std::string group_;
  Measure measure_ = Measure::paid;
  Context context_;
};

/// An earlier spelling of Experience.
template <std::same_as<double> = double>
using BasicExperience = Experience;

/// The experience as it stood so many diagonals earlier.
Experience cut_back(const Experience& experience, Index diagonals);

Experience as_at(const Experience& experience, Month valuation);

/// In longer periods. The premiums of merged origins are added.
Experience regrain(const Experience& experience, const Grains& grains);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/experience.ipp>
#endif

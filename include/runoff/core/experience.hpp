#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/conversions.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/measures.hpp>
#include <runoff/core/measure.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/reshape.hpp>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace runoff {

/// A triangle of amounts or counts, on the basis that it was given in.
using AdditiveTriangle = std::variant<Triangle<Cumulative>, Triangle<Incremental>>;

template <AdditiveBasis Basis>
Triangle<Basis> on_basis(const AdditiveTriangle& triangle) {
  return std::visit(
      [](const auto& own) {
        if constexpr (std::same_as<Basis, Cumulative>) {
          return cumulative(own);
        } else {
          return incremental(own);
        }
      },
      triangle);
}

template <detail::Deferred>
class BasicExperience;

namespace detail {

/// An experience's place in larger data.
template <Deferred Real>
const Context& context_of(const BasicExperience<Real>& experience) {
  return experience.context_;
}

template <Deferred Real>
BasicExperience<Real> in_context(BasicExperience<Real> experience, Context context) {
  experience.context_ = std::move(context);
  return experience;
}

}  // namespace detail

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

/// All that is known of one segment, on one calendar. Immutable and cheap to copy.
///
///     const Experience motor({.paid = paid, .incurred = incurred, .premiums = premiums});
template <detail::Deferred = double>
class BasicExperience {
 public:
  /// Refuses triangles that do not line up, naming them.
  explicit BasicExperience(ExperienceParts parts) {
    const std::array given{&parts.paid, &parts.incurred, &parts.case_reserves, &parts.reported,
                           &parts.closed};
    for (std::size_t k = 0; k < given.size(); ++k) {
      if (const auto& triangle = *given.at(k)) set(all_measures.at(k), *triangle);
    }
    if (measures().empty()) detail::fail<InputError>("an experience needs at least one triangle.");
    measure_ = measures().front();
    set_premiums(std::move(parts.premiums));
  }

  /// One triangle, of its own measure.
  template <AdditiveBasis Basis>
  BasicExperience(const Triangle<Basis>& triangle, OriginValues premiums = {})
      : measure_(triangle.axes().measure()) {
    if (const detail::Context* context = detail::context_of(triangle.axes())) context_ = *context;
    given_.at(slot(measure_)) = triangle;
    set_premiums(std::move(premiums));
  }

  /// Whether it was given, or follows from those that were.
  [[nodiscard]] bool has(Measure measure) const { return given(measure) || derivation(measure); }
  [[nodiscard]] std::vector<Measure> measures() const {
    std::vector<Measure> found;
    for (const Measure one : all_measures) {
      if (has(one)) found.push_back(one);
    }
    return found;
  }
  /// The one that a method of one triangle is fitted to: the first that there is, unless chosen.
  [[nodiscard]] Measure measure() const { return measure_; }
  [[nodiscard]] const Axes& axes() const {
    return axes_of(**std::find_if(given_.begin(), given_.end(),
                                  [](const auto& one) { return one.has_value(); }));
  }

  /// Totals to date, or for case reserves and open claims the balances. Throws if it is absent.
  [[nodiscard]] Triangle<Cumulative> triangle(Measure measure) const {
    if (given(measure)) return totals(measure);
    const auto rule = derivation(measure);
    if (!rule) refuse(measure);
    const auto first = totals(rule->first);
    const auto second = totals(rule->second);
    return (measure == Measure::incurred ? first + second : first - second).with_measure(measure);
  }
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
  [[nodiscard]] AdditiveTriangle as_given(Measure measure) const {
    const auto& own = given_.at(slot(measure));
    return own ? *own : AdditiveTriangle(triangle(measure));
  }

  /// The same, to build a Forecast on. Its summary then has the case reserves and the IBNR, where
  /// paid and incurred are both known, and the warnings on either.
  [[nodiscard]] AdditiveTriangle to_forecast(Measure measure) const {
    detail::Context context = context_;
    if (has(Measure::case_reserves) && (measure == Measure::paid || measure == Measure::incurred))
      context.case_reserves = detail::at_latest_lags(case_reserves(), triangle(measure));
    const Notes doubts = context.case_reserves.empty() ? Notes{} : warnings_in(notes());
    const auto ready = [&]<AdditiveBasis Basis>(const Triangle<Basis>& own) {
      if (doubts.empty()) return AdditiveTriangle(detail::in_context(own, std::move(context)));
      Notes all = own.notes();
      detail::merge(all, doubts);
      return AdditiveTriangle(
          detail::in_context(Triangle<Basis>(own.axes(), own, std::move(all)), std::move(context)));
    };
    return std::visit(ready, as_given(measure));
  }

  /// Those of all its triangles.
  [[nodiscard]] Notes notes() const {
    Notes all;
    for (const auto& one : given_) {
      if (one) std::visit([&](const auto& own) { detail::merge(all, own.notes()); }, *one);
    }
    return all;
  }

  /// With one more triangle, or another in place of that measure's.
  [[nodiscard]] BasicExperience with(Measure measure, const AdditiveTriangle& triangle) const {
    BasicExperience other = *this;
    other.set(measure, triangle);
    return other;
  }
  [[nodiscard]] BasicExperience with_premiums(OriginValues premiums) const {
    BasicExperience other = *this;
    other.set_premiums(std::move(premiums));
    return other;
  }
  [[nodiscard]] BasicExperience with_group(std::string group) const {
    BasicExperience other = *this;
    other.group_ = std::move(group);
    return other;
  }
  /// The same data, with another measure for the methods of one triangle.
  [[nodiscard]] BasicExperience with_measure(Measure measure) const {
    if (!has(measure)) refuse(measure);
    BasicExperience other = *this;
    other.measure_ = measure;
    return other;
  }

  /// Each given triangle replaced by `change(triangle)`, which takes either basis. The premiums
  /// stay.
  template <class Change>
  [[nodiscard]] BasicExperience mapped(const Change& change) const {
    BasicExperience other = *this;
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
  [[nodiscard]] BasicExperience alone() const { return detail::in_context(*this, {}); }

 private:
  friend const detail::Context& detail::context_of<>(const BasicExperience&);
  friend BasicExperience detail::in_context<>(BasicExperience, detail::Context);

  static std::size_t slot(Measure measure) { return static_cast<std::size_t>(measure); }
  static const Axes& axes_of(const AdditiveTriangle& triangle) {
    return std::visit([](const auto& own) -> const Axes& { return own.axes(); }, triangle);
  }

  [[nodiscard]] bool given(Measure measure) const { return given_.at(slot(measure)).has_value(); }
  [[nodiscard]] Triangle<Cumulative> totals(Measure measure) const {
    return on_basis<Cumulative>(given_.at(slot(measure)).value());
  }

  /// The two given measures whose difference it is, or for incurred whose sum.
  [[nodiscard]] std::optional<std::pair<Measure, Measure>> derivation(Measure measure) const {
    std::optional<std::pair<Measure, Measure>> rule;
    if (measure == Measure::paid) rule = {Measure::incurred, Measure::case_reserves};
    if (measure == Measure::incurred) rule = {Measure::paid, Measure::case_reserves};
    if (measure == Measure::case_reserves) rule = {Measure::incurred, Measure::paid};
    if (measure == Measure::open) rule = {Measure::reported, Measure::closed};
    return rule && given(rule->first) && given(rule->second) ? rule : std::nullopt;
  }

  [[noreturn]] void refuse(Measure measure) const {
    std::vector<std::string> known;
    for (const Measure one : measures()) known.emplace_back(name_of(one));
    const Measure count = given(Measure::closed) ? Measure::reported : Measure::closed;
    const std::string_view name = name_of(measure == Measure::open ? count : measure);
    detail::fail<OptionError>(
        "the data have no ", name_of(measure), " triangle, only ", detail::listed(known),
        ". Give --",
        measure == Measure::paid ? "value" : detail::text(name, " or --", name, "-file"), ".");
  }

  void set(Measure measure, const AdditiveTriangle& triangle) {
    given_.at(slot(measure)).reset();
    const auto other = std::find_if(all_measures.begin(), all_measures.end(),
                                    [&](Measure one) { return given(one); });
    if (other != all_measures.end())
      detail::require_lined_up(*other, axes(), measure, axes_of(triangle));
    given_.at(slot(measure)) = std::visit(
        [&](const auto& own) { return AdditiveTriangle(own.with_measure(measure)); }, triangle);
    if (given(Measure::paid) && given(Measure::incurred) && given(Measure::case_reserves))
      detail::require_sum(totals(Measure::paid), totals(Measure::case_reserves),
                          totals(Measure::incurred));
  }

  /// They are labelled, so that they outlast a cut.
  void set_premiums(OriginValues premiums) {
    if (premiums.origins.empty() && std::ssize(premiums.values) == axes().origins())
      premiums.origins = axes().labels().origins;
    premiums_ = std::move(premiums);
  }

  std::array<std::optional<AdditiveTriangle>, all_measures.size()> given_;
  OriginValues premiums_;
  std::string group_;
  Measure measure_ = Measure::paid;
  detail::Context context_;
};

using Experience = BasicExperience<>;

/// The experience as it stood so many diagonals earlier.
template <detail::Deferred Real>
BasicExperience<Real> cut_back(const BasicExperience<Real>& experience, Index diagonals) {
  return experience.mapped([&](const auto& triangle) { return cut_back(triangle, diagonals); });
}

template <detail::Deferred Real>
BasicExperience<Real> as_at(const BasicExperience<Real>& experience, Month valuation) {
  return experience.mapped([&](const auto& triangle) { return as_at(triangle, valuation); });
}

namespace detail {

/// `cut_back`, for an estimator whose options were written for the whole experience.
template <Deferred Real>
BasicExperience<Real> earlier_part(const BasicExperience<Real>& experience, Index diagonals) {
  const auto earlier = cut_back(experience, diagonals);
  Context context = context_of(earlier);
  if (!context.wider)
    context.wider = std::make_shared<const std::vector<Axes>>(1, experience.axes());
  return in_context(earlier, std::move(context));
}

}  // namespace detail

/// In longer periods. The premiums of merged origins are added.
template <detail::Deferred Real>
BasicExperience<Real> regrain(const BasicExperience<Real>& experience, const Grains& grains) {
  const auto coarse =
      experience.mapped([&](const auto& triangle) { return regrain(triangle, grains); });
  return coarse.with_premiums(
      detail::regrained(experience.premiums(), experience.axes(), coarse.axes()));
}

}  // namespace runoff

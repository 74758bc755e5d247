#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/measures.hpp>
#include <runoff/core/experience.hpp>

namespace runoff {

RUNOFF_INLINE Experience::Experience(ExperienceParts parts) {
  const std::array given{&parts.paid, &parts.incurred, &parts.case_reserves, &parts.reported,
                         &parts.closed};
  for (std::size_t k = 0; k < given.size(); ++k) {
    const auto& triangle = *given.at(k);
    if (!triangle) continue;
    if (measures().empty()) take_context_of(*triangle);
    set(all_measures.at(k), *triangle);
  }
  if (measures().empty())
    detail::fail<InputError>(Code::empty_data, "an experience needs at least one triangle.");
  measure_ = measures().front();
  set_premiums(std::move(parts.premiums));
}

RUNOFF_INLINE std::vector<Measure> Experience::measures() const {
  std::vector<Measure> found;
  for (const Measure one : all_measures) {
    if (has(one)) found.push_back(one);
  }
  return found;
}

RUNOFF_INLINE const Axes& Experience::axes() const {
  return axes_of(**std::find_if(given_.begin(), given_.end(),
                                [](const auto& one) { return one.has_value(); }));
}

RUNOFF_INLINE Triangle<Cumulative> Experience::triangle(Measure measure) const {
  if (given(measure)) return totals(measure);
  const auto rule = derivation(measure);
  if (!rule) refuse(measure);
  const auto first = totals(rule->first);
  const auto second = totals(rule->second);
  return (measure == Measure::incurred ? first + second : first - second).with_measure(measure);
}

RUNOFF_INLINE AdditiveTriangle Experience::as_given(Measure measure) const {
  const auto& own = given_.at(slot(measure));
  return own ? *own : AdditiveTriangle(triangle(measure));
}

RUNOFF_INLINE AdditiveTriangle Experience::to_forecast(Measure measure) const {
  Context context = context_;
  if (has(Measure::case_reserves) && (measure == Measure::paid || measure == Measure::incurred))
    context.case_reserves = detail::at_latest_lags(case_reserves(), triangle(measure));
  if (context.case_reserves.empty()) return as_given(measure);
  const Remarks doubts = remarks().warnings();
  const auto ready = [&]<AdditiveBasis Basis>(const Triangle<Basis>& own) -> AdditiveTriangle {
    if (doubts.empty()) return own.with_context(context);
    Remarks all = own.remarks();
    all.merge(doubts);
    return Triangle<Basis>(own, own, std::move(all)).with_context(context);
  };
  return std::visit(ready, as_given(measure));
}

RUNOFF_INLINE Remarks Experience::remarks() const {
  Remarks all;
  for (const auto& one : given_) {
    if (one) std::visit([&](const auto& own) { all.merge(own.remarks()); }, *one);
  }
  return all;
}

RUNOFF_INLINE Experience Experience::with_context(Context context) const {
  Experience other = *this;
  other.context_ = std::move(context);
  for (auto& one : other.given_) {
    if (one) std::visit([&](auto& own) { own = own.with_context(other.context_); }, *one);
  }
  return other;
}

RUNOFF_INLINE Experience Experience::with(Measure measure, const AdditiveTriangle& triangle) const {
  Experience other = *this;
  other.set(measure, triangle);
  return other;
}

RUNOFF_INLINE Experience Experience::with_premiums(OriginValues premiums) const {
  Experience other = *this;
  other.set_premiums(std::move(premiums));
  return other;
}

RUNOFF_INLINE Experience Experience::with_group(std::string group) const {
  Experience other = *this;
  other.group_ = std::move(group);
  return other;
}

RUNOFF_INLINE Experience Experience::with_exposure(const Exposure& exposure) const {
  return mapped([&](const auto& own) { return own.with_exposure(exposure); });
}

RUNOFF_INLINE Experience Experience::with_measure(Measure measure) const {
  if (!has(measure)) refuse(measure);
  Experience other = *this;
  other.measure_ = measure;
  return other;
}

RUNOFF_INLINE std::optional<std::pair<Measure, Measure>> Experience::derivation(
    Measure measure) const {
  std::optional<std::pair<Measure, Measure>> rule;
  if (measure == Measure::paid) rule = {Measure::incurred, Measure::case_reserves};
  if (measure == Measure::incurred) rule = {Measure::paid, Measure::case_reserves};
  if (measure == Measure::case_reserves) rule = {Measure::incurred, Measure::paid};
  if (measure == Measure::open) rule = {Measure::reported, Measure::closed};
  return rule && given(rule->first) && given(rule->second) ? rule : std::nullopt;
}

RUNOFF_INLINE void Experience::refuse(Measure measure) const {
  std::vector<std::string> known;
  for (const Measure one : measures()) known.emplace_back(name_of(one));
  const Measure count = given(Measure::closed) ? Measure::reported : Measure::closed;
  const std::string_view name = name_of(measure == Measure::open ? count : measure);
  Message remedy = message_of(mention(name), " or ", mention(detail::text(name, "-file")));
  if (measure == Measure::paid) remedy = mention("value");
  detail::fail<OptionError>(Code::missing_data, "the data have no ", name_of(measure),
                            " triangle, only ", detail::listed(known), ". Give ", remedy, ".");
}

RUNOFF_INLINE void Experience::take_context_of(const AdditiveTriangle& triangle) {
  context_ = std::visit([](const auto& own) { return own.context(); }, triangle);
  context_.case_reserves.clear();
}

RUNOFF_INLINE void Experience::set(Measure measure, const AdditiveTriangle& triangle) {
  given_.at(slot(measure)).reset();
  for (const Measure other : all_measures) {
    if (!given(other)) continue;
    detail::require_lined_up(other, axes(), measure, axes_of(triangle));
    break;
  }
  given_.at(slot(measure)) = std::visit(
      [&](const auto& own) {
        return AdditiveTriangle(own.with_measure(measure).with_context(context_));
      },
      triangle);
  if (given(Measure::paid) && given(Measure::incurred) && given(Measure::case_reserves))
    detail::require_sum(totals(Measure::paid), totals(Measure::case_reserves),
                        totals(Measure::incurred));
}

RUNOFF_INLINE void Experience::set_premiums(OriginValues premiums) {
  if (premiums.origins.empty() && std::ssize(premiums.values) == axes().origins())
    premiums.origins = axes().labels().origins;
  premiums_ = std::move(premiums);
}

RUNOFF_INLINE Experience cut_back(const Experience& experience, Index diagonals) {
  const auto cut = [&](const auto& triangle) { return cut_back(triangle, diagonals); };
  return experience.mapped(cut);
}

RUNOFF_INLINE Experience as_at(const Experience& experience, Month valuation) {
  const auto cut = [&](const auto& triangle) { return as_at(triangle, valuation); };
  return experience.mapped(cut);
}

RUNOFF_INLINE Experience regrain(const Experience& experience, const Grains& grains) {
  const auto coarse =
      experience.mapped([&](const auto& triangle) { return regrain(triangle, grains); });
  return coarse.with_premiums(detail::regrained(experience.premiums(), experience, coarse.axes()));
}

}  // namespace runoff

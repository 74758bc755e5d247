#pragma once

#include <charconv>
#include <concepts>
#include <optional>
#include <runoff/analysis/options.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/core/detail/option_forms.hpp>
#include <runoff/estimators/on_level.hpp>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

/// The types of members, and the kinds of option that set them.
namespace runoff::detail {

template <class Member>
struct WithoutOptional : std::type_identity<Member> {};
template <class Value>
struct WithoutOptional<std::optional<Value>> : std::type_identity<Value> {};

template <class Member>
using ValueOf = typename WithoutOptional<Member>::type;

template <class Value>
concept WholeValue = std::integral<Value> && !std::same_as<Value, bool>;

template <class Value>
concept HeldValue = std::constructible_from<OptionValue, std::in_place_type_t<Value>>;

/// They are given as values whose labels are dates.
using RateChanges = std::vector<RateChange>;
RateChanges rate_changes_from(const OriginValues& given);

/// They are given as values whose labels are ORIGIN:STEP.
using EditedRatios = std::vector<EditedRatio>;
EditedRatios edited_ratios_from(const OriginValues& given);

template <class Member>
concept OptionMember = std::same_as<Member, RateChanges> || std::same_as<Member, EditedRatios> ||
                       WholeValue<ValueOf<Member>> || HeldValue<ValueOf<Member>>;

template <class Setter>
concept OptionSetter = requires { &Setter::operator(); };

template <class Setter, class Argument>
std::remove_cvref_t<Argument> argument_of(void (Setter::*call)(Argument) const);
template <class Setter>
bool argument_of(void (Setter::*call)() const);

/// What a setter takes. One that takes nothing is for a switch.
template <OptionSetter Setter>
using ArgumentOf = decltype(argument_of(&Setter::operator()));

template <class Value>
constexpr OptionKind kind_of() {
  if (std::same_as<Value, bool>) return OptionKind::flag;
  if (WholeValue<Value>) return OptionKind::whole;
  if (std::same_as<Value, double> || std::same_as<Value, NumberOrWord>) return OptionKind::number;
  if (std::same_as<Value, std::string>) return OptionKind::word;
  if (std::same_as<Value, std::vector<double>>) return OptionKind::numbers;
  if (std::same_as<Value, std::vector<std::string>>) return OptionKind::words;
  if (std::same_as<Value, std::vector<CellLabel>>) return OptionKind::cells;
  if (std::same_as<Value, std::vector<SelectedFactor>>) return OptionKind::factors;
  if (std::same_as<Value, OriginValues>) return OptionKind::origin_values;
  if (std::same_as<Value, RateChanges>) return OptionKind::origin_values;
  if (std::same_as<Value, EditedRatios>) return OptionKind::link_ratios;
  if (std::same_as<Value, Pattern>) return OptionKind::pattern;
  return OptionKind::book;
}

/// A checked value in a member's own type.
template <class Value>
Value value_as(const OptionValue& value) {
  if constexpr (WholeValue<Value>) {
    return static_cast<Value>(std::get<int>(value));
  } else if constexpr (std::same_as<Value, RateChanges>) {
    return rate_changes_from(std::get<OriginValues>(value));
  } else if constexpr (std::same_as<Value, EditedRatios>) {
    return edited_ratios_from(std::get<OriginValues>(value));
  } else if constexpr (std::same_as<Value, NumberOrWord>) {
    if (const auto* word = std::get_if<std::string>(&value)) return *word;
    return std::get<double>(value);
  } else {
    return std::get<Value>(value);
  }
}

/// Empty for a member that is zero, false or empty, as that means "none".
template <OptionMember Member>
std::optional<OptionValue> default_of(const Member& member) {
  if constexpr (WholeValue<Member>) {
    if (member != 0) return static_cast<int>(member);
  } else if constexpr (std::same_as<Member, double> || std::same_as<Member, std::string> ||
                       std::same_as<Member, std::vector<double>>) {
    if (member != Member{}) return member;
  }
  return std::nullopt;
}

template <std::integral Whole>
Whole whole_from(std::string_view option, const std::string& digits) {
  Whole number = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, number);
  if (error == std::errc() && end == last) return number;
  refuse_form(option, digits, "N");
}

}  // namespace runoff::detail

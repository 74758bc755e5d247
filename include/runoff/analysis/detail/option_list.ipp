#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/analysis/option_list.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/periods.hpp>

namespace runoff {
namespace detail {

inline OtherOption other_option(std::string_view name, std::string_view choice) {
  OtherOption other{std::string(name)};
  if (!choice.empty()) other.choice = choice;
  return other;
}

RUNOFF_INLINE RateChanges rate_changes_from(const OriginValues& given) {
  if (given.origins.size() != given.values.size() || !given.segments.empty())
    fail<InputError>(Code::mismatched_data,
                     "rate changes need a date each, and serve all the segments alike.");
  RateChanges changes;
  for (std::size_t k = 0; k < given.values.size(); ++k) {
    const auto day_first = parse_period(given.origins[k]);
    const auto month_first = parse_period(given.origins[k], DateOrder::month_first);
    const auto date = day_first ? day_first : month_first;
    if (!date || (month_first && month_first != date))
      fail<InputError>(Code::invalid_value, "the rate change ", in_quotes(given.origins[k]),
                       " needs a date such as 2024-04-01.");
    changes.push_back({date->start, given.values[k], date->day.value_or(1)});
  }
  return changes;
}

}  // namespace detail

RUNOFF_INLINE OptionEntry& OptionEntry::form(std::string_view form) {
  if (spec_ != nullptr) spec_->form = form;
  return *this;
}

RUNOFF_INLINE OptionEntry& OptionEntry::help(std::string_view help) {
  if (spec_ != nullptr) spec_->help = help;
  return *this;
}

RUNOFF_INLINE OptionEntry& OptionEntry::group(std::string_view heading) {
  if (spec_ != nullptr) spec_->group = heading;
  return *this;
}

RUNOFF_INLINE OptionEntry& OptionEntry::choices(std::vector<std::string> words) {
  if (spec_ != nullptr) spec_->choices = std::move(words);
  return *this;
}

RUNOFF_INLINE OptionEntry& OptionEntry::default_value(std::optional<OptionValue> value) {
  if (spec_ != nullptr) spec_->default_value = std::move(value);
  return *this;
}

RUNOFF_INLINE OptionEntry& OptionEntry::required() {
  if (spec_ != nullptr) spec_->required = true;
  return *this;
}

RUNOFF_INLINE OptionEntry& OptionEntry::scope(OptionScope scope) {
  if (spec_ != nullptr) spec_->scope = scope;
  return *this;
}

RUNOFF_INLINE OptionEntry& OptionEntry::needs(std::string_view name, std::string_view choice) {
  if (spec_ != nullptr) spec_->needs.push_back(detail::other_option(name, choice));
  return *this;
}

RUNOFF_INLINE OptionEntry& OptionEntry::excludes(std::string_view name, std::string_view choice) {
  if (spec_ != nullptr) spec_->excludes.push_back(detail::other_option(name, choice));
  return *this;
}

RUNOFF_INLINE OptionEntry OptionList::operator[](std::string_view name) {
  return OptionEntry(collects() ? &*find(name) : nullptr);
}

RUNOFF_INLINE void OptionList::drop(std::initializer_list<std::string_view> names) {
  if (!collects()) return;
  for (const std::string_view name : names) specs_.erase(find(name));
}

RUNOFF_INLINE const OptionValue* OptionList::given(std::string_view name) const {
  if (collects()) return nullptr;
  const auto found = values_->find(name);
  return found == values_->end() ? nullptr : &found->second;
}

RUNOFF_INLINE std::vector<OptionSpec>::iterator OptionList::find(std::string_view name) {
  const auto found = std::find_if(specs_.begin(), specs_.end(),
                                  [&](const OptionSpec& spec) { return spec.name == name; });
  if (found != specs_.end()) return found;
  detail::fail<OptionError>(Code::unknown_name, "no option ", detail::in_quotes(name),
                            " has been described yet.");
}

RUNOFF_INLINE OptionEntry OptionList::add(std::string_view name, OptionKind kind,
                                          std::string_view help) {
  if (!collects()) return OptionEntry(nullptr);
  specs_.push_back(
      {.name = std::string(name), .kind = kind, .help = std::string(help), .group = heading_});
  return OptionEntry(&specs_.back());
}

RUNOFF_INLINE void OptionList::add_choice(std::string_view word, bool is_default) {
  OptionSpec& spec = specs_.back();
  spec.choices.emplace_back(word);
  if (is_default && !spec.default_value) spec.default_value = std::string(word);
}

RUNOFF_INLINE detail::EditedRatios detail::edited_ratios_from(const OriginValues& given) {
  if (given.origins.size() != given.values.size())
    fail<OptionError>(Code::malformed_option, mention("link-ratios"),
                      ": each ratio needs its origin and its step.");
  EditedRatios edits;
  for (std::size_t k = 0; k < given.values.size(); ++k) {
    const std::string& label = given.origins[k];
    const std::size_t colon = label.rfind(':');
    if (colon == std::string::npos) refuse_form("link-ratios", label, "ORIGIN:LAG");
    edits.push_back({label.substr(0, colon), label.substr(colon + 1)});
    if (!std::isnan(given.values[k])) edits.back().ratio = given.values[k];
  }
  return edits;
}

}  // namespace runoff

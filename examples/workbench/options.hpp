#pragma once

#include <runoff/analysis/option_list.hpp>

#include "view.hpp"

/// Options with the values in force, as page/controls.js takes them.
namespace workbench {

/// `inherited` is what would hold if the table in hand said nothing. An option that a line has
/// turned off is its own, with no value.
Json described_option(const OptionSpec& option, const Json& value, const Json& inherited);

/// Null if it is not given.
Json value_in_recipe(OptionSpec option, const OptionValues& given);

/// A description gives each member's value as its default. Null if that is the usual one.
Json value_in_member(const OptionSpec& held, const OptionSpec& usual);

/// A list that also gives the value of an optional member, which is no option's default.
class HeldOptions : public OptionList {
 public:
  template <class Member>
  OptionEntry option(std::string_view name, Member&& member, std::string_view help) {
    OptionEntry entry = OptionList::option(name, member, help);
    if constexpr (requires { OptionValue(member.value()); }) {
      if (member) entry.default_value(OptionValue(*member));
    }
    return entry;
  }

  void part(auto& options) {
    options.describe(*this);
    heading("");
  }
};

/// The options that `describe(value, list)` gives, with what `held` has for them, or else `outer`.
template <std::default_initializable Value, std::invocable<Value&, HeldOptions&> Describe>
Json options_of_members(const Describe& describe, const Value& held, const Value& outer = {}) {
  const auto specs = [&](Value value) {
    HeldOptions list;
    describe(value, list);
    return list.specs();
  };
  const std::vector<OptionSpec> usual = specs({});
  const std::vector<OptionSpec> own = specs(held);
  const std::vector<OptionSpec> above = specs(outer);
  Json options = Json::array();
  for (std::size_t k = 0; k < usual.size(); ++k) {
    const Json value = value_in_member(own[k], usual[k]);
    const Json inherited = value_in_member(above[k], usual[k]);
    options.push_back(described_option(usual[k], value.is_null() ? inherited : value, inherited));
  }
  return options;
}

}  // namespace workbench

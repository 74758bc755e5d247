#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <runoff/analysis/detail/option_kinds.hpp>
#include <runoff/analysis/options.hpp>
#include <runoff/core/describer.hpp>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

/// Options structs by name. Each describes its members once, and that gives both directions:
///
///     const auto specs = specs_of<MackOptions>();                     // kinds, defaults and help
///     const auto options = options_from<MackOptions>(check_options(specs, {{"tail", 1.05}}));
namespace runoff {

/// Says more of one option. It is good until the next one is added.
class OptionEntry {
 public:
  /// Null while values are being read, when nothing needs saying.
  explicit OptionEntry(OptionSpec* spec) : spec_(spec) {}

  /// What stands for the value in help: "N", "LAG".
  OptionEntry& form(std::string_view form);
  OptionEntry& help(std::string_view help);
  OptionEntry& group(std::string_view heading);
  /// The words that it takes, where a function reads them.
  OptionEntry& choices(std::vector<std::string> words);
  /// In place of the member's own.
  OptionEntry& default_value(std::optional<OptionValue> value);
  OptionEntry& required();
  OptionEntry& scope(OptionScope scope);
  /// Another option, or one choice of it.
  OptionEntry& needs(std::string_view name, std::string_view choice = {});
  OptionEntry& excludes(std::string_view name, std::string_view choice = {});

 private:
  OptionSpec* spec_;
};

/// Goes through a struct's `describe`, either to collect its options or to set its members.
class OptionList {
 public:
  /// To collect. The value that a member has is its default, unless that is zero, false or empty.
  OptionList() = default;
  /// To set members from values that have passed `check_options`, in the order of the description.
  explicit OptionList(const OptionValues& values) : values_(&values) {}

  /// The heading in help of the options that follow, to the end of this struct.
  void heading(std::string_view heading) { heading_ = heading; }

  /// A member of one of the types of OptionKind, or an optional one.
  template <detail::OptionMember Member>
  OptionEntry option(std::string_view name, Member& member, std::string_view help) {
    using Value = detail::ValueOf<Member>;
    if (const OptionValue* value = given(name)) member = detail::value_as<Value>(*value);
    OptionEntry entry = add(name, detail::kind_of<Value>(), help);
    if (collects()) entry.default_value(detail::default_of(member));
    return entry;
  }

  /// One that is not simply a member. `set` takes a value of one of those types or a NumberOrWord,
  /// or nothing if this is a switch. It is called only if the option is given.
  template <detail::OptionSetter Setter>
  OptionEntry option(std::string_view name, const Setter& set, std::string_view help) {
    using Value = detail::ArgumentOf<Setter>;
    if (const OptionValue* value = given(name)) {
      if constexpr (std::invocable<Setter>) {
        set();
      } else {
        set(detail::value_as<Value>(*value));
      }
    }
    return add(name, detail::kind_of<Value>(), help);
  }

  /// A member, or an optional one, whose values have names.
  template <class Member>
  OptionEntry choice(
      std::string_view name, Member& member,
      std::initializer_list<std::pair<std::string_view, detail::ValueOf<Member>>> choices,
      std::string_view help) {
    const OptionValue* value = given(name);
    OptionEntry entry = add(name, OptionKind::word, help);
    for (const auto& [word, meaning] : choices) {
      if (value != nullptr && std::get<std::string>(*value) == word) member = meaning;
      if (collects()) add_choice(word, member == meaning);
    }
    return entry;
  }

  /// A whole number that may be too large for an `int`, such as a seed. It is held as a word.
  template <std::integral Member>
  OptionEntry large_whole(std::string_view name, Member& member, std::string_view help) {
    if (const OptionValue* value = given(name))
      member = detail::whole_from<Member>(name, std::get<std::string>(*value));
    OptionEntry entry = add(name, OptionKind::word, help);
    if (collects() && member != 0) entry.default_value(detail::text(member));
    return entry.form("N");
  }

  /// The options of a member that has its own `describe`.
  template <class Part>
    requires requires(Part& options, OptionList& list) { options.describe(list); }
  void part(Part& options) {
    const std::string outer = heading_;
    options.describe(*this);
    heading_ = outer;
  }

  /// An option that a part has added, to say more of it.
  OptionEntry operator[](std::string_view name);
  /// Takes away options of a part that mean nothing here.
  void drop(std::initializer_list<std::string_view> names);

  /// Those collected so far.
  [[nodiscard]] const std::vector<OptionSpec>& specs() const { return specs_; }

 private:
  [[nodiscard]] bool collects() const { return values_ == nullptr; }
  [[nodiscard]] const OptionValue* given(std::string_view name) const;
  [[nodiscard]] std::vector<OptionSpec>::iterator find(std::string_view name);
  OptionEntry add(std::string_view name, OptionKind kind, std::string_view help);
  void add_choice(std::string_view word, bool is_default);

  const OptionValues* values_ = nullptr;
  std::vector<OptionSpec> specs_;
  std::string heading_;
};

template <class Options>
concept Described = requires(Options& options, OptionList& list) { options.describe(list); };

/// The options of a struct, with the defaults that `usual` has.
template <Described Options>
std::vector<OptionSpec> specs_of(Options usual = {}) {
  OptionList list;
  usual.describe(list);
  return list.specs();
}

/// `options`, with the members that some checked values name. Other values are ignored.
template <Described Options>
Options options_from(const OptionValues& values, Options options = {}) {
  OptionList list(values);
  options.describe(list);
  return options;
}

/// `options`, changed by values that have not been checked. What they do not name stays as it is.
///
///     with_options(ReadOptions{}, {{"grain", "quarter"}, {"where", "line=motor"}})
template <Described Options>
Options with_options(Options options, const OptionValues& given) {
  const OptionValues values = check_given(specs_of(options), given);
  return options_from(values, std::move(options));
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/option_list.ipp>
#endif

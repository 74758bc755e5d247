#pragma once

#include <algorithm>
#include <functional>
#include <runoff/analysis/option_list.hpp>
#include <string>
#include <vector>

#include "option_group.hpp"
#include "settings.hpp"

/// The one bridge from the options that the library describes to flags. The library checks them.
namespace command {

using runoff::OptionKind;
using runoff::OptionSpec;
using runoff::OptionValues;

inline std::string heading_of(const OptionSpec& option) {
  return option.group.empty() ? "Model" : option.group;
}

/// Makes a flag whose value goes to `given`. That of an option read from a file is the file's name.
inline CLI::Option* add_option(CLI::App& app, const OptionSpec& option, OptionValues& given) {
  const Group group(app, heading_of(option));
  const std::string flag = "--" + option.name;
  const std::string form = runoff::form_of(option);
  const std::string help = runoff::help_of(option, as_flag);
  const std::function<void(runoff::OptionValue)> keep =
      [&given, name = option.name](runoff::OptionValue value) { given[name] = std::move(value); };
  if (option.kind == OptionKind::flag) return group.action(flag, [keep] { keep(true); }, help);
  if (option.kind == OptionKind::whole) return group.taking<int>(flag, form, help, keep);
  if (option.kind == OptionKind::number && option.choices.empty())
    return group.taking<double>(flag, form, help, keep);
  if (option.kind == OptionKind::numbers) return group.numbers(flag, form, help, keep);
  if (is_list(option.kind)) return group.items(flag, form, help, keep);
  return group.taking<std::string>(flag, form, help, keep);
}

/// Declares flags for the options of one struct.
template <runoff::Described Options>
class FlagsOf {
 public:
  FlagsOf(CLI::App& app, OptionValues& given) : app_(&app), given_(&given) {}

  CLI::Option* add(std::string_view name) const {  // NOLINT(modernize-use-nodiscard)
    return add_option(*app_, *runoff::find_option(specs(), name), *given_);
  }

  std::vector<CLI::Option*> add_all_but(  // NOLINT(modernize-use-nodiscard)
      const Words& names = {}) const {
    std::vector<CLI::Option*> added;
    for (const OptionSpec& option : specs()) {
      if (std::find(names.begin(), names.end(), option.name) == names.end())
        added.push_back(add_option(*app_, option, *given_));
    }
    return added;
  }

  /// Checks what was given, and sets those members.
  static void apply(const OptionValues& given, Options& options) {
    if (given.empty()) return;
    options = runoff::options_from(runoff::check_given(specs(), given), options);
  }

 private:
  static const std::vector<OptionSpec>& specs() {
    static const std::vector<OptionSpec> all = runoff::specs_of<Options>();
    return all;
  }

  CLI::App* app_;
  OptionValues* given_;
};

}  // namespace command

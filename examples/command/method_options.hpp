#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "input_options.hpp"

namespace command {

using runoff::MethodEntry;
using Flags = std::vector<const CLI::Option*>;
using MethodTest = bool (*)(const MethodEntry&);

inline Words methods_that(MethodTest test) {
  Words names;
  for (const MethodEntry& method : catalogue().methods) {
    if (test(method)) names.push_back(method.name);
  }
  return names;
}

/// Loss ratios need their premiums, even for a method that takes none.
inline void keep_premiums_for_ratios(Settings& settings) {
  const auto file = settings.option_files.find("premiums");
  const auto values_are = settings.read.values_are.value_or(runoff::ValuesAre::amounts);
  if (file == settings.option_files.end() || values_are == runoff::ValuesAre::amounts) return;
  for (const std::string& name : settings.methods()) {
    for (const OptionSpec& option : runoff::find_method(catalogue(), name).options) {
      if (option.name == "premiums") return;
    }
  }
  settings.premiums_file = file->second;
  settings.option_files.erase(file);
  settings.options.erase("premiums");
}

/// Moves the names of files to `option_files`. Empty values stand for them, so that the options can
/// be checked before anything is read.
inline void set_files_aside(Settings& settings) {
  if (settings.options.empty()) return;
  for (const OptionSpec& option : runoff::options_of(catalogue())) {
    const auto file = runoff::option_value<std::string>(settings.options, option.name);
    if (!file || !is_read_from_file(option.kind)) continue;
    settings.option_files[option.name] = *file;
    runoff::OptionValue& value = settings.options[option.name];
    if (option.kind == OptionKind::origin_values) value = runoff::OriginValues{};
    if (option.kind == OptionKind::link_ratios) value = runoff::OriginValues{};
    if (option.kind == OptionKind::pattern) value = runoff::Pattern{};
    if (option.kind == OptionKind::book) value = std::shared_ptr<const runoff::Book>();
  }
  keep_premiums_for_ratios(settings);
}

/// The methods that a subcommand's --method may name.
inline std::vector<const MethodEntry*> methods_for(const CLI::App& app) {
  std::vector<const MethodEntry*> methods;
  if (app.get_option_no_throw("--method") == nullptr) return methods;
  for (const MethodEntry& method : catalogue().methods) {
    if (app.get_name() != "simulate" || method.results.simulation) methods.push_back(&method);
  }
  return methods;
}

/// Declares the options of the catalogue's methods, and fits the help to the method that is chosen.
class MethodOptions {
 public:
  /// --method, and the options of every method.
  void add(CLI::App& app, Settings& settings, const std::string& usual) {
    app.preparse_callback([&settings, usual](std::size_t /*count*/) { settings.method = usual; });
    const Words names = methods_that([](const MethodEntry& /*any*/) { return true; });
    const Group choice(app, "Method");
    if (app.get_name() == "backtest") {
      const auto choose = [&settings](const Words& chosen) {
        settings.method = chosen.front();
        settings.compared.assign(chosen.begin() + 1, chosen.end());
      };
      choice.words("--method", names, "Default: " + usual + ". Several are compared", choose)
          ->type_name("NAME,...");
    } else {
      choice.word("--method", settings.method, names, "Default: " + usual)->type_name("NAME");
    }
    add_market(app, settings);
    auto& flags = flags_[&app];
    auto options = runoff::options_of(catalogue());
    for (OptionSpec& option : options) option.required = false;  // Until its method is named.
    for (const bool shared : {false, true}) {  // A method's own options come first in its help.
      for (const OptionSpec& option : options) {
        if (option.group.empty() != shared)
          flags[option.name] = add_option(app, option, settings.options);
      }
    }
    reading(app, settings).add("column")->group("Method");
  }

  /// The command's own options for a method that draws on a market.
  void add_market(CLI::App& app, Settings& settings) {
    const auto compares = [](const MethodEntry& method) { return method.data.groups; };
    only(compares, reading(app, settings).add("group")->group("Method"));
    only(compares, reading(app, settings).add("market-segment")->group("Method"));
  }

  /// The options of a collective model's parts. They have no judgement or structure.
  static void add_parts(CLI::App& app, Settings& settings) {
    runoff::Catalogue parts = catalogue();
    std::erase_if(parts.methods, [](const MethodEntry& method) {
      return !method.data.counts && !method.data.averages;
    });
    for (OptionSpec& option : runoff::options_of(parts)) {
      option.required = false;
      if (option.group.empty() && !option.name.starts_with("pattern") && option.name != "pooled")
        add_option(app, option, settings.options);
    }
  }

  /// Restricts one of the command's own options to some methods.
  void only(MethodTest test, CLI::Option* option) { limited_.emplace_back(option, test); }

  void check(const Settings& settings) const {
    runoff::check_method_options(catalogue(), settings.methods(), settings.options,
                                 settings.purpose());
    const Words names = settings.methods();
    if (settings.market_segment && !settings.options.contains("market"))
      throw CLI::ValidationError("--market-segment", "needs --market");
    if (settings.read.measure.value_or(runoff::Measure::paid) != runoff::Measure::paid &&
        runoff::find_method(catalogue(), names[0]).data.paid_only)
      throw CLI::ValidationError("--measure", names[0] + " always forecasts paid");
    for (const auto& [option, applies] : limited_) {
      const auto takes = [test = applies](const std::string& name) {
        return test(runoff::find_method(catalogue(), name));
      };
      if (option->count() > 0 && std::none_of(names.begin(), names.end(), takes))
        throw CLI::ValidationError(option->get_name(),
                                   "applies only to " + joined(methods_that(applies), ", "));
    }
    const auto has_columns = [](const auto& option) {
      return std::holds_alternative<runoff::OriginValues>(option.second) ||
             std::holds_alternative<runoff::Pattern>(option.second);
    };
    if (!settings.column || settings.premiums_file ||
        std::any_of(settings.options.begin(), settings.options.end(), has_columns))
      return;
    Words files;
    for (const OptionSpec& option : runoff::options_of(catalogue())) {
      if (takes_column(option)) files.push_back("--" + option.name);
    }
    throw CLI::ValidationError("--column", "needs one of " + joined(files, ", "));
  }

  static bool takes_column(const OptionSpec& option) {
    return option.kind == OptionKind::origin_values || option.kind == OptionKind::pattern;
  }

  /// Adds to the description of each of a method's own options the methods that take it.
  void name_takers() const {
    std::map<std::string, Words> takers;
    for (const MethodEntry& method : catalogue().methods) {
      for (const OptionSpec& option : method.options) {
        if (option.group.empty()) takers[option.name].push_back(method.name);
      }
    }
    for (const auto& [app, flags] : flags_) {
      for (const auto& [name, names] : takers) {
        CLI::Option* flag = flags.at(name);
        flag->description(flag->get_description() + ". For " + joined(names, ", "));
      }
    }
  }

  /// Hides the options that this method does not take, and describes the rest as it does. Returns
  /// those that come with it.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Flags narrow_to(const MethodEntry& method, CLI::App& app) const {
    const auto& flags = flags_.at(&app);
    for (const auto& flag : flags) flag.second->group("");
    app.get_option("--method")->description(method.name + ": " + method.summary);
    CLI::Option* column = app.get_option("--column")->group("");
    Flags own{app.get_option("--method")};
    for (const OptionSpec& option : method.options) {
      own.push_back(flags.at(option.name)
                        ->group(heading_of(option))
                        ->description(runoff::help_of(option, as_flag))
                        ->type_name(runoff::form_of(option)));
    }
    if (std::any_of(method.options.begin(), method.options.end(), takes_column))
      own.push_back(column->group("Method"));
    for (const auto& [option, applies] : limited_) {
      if (!applies(method)) option->group("");
      if (option->get_group() == "Method" && app.get_option_no_throw(option->get_name()) == option)
        own.push_back(option);
    }
    return own;
  }

 private:
  std::map<const CLI::App*, std::map<std::string, CLI::Option*>> flags_;
  std::vector<std::pair<CLI::Option*, MethodTest>> limited_;
};

}  // namespace command

#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "option_group.hpp"
#include "settings.hpp"

namespace command {

using runoff::MethodEntry;
using runoff::OptionKind;
using runoff::OptionSpec;
using MethodTest = bool (*)(const MethodEntry&);

inline Words methods_that(MethodTest test) {
  Words names;
  for (const MethodEntry& method : catalogue().methods) {
    if (test(method)) names.push_back(method.name);
  }
  return names;
}

/// Makes a flag of an option that the library describes. Its value goes to `settings.options`.
inline CLI::Option* add_option(CLI::App& app, const OptionSpec& option, Settings& settings) {
  const Group group(app, option.group.empty() ? "Model" : option.group);
  const std::string flag = "--" + option.name;
  const std::string form = runoff::form_of(option);
  const std::string help = runoff::help_of(option);
  const std::function<void(runoff::OptionValue)> keep =
      [&settings, name = option.name](runoff::OptionValue value) {
        settings.options[name] = std::move(value);
      };
  const auto file_of = [&](const runoff::OptionValue& empty) {
    return group.taking<std::string>(flag, form, help,
                                     [=, &settings, name = option.name](const std::string& file) {
                                       settings.option_files[name] = file;
                                       keep(empty);
                                     });
  };
  switch (option.kind) {
    case OptionKind::flag: return group.action(flag, [keep] { keep(true); }, help);
    case OptionKind::whole: return group.taking<int>(flag, form, help, keep);
    case OptionKind::number:
      if (option.choices.empty()) return group.taking<double>(flag, form, help, keep);
      break;
    case OptionKind::numbers:
      return Group::repeated(group.taking<std::vector<double>>(flag, form, help, keep));
    case OptionKind::words:
    case OptionKind::cells:
    case OptionKind::factors: return Group::repeated(group.taking<Words>(flag, form, help, keep));
    case OptionKind::origin_values: return file_of(runoff::OriginValues{});
    case OptionKind::pattern: return file_of(runoff::Pattern{});
    case OptionKind::book: return file_of(std::shared_ptr<const runoff::Book>());
    case OptionKind::word: break;
  }
  return group.taking<std::string>(flag, form, help, keep);
}

/// A name in the margin, and its items wrapped beside it.
inline std::string help_entry(const std::string& name, const Words& items) {
  constexpr std::size_t margin = 20;
  constexpr std::size_t width = 100;
  std::string out;
  std::string line = "  " + name;
  line.resize(std::max(line.size(), margin - 1), ' ');
  for (const auto& item : items) {
    if (line.size() > margin && line.size() + item.size() >= width)
      out.append(std::exchange(line, std::string(margin - 1, ' '))).append("\n");
    line.append(" ").append(item);
  }
  return out + line + "\n";
}

/// Each method's summary and options, or those of the methods that can be `simulated`. A group of
/// options that it takes whole is listed by name.
inline std::string method_list(bool simulated) {
  std::map<std::string, Words> groups;
  for (const OptionSpec& option : runoff::options_of(catalogue())) {
    if (!option.group.empty()) groups[option.group].push_back("--" + option.name);
  }
  std::string out = "Methods (--method NAME --help describes a method's options):\n";
  for (const MethodEntry& method : catalogue().methods) {
    if (simulated && !method.results.simulation) continue;
    std::map<std::string, std::size_t> taken;
    for (const OptionSpec& option : method.options) ++taken[option.group];
    Words items;
    for (const OptionSpec& option : method.options) {
      const bool whole =
          !option.group.empty() && taken[option.group] == groups[option.group].size();
      const std::string item = whole ? "[" + option.group + "]" : "--" + option.name;
      if (std::find(items.begin(), items.end(), item) == items.end()) items.push_back(item);
    }
    out += help_entry(method.name, {method.summary});
    if (!items.empty()) out += help_entry("", items);
  }
  out += "\nOptions that methods share:\n";
  for (const auto& [group, flags] : groups) out += help_entry("[" + group + "]", flags);
  return out;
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
      auto next = [&settings, names, first = true](const std::string& given) mutable {
        const auto found = runoff::find_choice(names, given);
        if (found)
          (std::exchange(first, false) ? settings.method : settings.compared.emplace_back()) =
              names[*found];
        return found.has_value();
      };
      choice
          .parsed_list("--method", joined(names, "|"),
                       "Default: " + usual + ". Several are compared",
                       [shared = std::make_shared<decltype(next)>(next)](const std::string& given) {
                         return (*shared)(given);
                       })
          ->type_name("NAME,...");
    } else {
      choice.word("--method", settings.method, names, "Default: " + usual)->type_name("NAME");
    }
    add_market(app, settings);
    auto& flags = flags_[&app];
    const auto options = runoff::options_of(catalogue());
    for (const bool shared : {false, true}) {  // A method's own options come first in its help.
      for (const OptionSpec& option : options) {
        if (option.group.empty() != shared) flags[option.name] = add_option(app, option, settings);
      }
    }
    Group(app, "Method")
        .value("--column", settings.column, "COLUMN",
               "The one to read in a file of values by origin, if it has several");
  }

  /// The command's own options for a method that draws on a market.
  void add_market(CLI::App& app, Settings& settings) {
    const Group group(app, "Method");
    const auto compares = [](const MethodEntry& method) { return method.data.groups; };
    only(compares, group.value("--group", settings.read.group, "COLUMN",
                               "A segment's market is those with the same value here"));
    only(compares, group.value("--market-segment", settings.market_segment, "COLUMN",
                               "The segments of --market. Default: those of --segment"));
  }

  /// The options of a collective model's parts. They have no judgement or structure.
  static void add_parts(CLI::App& app, Settings& settings) {
    runoff::Catalogue parts = catalogue();
    std::erase_if(parts.methods, [](const MethodEntry& method) {
      return !method.data.counts && !method.data.averages;
    });
    for (OptionSpec& option : runoff::options_of(parts)) {
      option.required = false;
      if (option.group.empty() && option.name != "pattern" && option.name != "pooled")
        add_option(app, option, settings);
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
    const auto by_origin = [](const auto& option) {
      return std::holds_alternative<runoff::OriginValues>(option.second);
    };
    if (!settings.column ||
        std::any_of(settings.options.begin(), settings.options.end(), by_origin))
      return;
    Words files;
    for (const OptionSpec& option : runoff::options_of(catalogue())) {
      if (option.kind == OptionKind::origin_values) files.push_back("--" + option.name);
    }
    throw CLI::ValidationError("--column", "needs one of " + joined(files, ", "));
  }

  /// Leaves the options of the method that was named, or else puts a list of methods in their
  /// place.
  void prepare_help(CLI::App& app, const Settings& settings) const {
    const auto flags = flags_.find(&app);
    if (flags == flags_.end()) return;
    for (const auto& flag : flags->second) flag.second->group("");
    if (app.count("--method") == 0) {
      app.footer(method_list(app.get_name() == "simulate") + "\n" + app.get_footer());
      return;
    }
    const MethodEntry& method = runoff::find_method(catalogue(), settings.method);
    app.get_option("--method")->description(method.name + ": " + method.summary);
    CLI::Option* column = app.get_option("--column")->group("");
    for (const OptionSpec& option : method.options) {
      if (option.kind == OptionKind::origin_values) column->group("Method");
      flags->second.at(option.name)
          ->group(option.group.empty() ? "Model" : option.group)
          ->description(runoff::help_of(option))
          ->type_name(runoff::form_of(option));
    }
    for (const auto& [option, applies] : limited_) {
      if (!applies(method)) option->group("");
    }
  }

 private:
  std::map<const CLI::App*, std::map<std::string, CLI::Option*>> flags_;
  std::vector<std::pair<CLI::Option*, MethodTest>> limited_;
};

}  // namespace command

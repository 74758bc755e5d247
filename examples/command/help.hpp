#pragma once

#include <algorithm>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "guides.hpp"
#include "method_options.hpp"

/// The texts of --help and --help-all.
namespace command {

/// Those that are on offer. A flag that the chosen method does not take has no group.
inline Flags flags_of(const CLI::App& app) {
  return app.get_options(
      [](const CLI::Option* one) { return one->nonpositional() && !one->get_group().empty(); });
}

inline Flags positionals_of(const CLI::App& app) {
  return app.get_options([](const CLI::Option* one) { return one->get_positional(); });
}

inline bool takes_value(const CLI::Option& option) { return option.get_items_expected_max() > 0; }

inline bool takes_several(const CLI::Option& option) { return option.get_items_expected_max() > 1; }

namespace help {

constexpr std::size_t margin = 28;
constexpr std::size_t width = 100;

/// Such as "--where COLUMN=TEXT ...".
inline std::string label_of(const CLI::Option& option) {
  std::string label = option.get_positional() ? option.get_name() : option.get_name(false, true);
  if (takes_value(option) && !option.get_type_name().empty()) label += " " + option.get_type_name();
  if (takes_several(option) && !label.ends_with("...")) label += " ...";
  return label;
}

inline std::string in_margin(const std::string& label) {
  std::string line = "  " + label + "  ";
  line.resize(std::max(line.size(), margin), ' ');
  return line;
}

/// Ends a line after its last word.
inline std::string trimmed(const std::string& line) {
  return line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
}

/// Goes on from the start of a `line`, and indents the further lines.
inline std::string wrapped(std::string line, const std::string& text, std::size_t indent) {
  std::string out;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() + word.size() > width) {
      out.append(trimmed(line));
      line.assign(indent, ' ');
    }
    line.append(word).append(" ");
  }
  return out + trimmed(line);
}

inline std::string entry(const std::string& label, const std::string& text) {
  const std::string start = in_margin(label);
  if (start.size() == margin) return wrapped(start, text, margin);
  return trimmed(start) + wrapped(in_margin(""), text, margin);
}

inline std::string entry(const CLI::Option& option) {
  return entry(label_of(option), option.get_description());
}

/// A flag, with all that is known of it, on one line.
inline std::string full_line(const CLI::Option& option) {
  Words parts;
  if (!option.get_description().empty()) parts.push_back(option.get_description());
  if (option.get_required()) parts.emplace_back("Required");
  const auto relate = [&parts](const std::string& relation, const auto& others) {
    Words names;
    for (const CLI::Option* other : others) names.push_back(other->get_name());
    std::sort(names.begin(), names.end());
    if (!names.empty()) parts.push_back(relation + joined(names, ", "));
  };
  relate("Needs ", option.get_needs());
  relate("Not with ", option.get_excludes());
  return trimmed(in_margin(label_of(option)) + joined(parts, ". "));
}

/// Under their headings, in the order in which those first occur.
inline std::string grouped(const Flags& flags) {
  Words headings;
  std::map<std::string, std::string> lines;
  for (const CLI::Option* flag : flags) {
    if (!lines.contains(flag->get_group())) headings.push_back(flag->get_group());
    lines[flag->get_group()] += full_line(*flag);
  }
  std::string out;
  for (const std::string& heading : headings)
    out.append("\n").append(heading).append(":\n").append(lines[heading]);
  return out;
}

/// The least that must be given.
inline std::string usage(const CLI::App& app) {
  if (app.get_parent() == nullptr) return "runoff SUBCOMMAND [OPTIONS]";
  Words parts{"runoff", app.get_name()};
  for (const CLI::Option* one : positionals_of(app)) {
    const std::string name = one->get_name() + (takes_several(*one) ? "..." : "");
    parts.push_back(one->get_required() ? name : "[" + name + "]");
  }
  Words alternatives;
  for (const CLI::Option* flag : flags_of(app)) {
    if (flag->get_required()) parts.push_back(label_of(*flag));
    if (flag->get_group().ends_with("(one is required)")) alternatives.push_back(label_of(*flag));
  }
  if (!alternatives.empty()) parts.push_back("(" + joined(alternatives, " | ") + ")");
  return joined(parts, " ") + " [OPTIONS]";
}

/// What it does, how it is called, and its arguments or subcommands.
inline std::string opening(const CLI::App& app) {
  std::string out = app.get_description() + "\nUsage: " + usage(app) + "\n\nExamples:\n";
  for (const std::string& example : guide_to(app.get_name()).examples)
    out.append("  runoff ").append(example).append("\n");
  if (app.get_parent() == nullptr) out += "\nSubcommands:\n";
  for (const CLI::App* one : app.get_subcommands({}))
    out += entry(one->get_name(), one->get_description());
  if (!positionals_of(app).empty()) out += "\nArguments:\n";
  for (const CLI::Option* one : positionals_of(app)) out += entry(*one);
  return out;
}

}  // namespace help

/// About one screen.
inline std::string short_help(const CLI::App& app) {
  std::string out = help::opening(app) + "\nMain options:\n";
  for (const std::string& name : guide_to(app.get_name()).flags)
    out += help::entry(*app.get_option("--" + name));
  out += help::entry(*app.get_help_all_ptr());
  Words names;
  for (const MethodEntry* method : methods_for(app)) names.push_back(method->name);
  if (!names.empty()) {
    out += "\nMethods (--method NAME --help gives one's options):\n";
    out += help::wrapped("  ", joined(names, ", "), 2);
  }
  return app.get_footer().empty() ? out : out + "\n" + app.get_footer();
}

/// The `flags` that come with a method.
inline std::string method_help(const CLI::App& app, const MethodEntry& method, const Flags& flags) {
  return method.name + ": " + method.summary + "\nUsage: " + help::usage(app) + "\n" +
         help::grouped(flags) + "\n--help-all adds the options for reading, risk and output.\n";
}

/// Every flag, one to a line.
inline std::string full_help(const CLI::App& app) {
  std::string out = help::opening(app) + help::grouped(flags_of(app));
  const auto methods = methods_for(app);
  if (!methods.empty()) out += "\nMethods (--method NAME --help gives one's options):\n";
  for (const MethodEntry* method : methods) out += help::entry(method->name, method->summary);
  if (!app.get_footer().empty()) out += "\n" + app.get_footer();
  for (const CLI::App* subcommand : app.get_subcommands({}))
    out.append("\n== ")
        .append(subcommand->get_name())
        .append(" ==\n")
        .append(full_help(*subcommand));
  return out;
}

}  // namespace command

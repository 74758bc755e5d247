#pragma once

#include <runoff/analysis/detail/review_file/edits/selections.ipp>

/// What else must change as a method comes or goes.
namespace runoff::detail::review_file {

/// The tables of the lines that an edit of a method reaches. The defaults' is first, if it is one.
inline std::vector<EditTarget> lines_reached(const EditTarget& method) {
  const std::string& line = method.edit().line;
  std::vector<EditTarget> lines{method.for_edit({.line = line})};
  if (!line.empty()) return lines;
  for (const std::string& name : method.document().keys(method.spelled({}, {"lines"})))
    lines.push_back(method.for_edit({.line = name}));
  return lines;
}

inline Words methods_of(const EditTarget& line) {
  Words names = line.document().keys(line.on_line("").path("methods"));
  for (const std::string& name : line.document().keys(line.path("methods"))) {
    if (!is_among(names, name)) names.push_back(name);
  }
  return names;
}

/// Every `weights` that a line's table has.
inline std::vector<KeyPath> weights_in(const EditTarget& line) {
  std::vector<KeyPath> paths{line.path("weights")};
  for (const std::string& origins : line.document().keys(line.path("origins")))
    paths.push_back(line.at_origins(origins).path("weights"));
  return paths;
}

/// A lone method needs no weights, so it is given them all before a second joins it.
inline void keep_lone_methods(const EditTarget& method) {
  if (method.in_scenario() || method.exists() || method.is_inherited()) return;
  for (const EditTarget& line : lines_reached(method)) {
    const Words names = methods_of(line);
    const bool has_weights = line.has("weights") || line.on_line("").has("weights");
    if (names.size() != 1 || names[0] == method.edit().method || has_weights) continue;
    SelectionEdit(line.for_edit({.line = line.edit().line, .key = "weights", .value = names[0]}))
        .apply();
  }
}

/// Undoes that.
inline void remove_idle_weights(const EditTarget& line) {
  const Words names = methods_of(line);
  const bool is_plain = is_words(line.at("weights")) && !line.has("reason");
  if (names.size() != 1 || !is_plain || line.at("weights").words() != names[0]) return;
  const ReviewEdit edit{.line = line.edit().line, .key = "weights", .action = EditAction::remove};
  SelectionEdit(line.for_edit(edit)).apply();
}

/// One of the defaults goes from every line. A line's changes to one go, and leave it there.
inline void remove_method(const EditTarget& method) {
  const ReviewEdit& edit = method.edit();
  if (method.in_scenario()) return method.document().remove(method.table());
  if (method.is_inherited() && !method.exists()) {
    fail<OptionError>(Code::not_applicable, "method ", in_quotes(edit.method),
                      " is one of the defaults, which every line has. Give it no weight on ",
                      in_quotes(edit.line), ", or remove it from the defaults.");
  }
  if (!method.exists()) return;
  const std::vector<EditTarget> lines = lines_reached(method);
  for (const EditTarget& line : lines)
    method.document().remove(method.on_line(line.edit().line).table());
  if (method.is_inherited()) return;
  for (const EditTarget& line : lines) remove_idle_weights(line);
}

/// Once all the edits are made, a removed method's weights of zero go, and any other is refused.
inline void remove_weights_of(const EditTarget& method) {
  const std::string& name = method.edit().method;
  if (method.in_scenario()) return;
  for (const EditTarget& line : lines_reached(method)) {
    if (is_among(methods_of(line), name)) continue;
    for (const KeyPath& weights : weights_in(line)) {
      const std::string weight =
          plain_words(member_of(weights_table(line.document().at(weights)), name));
      if (weight == "0") line.remove(with_key(weights, name));
      if (weight.empty() || weight == "0") continue;
      fail<OptionError>(Code::conflicting_options, "method ", in_quotes(name), " has weight in ",
                        dotted_key(weights), ". Give that to the others before you remove it.");
    }
  }
}

}  // namespace runoff::detail::review_file

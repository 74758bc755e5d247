#pragma once

#include <runoff/analysis/detail/review_file/method_tables.ipp>

/// The tables [defaults], [lines.NAME] and [accept].
namespace runoff::detail::review_file {

/// Each member is the code of a warning, with the reason for accepting it.
inline std::vector<Acceptance> read_acceptances(const Section& section) {
  const auto table = section.find("accept");
  if (!table) return {};
  if (!table->is_table()) {
    table->refuse(Code::malformed_option,
                  R"(give each code with its reason: accept = { CODE = "The reason." }.)");
  }
  std::vector<Acceptance> accepted;
  for (const Entry& entry : table->members()) {
    const Code code = entry.placing([&] { return warning_code(entry.key()); });
    if (!entry.is_text() || entry.words().empty())
      entry.refuse(Code::missing_option, "give the reason for accepting ", name_of(code),
                   ", in quotes.");
    accepted.push_back({code, entry.words()});
  }
  return accepted;
}

/// The weights may be just the name of one method.
inline std::map<std::string, double> read_weights(const Entry& entry) {
  if (entry.is_text()) return {{entry.words(), 1.0}};
  std::map<std::string, double> weights;
  for (const Entry& one : entry.members()) weights[one.key()] = one.number();
  return weights;
}

/// `keys`, and then those that a struct describes.
template <Described Options>
Words keys_with(Words keys) {
  for (const OptionSpec& option : specs_of<Options>()) keys.push_back(option.name);
  return keys;
}

/// `false` stands for a choice that is called "none".
inline OptionValue line_value(const Entry& entry, const OptionSpec& option) {
  if (option.kind == OptionKind::number) return entry.number();
  if (entry.is_false() && is_among(option.choices, "none")) return std::string("none");
  if (option.kind == OptionKind::numbers && entry.numbers().empty())
    entry.refuse(Code::malformed_option, "'", option.name, "' has no shares.");
  return plain_value(entry, option);
}

/// Sets the members that `options` describes. `check` sees them after each key.
template <Described Options, std::invocable<const Options&> Check>
void read_described(const Section& section, Options& options, const Check& check) {
  for (const OptionSpec& option : specs_of<Options>()) {
    const auto entry = section.find(option.name);
    if (!entry) continue;
    const OptionValues given{{option.name, line_value(*entry, option)}};
    options = entry->placing([&] {
      Options changed = with_options(options, given);
      check(changed);
      return changed;
    });
  }
}

inline Selection read_selection(const std::string& origins, const Section& section,
                                const Entry& whole) {
  Selection chosen{.origins = origins, .reason = section.reason(), .source = whole.place()};
  read_described(section, chosen, [](const Selection& /*checked_with_the_data*/) {});
  if (const auto weights = section.find("weights")) {
    chosen.weights = read_weights(*weights);
    chosen.weights_source = weights->place();
  }
  return chosen;
}

inline RangeChoice read_range(const Entry& table) {
  const Section section(table, keys_with<RangeChoice>({"reason"}));
  RangeChoice range{
      .cv = section.number("cv"), .reason = section.reason(), .source = table.place()};
  if (const auto method = section.find("method")) {
    range.method = method->words();
    range.source = method->place();
  }
  if (const auto move = section.find("move"))
    range.move = move->one_of({"shift", "scale"}) == "shift" ? RangeMove::shift : RangeMove::scale;
  return range;
}

/// `false` stands for none.
inline LargeChoice read_large(const Entry& table) {
  LargeChoice large{.source = table.place()};
  if (table.is_false()) return large;
  const std::vector<OptionSpec> options = large_options();
  Words keys = names_in(options);
  keys.emplace_back("reason");
  const Section section(table, keys);
  large.threshold = section.number("threshold");
  large.reason = section.reason();
  if (!large.threshold) table.refuse(Code::missing_option, "'large' needs a 'threshold'.");
  for (const OptionSpec& option : options) {
    const auto entry = section.find(option.name);
    if (entry && option.name != "threshold")
      large.options[option.name] = line_value(*entry, option);
  }
  return large;
}

inline EventChoice read_event(const Entry& table) {
  const Section section(table, keys_with<EventChoice>({"reason"}));
  EventChoice event{.reason = section.reason(), .source = table.place()};
  read_described(section, event, [](const EventChoice& /*checked_with_the_data*/) {});
  return event;
}

/// `name` is empty for the defaults.
inline LinePlan read_line(const Entry& table, const std::string& name, MethodReader& methods) {
  Words keys = keys_with<LinePlan>({"methods", "weights", "origins", "range", "large", "events",
                                    "ceded", "discount", "expenses", "reason"});
  if (!name.empty()) keys.insert(keys.end(), {"data", "leave-out", "booked-margin", "accept"});
  const Section section(table, keys);
  LinePlan line{.booked_margin = section.number("booked-margin"),
                .source = table.place(),
                .accepted = read_acceptances(section)};
  read_described(section, line, [](const LinePlan& own) { own.exposure.check(); });
  if (const auto leave = section.find("leave-out")) line.leave_out = leave->flag();
  for (const Entry& method : section.members_of("methods"))
    line.methods.push_back(methods.read(method, name));

  // The table's reason is that of its weights, if it has any.
  const auto weights = section.find("weights");
  if (weights) line.selections.push_back(read_selection("", section, *weights));
  if (!weights || line.leave_out) line.reason = section.reason();
  for (const Entry& origins : section.members_of("origins")) {
    const Section choice(origins, keys_with<Selection>({"weights", "reason"}));
    line.selections.push_back(read_selection(origins.key(), choice, origins));
  }
  if (const auto range = section.find("range")) line.range = read_range(*range);
  if (const auto large = section.find("large")) line.large = read_large(*large);
  for (const Entry& event : section.members_of("events"))
    line.events[event.key()] = read_event(event);
  return line;
}

}  // namespace runoff::detail::review_file

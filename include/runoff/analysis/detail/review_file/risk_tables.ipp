#pragma once

#include <runoff/analysis/detail/review_file/data_table.ipp>
#include <runoff/analysis/review_plan.hpp>
#include <runoff/risk/correlation.hpp>

/// The tables of the simulation, the dependence and the margins.
namespace runoff::detail::review_file {

/// Adds a table to the record of judgement. The keys in `apart` get rows of their own.
inline void record(ReviewPlan& plan, const std::string& subject, const Section& section,
                   const Words& apart = {}) {
  Words choices;
  for (const Entry& entry : section.members()) {
    if (entry.key() != "reason" && !is_among(apart, entry.key()))
      choices.push_back(entry.key() + " = " + entry.shown());
  }
  plan.judgements.push_back({"", subject, joined(choices, "; "), section.reason()});
}

/// A number, which may not be in quotes, or a list of them. A large whole number is held as a word.
inline OptionValue numeric_value(const Entry& entry, const OptionSpec& option) {
  if (option.kind == OptionKind::word) return text(entry.whole());
  const auto number = [&](const Entry& item) {
    return option.form == "0<P<1" ? item.probability() : item.number();
  };
  if (option.kind != OptionKind::numbers) return number(entry);
  std::vector<double> all;
  for (const Entry& item : entry.list()) all.push_back(number(item));
  return all;
}

/// Sets the numbers that `describe(list)` names. The table takes them, a reason, and any `keys`.
template <std::invocable<OptionList&> Describe>
Section read_numbers(const Entry& table, const Describe& describe, Words keys = {}) {
  OptionList described;
  describe(described);
  for (const OptionSpec& option : described.specs()) {
    if (!is_among(keys, option.name)) keys.push_back(option.name);
  }
  keys.emplace_back("reason");
  Section section(table, keys);
  OptionValues given;
  for (const OptionSpec& option : described.specs()) {
    if (const auto entry = section.find(option.name))
      given[option.name] = numeric_value(*entry, option);
  }
  OptionList setter(given);
  describe(setter);
  return section;
}

inline void read_simulation(const Entry& table, ReviewPlan& plan) {
  const auto describe = [&](OptionList& list) { plan.describe_simulation(list); };
  const Section section = read_numbers(table, describe);
  if (const auto count = section.find("replicates"); count && plan.replicates < 100)
    count->refuse(Code::out_of_range, "a review needs 100 replicates or more.");
  if (section.find("reason")) record(plan, "simulation", section);
}

inline void read_attention(const Entry& table, ReviewPlan& plan) {
  const auto describe = [&](OptionList& list) { plan.attention.describe(list); };
  const Section section = read_numbers(table, describe);
  if (section.find("reason")) record(plan, "attention", section);
}

/// The lines and the matrix alone.
inline Dependence read_matrix(const Entry& table, const Section& section, const Words& names,
                              const KeyedSource& source, Folder& folder) {
  const auto matrix = section.find("matrix");
  const auto lines = section.find("lines");
  if (!matrix && !lines) return {};
  if (!matrix || matrix->is_text() == lines.has_value()) {
    table.refuse(
        Code::missing_option,
        "give `lines` and a `matrix` of numbers together, or a file's name as `matrix` alone.");
  }
  if (!lines) {
    const std::string file = folder.locate(*matrix);
    return folder.once({"matrix", file, source.keys},
                       [&] { return read_correlations(source, file); });
  }
  Dependence dependence;
  for (const Entry& line : lines->list()) dependence.lines.push_back(line.one_of(names, "line"));
  for (const Entry& row : matrix->list()) dependence.matrix.push_back(row.numbers());
  return dependence;
}

/// Those that the review keeps, and those that the matrix names.
inline Words correlated_lines(const ReviewPlan& plan, Words names) {
  std::erase_if(names, [&](const std::string& name) {
    const bool left_out = plan.lines.contains(name) && plan.lines.at(name).leave_out;
    return left_out && !is_among(plan.dependence.lines, name);
  });
  return names;
}

inline void read_dependence(const Entry& table, const Words& names, const KeyedSource& source,
                            Folder& folder, ReviewPlan& plan) {
  Dependence& dependence = plan.dependence;
  const auto describe = [&](OptionList& list) { list.part(dependence); };
  const Section section =
      read_numbers(table, describe, {"correlation", "lines", "matrix", "copula"});
  Dependence named = read_matrix(table, section, names, source, folder);
  dependence.lines = std::move(named.lines);
  dependence.matrix = std::move(named.matrix);
  const auto copula = section.find("copula");
  const bool students_t = copula && copula->one_of({"gaussian", "t"}) == "t";
  if (students_t != dependence.degrees_of_freedom.has_value())
    table.refuse(Code::missing_option, R"(copula = "t" and degrees-of-freedom go together.)");
  const Entry blamed = section.find("matrix").value_or(table);
  blamed.placing([&] { return correlations_of(dependence, correlated_lines(plan, names)); });

  record(plan, "dependence", section, {"matrix", "lines"});
  for (std::size_t k = 0; k < dependence.matrix.size(); ++k) {
    Words row;
    for (const double value : dependence.matrix[k]) row.push_back(format_number(value));
    plan.judgements.push_back({"", "correlations of " + dependence.lines[k], joined(row)});
  }
}

/// Sets `options` from a table whose keys are theirs, except that the option `name` has a shorter
/// `key`.
template <Described Options>
Section read_described(const Entry& table, Options& options, const std::string& name,
                       const std::string& key) {
  const std::vector<OptionSpec> specs = specs_of<Options>();
  Words keys = names_in(specs);
  std::replace(keys.begin(), keys.end(), name, key);
  keys.emplace_back("reason");
  Section section(table, keys);
  OptionValues given;
  for (const OptionSpec& option : specs) {
    if (const auto entry = section.find(option.name == name ? key : option.name))
      given[option.name] = plain_value(*entry, option);
  }
  options = table.placing([&] { return options_from(check_given(specs, given), options); });
  return section;
}

inline void check_margin(const Entry& blamed, const ReviewPlan& plan) {
  blamed.placing([&] { return risk_margin(YearlyRisk{}, plan.margin); });
}

inline void read_margin(const Entry& table, ReviewPlan& plan) {
  const Section section = read_described(table, plan.margin, "margin-rule", "rule");
  if (const auto level = section.find("confidence")) plan.margin.confidence = level->probability();
  check_margin(table, plan);
  record(plan, "risk margin", section);
}

inline void read_adjustment(const Entry& table, ReviewPlan& plan) {
  const auto describe = [&](OptionList& list) { plan.describe_risk_adjustment(list); };
  record(plan, "risk adjustment", read_numbers(table, describe));
}

}  // namespace runoff::detail::review_file

#pragma once

#include <runoff/analysis/detail/review_file/line_tables.ipp>

/// The key `expenses` of a line or of the defaults.
namespace runoff::detail::review_file {

/// A number is the ratio, and `false` is no provision.
inline ExpenseChoice read_expenses(const Entry& table, const KeyedSource& source, Folder& folder) {
  ExpenseChoice choice{.source = table.place()};
  if (table.is_false()) return choice;
  if (!table.is_table()) {
    choice.ratio = table.number();
    return choice;
  }
  const Section section(table, keys_with<ExpenseChoice>({"reason"}));
  if (!section.find("ratio") && !section.find("past"))
    table.refuse(Code::missing_option, "'expenses' needs a 'ratio', or a file of 'past' expenses.");
  choice.reason = section.reason();
  OptionValues given;
  for (const OptionSpec& option : specs_of<ExpenseChoice>()) {
    const auto entry = section.find(option.name);
    if (!entry) continue;
    if (is_read_from_file(option.kind)) {
      given[option.name] = option_in_file(*entry, option.kind, source, folder);
    } else {
      given[option.name] = line_value(*entry, option);
    }
  }
  return table.placing([&] { return with_options(choice, given); });
}

inline void read_all_expenses(const Section& file, const KeyedSource& source, Folder& folder,
                              ReviewPlan& plan) {
  const auto read = [&](const Entry& table, LinePlan& line) {
    for (const Entry& entry : table.members()) {
      if (find_choice({"expenses"}, entry.key()))
        line.expenses = read_expenses(entry, source, folder);
    }
  };
  if (const auto defaults = file.find("defaults")) read(*defaults, plan.defaults);
  for (const Entry& line : file.members_of("lines")) read(line, plan.lines[line.key()]);
}

}  // namespace runoff::detail::review_file

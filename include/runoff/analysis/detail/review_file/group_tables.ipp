#pragma once

#include <runoff/analysis/detail/review_file/line_tables.ipp>

namespace runoff::detail::review_file {

/// The tables [groups.NAME]. The review checks their lines.
inline std::vector<GroupChoice> read_groups(const Section& file) {
  std::vector<GroupChoice> groups;
  for (const Entry& table : file.members_of("groups")) {
    if (!table.is_table()) {
      table.refuse(Code::malformed_option,
                   "each group has a table of its own, such as [groups.personal], with 'lines'.");
    }
    const Section section(table, keys_with<GroupChoice>({"reason"}));
    const auto lines = section.find("lines");
    groups.push_back({table.key(), lines ? lines->word_list() : Words(), section.reason(),
                      lines.value_or(table).place()});
  }
  return groups;
}

}  // namespace runoff::detail::review_file

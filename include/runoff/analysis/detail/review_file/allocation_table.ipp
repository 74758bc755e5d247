#pragma once

#include <runoff/analysis/detail/review_file/file_data.ipp>
#include <runoff/analysis/detail/review_file/risk_tables.ipp>

/// The table [allocation], and the data by unit that it needs.
namespace runoff::detail::review_file {

/// Reads one file of claims again, with each unit of each line as a segment.
class UnitReader {
 public:
  /// `lines` are all of those that the file holds.
  UnitReader(DataSource source, Words lines, const Words& by)
      : source_(std::move(source)), lines_(std::move(lines)), has_lines_(source_.read.segment) {
    ReadOptions& read = source_.read;
    const auto is_unit = [&](const std::string& column) {
      return find_choice(by, column).has_value();
    };
    std::erase_if(read.sum_over, is_unit);
    read.segment = text(read.segment.value_or(""), has_lines_ ? "," : "", joined(by, ","));
    read.group.reset();
    data_premiums_ = std::exchange(source_.premiums_file, std::nullopt);
    const auto is_count = [](const auto& file) {
      return file.first == Measure::reported || file.first == Measure::closed;
    };
    std::erase_if(source_.measure_files, is_count);
  }

  void read_claims(AllocationChoice& choice) const {
    std::map<std::string, std::vector<BookSegment>> units;
    for (const BookSegment& segment : paid_book(source_)) {
      if (const auto names = line_and_unit(segment.name))
        units[names->first].push_back({names->second, segment.experience.alone()});
    }
    for (auto& line : units) choice.units.emplace(line.first, Book(std::move(line.second)));
  }

  /// Those of the data's own file of premiums, if that has the units.
  void read_data_premiums(AllocationChoice& choice) const {
    if (!data_premiums_) return;
    const auto read = [&] { return read_premiums(source_, *data_premiums_); };
    add_premiums(attempt("", read).result.value_or(OriginValues{}), choice);
  }

  /// The file may be for the whole book, and then names the lines in `line_column`.
  void read_given_premiums(const std::string& file, const std::string& line_column,
                           AllocationChoice& choice) const {
    DataSource source = source_;
    source.column.reset();
    if (!has_lines_ && lines_.at(0) != "all") source.read.where.push_back({line_column, lines_[0]});
    const OriginValues all = read_premiums(source, file);
    if (all.segments.empty()) {
      fail<OptionError>(Code::missing_data, file, " needs the columns ",
                        source_.read.segment.value_or(""), ", the origin and the premium.");
    }
    add_premiums(all, choice);
  }

 private:
  void add_premiums(const OriginValues& all, AllocationChoice& choice) const {
    for (std::size_t k = 0; k < all.segments.size(); ++k) {
      const auto names = line_and_unit(all.segments[k]);
      if (!names) continue;
      OriginValues& own = choice.premiums[names->first];
      own.segments.push_back(names->second);
      own.origins.push_back(all.origins[k]);
      own.values.push_back(all.values[k]);
    }
  }

  /// From "motor / north". One line's name may begin another's, so the longest is taken.
  [[nodiscard]] std::optional<std::pair<std::string, std::string>> line_and_unit(
      const std::string& segment) const {
    if (!has_lines_) return std::pair(lines_.at(0), segment);
    std::optional<std::pair<std::string, std::string>> found;
    for (const std::string& line : lines_) {
      const std::string start = line + " / ";
      if (segment.starts_with(start) && (!found || line.size() > found->first.size()))
        found = std::pair(line, segment.substr(start.size()));
    }
    return found;
  }

  DataSource source_;
  Words lines_;
  bool has_lines_;
  std::optional<std::string> data_premiums_;
};

inline AllocationChoice allocation_keys(const Entry& table, const Section& section,
                                        const Words& names) {
  const std::vector<OptionSpec> specs = specs_of<AllocationChoice>();
  OptionValues given;
  for (const OptionSpec& option : specs) {
    if (const auto entry = section.find(option.name))
      given[option.name] = plain_value(*entry, option);
  }
  auto choice =
      table.placing([&] { return options_from<AllocationChoice>(check_given(specs, given)); });
  table.placing([&] { check_ibnr_shares(choice.shares); });
  if (choice.by.empty()) {
    table.refuse(Code::missing_option,
                 R"([allocation] needs a column of the data, such as by = "branch".)");
  }
  choice.lines.clear();
  if (const auto lines = section.find("lines")) {
    for (const Entry& line : lines->list()) choice.lines.push_back(line.one_of(names, "line"));
  }
  choice.reason = section.reason();
  choice.source = table.place();
  return choice;
}

inline void read_units(const Entry& table, const DataPart& data, const std::string& line_column,
                       const std::optional<std::string>& premiums, Folder& folder,
                       AllocationChoice& choice) try {
  Words key{"units", data.source.keys, line_column, premiums.value_or(""), joined(choice.by, ",")};
  for (const std::string& line : data.lines()) key.push_back(line);
  AllocationChoice own = folder.once(key, [&] {
    const UnitReader reader(data.source, data.lines(), choice.by);
    AllocationChoice read;
    reader.read_claims(read);
    if (premiums) reader.read_given_premiums(*premiums, line_column, read);
    if (!premiums) reader.read_data_premiums(read);
    return read;
  });
  choice.units.merge(own.units);
  choice.premiums.merge(own.premiums);
} catch (const Error& error) {
  table.refuse(error.code(), "the data of ", listed(data.lines()), " cannot be read by ",
               joined(choice.by, " and "), ": ", error.refusal());
}

/// The plan has its lines.
inline void read_allocation(const Entry& table, const std::vector<DataPart>& parts,
                            const Words& names, Folder& folder, ReviewPlan& plan) {
  Words keys = names_in(specs_of<AllocationChoice>());
  keys.insert(keys.end(), {"premiums", "reason"});
  const Section section(table, keys);
  AllocationChoice choice = allocation_keys(table, section, names);
  std::optional<std::string> premiums;
  if (const auto file = section.find("premiums")) premiums = folder.locate(*file);
  const auto is_wanted = [&](const std::string& line) {
    const bool is_left_out = plan.lines.contains(line) && plan.lines.at(line).leave_out;
    return !is_left_out && (choice.lines.empty() || is_among(choice.lines, line));
  };
  const std::string line_column = source_of_line(parts, "").read.segment.value_or("line");
  for (const DataPart& data : parts) {
    const Words lines = data.lines();
    if (std::any_of(lines.begin(), lines.end(), is_wanted))
      read_units(table, data, line_column, premiums, folder, choice);
  }
  for (const std::string& line : names) {
    if (premiums && is_wanted(line) && !choice.premiums.contains(line))
      table.refuse(Code::missing_data, *premiums, " has no premiums for ", in_quotes(line), ".");
  }
  plan.ibnr_allocation = std::move(choice);
  record(plan, "allocation", section);
}

}  // namespace runoff::detail::review_file

#pragma once

#include <runoff/analysis/data_source.hpp>
#include <runoff/analysis/detail/review_file/folder.ipp>
#include <runoff/analysis/option_list.hpp>

/// The table [data], whose keys are the options of a DataSource.
namespace runoff::detail::review_file {

/// A source, with words that are equal only if it is read in the same way.
struct KeyedSource : DataSource {
  std::string keys = {};
};

inline std::string keys_in_full(const std::vector<Entry>& entries) {
  std::string words;
  for (const Entry& entry : entries) words += text(entry.key(), "=", entry.in_full());
  return words;
}

/// The others are at the top of the file, are the key `basis`, or are chosen for each method.
inline bool is_data_key(const OptionSpec& option) {
  return !is_among(Words{"valuation", "cumulative", "incremental", "measure"}, option.name);
}

inline bool names_file(const OptionSpec& option) { return option.form == "FILE"; }

inline DataSource source_for(std::string file, const OptionValues& given,
                             std::size_t memory_budget) {
  auto source = options_from<DataSource>(check_given(specs_of<DataSource>(), given));
  source.file = std::move(file);
  // A small budget for draws must not stop the data from being read.
  source.read.memory_budget = std::max(memory_budget, source.read.memory_budget);
  source.workbooks = linked_workbooks();
  return source;
}

/// One item of a list may hold several between commas, as on the command line.
inline Words split_at_commas(const Words& items) {
  Words all;
  for (const std::string& item : items) {
    std::istringstream parts(item);
    for (std::string part; std::getline(parts, part, ',');) {
      if (!part.empty()) all.push_back(part);
    }
  }
  return all;
}

inline OptionValue data_value(const Entry& entry, const OptionSpec& option, Folder& folder) {
  if (names_file(option)) return folder.locate(entry);
  if (option.kind == OptionKind::words) return split_at_commas(entry.word_list());
  return plain_value(entry, option);
}

inline Words data_table_keys() {
  Words keys{"file", "basis", "currency", "in-currency"};
  for (const OptionSpec& option : specs_of<DataSource>()) {
    if (is_data_key(option)) keys.push_back(option.name);
  }
  return keys;
}

/// A table's own keys, after those of `inherited` that it does not replace.
inline std::vector<Entry> data_entries(const Entry& table, std::vector<Entry> inherited = {}) {
  const Section section(table, data_table_keys());
  const bool has_currency = section.find("currency") || section.find("in-currency");
  std::erase_if(inherited, [&](const Entry& one) {
    return section.find(one.key()) || (has_currency && one.key().ends_with("currency"));
  });
  inherited.insert(inherited.end(), section.members().begin(), section.members().end());
  return inherited;
}

/// `entries` are its `data_entries`. They must give the basis unless there is a `usual_basis`.
inline KeyedSource read_data(const Entry& table, std::vector<Entry> entries,
                             const std::optional<Entry>& valuation, Folder& folder,
                             std::size_t memory_budget, const std::string& usual_basis = "") {
  const std::vector<OptionSpec> options = specs_of<DataSource>();
  const auto find = [&](std::string_view key) -> std::optional<Entry> {
    const auto is_it = [&](const Entry& one) { return one.key() == key; };
    const auto found = std::find_if(entries.begin(), entries.end(), is_it);
    return found == entries.end() ? std::nullopt : std::optional(*found);
  };
  const auto file = find("file");
  const auto basis = find("basis");
  if (!file && !usual_basis.empty())
    table.refuse(Code::missing_option, in_quotes(table.key()),
                 R"( needs a file, such as file = "booked.csv".)");
  if (!file || (!basis && usual_basis.empty())) {
    table.refuse(Code::missing_option,
                 R"([data] needs a file, and basis = "cumulative" or "incremental".)");
  }

  if (valuation) entries.push_back(*valuation);
  OptionValues given;
  for (const Entry& entry : entries) {
    const OptionSpec* option = find_option(options, entry.key());
    if (option == nullptr || entry.is_false()) continue;
    given[entry.key()] = data_value(entry, *option, folder);
    // Trying them as they come puts a refusal at the line that caused it.
    entry.placing([&] { return source_for({}, given, memory_budget); });
  }
  given[basis ? basis->one_of({"cumulative", "incremental"}) : usual_basis] = true;
  Words files;
  for (const Entry& one : file->list()) files.push_back(folder.locate(one));
  if (files.empty()) file->refuse(Code::malformed_option, "'file' must name a file.");
  DataSource source = source_for(files[0], given, memory_budget);
  source.more_files.assign(files.begin() + 1, files.end());
  return {std::move(source), keys_in_full(entries) + usual_basis};
}

inline Book paid_book(const DataSource& source) {
  const Book book = read_book(source);
  const Experience& first = book[0].experience;
  if (!first.has(Measure::paid) && first.has(Measure::incurred)) {
    fail<OptionError>(Code::missing_data,
                      "the data have no paid triangle, only incurred, and a review's reserve is "
                      "the ultimate less the paid. Name the paid column with ",
                      mention("value"), " and the incurred one with ", mention("incurred"),
                      ". If there is no paid column, fit one method, such as mack, instead.");
  }
  return book.with_measure(Measure::paid);
}

inline Book paid_book(const KeyedSource& source, Folder& folder) {
  return folder.once({"book", source.keys}, [&] { return paid_book(source); });
}

/// The value of an option that `entry` gives as a file, which is written as the source's are.
inline OptionValue option_in_file(const Entry& entry, OptionKind kind, const KeyedSource& source,
                                  Folder& folder) {
  const std::string file = folder.locate(entry);
  return folder.once({"option", text(static_cast<int>(kind)), file, source.keys}, [&] {
    DataSource beside = source;
    beside.column.reset();  // It is that of the premiums.
    return read_option(beside, kind, file);
  });
}

}  // namespace runoff::detail::review_file

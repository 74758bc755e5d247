#pragma once

#include <runoff/analysis/detail/review_file/file_data.ipp>
#include <runoff/analysis/review_plan.hpp>

/// The table `ceded` of a line or of the defaults.
namespace runoff::detail::review_file {

/// It has the keys that differ from the `gross` ones. No measure or premium is taken from there.
inline Book read_ceded_data(const Entry& table, const std::vector<Entry>& gross,
                            const Section& file, Folder& folder, std::size_t memory_budget) {
  Words own;
  for (const Entry& entry : table.members()) own.push_back(entry.key());
  const auto has = [&](const std::string& key) { return is_among(own, key); };
  if (!has("file") && !has("value") && !has("measure-level") && !has("where"))
    table.refuse(Code::missing_option, "ceded data need a 'file' or a 'value' of their own.");
  KeyedSource source = read_source(table, data_entries(table, gross), read_currencies(file),
                                   end_of_data(file), folder, memory_budget);
  if (!has("incurred")) source.read.incurred.reset();
  if (!has("case")) source.read.case_reserves.reset();
  if (!has("reported")) source.read.reported.reset();
  if (!has("closed")) source.read.closed.reset();
  std::erase_if(source.measure_files,
                [&](const auto& one) { return !has(text(name_of(one.first), "-file")); });
  if (!has("premiums")) source.premiums_file.reset();
  source.keys += " ceded by " + joined(own);
  return table.placing([&] { return paid_book(source, folder); });
}

inline double read_ceded_ratio(const Entry& entry) {
  if (entry.number() >= 0 && entry.number() <= 1) return entry.number();
  entry.refuse(Code::out_of_range, "a ceded ratio is a fraction from 0 to 1, such as 0.3.");
}

inline void read_ceded_curve(const Entry& table, CededChoice& choice) {
  const Section section(table, {"threshold", "pareto", "large-share"});
  const auto threshold = section.number("threshold");
  const auto alpha = section.number("pareto");
  const auto share = section.number("large-share");
  if (!threshold || !alpha || !share) {
    table.refuse(Code::missing_option,
                 "a curve needs a 'threshold', the index 'pareto' of the claims above it, and "
                 "'large-share', the part of the line's cost that is from those claims.");
  }
  choice.curve = table.placing([&] { return SeverityCurve::pareto(*threshold, *alpha); });
  choice.large_share = *share;
}

/// Gives the choice to the lines named. Of several, those that its data lack get none.
inline void read_ceded(const Entry& table, const Words& lines, const Section& file,
                       const std::vector<Entry>& gross, Folder& folder, ReviewPlan& plan) {
  const Section section(table, {"ratio", "origins", "data", "method", "curve", "reason"});
  CededChoice choice{.reason = section.reason(), .source = table.place()};
  if (const auto ratio = section.find("ratio")) choice.ratio = read_ceded_ratio(*ratio);
  for (const Entry& origins : section.members_of("origins"))
    choice.origins[origins.key()] = read_ceded_ratio(origins);
  if (const auto method = section.find("method")) choice.method = method->words();
  if (const auto curve = section.find("curve")) read_ceded_curve(*curve, choice);
  const auto data = section.find("data");
  if (!data) {
    for (const std::string& line : lines) plan.lines[line].ceded = choice;
    return;
  }
  const Book book = read_ceded_data(*data, gross, file, folder, plan.memory_budget);
  bool is_used = false;
  for (const std::string& line : lines) {
    const bool is_alone = lines.size() == 1 && book.size() == 1 && book[0].name == "all";
    const BookSegment* own = is_alone ? &book[0] : book.find(line);
    if (own == nullptr) continue;
    choice.data = own->experience.alone();
    plan.lines[line].ceded = choice;
    is_used = true;
  }
  if (!is_used) data->refuse(Code::unknown_name, no_such("line", lines.at(0), names_in(book)));
}

/// A line's own table takes the place of the default one, and `ceded = false` of any.
inline void read_all_ceded(const Section& file, const FileData& data, Folder& folder,
                           ReviewPlan& plan) {
  const auto read = [&](const Entry& table, const Words& lines, const std::vector<Entry>& gross) {
    for (const Entry& entry : table.members()) {
      if (entry.key() != "ceded") continue;
      for (const std::string& line : lines) plan.lines[line].ceded.reset();
      if (!entry.is_false()) read_ceded(entry, lines, file, gross, folder, plan);
    }
  };
  const std::vector<Entry> shared = file.find("data") ? data.parts[0].keys : std::vector<Entry>{};
  if (const auto defaults = file.find("defaults")) read(*defaults, names_in(data.book), shared);
  for (const Entry& line : file.members_of("lines"))
    read(line, {line.key()}, data.part_of(line.key()).keys);
}

}  // namespace runoff::detail::review_file

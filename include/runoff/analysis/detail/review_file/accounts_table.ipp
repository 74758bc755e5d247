#pragma once

#include <runoff/analysis/detail/review_file/line_tables.ipp>
#include <runoff/analysis/detail/review_file/risk_tables.ipp>

/// The table [ifrs17].
namespace runoff::detail::review_file {

using BookedTriangles = std::map<std::string, Triangle<Cumulative>>;

/// Reads the triangles of booked ultimates that a key names.
class HistoryReader {
 public:
  /// All must outlive it.
  HistoryReader(const KeyedSource& data, const ReviewPlan& plan, Folder& folder)
      : data_(&data), plan_(&plan), folder_(&folder) {}

  /// Gives them to the lines named. Those that the file lacks get none.
  void read(const Entry& entry, const Words& lines, BookedTriangles& triangles) const {
    const Book book = entry.placing([&] { return book_in(entry, lines.size() == 1); });
    const bool is_alone = lines.size() == 1 && book.size() == 1 && book[0].name == "all";
    bool is_used = false;
    for (const std::string& line : lines) {
      const BookSegment* own = is_alone ? &book[0] : book.find(line);
      if (own == nullptr) continue;
      const auto ultimates = on_basis<Cumulative>(own->experience.to_forecast(Measure::paid));
      entry.placing([&] { return booked_history(ultimates); });
      triangles.insert_or_assign(line, ultimates);
      is_used = true;
    }
    if (!is_used) entry.refuse(Code::unknown_name, no_such("line", lines.at(0), names_in(book)));
  }

 private:
  /// The triangle is cumulative unless a table, with the keys of [data], says otherwise. A file's
  /// name alone has the data's column of segments unless it is for one line.
  [[nodiscard]] Book book_in(const Entry& entry, bool is_for_one) const {
    if (entry.is_table()) {
      const std::vector<Entry> keys = data_entries(entry);
      KeyedSource own =
          read_data(entry, keys, std::nullopt, *folder_, data_->read.memory_budget, "cumulative");
      set_currency(own, keys, plan_->currencies);
      return paid_book(own, *folder_);
    }
    const std::string file = folder_->locate(entry);
    return folder_->once({"history", file, data_->keys, is_for_one ? "one" : "all"},
                         [&] { return book_in(file, is_for_one); });
  }

  [[nodiscard]] Book book_in(const std::string& file, bool is_for_one) const {
    DataSource source = source_for(file, {}, data_->read.memory_budget);
    if (source.file.starts_with('#'))
      source.file = locate_file(*data_, data_->file).path + source.file;
    source.cumulative = true;
    source.read.fiscal_start = data_->read.fiscal_start;
    source.read.segment = data_->read.segment;
    if (!is_for_one || !source.read.segment) return paid_book(source);
    if (auto by_line = attempt("", [&] { return paid_book(source); }).result) return *by_line;
    source.read.segment.reset();
    return paid_book(source);
  }

  const KeyedSource* data_;
  const ReviewPlan* plan_;
  Folder* folder_;
};

/// A line's own history takes the place of the one for all.
inline void read_ifrs17(const Entry& table, const Words& names, const KeyedSource& source,
                        Folder& folder, ReviewPlan& plan) {
  Ifrs17Options& options = plan.ifrs17.emplace();
  const HistoryReader histories(source, plan, folder);
  const Words history_keys{"booked-history", "net-booked-history"};
  const auto read_histories = [&](const Section& section, const Words& lines) {
    if (const auto gross = section.find(history_keys[0]))
      histories.read(*gross, lines, options.booked_history);
    if (const auto net = section.find(history_keys[1]))
      histories.read(*net, lines, options.net_booked_history);
  };
  const Section section(
      table, keys_with<Ifrs17Options>({history_keys[0], history_keys[1], "lines", "reason"}));
  read_described(section, options, [](const Ifrs17Options& own) {
    return claims_development({}, {}, Month{}, own.years);
  });
  read_histories(section, names);
  for (const Entry& line : section.members_of("lines")) {
    if (!is_among(names, line.key()))
      line.refuse(Code::unknown_name, no_such("line", line.key(), names));
    read_histories(Section(line, history_keys), {line.key()});
  }
  if (section.find("reason")) record(plan, "IFRS 17", section, {"lines"});
}

}  // namespace runoff::detail::review_file

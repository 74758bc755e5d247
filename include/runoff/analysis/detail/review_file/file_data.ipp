#pragma once

#include <runoff/analysis/detail/review_file/currency_tables.ipp>
#include <runoff/analysis/detail/review_file/data_table.ipp>
#include <runoff/analysis/detail/review_file/dates.ipp>
#include <runoff/analysis/review_file.hpp>

/// A book from [data] and from each [lines.NAME.data].
namespace runoff::detail::review_file {

/// One table of data, and the lines that it gives.
struct DataPart {
  Entry table;
  std::vector<Entry> keys;  ///< Its own, and those that it inherits.
  KeyedSource source;
  std::string owner = {};  ///< The line whose table it is. Empty for [data].
  /// What its files call each of those lines.
  std::map<std::string, std::string> segments = {};

  [[nodiscard]] Words lines() const {
    Words names;
    for (const auto& one : segments) names.push_back(one.first);
    return names;
  }

  /// Its lines in a book that was read from its files.
  [[nodiscard]] std::vector<BookSegment> lines_in(const Book& read) const {
    std::vector<BookSegment> lines;
    for (const auto& [name, experience] : read) {
      const std::string& line = owner.empty() ? name : owner;
      if (segments.contains(line) && segments.at(line) == name)
        lines.push_back({line, experience.alone()});
    }
    return lines;
  }
};

/// `read_data`, with the keys of the currency too.
inline KeyedSource read_source(const Entry& table, const std::vector<Entry>& keys,
                               const std::optional<ExchangeRates>& rates,
                               const std::optional<Entry>& valuation, Folder& folder,
                               std::size_t memory_budget) {
  KeyedSource source = read_data(table, keys, valuation, folder, memory_budget);
  set_currency(source, keys, rates);
  return source;
}

/// Each under its line's name.
inline std::vector<Entry> own_data_tables(const Section& file) {
  std::vector<Entry> tables;
  for (const Entry& line : file.members_of("lines")) {
    for (const Entry& entry : line.members()) {
      if (find_choice({"data"}, entry.key()) && !entry.is_false())
        tables.push_back(entry.under(line.key()));
    }
  }
  return tables;
}

/// Another file is written in its own way, but its years begin in the same month.
inline std::vector<Entry> inherited_by(const Entry& table, std::vector<Entry> shared) {
  if (Section(table, data_table_keys()).find("file"))
    std::erase_if(shared, [](const Entry& key) { return key.key() != "fiscal-start"; });
  return shared;
}

/// That of [data] is first, if there is one. None has its `segments` yet.
inline std::vector<DataPart> read_data_tables(const Section& file,
                                              const std::optional<Entry>& valuation, Folder& folder,
                                              std::size_t memory_budget) {
  std::vector<DataPart> parts;
  const auto add = [&](const Entry& table, const std::vector<Entry>& inherited,
                       const std::string& owner) {
    const std::vector<Entry> keys = data_entries(table, inherited);
    parts.push_back(
        {table, keys,
         read_source(table, keys, read_currencies(file), valuation, folder, memory_budget), owner});
  };
  if (const auto data = file.find("data")) add(*data, {}, "");
  const std::vector<Entry> shared = parts.empty() ? std::vector<Entry>{} : parts[0].keys;
  for (const Entry& own : own_data_tables(file)) {
    const Entry table = own.under("data");
    add(table, inherited_by(table, shared), own.key());
  }
  return parts;
}

/// How a file that is for a line, or with an empty name for all, is read.
inline KeyedSource source_of_line(const std::vector<DataPart>& parts, const std::string& line) {
  for (const DataPart& part : parts) {
    if (part.owner == line) return part.source;
  }
  KeyedSource source = parts.at(0).source;
  if (parts[0].owner.empty()) return source;
  source.read.where.clear();
  source.read.segment = source.read.segment.value_or("line");
  source.keys += " for all";
  return source;
}

struct FileData {
  KeyedSource source;  ///< For the files that are for all the lines.
  Book book;
  std::vector<DataPart> parts = {};
  BooksByCurrency by_currency = {};
  Remarks remarks = {};  ///< What was decided in reading.

  [[nodiscard]] const DataPart& part_of(const std::string& line) const {
    const auto gives = [&](const DataPart& part) { return part.segments.contains(line); };
    return *std::find_if(parts.begin(), parts.end(), gives);
  }

  [[nodiscard]] std::map<std::string, LineSource> sources() const {
    std::map<std::string, LineSource> all;
    for (const DataPart& part : parts) {
      for (const auto& [line, segment] : part.segments) all[line] = {part.source, segment};
    }
    return all;
  }
};

/// Reads each table in turn, and puts their lines side by side.
class BookReader {
 public:
  /// The folder must outlive it.
  BookReader(std::vector<DataPart> parts, std::optional<ExchangeRates> rates, Folder& folder)
      : parts_(std::move(parts)), rates_(std::move(rates)), folder_(&folder) {}

  FileData read() {
    std::optional<Book> first;
    for (DataPart& part : parts_) {
      const Book book = part.table.placing([&] { return paid_book(part.source, *folder_); });
      if (!first) first = book;
      choose_segments(part, book);
      add(part, book);
    }
    for (Remarks* remarks : {&of_book_, &of_reading_}) remarks->merge(unnamed_.remarks());
    BooksByCurrency by_currency;
    for (const auto& [currency, lines] : by_currency_)
      by_currency.emplace(currency, Book::side_by_side(lines));
    const bool is_as_read = parts_.size() == 1 && parts_[0].owner.empty();
    Book book = is_as_read && unnamed_.remarks().empty() ? first.value()
                                                         : Book::side_by_side(lines_, of_book_);
    return {source_of_line(parts_, ""), std::move(book), parts_, by_currency, of_reading_};
  }

 private:
  /// A line's own file is all of that line, unless it has a column of segments.
  void choose_segments(DataPart& part, const Book& book) const {
    if (part.owner.empty()) {
      for (const BookSegment& segment : book) part.segments[segment.name] = segment.name;
      for (const DataPart& other : parts_) {
        if (!other.owner.empty()) part.segments.erase(other.owner);
      }
    } else if (part.source.read.segment) {
      if (book.find(part.owner) == nullptr)
        part.table.refuse(Code::unknown_name, no_such("line", part.owner, names_in(book)));
      part.segments[part.owner] = part.owner;
    } else {
      refuse_second_use(part);
      part.segments[part.owner] = book[0].name;
    }
  }

  /// A line that took the whole of [data] again would count its claims twice.
  void refuse_second_use(const DataPart& part) const {
    const Section own(part.table, data_table_keys());
    if (!parts_[0].owner.empty() || own.find("file") || own.find("where") || own.find("value") ||
        own.find("sheet") || own.find("range") || part.owner == "all")
      return;
    part.table.refuse(Code::missing_option, "line ", in_quotes(part.owner),
                      " would be all of [data] again. Give it a 'file' or a 'where' of its own.");
  }

  void add(const DataPart& part, const Book& book) {
    const std::vector<BookSegment> own = part.lines_in(book);
    lines_.insert(lines_.end(), own.begin(), own.end());
    const Message place = part.owner.empty()
                              ? Message{}
                              : message_of("In the data of ", at_segment(part.owner), ": ");
    of_book_.merge(book.remarks().other_than(of_book_), place);
    of_reading_.merge(reading_remarks(part.source, book).other_than(of_reading_), place);
    unnamed_.add(part.table, part.source, rates_, *folder_);
    if (!rates_) return;
    const auto split = [&] {
      return part.table.placing([&] { return parts_by_currency(part.source, book); });
    };
    for (const auto& [currency, money] : folder_->once({"currencies", part.source.keys}, split)) {
      for (const BookSegment& line : part.lines_in(money)) by_currency_[currency].push_back(line);
    }
  }

  std::vector<DataPart> parts_;
  std::optional<ExchangeRates> rates_;
  Folder* folder_;
  std::vector<BookSegment> lines_;
  std::map<std::string, std::vector<BookSegment>> by_currency_;
  UnnamedCurrencies unnamed_;
  Remarks of_book_;
  Remarks of_reading_;
};

inline FileData read_file_data(const Section& file, const Entry& whole, Folder& folder,
                               std::size_t memory_budget) {
  auto parts = read_data_tables(file, end_of_data(file), folder, memory_budget);
  if (parts.empty())
    whole.refuse(Code::missing_option, "there is no [data] table, and no [lines.NAME.data].");
  return BookReader(std::move(parts), read_currencies(file), folder).read();
}

/// Equal words mean that the data are read in the same way.
inline std::string data_keys(const Section& file) {
  std::string words;
  for (const auto& entry : {file.find("data"), end_of_data(file), file.find("currencies")})
    words += entry ? entry->in_full() : "none;";
  for (const Entry& table : own_data_tables(file)) words += table.key() + table.in_full();
  return words;
}

/// Each of the last review's dates that a table's lags step over.
inline std::vector<Month> dates_between_lags(const DataPart& part, const Book& book,
                                             const SavedReview& last) {
  if (part.segments.empty()) return {};
  const Axes& axes = book.at(part.segments.begin()->first).experience.axes();
  const auto today = axes.valuation();
  std::vector<Month> dates;
  for (const std::optional<Month>& date : {last.valuation, last.projected_to}) {
    if (today && date && *date <= *today && (*today - *date) % axes.lag_months() != 0)
      dates.push_back(*date);
  }
  return dates;
}

inline KeyedSource source_at(Month date, KeyedSource source) {
  source.keys += " at " + to_string(date);
  source.read.valuation = date;
  source.read.valuation_day.reset();
  source.read.cut_back = 0;
  return source;
}

/// The data read again at those dates. Only a file of transactions, or of shorter lags, can give
/// that.
inline std::vector<Book> data_at_last_review(const FileData& data, const SavedReview& last,
                                             Folder& folder) {
  std::vector<Book> books;
  for (const DataPart& part : data.parts) {
    for (const Month date : dates_between_lags(part, data.book, last)) {
      const KeyedSource source = source_at(date, part.source);
      const auto read = folder.once({"earlier book", source.keys},
                                    [&] { return attempt("", [&] { return paid_book(source); }); });
      const auto own_lines = [&] { return Book(part.lines_in(read.value())); };
      if (const auto then = attempt("", own_lines).result) books.push_back(*then);
    }
  }
  return books;
}

}  // namespace runoff::detail::review_file

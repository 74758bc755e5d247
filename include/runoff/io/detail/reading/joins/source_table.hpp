#pragma once

#include <runoff/io/detail/reading/joins/joined_rows.hpp>

namespace runoff::detail {

/// The one table that some sources make: a file as it stands, or else their joined rows.
class SourceTable {
 public:
  SourceTable(const TableSources& sources, const ReadOptions& options)
      : open_(std::make_unique<TableFile>(sources.files.at(0)())) {
    if (!naming_file(open_->file.name, [&] { return find_joined_header(sources, options); }))
      return;
    joined_ = std::make_unique<JoinedRows>(std::move(open_), sources, options);
    const auto rows = std::make_shared<std::istream>(joined_.get());
    rows->exceptions(std::ios::badbit);  // So that a file's refusal passes through the stream.
    open_ = std::make_unique<TableFile>(OpenTable{rows, joined_->dialect()});
    open_->table.find_percents_by(
        [all = joined_.get()](const Place& cell) { return all->shows_percent(cell); });
    open_->table.number_lines_by(
        [lines = &joined_->lines()](std::size_t line) { return lines->number_of(line); });
  }

  [[nodiscard]] TableReader& reader() const { return open_->table; }

  /// What `work()` returns. Its refusal names the file that is at fault, and that file's lines.
  template <std::invocable Work>
  auto naming(const Work& work) const {  // NOLINT(modernize-use-nodiscard)
    if (!joined_) return naming_file(open_->file.name, work);
    try {
      return work();
    } catch (const InputError& error) {
      throw placed(error);
    } catch (const LimitError& error) {
      throw placed(error);
    }
  }

  /// Puts the last remarks that name lines in the files' terms, after those on the files.
  void finish(Remarks& remarks) {
    if (joined_) remarks = placed(remarks);
    finished_ = true;
  }

 private:
  /// False, with nothing read, if there is nothing to join.
  bool find_joined_header(const TableSources& sources, const ReadOptions& options) {
    TableReader& table = open_->table;
    const auto has_dates = [&](const Row& row) { return has_split_date(row, options); };
    const auto names = date_names(options);
    const auto has_comma = [](const auto& name) {
      return name && name->find(',') != std::string::npos;
    };
    if (std::any_of(names.begin(), names.end(), has_comma) && table.find_header(has_dates))
      return true;
    if (sources.files.size() == 1 && !sources.claims) return false;
    if (table.find_header(ClaimsHeader(options))) return true;
    table.refuse_header(
        message_of("Files that are read together need headers. Name the columns with ",
                   mention("origin"), ", ", mention("lag"), " and ", mention("value"), "."));
  }

  [[nodiscard]] Remarks placed(const Remarks& remarks) const {
    Remarks all = joined_->remarks();
    all.merge(joined_->lines().placed(remarks));
    return all;
  }

  template <std::derived_from<Error> Kind>
  [[nodiscard]] Kind placed(const Kind& error) const {
    if (finished_) return error;
    Kind named(joined_->failed() ? error.refusal() : joined_->lines().placed(error.refusal()));
    named.set_remarks(placed(error.remarks()));
    return named;
  }

  std::unique_ptr<JoinedRows> joined_;
  std::unique_ptr<TableFile> open_;
  bool finished_ = false;
};

}  // namespace runoff::detail

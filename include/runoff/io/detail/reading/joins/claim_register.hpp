#pragma once

#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/detail/reading/joins/fields.hpp>
#include <runoff/io/detail/reading/layouts/amount_checks.hpp>
#include <runoff/io/detail/reading/table_sources.hpp>
#include <span>

namespace runoff::detail {

/// A file with a row for each claim. It gives a listing the columns that it lacks and that hold for
/// a claim's whole life: never amounts or a status, which would be repeated on every payment.
class ClaimRegister {
 public:
  /// `listing` has the headings of the listing.
  ClaimRegister(const OpenTable& file, const std::vector<std::string>& listing,
                const ReadOptions& options)
      : name_(file.name) {
    naming_file(name_, [&] { read(file, listing, options); });
  }

  [[nodiscard]] std::vector<std::string> headings() const { return headings_of(fields_); }

  /// The cells under those headings. Empty if there is no such claim.
  std::span<const std::string> cells_of(std::string_view claim) {
    const auto id = ids_.find(claim);
    if (!id) return {};
    used_[*id] = true;
    return cells_at(*id);
  }

  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] Remarks remarks() const {
    Remarks all;
    all.merge(remarks_, message_of("In ", name_, ": "));
    std::vector<std::string> taken;
    for (const Field& field : fields_) taken.push_back(in_quotes(field.heading));
    all.add(Code::joined_claims, "Took ", listed(taken), " from ", name_, ".");
    if (const auto idle = std::count(used_.begin(), used_.end(), false); idle > 0)
      all.add(Code::claims_without_rows, "The numbers of claims leave out ", counted(idle, "claim"),
              " of ", name_, " with no row in the listing. To count one, give it a payment of 0.");
    return all;
  }

 private:
  void read(const OpenTable& file, const std::vector<std::string>& listing,
            const ReadOptions& options) {
    const std::string claim = options.claim.value_or("");
    const auto is_header = [&](const Row& row) {
      return row.filled() > 1 && !TableReader::matches(row.cells(), claim).empty();
    };
    TableReader table(*file.rows, file.dialect, is_header,
                      text("A file of claims needs the column ", in_quotes(claim), "."));
    choose_fields(table, listing, options);
    settle_dates(fields_, table, options);
    const std::size_t column = table.column(claim);
    for (Row row; table.next(row);) add(table, row, column);
    remarks_ = table.remarks();
  }

  void choose_fields(TableReader& table, const std::vector<std::string>& listing,
                     const ReadOptions& options) {
    const std::vector<Field> all = fields_of(table, options);
    const std::vector<std::string> own = headings_of(all);
    const auto take = [&](const std::optional<std::string>& name) {
      if (!name || !TableReader::matches(listing, *name).empty()) return;
      if (!TableReader::matches(headings(), *name).empty()) return;
      for (const std::size_t k : TableReader::matches(own, *name)) fields_.push_back(all[k]);
    };
    const auto take_or_find = [&](const std::optional<std::string>& name, const auto& is_one) {
      take(name);
      if (name || std::any_of(listing.begin(), listing.end(), is_one)) return;
      for (const std::string& heading : own) {
        if (is_one(heading)) take(heading);
      }
    };
    take_or_find(options.origin, names_origin);
    has_origin_ = fields_.size() == 1;
    const bool listed_origin = options.origin
                                   ? !TableReader::matches(listing, *options.origin).empty()
                                   : std::any_of(listing.begin(), listing.end(), names_origin);
    if (fields_.empty() && !listed_origin)
      fail<InputError>(Code::ambiguous_column, table.at_header(),
                       ": it is not clear which column holds the origin. Give ", mention("origin"),
                       " with one of ", listed(own, ", ", 20), ".");
    take_or_find(options.report_date, names_report_date);
    take(options.group);
    take(options.currency);
    take(options.event);
    take(options.policy_limit);
    for (const std::string& name : segment_columns(own, options.segment)) take(name);
    for (const std::string& name : options.sum_over) take(name);
    for (const RowFilter& filter : options.where) take(filter.column);
    if (fields_.empty())
      fail<InputError>(Code::not_applicable, "the listing has its own date of loss, and needs no ",
                       "other column from here. Leave out ", mention("claims-file"), ".");
    // So that the listing's own guard sees them.
    for (const Field& field : all) {
      if (!field.heading.empty() && holds_currencies(table, field.columns[0])) take(field.heading);
    }
  }

  [[nodiscard]] std::span<const std::string> cells_at(int id) const {
    return std::span(cells_).subspan(id * fields_.size(), fields_.size());
  }

  /// A date, a period, or a number that is too small to be a spreadsheet's for a date.
  static bool is_origin(std::string_view cell) {
    if (PeriodReader::dated(cell)) return true;
    const auto count = parse_count(cell);
    return count && count->number < 25'000;
  }

  void add(TableReader& table, const Row& row, std::size_t column) {
    const std::string_view claim = row[column];
    if (claim.empty() || row.filled() == 1) return table.skip(row, "not a claim with its details");
    table.check_width(row);
    std::vector<std::string> cells;
    std::string scratch;
    for (const Field& field : fields_) cells.emplace_back(field.cell(row, scratch));
    if (const auto id = ids_.find(claim)) {
      if (std::equal(cells.begin(), cells.end(), cells_at(*id).begin())) return;
      row.place(column).refuse(Code::duplicate, "claim ", in_quotes(claim), " is also on ",
                               Place{lines_[*id]}.name(), ", with other details.");
    }
    if (has_origin_ && !is_origin(cells[0])) {
      if (names_total(claim)) return table.skip(row, "a total");
      row.place(fields_[0].columns[0])
          .refuse(Code::unreadable_label, in_quotes(cells[0]), " is not a date of loss.");
    }
    ids_.set(claim, static_cast<int>(lines_.size()));
    lines_.push_back(row.line());
    used_.push_back(false);
    cells_.insert(cells_.end(), cells.begin(), cells.end());
  }

  std::string name_;
  std::vector<Field> fields_;
  bool has_origin_ = false;  ///< Whether the first of those is the origin.
  Dictionary ids_;
  std::vector<std::string> cells_;  ///< Claim by claim.
  std::vector<std::size_t> lines_;
  std::vector<bool> used_;
  Remarks remarks_;
};

}  // namespace runoff::detail

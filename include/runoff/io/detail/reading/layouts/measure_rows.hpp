#pragma once

#include <runoff/io/detail/reading/layouts/row_groups.hpp>

namespace runoff::detail {

/// The measure of each row of a long table, where a column names it.
class MeasureRows {
 public:
  MeasureRows(TableReader& table, std::size_t column, const ReadOptions& options)
      : table_(&table), options_(&options), column_(column) {}

  /// Empty for a level that was not asked for.
  std::optional<Measure> of(const Row& row) {
    if (const auto id = ids_.find(row[column_])) return levels_[*id].measure;
    if (row[column_].empty())
      row.place(column_).refuse(Code::missing_data, "the measure is empty. Fill it in.");
    if (std::ssize(levels_) == limits::periods)
      row.place(column_).refuse(Code::mixed_measures, "there are more than ", limits::periods,
                                " measures. Is this the right column?");
    const auto measure = options_->measure_levels.empty() ? spelled(row) : named(row[column_]);
    ids_.set(row[column_], static_cast<int>(levels_.size()));
    levels_.push_back({std::string(row[column_]), measure});
    return measure;
  }

  /// Those that had rows, in their usual order.
  [[nodiscard]] std::vector<Measure> finish() const {
    const std::string skipped = listed(skipped_levels(), ", ", 20);
    for (const auto& [measure, level] : options_->measure_levels) {
      if (level_of(measure) == nullptr)
        table_->heading_place(column_).refuse(
            Code::unknown_name, "no row has ", in_quotes(level), ".",
            skipped.empty() ? "" : text(" Others have ", skipped, "."));
    }
    std::vector<Measure> found;
    std::vector<std::string> read;
    for (const Measure measure : all_measures) {
      const Level* level = level_of(measure);
      if (level == nullptr) continue;
      found.push_back(measure);
      read.push_back(text(in_quotes(level->name), " as ", name_of(measure)));
    }
    table_->remark(Code::measure_levels, table_->heading_place(column_).where(),
                   "Read the rows of ", listed(read), ".",
                   skipped.empty() ? "" : text(" Skipped those of ", skipped, "."));
    return found;
  }

 private:
  struct Level {
    std::string name;
    std::optional<Measure> measure;
  };

  [[nodiscard]] const Level* level_of(Measure measure) const {
    const auto found = std::find_if(levels_.begin(), levels_.end(),
                                    [&](const Level& one) { return one.measure == measure; });
    return found == levels_.end() ? nullptr : &*found;
  }

  [[nodiscard]] std::vector<std::string> skipped_levels() const {
    std::vector<std::string> names;
    for (const Level& level : levels_) {
      if (!level.measure) names.push_back(in_quotes(level.name));
    }
    return names;
  }

  [[nodiscard]] std::optional<Measure> named(std::string_view cell) const {
    for (const auto& [measure, level] : options_->measure_levels) {
      if (lowered(level) == lowered(cell)) return measure;
    }
    return std::nullopt;
  }

  /// "Reported" is never taken, as it may be an amount or a number of claims.
  [[nodiscard]] std::optional<Measure> spelled(const Row& row) const {
    const std::string_view cell = row[column_];
    const std::string word = folded(cell);
    std::optional<Measure> measure;
    if (among(word, "paid paidloss paidlosses paidclaims")) measure = Measure::paid;
    if (among(word, "incurred incurredloss incurredlosses")) measure = Measure::incurred;
    if (among(word, "case casereserve casereserves")) measure = Measure::case_reserves;
    const Level* twin = measure ? level_of(*measure) : nullptr;
    if (measure && (twin == nullptr || folded(twin->name) == word)) return measure;
    row.place(column_).refuse(
        Code::ambiguous_measure, "it is not clear which measure ", in_quotes(cell),
        " is. Name each level that is wanted, as paid, incurred, case, reported or closed, with ",
        mention("measure-level", "MEASURE=TEXT"), ". The last two are numbers of claims.");
  }

  TableReader* table_;
  const ReadOptions* options_;
  std::size_t column_;
  Dictionary ids_;
  std::vector<Level> levels_;
};

}  // namespace runoff::detail

#pragma once

#include <algorithm>
#include <optional>
#include <runoff/io/detail/reading/axes/cell_ages.hpp>
#include <vector>

/// Lags that are labelled by numbers.
namespace runoff::detail {

inline void check_written_alike(const std::vector<AxisLabel>& labels) {
  const Count form = labels[0].count.value_or(Count{});
  for (const auto& label : labels) {
    const Count own = label.count.value_or(Count{});
    if (own.unit_months == form.unit_months && own.prefix == form.prefix) continue;
    fail<InputError>(Code::unreadable_label, label.place.name(), ": lag ", in_quotes(label.text),
                     " is not written like ", in_quotes(labels[0].text), ".");
  }
}

/// Numbered columns are calendar periods if each origin's values start under its own number and
/// run to the last column.
inline bool numbered_by_calendar(const CellStore& store, const OriginAxis& origins) {
  if (origins.kind != LabelKind::number || origins.size() < 2) return false;
  std::vector<int> last(origins.size(), 0);
  for (const auto& cell : store.cells) {
    if (cell.entry.value == 0) continue;
    const Index row = origins.row_of[cell.origin];
    const int number = store.developments[cell.development].number();
    if (number < origins.keys[row]) return false;
    last[row] = std::max(last[row], number);
  }
  const int newest = origins.keys.back();
  return store.by_calendar || std::count(last.begin(), last.end(), newest) == std::ssize(last);
}

inline CellAges ages_from_numbers(CellStore& store, const OriginAxis& origins,
                                  const ReadOptions& options) {
  const auto& labels = store.developments.labels();
  check_written_alike(labels);
  CellAges ages;
  ages.of_cell.reserve(store.cells.size());
  if (!options.days_a_year && numbered_by_calendar(store, origins)) {
    store.remarks.add(Code::calendar_columns,
                      "The columns were read as calendar periods, since each origin starts under "
                      "its own number.");
    for (const auto& cell : store.cells) {
      const int origin = origins.keys[origins.row_of[cell.origin]];
      ages.add(unless_padding(store, cell, labels[cell.development].number() - origin + 1));
    }
    return ages;
  }
  ages.unit_months = labels[0].count.value_or(Count{}).unit_months;
  std::vector<std::optional<int>> by_label;
  by_label.reserve(labels.size());
  for (const auto& label : labels) {
    ages.names.emplace(label.number(), label.text);
    by_label.emplace_back(label.number());
  }
  for (const auto& cell : store.cells) ages.of_cell.push_back(by_label[cell.development]);
  return ages;
}

}  // namespace runoff::detail

#pragma once

#include <runoff/io/detail/reading/axes/origin_axis.hpp>

namespace runoff::detail {

/// The age of each stored cell, which is what every way of labelling lags comes down to.
struct CellAges {
  std::vector<std::optional<int>> of_cell = {};  ///< Empty for a cell that is left out.
  std::map<int, std::string> names = {};         ///< Of the ages that must have a column.
  int unit_months = 0;                           ///< What 1 is; 0 if the file does not say.
  int step = 0;                                  ///< Between ages; 0 if they are to show it.
  bool by_valuation = false;
  std::optional<Month> valuation = std::nullopt;  ///< Of transactions.

  /// Names an age by its number, unless it has a name.
  void name(int age) {
    if (!names.contains(age)) names.emplace(age, text(age));
  }
  void add(std::optional<int> age) {
    of_cell.push_back(age);
    if (age) name(*age);
  }
};

/// The last month of the cell's valuation period.
inline Month month_valued(const CellStore& store, const StoredCell& cell) {
  const Period period = store.developments[cell.development].dates();
  return period.start + (period.months - 1);
}

/// Blanks and zeros before an origin begins are the padding of a table by calendar period.
inline std::optional<int> unless_padding(const CellStore& store, const StoredCell& cell, int age) {
  if (age > 0) return age;
  if (cell.entry.value == 0) return std::nullopt;
  cell.place.refuse(Code::before_origin, in_quotes(store.developments[cell.development].text),
                    " is before origin ", in_quotes(store.origins[cell.origin].text), ".");
}

// Lags that are labelled by numbers.

inline void check_written_alike(const std::vector<AxisLabel>& labels) {
  const Count form = labels[0].count.value_or(Count{});
  for (const auto& label : labels) {
    const Count own = label.count.value_or(Count{});
    if (own.unit_months == form.unit_months && own.prefix == form.prefix) continue;
    label.place.refuse(Code::unreadable_label, "lag ", in_quotes(label.text),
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
  for (const auto& label : labels) ages.names.emplace(label.number(), label.text);
  for (const auto& cell : store.cells) ages.of_cell.emplace_back(labels[cell.development].number());
  return ages;
}

}  // namespace runoff::detail

#pragma once

#include <numeric>
#include <runoff/core/records.hpp>
#include <runoff/io/detail/reading/axes/row_kind.hpp>
#include <runoff/io/read_options.hpp>

namespace runoff::detail {

enum class LabelKind { period, number, words };

/// The kind of most of an axis's labels. The others are then mistakes.
inline LabelKind kind_of(const AxisLabels& axis) {
  const auto& labels = axis.labels();
  const auto most = [&](auto test) {
    return 2 * std::count_if(labels.begin(), labels.end(), test) > std::ssize(labels);
  };
  const auto require = [&](auto test, std::string_view kind) {
    const auto odd = std::find_if_not(labels.begin(), labels.end(), test);
    if (odd == labels.end()) return;
    odd->place.refuse(Code::unreadable_label, axis.what(), " ", in_quotes(odd->text), " is not ",
                      kind, ", as the others are.");
  };
  const auto dated = [](const AxisLabel& label) {
    return label.period || PeriodReader::dated(label.text);
  };
  const auto is_period = [](const AxisLabel& label) { return label.period.has_value(); };
  const auto is_number = [](const AxisLabel& label) { return label.count.has_value(); };
  if (most(dated) || (!std::all_of(labels.begin(), labels.end(), is_number) &&
                      std::any_of(labels.begin(), labels.end(), is_period))) {
    require(is_period, "a period or a date of the same form");
    return LabelKind::period;
  }
  if (!most(is_number)) return LabelKind::words;
  require(is_number, "a whole number");
  const auto like_a_date = [](const AxisLabel& label) {
    return label.number() > 25'000 && label.number() < 60'000;
  };
  if (most(like_a_date)) {
    labels[0].refuse(Code::unreadable_label,
                     " looks like a spreadsheet's number for a date. Format the column as dates "
                     "and save it again.");
  }
  return LabelKind::number;
}

/// Refuses a gap of fifty years between labels. It means a mistyped year, and would fill the
/// triangle with empty periods.
inline void check_no_stray_year(const AxisLabels& axis) {
  std::map<Month, const AxisLabel*> sorted;
  for (const auto& label : axis.labels()) sorted.emplace(label.dates().start, &label);
  std::size_t before = 1;
  for (auto at = sorted.begin(), next = std::next(at); next != sorted.end();
       ++at, ++next, ++before) {
    if (next->first - at->first < 600) continue;
    const bool first_is_stray = 2 * before < sorted.size();
    const AxisLabel& stray = *(first_is_stray ? at : next)->second;
    stray.refuse(Code::unreadable_label, " is ", (next->first - at->first) / 12, " years from ",
                 in_quotes((first_is_stray ? next : at)->second->text), ". Is the year mistyped?");
  }
}

/// The rows of a triangle, and the row of each label in the file.
struct OriginAxis {
  LabelKind kind = LabelKind::words;
  int months = 12;  ///< The length of a dated origin.
  std::vector<std::string> labels = {};
  std::vector<int> keys = {};  ///< For each row, its first month after year 0, or its number.
  std::vector<Index> row_of = {};

  [[nodiscard]] Index size() const { return std::ssize(labels); }
  /// Between the keys of neighbouring origins.
  [[nodiscard]] int step() const { return kind == LabelKind::period ? months : 1; }
  [[nodiscard]] Month start(Index row) const { return Month() + keys[row]; }
  /// For a cell that still has the label of its origin.
  [[nodiscard]] Month start_of(const StoredCell& cell) const { return start(row_of[cell.origin]); }
  [[nodiscard]] std::string name_of_key(int key) const {
    return kind == LabelKind::period ? period_label(Month() + key, months) : text(key);
  }

  /// Each row's distance from the first, in origins.
  [[nodiscard]] std::vector<Index> positions() const {
    std::vector<Index> found(labels.size());
    std::iota(found.begin(), found.end(), 0);
    for (Index i = 0; i < size() && kind == LabelKind::period; ++i)
      found[i] = (keys[i] - keys[0]) / months;
    return found;
  }

  /// The origins that are missing between the others. Numbers that never step by 1 are
  /// taken to have no gaps.
  [[nodiscard]] std::vector<std::string> absent() const {
    constexpr std::size_t most = limits::periods;
    const auto neighbours = [&](int earlier, int later) { return later - earlier == step(); };
    std::vector<std::string> names;
    if (kind != LabelKind::period &&
        std::adjacent_find(keys.begin(), keys.end(), neighbours) == keys.end())
      return names;
    for (Index i = 1; i < size(); ++i) {
      for (int key = keys[i - 1] + step(); key < keys[i] && names.size() < most; key += step())
        names.push_back(name_of_key(key));
    }
    return names;
  }

  /// Adds dated origins up to the one that holds `month`.
  void extend_to(Month month) {
    check_periods(1 + ((month - start(0)) / months), "origins");
    while (start(size() - 1) + months <= month) {
      keys.push_back(keys.back() + months);
      labels.push_back(period_label(Month() + keys.back(), months));
    }
  }
};

/// The periods of the origin labels, which must all be as long.
inline std::vector<Period> origin_periods(const AxisLabels& axis) {
  check_no_stray_year(axis);
  const auto& labels = axis.labels();
  std::vector<Period> periods;
  for (const auto& label : labels) {
    const Period period = label.dates();
    if (!periods.empty() && period.months != periods[0].months) {
      label.place.refuse(Code::unreadable_label, "origin ", in_quotes(label.text),
                         " is not as long as ", in_quotes(labels[0].text), ".");
    }
    periods.push_back(period);
  }
  return periods;
}

/// The length of an origin, and each label's first month after year 0, or its number.
struct OriginKeys {
  std::vector<int> keys = {};
  int months = 12;
};

/// For dates or short periods that are to be put into origins.
inline OriginKeys binned_keys(const AxisLabels& axis, const ReadOptions& options) {
  const auto periods = origin_periods(axis);
  OriginKeys found{.months = months_in(options.grain.value_or(Grain::year))};
  if (found.months < periods[0].months)
    fail<OptionError>(Code::not_applicable, "origin ", in_quotes(axis[0].text),
                      " cannot be split into a finer grain.");
  for (const Period& period : periods)
    found.keys.push_back(period_start(period.start, found.months, options.fiscal_start) - Month());
  return found;
}

/// Months and dates may mark the start or the end of longer periods.
inline OriginKeys dated_keys(const AxisLabels& axis, const ReadOptions& options) {
  const auto periods = origin_periods(axis);
  const Period& first = periods[0];
  int months = first.months;
  int back = 0;
  if (months == 1) {
    months = 12;
    for (const Period& period : periods) months = std::gcd(months, period.start - first.start);
    if (months == 2 || months == 4) months = 1;
    const bool last_month = floor_mod(first.start.month() + 1 - options.fiscal_start, months) == 0;
    if (first.day ? *first.day >= 28 : last_month) back = months - 1;
  }
  OriginKeys found{.months = months};
  for (const Period& period : periods) found.keys.push_back((period.start - back) - Month());
  return found;
}

/// Years of two digits that run over a century, 98 99 00 01, sort in that order.
inline std::vector<int> numbered_keys(const AxisLabels& axis) {
  std::vector<int> keys;
  for (const auto& label : axis.labels()) keys.push_back(label.number());
  const auto has = [&](int key) { return std::find(keys.begin(), keys.end(), key) != keys.end(); };
  if (has(99) && has(0) && !has(50) && !has(100)) {
    for (int& key : keys) key += key < 50 ? 100 : 0;
  }
  return keys;
}

/// Origins named by words keep the order of a wide file. In a long one the most developed come
/// first.
inline std::vector<int> worded_keys(const CellStore& store) {
  const auto& labels = store.origins.labels();
  std::vector<int> order(labels.size());
  std::iota(order.begin(), order.end(), 0);
  if (!store.is_long) return order;
  std::vector<int> reach(labels.size(), 0);
  for (const auto& cell : store.cells) {
    if (cell.entry.kind != Entry::Kind::number) continue;
    reach[cell.origin] =
        std::max(reach[cell.origin], store.developments[cell.development].number());
  }
  std::sort(order.begin(), order.end(), [&](int a, int b) {
    return std::tie(reach[b], labels[a].text) < std::tie(reach[a], labels[b].text);
  });
  std::vector<int> keys(labels.size());
  for (std::size_t k = 0; k < order.size(); ++k) keys[order[k]] = static_cast<int>(k);
  return keys;
}

inline OriginKeys origin_keys(const CellStore& store, const ReadOptions& options, LabelKind kind,
                              bool binned) {
  if (kind == LabelKind::number) return {numbered_keys(store.origins)};
  if (kind == LabelKind::words) return {worded_keys(store)};
  return binned ? binned_keys(store.origins, options) : dated_keys(store.origins, options);
}

/// Where the file's rows are sparse, each origin between the first and the last has a row.
inline OriginAxis origin_axis(const CellStore& store, const ReadOptions& options,
                              const RowKind& given) {
  const LabelKind kind = kind_of(store.origins);
  const auto [keys, months] = origin_keys(store, options, kind, given.binned);
  OriginAxis axis{kind, months};
  std::map<int, std::string> rows;
  for (std::size_t k = 0; k < keys.size(); ++k)
    rows.emplace(keys[k],
                 given.binned ? axis.name_of_key(keys[k]) : store.origins.labels()[k].text);
  if (given.sparse) {
    const int last = rows.rbegin()->first;
    check_periods(1 + ((last - rows.begin()->first) / axis.step()), "origins");
    for (int key = rows.begin()->first; key < last; key += axis.step())
      rows.emplace(key, axis.name_of_key(key));
  }
  check_periods(std::ssize(rows), "origins");
  for (const auto& [key, label] : rows) {
    axis.keys.push_back(key);
    axis.labels.push_back(label);
  }
  for (const int key : keys)
    axis.row_of.push_back(std::lower_bound(axis.keys.begin(), axis.keys.end(), key) -
                          axis.keys.begin());
  return axis;
}

}  // namespace runoff::detail

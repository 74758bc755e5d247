#pragma once

#include <runoff/io/detail/reading/layouts/row_groups.hpp>
#include <runoff/io/detail/reading/layouts/wide_header.hpp>

namespace runoff::detail {

/// What each column of a wide table holds. "Origins" and "lags" are as if the origins ran down.
class WideColumns {
 public:
  bool has_lags;     ///< Whether the file labels them,
  bool has_origins;  ///< and these.
  std::size_t label = 0;
  std::vector<std::size_t> amounts;
  std::vector<std::string> headings;  ///< Of the amounts.
  std::vector<std::size_t> unnamed;   ///< Those that may be lags, and so must be empty.
  std::vector<std::size_t> skipped;   ///< Those that are neither labels nor lags.
  /// Advice on a column before the lags that may name several triangles.
  std::optional<Message> on_repeats;

  WideColumns(TableReader& table, const RowGroups& groups, const ReadOptions& options,
              WideLabels labels)
      : has_lags(labels == WideLabels::both || labels == WideLabels::lags),
        has_origins(labels == WideLabels::both || labels == WideLabels::origins) {
    if (labels == WideLabels::both) {
      const std::vector<bool> filled = filled_before_lags(table);
      label = options.origin ? table.column(*options.origin)
                             : likely_label(table.header(), groups, filled);
      sort_columns(table, groups, filled);
    } else {
      take_all(table);
      if (!options.labels) remark_on_numbering(table);
    }
    for (const std::size_t k : amounts)
      headings.push_back(has_lags ? std::string(without_form_code(table.header()[k]))
                                  : text(headings.size() + 1));
  }

  [[nodiscard]] bool labelled() const { return has_lags && has_origins; }

  void remark_on_skipped(TableReader& table) const {
    if (skipped.empty()) return;
    std::vector<std::string> names;
    names.reserve(skipped.size());
    for (const std::size_t k : skipped)
      names.push_back(text(k + 1, " (", in_quotes(table.header()[k]), ")"));
    table.remark(Code::skipped_columns, table.heading_place(skipped[0]).where(), "Skipped column",
                 names.size() > 1 ? "s " : " ", listed(names), ": not a lag.");
  }

 private:
  /// For a table without a header, or without origins.
  void take_all(TableReader& table) {
    label = first_heading(table.header());
    for (std::size_t k = label + (has_origins ? 1 : 0); k < table.header().size(); ++k)
      amounts.push_back(k);
    if (!has_lags) table.unread_header();
  }

  void remark_on_numbering(TableReader& table) const {
    std::string_view lacking = "lags or origins";
    if (has_lags) lacking = "origins";
    if (has_origins) lacking = "lags";
    table.remark(Code::numbered_labels, "The table has no labels for its ", lacking,
                 ", so they are numbered from 1. If that is wrong, give ", mention("labels"), ".");
  }

  /// For each column before the first lag, whether it has anything under its heading.
  static std::vector<bool> filled_before_lags(TableReader& table) {
    const auto& header = table.header();
    auto first = static_cast<std::size_t>(
        std::find_if(header.begin(), header.end(), is_axis_label) - header.begin());
    // A corner that is itself a number is the origins' heading.
    if (first == first_heading(header) && first + 1 == table.range().first_column) ++first;
    std::vector<bool> filled(first, false);
    table.preview([&](const Row& row) {
      for (std::size_t k = 0; k < first; ++k) {
        if (!row[k].empty()) filled[k] = true;
      }
    });
    return filled;
  }

  /// The origin is the column so named. Otherwise it is the first that has a heading and values.
  static std::size_t likely_label(const std::vector<std::string>& header, const RowGroups& groups,
                                  const std::vector<bool>& filled) {
    const auto rank = [&](std::size_t k) {
      if (!filled[k] || (groups.uses(k) && !names_origin(header[k]))) return 0;
      if (names_origin(header[k]) || among(folded(header[k]), "year yr")) return 3;
      return header[k].empty() ? 1 : 2;
    };
    std::size_t best = 0;
    for (std::size_t k = 1; k < filled.size(); ++k) {
      if (rank(k) > rank(best)) best = k;
    }
    return best;
  }

  void sort_columns(TableReader& table, const RowGroups& groups, const std::vector<bool>& filled) {
    const auto& header = table.header();
    const std::size_t first = filled.size();
    for (std::size_t k = 0; k < header.size(); ++k) {
      if (k == label || groups.uses(k)) continue;
      // A year beyond an empty column heads some other figure, not one more lag.
      const bool apart = k > first && header[k - 1].empty() && PeriodReader::dated(header[k]) &&
                         !PeriodReader::dated(header[first]);
      if (!apart && is_axis_label(header[k])) {
        amounts.push_back(k);
      } else if (!apart && k > label && may_be_a_lag(header, k, first)) {
        unnamed.push_back(k);
      } else if (!header[k].empty() || (k < first && filled[k])) {
        skipped.push_back(k);
      }
    }
    if (amounts.empty()) fail<InputError>(Code::no_header, table.at_header(), " has no lags.");
    for (const std::size_t k : skipped) {
      if (k < first && !on_repeats) on_repeats = advice_on(table, k);
    }
  }

  /// Empty if the column is the same for every origin.
  [[nodiscard]] std::optional<Message> advice_on(TableReader& table, std::size_t column) const {
    std::optional<std::string> level;
    bool varies = !table.previews_all();
    table.preview([&](const Row& row) {
      if (row[label].empty() || row[amounts[0]].empty() || names_total(row[label])) return;
      if (!level) level = row[column];
      varies = varies || *level != row[column];
    });
    if (!level || !varies) return std::nullopt;
    return advice_on_levels(table.header()[column], *level);
  }

  /// Whether a column without a lag for its heading could be a lag with a slip in it: one among the
  /// lags, or one whose heading is not plain words.
  static bool may_be_a_lag(const std::vector<std::string>& header, std::size_t column,
                           std::size_t first_lag) {
    const std::string name(without_form_code(header[column]));
    if (names_total(name) || among(folded(name), "c0170 c0180 c0360 c0560")) return false;
    const bool inside =
        column > first_lag && std::any_of(header.begin() + static_cast<std::ptrdiff_t>(column),
                                          header.end(), is_axis_label);
    const bool foreign =
        std::count_if(name.begin(), name.end(), [](char c) { return byte(c) > 0x7F; }) > 3;
    return inside || name.starts_with('#') || std::any_of(name.begin(), name.end(), is_digit) ||
           (folded(name).size() < 2 && !foreign) || among(folded(name), "na nan inf* null none");
  }
};

}  // namespace runoff::detail
